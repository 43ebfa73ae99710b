"""An instance of the game, valid once built."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from tickets.errors import InstanceError

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

MAX_VALUE = 10**9
MAX_TICKETS = 10**8


def check_shape(n: int, m: int, k: int) -> None:
    """Raise InstanceError unless ``n`` colours of ``m`` tickets can play ``k`` rounds."""
    if n < 2 or n % 2:
        raise InstanceError(f"n = {n}, but the number of colours must be even and at least 2")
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
        ``n`` rows of ``m`` whole numbers in 0..10^9, with ``n`` even. Rows need not be
        sorted. They are kept as a read-only ``int32`` copy.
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
    rows_sorted: bool

    def __init__(self, values: ArrayLike, k: int) -> None:
        table = _as_table(values)
        if not _is_whole(k):
            raise InstanceError(f"k = {k!r} is not a whole number")
        check_shape(table.shape[0], table.shape[1], int(k))
        _check_values(table)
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
        return hash((self.k, self.m, self.values.tobytes()))

    def __reduce__(self) -> tuple[type[Instance], tuple[NDArray[np.int32], int]]:
        return Instance, (self.values, self.k)


def adopt(table: NDArray[Any], k: int) -> Instance:
    """Wrap an ``int32`` table that the reader has checked and nobody else holds, without a copy."""
    instance = Instance.__new__(Instance)
    _hold(instance, table, k)
    return instance


def _hold(instance: Instance, table: NDArray[np.int32], k: int) -> None:
    table.flags.writeable = False
    rows_sorted = not (table[:, 1:] < table[:, :-1]).any()
    vars(instance).update(values=table, k=k, rows_sorted=rows_sorted)


def _is_whole(value: Any) -> bool:
    if isinstance(value, bool | np.bool_ | complex | np.complexfloating | np.ndarray):
        return False
    try:
        return bool(value == int(value))
    except (TypeError, ValueError, OverflowError):
        return False


def _as_table(values: Any) -> NDArray[Any]:
    """Two dimensions of numbers, or of the caller's own objects where numpy would alter them."""
    if np.ndim(getattr(values, "mask", False)) and np.any(values.mask):
        raise InstanceError("the values are a masked array with missing entries")
    try:
        table = np.asarray(values)
        if table.ndim == 2 and table.dtype.kind in "iuf":
            return table
    except ValueError:
        pass  # ragged: found below, with its place
    try:
        rows = [list(row) for row in values]
    except TypeError:
        raise InstanceError("the values must be n rows of m numbers") from None
    table = np.empty((len(rows), len(rows[0]) if rows else 0), dtype=object)
    for colour, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InstanceError(
                f"colour {colour} has {len(row)} tickets, but colour 0 has {len(rows[0])}"
            )
        table[colour] = np.fromiter(row, dtype=object, count=len(row))
    return table


def _check_values(table: NDArray[Any]) -> None:
    def refuse(bad: NDArray[np.bool_], cause: str) -> None:
        if bad.any():
            colour, ticket = divmod(int(bad.argmax()), table.shape[1])
            value = table.item(colour, ticket)
            raise InstanceError(f"colour {colour}, ticket {ticket}: {value!r} {cause}")

    if table.dtype.kind == "O":
        refuse(~np.vectorize(_is_whole, otypes=[bool])(table), "is not a whole number")
    elif table.dtype.kind == "f":
        table = table.astype(np.promote_types(table.dtype, np.float64))
        refuse(table != np.floor(table), "is not a whole number")
    refuse((table < 0) | (table > MAX_VALUE), "is outside 0..10^9")
