"""Every improving exchange of an allocation. Colours that have none are passed over at once."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from greedy.exchange import SHAPES, Exchange, SignChange, cross, moves, replacement
from greedy.position import NONE, Position
from tickets.errors import UsageError
from tickets.instance import Instance, require_instance
from tickets.solution import UNUSED

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def exchanges(instance: Instance, allocation: ArrayLike) -> Iterator[Exchange]:
    """Yield every improving exchange, for each choice of tickets and of the colour dealt again.

    They are those of one signing: each round's upper half is plus, and of equal tickets those of
    the earlier colours. There is none exactly when the allocation is optimal.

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
    return exchanges_at(Position(instance, allocation), SHAPES)


def checked_names(names: Iterable[str], known: Sequence[str]) -> list[str]:
    """One name or several, of kinds or of shapes. Raises UsageError for any other."""
    given = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    if unknown := [name for name in given if name not in known]:
        raise UsageError(f"there is no exchange {unknown[0]!r}; choose from {', '.join(known)}")
    return given


def exchanges_at(at: Position, shapes: Collection[str], least_gain: int = 1) -> Iterator[Exchange]:
    """Those of these shapes that gain at least so much. The position must not change meanwhile."""
    colours = _Colours(at)
    swaps = at.swap_gains() >= least_gain
    for shape, has_one in zip(SHAPES, swaps, strict=False):
        if shape in shapes:
            for colour in np.flatnonzero(has_one).tolist():
                yield from _swaps(at, shape, colours[colour], least_gain)
    if "move" in shapes:
        yield from _moves(at, colours, least_gain)


class _Colour(NamedTuple):
    """A colour's values, and its tickets by their roles."""

    number: int
    x: list[int]
    pluses: list[int]
    minuses: list[int]
    unused: list[int]


class _Colours(dict[int, _Colour]):
    """Each is made when it is first needed."""

    def __init__(self, at: Position) -> None:
        self._at = at

    def __missing__(self, number: int) -> _Colour:
        at = self._at
        colour = self[number] = _Colour(number, at.x[number].tolist(), [], [], [])
        is_plus, is_minus = at.plus[number].tolist(), at.minus(number).tolist()
        for ticket, round_ in enumerate(at.allocation[number].tolist()):
            if round_ == UNUSED:
                colour.unused.append(ticket)
                continue
            if is_plus[round_]:
                colour.pluses.append(ticket)
            if is_minus[round_]:
                colour.minuses.append(ticket)
        return colour


def _swaps(at: Position, shape: str, colour: _Colour, least_gain: int) -> Iterator[Exchange]:
    olds, news, factor = {
        "raise_plus": (colour.pluses, colour.unused, 1),
        "lower_minus": (colour.minuses, colour.unused, -1),
        "cross": (colour.pluses, colour.minuses, 2),
    }[shape]
    make = cross if shape == "cross" else partial(replacement, is_plus=shape == "raise_plus")
    worth = [factor * value for value in colour.x]
    best = max(worth[new] for new in news)
    for old in olds:
        if best - worth[old] >= least_gain:
            for new in news:
                if worth[new] - worth[old] >= least_gain:
                    yield make(at, colour.number, old, new)


def _moves(at: Position, colours: _Colours, least_gain: int) -> Iterator[Exchange]:
    last, next_ = (gains.tolist() for gains in at.marginal_gains())
    runner_up, best = sorted(next_)[-2:]
    for giver, last_gain in enumerate(last):
        most_lost = (runner_up if next_[giver] == best else best) - least_gain
        if last_gain > most_lost:
            continue
        for given, lost in _sign_changes(colours[giver], -1, most_lost):
            for taker, next_gain in enumerate(next_):
                if taker != giver and next_gain >= lost + least_gain:
                    for taken, _ in _sign_changes(colours[taker], 1, lost + least_gain):
                        yield from moves(at, given, taken)


def _sign_changes(colour: _Colour, sign: int, limit: int) -> Iterator[tuple[SignChange, int]]:
    """The ways to one more plus (``sign`` 1) whose two tickets add up to at least the limit, or
    to one more minus (``sign`` -1) whose two add up to at most that. Each comes with its sum."""
    x = colour.x
    best_unused = max([sign * x[new] for new in colour.unused], default=-NONE)
    for old in colour.minuses if sign > 0 else colour.pluses:
        if sign * x[old] + max(sign * x[old], best_unused) >= sign * limit:
            for new in (old, *colour.unused):
                if sign * (x[old] + x[new]) >= sign * limit:
                    yield SignChange(colour.number, old, new), x[old] + x[new]
