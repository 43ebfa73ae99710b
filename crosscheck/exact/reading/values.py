"""The ``value`` function that ``decode`` is given, for one solution."""

import copy
import numbers
import reprlib
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np

from crosscheck.verdicts.rationals import Rationals
from flowmodel.linear.milp import Number
from tickets.errors import UsageError


class ValueFunction:
    """``evaluate`` is the library's part. It gives NotImplemented for what is not the library's.

    Afterwards this says whether it ``was_called``, and whether it ``has_failed``.
    """

    def __init__(self, evaluate: Callable[[Any], Any]) -> None:
        self._evaluate, self.was_called, self.has_failed = evaluate, False, False

    def __call__(self, *items: Any, **options: Any) -> Any:
        self.was_called = True
        try:
            if options or not items:
                raise TypeError
            return self._value(items[0] if len(items) == 1 else items)
        except (MemoryError, UsageError):
            raise
        except Exception:
            self.has_failed = True
            given = ", ".join([*map(reprlib.repr, items), *(f"{name}=..." for name in options)])
            raise UsageError(f"we cannot evaluate value({given})") from None

    def _value(self, item: Any) -> Any:
        if (value := self._evaluate(item)) is not NotImplemented:
            return value
        if isinstance(item, numbers.Real | Decimal):
            return Rationals().number(item, "value's argument")
        if isinstance(item, np.ndarray):
            return as_array(map(self._value, np.asarray(item).flat), item.shape)
        if isinstance(item, Mapping):
            values = copy.copy(item) if isinstance(item, dict) else {}  # a tupledict stays one
            values.update({key: self._value(each) for key, each in item.items()})
            return values
        if type(item).__module__.startswith("pandas"):
            return item.map(self._value)
        if isinstance(item, Iterable) and not isinstance(item, str | bytes):
            return list(map(self._value, item))
        raise TypeError


def as_array(values: Iterable[Number], shape: tuple[int, ...]) -> Any:
    """An array of ``int64`` if all values are integers, and otherwise of objects.

    With no shape, it is the one number itself.
    """
    array = np.array(list(values)).reshape(shape)
    return array if shape else array.item()


def default_value(lower: Number | None, upper: Number | None) -> Number:
    """For a variable that the model never uses: the value nearest to 0 within its bounds."""
    value = max(0, 0 if lower is None else lower)
    return Rationals().number(value if upper is None else min(value, upper), "a bound")
