"""What a solver returns."""

from __future__ import annotations

import enum
import itertools
import numbers
from collections.abc import Iterable, Iterator, Mapping, Set, Sized
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from tickets.display import brief

if TYPE_CHECKING:
    from numpy.typing import NDArray

Ints: TypeAlias = "NDArray[np.signedinteger[Any]]"
Mask: TypeAlias = "NDArray[np.bool_]"

UNUSED = -1
# Plain data, and what the referee will refuse by its type.
_NEED_NO_READING = (list, tuple, np.ndarray, np.generic, str, bytes, Mapping, Set)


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


def fully_read(answer: Any, tickets: int) -> Any:
    """The answer with lists or arrays in place of an allocation or rows that run code to be read.

    An iterator may have no end, so we read little more than the instance's ``tickets`` from each.
    """

    def read(items: Any) -> Any:
        if isinstance(items, _NEED_NO_READING):
            return items
        if hasattr(items, "__array__"):
            return np.asarray(items)
        return list(itertools.islice(items, tickets + 1)) if isinstance(items, Iterable) else items

    def rows_read(table: Any) -> Any:
        table = read(table)
        if isinstance(table, tuple):
            return tuple(map(read, table))
        return list(map(read, table)) if isinstance(table, list) else table

    answer = from_pair(read(answer))
    if isinstance(answer, Solution):
        return replace(answer, allocation=rows_read(answer.allocation))
    return rows_read(answer)
