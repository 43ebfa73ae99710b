"""What a solver returns."""

from __future__ import annotations

import enum
import itertools
import numbers
from collections.abc import Iterator, Mapping, Sized
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeAlias

from tickets.display import brief

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Ints: TypeAlias = "NDArray[np.signedinteger[Any]]"
Mask: TypeAlias = "NDArray[np.bool_]"

UNUSED = -1


@dataclass(frozen=True, eq=False)
class Solution:
    """A claimed total and the allocation that is said to win it. The referee decides.

    Attributes
    ----------
    total : int
        The sum of the rounds' prizes.
    allocation : ndarray
        ``allocation[i, j]`` is the round of ticket ``j`` of colour ``i``, or -1.
    certificate : int or None
        Twice the game master's best single ``b``, from solvers that find it.
    """

    total: int
    allocation: Ints
    certificate: int | None = None

    __repr__ = brief


def plain_number(value: Any) -> Any:
    """A numpy scalar or 0-d array as Python's own number, which compares and adds exactly."""
    is_numpys = type(value).__module__ == "numpy" and getattr(value, "shape", None) == ()
    return value.item() if is_numpys else value


def is_number(value: object) -> bool:
    """Whether this could be a total. A truth value or a solver's status code could not."""
    value = plain_number(value)
    is_decimal = isinstance(value, numbers.Number) and not isinstance(value, numbers.Complex)
    is_real = is_decimal or isinstance(value, numbers.Real)
    return is_real and not isinstance(value, bool | enum.Enum)


def from_pair(answer: Any) -> Any:
    """``(total, allocation)`` as a Solution. Anything else is returned as it is."""
    if not isinstance(answer, tuple | list) or len(answer) != 2:
        return answer
    total, allocation = answer
    is_table = isinstance(allocation, Sized | Iterator) and not isinstance(
        allocation, str | Mapping
    )
    return Solution(total, answer[1]) if is_number(total) and is_table else answer


def without_iterators(answer: Any, tickets: int) -> Any:
    """The answer with lists in place of an allocation or rows that can be read only once.

    An iterator may have no end, so we read little more than the instance's ``tickets`` from each.
    """

    def listed(items: Any) -> Any:
        return list(itertools.islice(items, tickets + 1)) if isinstance(items, Iterator) else items

    def rows_listed(table: Any) -> Any:
        table = listed(table)
        has_iterators = isinstance(table, list | tuple) and any(
            isinstance(row, Iterator) for row in table
        )
        return list(map(listed, table)) if has_iterators else table

    answer = from_pair(listed(answer))
    if isinstance(answer, Solution):
        return replace(answer, allocation=rows_listed(answer.allocation))
    return rows_listed(answer)
