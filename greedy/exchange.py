"""The one definition of an exchange: which tickets it changes, what it gains, and its cycle."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple, get_args

import numpy as np

from tickets.display import brief
from tickets.solution import UNUSED

if TYPE_CHECKING:
    from greedy.position import Play, Position
    from tickets.solution import Ints


ExchangeShape = Literal["raise_plus", "lower_minus", "cross", "move"]
SHAPES: tuple[ExchangeShape, ...] = get_args(ExchangeShape)


@dataclass(frozen=True)
class Exchange:
    """One way to improve an allocation, in which each round's upper half is signed plus.

    Attributes
    ----------
    shape : str
        ``"raise_plus"`` and ``"lower_minus"`` play an unused ticket in place of a plus or a minus.
        ``"cross"`` trades a colour's plus with its higher minus. ``"move"`` takes a plus from
        ``colours[0]`` to ``colours[1]``, and deals any ``colours[2]`` again.
    gain : int
        The rise in the signed total. The refereed total rises by at least that.
    colours, rounds, description, cycle, plays
        As for a `Step`.
    """

    shape: ExchangeShape
    gain: int
    colours: tuple[int, ...]
    rounds: tuple[int, ...]
    description: str
    cycle: tuple[Hashable, ...]
    plays: tuple[Play, ...] = field(repr=False)
    _before: Ints = field(repr=False, compare=False)

    __repr__ = brief

    @property
    def tickets(self) -> tuple[tuple[int, int], ...]:
        """The colour and the number of each ticket to which it gives another round or sign."""
        return tuple(sorted((colour, ticket) for colour, ticket, _ in self.plays))

    def result(self) -> Ints:
        """The allocation after the exchange, as a new array."""
        allocation = self._before.copy()
        for colour, ticket, round_ in self.plays:
            allocation[colour, ticket] = round_
        return allocation


class SignChange(NamedTuple):
    """A colour changes its sign in the round of its ``old`` ticket, and plays ``new`` there.

    That is the same ticket or an unused one.
    """

    colour: int
    old: int
    new: int


def belongs_to(exchange: object, at: Position) -> bool:
    """Whether this is an exchange that was found in that very position."""
    return isinstance(exchange, Exchange) and exchange._before is at.allocation


def replacement(at: Position, colour: int, old: int, new: int, *, is_plus: bool) -> Exchange:
    """An unused ticket takes the place of a plus or a minus."""
    round_, (was, becomes) = at.allocation.item(colour, old), _values(at, colour, old, new)
    source, direction = ("plus", "higher") if is_plus else ("minus", "lower")
    return Exchange(
        "raise_plus" if is_plus else "lower_minus",
        becomes - was if is_plus else was - becomes,
        (colour,),
        (round_,),
        f"colour {colour} swaps its {was} in round {round_} for its unused, {direction} {becomes}",
        (source, *_path(SignChange(colour, old, new)), source),
        ((colour, old, UNUSED), (colour, new, round_)),
        at.allocation,
    )


def cross(at: Position, colour: int, plus: int, minus: int) -> Exchange:
    """A plus and a minus of one colour trade their rounds, and so their signs."""
    low, high = _values(at, colour, plus, minus)
    first, second = at.allocation.item(colour, plus), at.allocation.item(colour, minus)
    return Exchange(
        "cross",
        2 * (high - low),
        (colour,),
        (first, second),
        f"colour {colour} swaps its plus {low} in round {first} "
        f"with its higher minus {high} in round {second}",
        ("plus", ("ticket", colour, minus), "minus", ("ticket", colour, plus), "plus"),
        ((colour, plus, second), (colour, minus, first)),
        at.allocation,
    )


def moves(at: Position, giver: SignChange, taker: SignChange) -> Iterator[Exchange]:
    """Yield each move in which the giver turns a plus into a minus, and the taker the reverse.

    Across two rounds, one is then a plus short and the other has a plus over. So some colour has a
    minus in the first and a plus in the second, and any such colour may be dealt again.
    """
    short = at.allocation.item(giver.colour, giver.old)
    over = at.allocation.item(taker.colour, taker.old)
    if short == over:
        yield _move(at, giver, taker, None)
        return
    minus_in_short, plus_in_over = at.minus(np.s_[:, short]).copy(), at.plus[:, over].copy()
    minus_in_short[giver.colour] = plus_in_over[taker.colour] = True
    for dealt in np.flatnonzero(minus_in_short & plus_in_over).tolist():
        yield _move(at, giver, taker, dealt)


def _move(at: Position, giver: SignChange, taker: SignChange, dealt: int | None) -> Exchange:
    short = at.allocation.item(giver.colour, giver.old)
    over = at.allocation.item(taker.colour, taker.old)
    rounds = {(giver.colour, giver.old): UNUSED, (taker.colour, taker.old): UNUSED}
    rounds |= {(giver.colour, giver.new): short, (taker.colour, taker.new): over}
    colours, dealing = [giver.colour, taker.colour], ""
    if dealt is not None:
        in_short = giver.new if dealt == giver.colour else at.ticket(dealt, short)
        in_over = taker.new if dealt == taker.colour else at.ticket(dealt, over)
        rounds |= {(dealt, in_short): over, (dealt, in_over): short}
        if dealt == giver.colour:
            dealing = f"plays its {at.x.item(dealt, in_over)} in round {short}"
        elif dealt == taker.colour:
            dealing = f"plays its {at.x.item(dealt, in_short)} in round {over}"
        dealing = (
            f", and deal again: colour {dealt} {dealing or 'trades its tickets in those rounds'}"
        )
        colours.append(dealt)
    (plus, new_minus), (minus, new_plus) = _values(at, *giver), _values(at, *taker)
    return Exchange(
        "move",
        (minus + new_plus) - (plus + new_minus),
        tuple(colours),
        tuple(dict.fromkeys((short, over))),
        f"move a plus from colour {giver.colour} "
        f"(+{plus} becomes -{new_minus} in round {rounds[giver.colour, giver.new]}) "
        f"to colour {taker.colour} "
        f"(-{minus} becomes +{new_plus} in round {rounds[taker.colour, taker.new]}){dealing}",
        ("plus", *_path(taker), "minus", *_path(giver), "plus"),
        tuple((colour, ticket, round_) for (colour, ticket), round_ in rounds.items()),
        at.allocation,
    )


def _path(change: SignChange) -> list[Hashable]:
    """The flow goes by the new ticket and its colour to the old one, unless they are the same."""
    colour, old, new = change
    detour: list[Hashable] = [] if old == new else [("ticket", colour, new), ("colour", colour)]
    return [*detour, ("ticket", colour, old)]


def _values(at: Position, colour: int, first: int, second: int) -> tuple[int, int]:
    return at.x.item(colour, first), at.x.item(colour, second)
