"""Every improving exchange of an allocation. Colours that have none are passed over at once."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import TYPE_CHECKING

import numpy as np

from greedy.exchange import Exchange, SignChange, cross, move, replacement
from greedy.position import Position
from tickets.instance import Instance, require_instance
from tickets.solution import UNUSED

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from tickets.solution import Ints

KINDS = ("swap", "move")


def exchanges(instance: Instance, allocation: ArrayLike) -> Iterator[Exchange]:
    """Yield every improving exchange, one for each choice of tickets.

    There is none exactly when the allocation is optimal. Each round's upper half is signed plus;
    of equal tickets, those of the earlier colours.

    Parameters
    ----------
    instance : Instance
    allocation : array_like
        Any legal allocation. It is not changed.

    Yields
    ------
    Exchange
        By shape (``raise_plus``, ``lower_minus``, ``cross``, ``move``), then by colour and ticket.
        Each is made only when it is asked for, since a large allocation can have trillions.

    Raises
    ------
    IllegalAllocationError
        If the allocation is not legal.

    Examples
    --------
    >>> game = Instance([[0, 2, 5], [1, 1, 3]], k=2)
    >>> found = list(exchanges(game, [[0, 1, -1], [0, 1, -1]]))
    >>> [(each.shape, each.gain) for each in found]
    [('raise_plus', 3), ('raise_plus', 2), ('move', 3), ('move', 1)]
    >>> found[0].result().tolist()
    [[0, -1, 1], [0, 1, -1]]
    """
    require_instance(instance)
    return exchanges_at(Position(instance, allocation), KINDS)


def exchanges_at(at: Position, kinds: Collection[str]) -> Iterator[Exchange]:
    """The position must not change while these are in use."""
    if "swap" in kinds:
        yield from _swaps(at)
    if "move" in kinds:
        yield from _moves(at)


def _swaps(at: Position) -> Iterator[Exchange]:
    raising, lowering, crossing = (np.flatnonzero(gains > 0).tolist() for gains in at.swap_gains())
    for colour in raising:
        pluses, _, unused = _tickets(at, colour)
        for plus, new in _rising(at.x[colour], pluses, unused):
            yield replacement(at, colour, plus, new)
    for colour in lowering:
        _, minuses, unused = _tickets(at, colour)
        for minus, new in _rising(-at.x[colour], minuses, unused):
            yield replacement(at, colour, minus, new)
    for colour in crossing:
        pluses, minuses, _ = _tickets(at, colour)
        for plus, minus in _rising(at.x[colour], pluses, minuses):
            yield cross(at, colour, plus, minus)


def _rising(row: Ints, firsts: Ints, seconds: Ints) -> Iterator[tuple[int, int]]:
    """Each pair of tickets in which the second has the larger value."""
    for first in firsts[row[firsts] < row[seconds].max()].tolist():
        for second in seconds[row[seconds] > row[first]].tolist():
            yield first, second


def _moves(at: Position) -> Iterator[Exchange]:
    last, next_ = at.marginal_gains()
    colours, (runner_up, best) = np.arange(len(last)), np.argsort(next_)[-2:]
    best_other = np.where(colours == best, next_[runner_up], next_[best])
    for giver in np.flatnonzero(last < best_other).tolist():
        for given in _sign_changes(at, giver, -1, int(best_other[giver])):
            lost = int(at.x[giver, given.old]) + int(at.x[giver, given.new])
            for taker in np.flatnonzero((next_ > lost) & (colours != giver)).tolist():
                for taken in _sign_changes(at, taker, 1, lost):
                    yield move(at, given, taken)


def _sign_changes(at: Position, colour: int, sign: int, limit: int) -> Iterator[SignChange]:
    """The ways to one more plus (``sign`` 1) whose two tickets add up to more than the limit, or
    to one more minus (``sign`` -1) whose two add up to less."""
    pluses, minuses, unused = _tickets(at, colour)
    row, olds = sign * at.x[colour].astype(np.int64), minuses if sign > 0 else pluses
    best = np.maximum(row[olds], row[unused].max()) if len(unused) else row[olds]
    for old in olds[row[olds] + best > sign * limit].tolist():
        news = np.append(old, unused)
        for new in news[row[old] + row[news] > sign * limit].tolist():
            yield SignChange(colour, old, new)


def _tickets(at: Position, colour: int) -> tuple[Ints, Ints, Ints]:
    """The colour's pluses, minuses and unused tickets."""
    rounds = at.allocation[colour]
    unused, plus = rounds == UNUSED, at.plus[colour, rounds]
    return np.flatnonzero(plus & ~unused), np.flatnonzero(~plus & ~unused), np.flatnonzero(unused)
