"""The exchange argument, carried out on anyone's legal allocation."""

from __future__ import annotations

import itertools
import reprlib
import sys
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

import numpy as np

from greedy.enumeration import checked_names, exchanges_at
from greedy.exchange import (
    SHAPES,
    Exchange,
    ExchangeShape,
    SignChange,
    belongs_to,
    cross,
    moves,
    replacement,
)
from greedy.position import Play, Position
from tickets.display import brief
from tickets.errors import IllegalAllocationError, UsageError, require_integer
from tickets.instance import Instance, require_instance

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from tickets.solution import Ints

KINDS = ("swap", "move")
Rule = Callable[[Iterator[Exchange]], Exchange | None]


@dataclass(frozen=True)
class Step:
    """One exchange, the colours and rounds that it touches, and the total after it.

    A ``"swap"`` stays within a colour. A ``"move"`` takes a plus from ``colours[0]`` to
    ``colours[1]``. Any ``colours[2]`` is dealt again, and may be one of those two. ``cycle`` is
    the exchange as a negative cycle in `flowmodel.residual_network` of the allocation before it.
    ``shape`` is that of the `Exchange`. ``plays`` has each changed colour and ticket, with its new
    round or -1.
    """

    kind: Literal["swap", "move"]
    colours: tuple[int, ...]
    rounds: tuple[int, ...]
    description: str
    total: int
    cycle: tuple[Hashable, ...]
    shape: ExchangeShape
    plays: tuple[Play, ...] = field(repr=False, compare=False)

    __repr__ = brief


@dataclass(frozen=True, eq=False)
class Walk:
    """The steps from the ``first_allocation``, which wins ``start``, to the last ``allocation``,
    which wins ``total``.

    ``certificate`` is the ``2b`` that proves that allocation optimal, or None if the walk
    stopped while an exchange of any shape was left.
    """

    start: int
    steps: tuple[Step, ...]
    total: int
    allocation: Ints
    certificate: int | None
    first_allocation: Ints = field(repr=False)

    __repr__ = brief


def improve(
    instance: Instance,
    allocation: ArrayLike,
    max_steps: int | None = 1000,
    *,
    kinds: Iterable[str] = KINDS,
    shapes: Iterable[str] = SHAPES,
    choose: Rule | None = None,
) -> Walk:
    """Make improving exchanges until none is left. The greedy's answer is never consulted.

    Parameters
    ----------
    instance : Instance
    allocation : array_like
        Any legal allocation. It is not changed.
    max_steps : int or None
        Stop after this many exchanges; None for no limit.
    kinds : iterable of str
        The exchanges that may be made: ``"swap"``, ``"move"`` or both.
    shapes : iterable of str
        The same, by the four shapes of an `Exchange`. An exchange must be allowed by both.
    choose : callable, optional
        A pivot rule. Whenever there is an improving exchange that is allowed, it gets an iterator
        of them all, as from `exchanges`. It returns the one to make, or None to stop. By default,
        each step is the best swap, or failing that the best move.

    Returns
    -------
    Walk
        Every step strictly raises the refereed total.

    Raises
    ------
    IllegalAllocationError
        If the allocation is not legal.
    UsageError
        If ``max_steps`` is no count, a kind or a shape is unknown, or ``choose`` returns anything
        else.

    Examples
    --------
    >>> from tickets import Instance
    >>> walk = improve(Instance([[0, 2, 5], [1, 1, 3]], k=2), [[0, 1, -1], [0, 1, -1]])
    >>> walk.start, [step.total for step in walk.steps]
    (2, [5, 7])
    >>> walk.steps[0].description
    'colour 0 swaps its 2 in round 1 for its unused, higher 5'
    """
    require_instance(instance)
    if max_steps is not None:
        require_integer(max_steps, "the number of steps")
        if max_steps < 0:
            raise UsageError(f"the number of steps is 0 or more, not {max_steps}")
    kinds = checked_names(kinds, KINDS)
    allowed = [shape for shape in checked_names(shapes, SHAPES) if _kind_of(shape) in kinds]
    if choose is not None and not callable(choose):
        raise UsageError(f"choose is a function of the exchanges, not {reprlib.repr(choose)}")
    position = Position(instance, allocation)
    start, most = position.total, max_steps and min(max_steps, sys.maxsize)
    first = position.allocation.copy()
    steps = tuple(itertools.islice(_steps(position, allowed, choose), most))
    # With no exchange left, the least gain taken is a threshold.
    finished = _best_exchange(position, SHAPES) is None
    certificate = int(position.marginal_gains()[0].min()) if finished else None
    return Walk(start, steps, position.total, position.allocation, certificate, first)


def replay(instance: Instance, walk: Walk) -> tuple[Position, Iterator[Step]]:
    """The walk's first position, and its steps. Each is made on that position as it is asked for.

    Raises UsageError if the walk is not one that `improve` has made on this instance.
    """
    other = UsageError("this walk is not one that greedy.improve has made on this instance")
    try:
        position = Position(instance, walk.first_allocation)
    except IllegalAllocationError:
        raise other from None
    if position.total != walk.start:
        raise other

    def steps() -> Iterator[Step]:
        for step in walk.steps:
            position.play(step.plays)
            if position.total != step.total:
                raise other
            yield step

    return position, steps()


def make_best_step(position: Position) -> Step:
    """Make the first step of the default walk, on a position that is not optimal."""
    return next(_steps(position, SHAPES, None))


def _kind_of(shape: str) -> Literal["swap", "move"]:
    return "move" if shape == "move" else "swap"


def _steps(at: Position, shapes: Collection[str], choose: Rule | None) -> Iterator[Step]:
    """Make one exchange on the position for each step that is asked for."""
    while exchange := _best_exchange(at, shapes):
        if choose and not (exchange := _chosen(at, shapes, choose)):
            return
        at.play(exchange.plays)
        yield Step(
            _kind_of(exchange.shape),
            exchange.colours,
            exchange.rounds,
            exchange.description,
            at.total,
            exchange.cycle,
            exchange.shape,
            exchange.plays,
        )


def _chosen(at: Position, shapes: Collection[str], choose: Rule) -> Exchange | None:
    frozen = at.copy()  # the rule may keep its exchanges, and look at them after later steps
    chosen = choose(exchanges_at(frozen, shapes))
    if chosen is not None and not belongs_to(chosen, frozen):
        raise UsageError(
            "choose must return None or one of the exchanges that it was just given, "
            f"not {reprlib.repr(chosen)}"
        )
    return chosen


def _best_exchange(at: Position, shapes: Collection[str]) -> Exchange | None:
    """The best swap, or failing that the best move."""
    swaps = at.swap_gains()
    swaps[[shape not in shapes for shape in SHAPES[: len(swaps)]]] = 0
    if swaps.max() > 0:
        return _best_swap(at, *divmod(int(swaps.argmax()), swaps.shape[1]))
    if "move" in shapes:
        last, next_ = at.marginal_gains()
        giver, taker = _best_pair(last, next_)
        if next_[taker] > last[giver]:
            return _best_move(at, giver, taker)
    return None


def _best_pair(last: Ints, next_: Ints) -> tuple[int, int]:
    """The two different colours between which a move gains most."""
    giver, taker = int(last.argmin()), int(next_.argmax())
    if giver != taker:
        return giver, taker
    others = np.delete(np.arange(len(last)), giver)
    pairs = (
        (giver, int(others[next_[others].argmax()])),
        (int(others[last[others].argmin()]), taker),
    )
    return max(pairs, key=lambda pair: int(next_[pair[1]] - last[pair[0]]))


def _best_swap(at: Position, shape: int, colour: int) -> Exchange:
    """``shape`` is a row of `Position.swap_gains`."""
    if shape == 1:
        minus = at.played(colour, at.most_minus[colour], plus=False)
        return replacement(
            at, colour, minus, at.unused(colour, at.least_unused[colour]), is_plus=False
        )
    plus = at.played(colour, at.least_plus[colour], plus=True)
    if shape == 0:
        return replacement(
            at, colour, plus, at.unused(colour, at.most_unused[colour]), is_plus=True
        )
    return cross(at, colour, plus, at.played(colour, at.most_minus[colour], plus=False))


def _best_move(at: Position, giver: int, taker: int) -> Exchange:
    """Each plays an unused ticket if it has one that is as good, and otherwise the same again.

    The first colour that can be dealt again is.
    """
    plus = new_minus = at.played(giver, at.least_plus[giver], plus=True)
    if at.least_unused[giver] <= at.least_plus[giver]:
        new_minus = at.unused(giver, at.least_unused[giver])
    minus = new_plus = at.played(taker, at.most_minus[taker], plus=False)
    if at.most_unused[taker] >= at.most_minus[taker]:
        new_plus = at.unused(taker, at.most_unused[taker])
    return next(moves(at, SignChange(giver, plus, new_minus), SignChange(taker, minus, new_plus)))
