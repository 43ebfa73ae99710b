"""A legal allocation, seen as signed tickets, that can be changed an exchange at a time."""

from __future__ import annotations

import copy
from typing import TYPE_CHECKING, Any

import numpy as np

from tickets.rules import as_rounds, pay, played_values
from tickets.solution import UNUSED

if TYPE_CHECKING:
    from collections.abc import Sequence

    from numpy.typing import ArrayLike, NDArray

    from tickets.instance import Instance
    from tickets.solution import Ints, Mask

# Beyond every value, also after adding another: stands in for a ticket that is not there.
NONE = 2**40

Play = tuple[int, int, int]
"""A colour, one of its tickets, and the round that this is to have, or -1."""


class Position:
    """Each round's upper half is signed plus, so the signed total is the refereed one.

    ``value`` and ``plus`` are indexed by colour and round. An exchange touches two rounds and
    a few colours, and only those are looked at again.
    """

    def __init__(self, instance: Instance, allocation: ArrayLike) -> None:
        self.x = instance.values.astype(np.int32, copy=False)
        self.allocation = np.array(as_rounds(instance, allocation), dtype=np.int32, order="C")
        self.value = played_values(instance, self.allocation).T
        medians, self._prizes = pay(self.value.T)
        self._sign(medians)
        # Each colour's tickets that are first in line for an exchange.
        self.least_plus, self.most_minus, self.least_unused, self.most_unused = np.empty(
            (4, instance.n), dtype=np.int64
        )
        self._survey(slice(None))

    @property
    def total(self) -> int:
        return int(self._prizes.sum())

    def minus(self, where: Any) -> Mask:
        """Mark the minuses in a part of the table of colours and rounds."""
        minus: Mask = ~self.plus[where]
        return minus

    def copy(self) -> Position:
        """The values are read-only, so the copy shares them."""
        return copy.deepcopy(self, {id(self.x): self.x})

    def ticket(self, colour: int, round_: int) -> int:
        """The ticket that the colour plays in this round."""
        return int((self.allocation[colour] == round_).argmax())

    def played(self, colour: int, value: int, *, plus: bool) -> int:
        """The ticket of this value and sign that the colour plays in the earliest round."""
        matches = (self.value[colour] == value) & (self.plus[colour] == plus)
        return self.ticket(colour, int(matches.argmax()))

    def unused(self, colour: int, value: int) -> int:
        """The colour's first unused ticket of this value."""
        return int(((self.x[colour] == value) & (self.allocation[colour] == UNUSED)).argmax())

    def swap_gains(self) -> Ints:
        """Lemma 2: the most that each colour gains by a higher plus, a lower minus, or a cross."""
        return np.stack(
            [
                self.most_unused - self.least_plus,
                self.most_minus - self.least_unused,
                2 * (self.most_minus - self.least_plus),
            ]
        )

    def marginal_gains(self) -> tuple[Ints, Ints]:
        """Lemma 3: what each colour's last plus has gained, and what its next one would."""
        last = self.least_plus + np.minimum(self.least_plus, self.least_unused)
        next_ = self.most_minus + np.maximum(self.most_minus, self.most_unused)
        return last, next_

    def play(self, plays: Sequence[Play]) -> None:
        """Put these tickets into their rounds, and pay and sign those rounds again."""
        for colour, ticket, round_ in plays:
            self.allocation[colour, ticket] = round_
            if round_ != UNUSED:
                self.value[colour, round_] = self.x[colour, ticket]
        changed = sorted({round_ for _, _, round_ in plays} - {UNUSED})
        medians, self._prizes[changed] = pay(self.value[:, changed].T)
        plus = upper_halves(self.value[:, changed], medians)
        stale = (plus != self.plus[:, changed]).any(axis=1)
        stale[[colour for colour, _, _ in plays]] = True
        self.plus[:, changed] = plus
        self._survey(np.flatnonzero(stale))

    def _sign(self, lower_medians: Ints) -> None:
        self.plus = upper_halves(self.value, lower_medians)

    def _survey(self, colours: slice | Ints) -> None:
        value, plus = self.value[colours], self.plus[colours]
        x, unused = self.x[colours], self.allocation[colours] == UNUSED
        self.least_plus[colours] = _least(value, plus)
        self.most_minus[colours] = _most(value, self.minus(colours))
        self.least_unused[colours] = _least(x, unused)
        self.most_unused[colours] = _most(x, unused)


class TiedPosition(Position):
    """All signings by halves at once: a ticket that ties across the halves has both signs.

    An exchange needs at most one plus and one minus of a round, and some signing has any such pair.
    So its exchanges are just those of all signings together. It cannot be played on.
    """

    def minus(self, where: Any) -> Mask:
        minus: Mask = self._minus[where]
        return minus

    def _sign(self, lower_medians: Ints) -> None:
        upper_medians = np.sort(self.value, axis=0)[len(self.value) // 2]
        self.plus = self.value >= upper_medians
        self._minus = self.value <= lower_medians


def upper_halves(value: NDArray[Any], lower_medians: NDArray[Any]) -> Mask:
    """Mark the larger half of each column; of tickets equal to the median, the first ones."""
    plus: Mask = value > lower_medians
    missing = len(value) // 2 - plus.sum(axis=0, dtype=np.int32)
    if missing.any():
        tied = value == lower_medians
        plus |= tied & (tied.cumsum(axis=0, dtype=np.int32) <= missing)
    return plus


# Arithmetic on the mask, unlike numpy's `where=`, is as quick on a scattered mask as on runs.
def _most(values: Ints, among: Mask) -> Ints:
    most = (values | -(~among).view(np.int8)).max(axis=1)
    return np.where(most < 0, np.int64(-NONE), most)


def _least(values: Ints, among: Mask) -> Ints:
    least = (values | -(~among).view(np.int8)).view(np.uint32).min(axis=1)
    return np.where(least >= 2**31, np.int64(NONE), least)
