"""An instance of the game, valid once built."""

from __future__ import annotations

import reprlib
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from tickets.arrays import TableError, as_whole_table, is_whole, refuse
from tickets.display import brief
from tickets.errors import InstanceError, UsageError

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

MAX_VALUE = 10**9
MAX_TICKETS = 10**8
_MOST_PRINTED = 128  # tickets


def check_shape(n: int, m: int, k: int) -> None:
    """Raise InstanceError unless ``n`` colours of ``m`` tickets can play ``k`` rounds."""
    if n < 2 or n % 2:
        why = " (why: docs/hypotheses.md#an-odd-number-of-colours)" * (n > 0)
        raise InstanceError(f"n = {n}, but the number of colours must be even and at least 2{why}")
    if m < 1:
        raise InstanceError(f"m = {m}, but a colour needs at least one ticket")
    if not 1 <= k <= m:
        raise InstanceError(f"k = {k}, but the number of rounds must be in 1..m = 1..{m}")
    if n * m > MAX_TICKETS:
        raise InstanceError(f"{n} x {m} tickets are past the size limit of 10^8")


@dataclass(frozen=True, eq=False, init=False)
class Instance:
    """``n`` colours of ``m`` tickets each, to be played in ``k`` rounds.

    Parameters
    ----------
    values : array_like
        ``n`` rows of ``m`` whole numbers in 0..10^9, with ``n`` even; a data frame is
        read by row. Rows need not be sorted. They are kept as a read-only ``int32`` copy.
    k : int
        The number of rounds, in 1..m.

    Raises
    ------
    InstanceError
        Names the colour and ticket at fault, counting from 0.

    Examples
    --------
    >>> game = Instance([[0, 2, 5], [1, 1, 3]], k=2)
    >>> game.n, game.m, game.k, game.rows_sorted
    (2, 3, 2, True)
    >>> Instance([[0, 2.5], [1, 1]], k=1)
    Traceback (most recent call last):
    tickets.errors.InstanceError: colour 0, ticket 1: 2.5 is not a whole number
    """

    values: NDArray[np.int32]
    k: int
    rows_sorted: bool = field(init=False, repr=False)

    def __repr__(self) -> str:
        """In full while that can be pasted back."""
        if self.values.size > _MOST_PRINTED:
            return brief(self)
        return f"Instance(values={self.values.tolist()}, k={self.k})"

    def __init__(self, values: ArrayLike, k: int) -> None:
        if not is_whole(k):
            raise InstanceError(f"k = {k!r} is not a whole number")
        try:
            table = as_whole_table(values)
            check_shape(table.shape[0], table.shape[1], int(k))
            refuse(table, (table < 0) | (table > MAX_VALUE), "is outside 0..10^9")
        except TableError as error:
            raise InstanceError(str(error)) from None
        _hold(self, np.array(table, dtype=np.int32, order="C"), int(k))

    @property
    def n(self) -> int:
        """The number of colours."""
        return int(self.values.shape[0])

    @property
    def m(self) -> int:
        """The number of tickets of each colour."""
        return int(self.values.shape[1])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        return self.k == other.k and np.array_equal(self.values, other.values)

    def __hash__(self) -> int:
        return hash((self.k, self.m, self.values.astype(np.int32, copy=False).tobytes()))

    def __reduce__(self) -> tuple[Any, ...]:
        if self.values.itemsize > 4:
            return widened, (Instance(self.values, self.k),)
        return Instance, (self.values, self.k)


HOW_TO_MAKE_ONE = (
    "Make one with tickets.Instance(values, k), as in Instance([[0, 2, 5], [1, 1, 3]], k=2), "
    "or read one with tickets.read_instance(path)."
)


def require_instance(given: object) -> None:
    """Raise UsageError unless this is an Instance. Each public function that takes one calls it."""
    if not isinstance(given, Instance):
        shown = " ".join(reprlib.repr(given).split())
        raise UsageError(f"expected an Instance, not {shown}. {HOW_TO_MAKE_ONE}")


def scale_of(instance: Instance) -> int:
    """A number that no sum of played tickets reaches."""
    return 1 + instance.n * instance.k * int(instance.values.max())


def widened(instance: Instance) -> Instance:
    """The same with ``int64`` values, in which a user's sums do not overflow."""
    return adopt(instance.values.astype(np.int64), instance.k)


def adopt(table: NDArray[Any], k: int) -> Instance:
    """Wrap a table that has been checked and that nobody else holds, without a copy."""
    instance = Instance.__new__(Instance)
    _hold(instance, table, k)
    return instance


def _hold(instance: Instance, table: NDArray[np.int32], k: int) -> None:
    table.flags.writeable = False
    rows_sorted = not (table[:, 1:] < table[:, :-1]).any()
    vars(instance).update(values=table, k=k, rows_sorted=rows_sorted)
