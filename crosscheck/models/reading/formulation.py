"""A model with its author's way back from a solution, and the values that this way is given."""

import reprlib
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from flowmodel.linear.program import Number
from tickets.errors import UsageError

Assignment = Mapping[Hashable, Number]
"""The value of each variable, by the key that its library's reader gave it."""


@dataclass(frozen=True)
class Formulation:
    """What a model's function may return, to have the model's solutions refereed too.

    Parameters
    ----------
    model : object
        A library's model, a graph, or the path or text of a file.
    decode : callable
        ``decode(value)`` returns the allocation: ``n`` rows of ``m`` rounds, with -1 for an unused
        ticket. ``value(variable)`` is that variable's exact value at an optimal point: an ``int``,
        or else a ``Fraction``. It takes the library's own variable, an array, list or dict of
        them, an arc ``(u, v)`` or ``(u, v, key)`` of a graph, or a name in a file.

    Raises
    ------
    UsageError
        If ``decode`` cannot be called.

    Examples
    --------
    >>> from crosscheck import check_model
    >>> from flowmodel import build_ilp
    >>> def model(game):
    ...     ilp = build_ilp(game)
    ...     def decode(value):
    ...         rounds = [[-1] * game.m for _ in range(game.n)]
    ...         for (i, j, r, _), plays in ilp.plays.items():
    ...             if value(plays):
    ...                 rounds[i][j] = r
    ...         return rounds
    ...     return Formulation(ilp.problem, decode)
    >>> report = check_model(model, cases=5)
    >>> report.verdict, report.tallies["model"].unrefereed
    ('agreed', 0)
    """

    model: Any
    decode: Callable[[Callable[[Any], Any]], Any]

    def __post_init__(self) -> None:
        if not callable(self.decode):
            raise UsageError(f"decode is a function of value, not {reprlib.repr(self.decode)}")


def for_any_collection(of_one: Callable[[Any], Any], *, arcs: bool) -> Callable[[Any], Any]:
    """The ``value`` that ``decode`` gets. Where there are ``arcs``, a tuple is one of those."""

    def value(variable: Any) -> Any:
        if isinstance(variable, np.ndarray):
            return as_array(map(value, np.asarray(variable).flat), variable.shape)
        if isinstance(variable, Mapping):
            return {key: value(each) for key, each in variable.items()}
        if isinstance(variable, list if arcs else list | tuple):
            return list(map(value, variable))
        if type(variable).__module__.startswith("pandas"):
            return variable.map(value)
        try:
            return of_one(variable)
        except (AttributeError, LookupError, TypeError, ValueError):
            raise UsageError(f"the model has no variable {reprlib.repr(variable)}") from None

    return value


def as_array(values: Iterable[Number], shape: tuple[int, ...]) -> Any:
    """Of ``int64`` if all are whole, and otherwise of objects. With no shape, the number."""
    array = np.array(list(values)).reshape(shape)
    return array if shape else array.item()


def default_value(lower: Number | None, upper: Number | None) -> Number:
    """For a variable that the model never mentions: the value nearest to 0 within its bounds."""
    value = max(0, 0 if lower is None else lower)
    value = value if upper is None else min(value, upper)
    return int(value) if value % 1 == 0 else value
