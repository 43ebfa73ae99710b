"""One picture: some tickets by colour, the same by round, and a sentence."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tickets.instance import Instance
from tickets.rules import pay
from tickets.solution import UNUSED, Ints

WHOLE_UP_TO = 16  # colours, and tickets of each
NETWORK_UP_TO = 36  # tickets

Place = tuple[int, int]
"""A colour and a ticket."""


class Ticket(NamedTuple):
    """``sign`` is 1, -1 or 0. A ticket that has just changed has a ``mark`` that says how."""

    colour: int
    number: int
    value: int
    round: int
    sign: int
    mark: str


@dataclass(frozen=True)
class Round:
    """Tickets with their places in order of value, out of ``size``; the pay, once it is full."""

    number: int
    size: int
    tickets: list[tuple[int, Ticket]]
    median: int | None
    prize: int | None


@dataclass(frozen=True)
class Frame:
    """A step. ``total`` is the refereed one, or with ``signed`` what the signs add up to.

    ``gains`` has, for each row of the grid, ``(place, gain, taken, marked)``. ``circle`` has,
    for some rounds, ``(round, pluses so far, marked)``. A step of a walk has its ``cycle``, and
    ``pushed`` says what that is worth, if the network is drawn. ``left_out`` says which steps
    come before this one and have no frame.
    """

    sentence: str
    lemma: int
    total: int
    grid: list[list[Ticket]]
    rounds: list[Round]
    signed: bool = False
    gains: list[list[tuple[int, int, bool, bool]]] = field(default_factory=list)
    circle: list[tuple[int, int, bool]] = field(default_factory=list)
    cycle: tuple[Hashable, ...] = ()
    pushed: str = ""
    left_out: str = ""


def has_network(instance: Instance) -> bool:
    """Whether the flow is small enough to be drawn."""
    return is_whole(instance) and instance.values.size <= NETWORK_UP_TO


def is_whole(instance: Instance) -> bool:
    """Whether frames show all of the instance, rather than the part that matters to a step."""
    return max(instance.n, instance.m) <= WHOLE_UP_TO


def shown(instance: Instance, length: int, focus: Iterable[int]) -> list[int]:
    """All places below ``length``, or for a large instance those in focus."""
    return (
        list(range(length))
        if is_whole(instance)
        else sorted({int(at) for at in focus if 0 <= at < length})
    )


class Slots:
    """The colours or rounds that a panel's rows show: all, or for a large instance only so many.

    One that is shown keeps its row. One that comes into focus takes the longest unused row.
    """

    def __init__(self, instance: Instance, length: int, count: int) -> None:
        self._shown = shown(instance, length, range(count))
        self._by_last_use = self._shown[::-1]

    def with_focus(self, focus: Iterable[int]) -> list[int]:
        focus = list(dict.fromkeys(map(int, focus)))
        self._by_last_use = [each for each in self._by_last_use if each not in focus]
        for each in focus:
            if each not in self._shown:
                self._shown[self._shown.index(self._by_last_use.pop(0))] = each
        self._by_last_use += focus
        return list(self._shown)


@dataclass(frozen=True)
class Board:
    """Every ticket's round and sign, and the marks of the latest step."""

    instance: Instance
    allocation: Ints
    signs: Ints
    marks: dict[Place, str] = field(default_factory=dict)

    def ticket(self, i: int, j: int) -> Ticket:
        numbers = self.instance.values[i, j], self.allocation[i, j], self.signs[i, j]
        value, round_, sign = map(int, numbers)
        return Ticket(i, j, value, round_, sign, self.marks.get((i, j), ""))

    def row(self, colour: int, focus: Iterable[int]) -> list[Ticket]:
        return [self.ticket(colour, j) for j in shown(self.instance, self.instance.m, focus)]

    def round(self, number: int, tickets: Ints, focus: Collection[int]) -> Round:
        """Make a round from each colour's ticket in it, or -1.

        Its middle two tickets are always shown.
        """
        colours = np.flatnonzero(tickets != UNUSED)
        values = self.instance.values[colours, tickets[colours]]
        order = colours[np.lexsort((self.signs[colours, tickets[colours]], values))]
        size, middle = len(order), len(order) // 2
        places = [*np.flatnonzero(np.isin(order, list(focus))), middle - 1, middle]
        listed = [
            (at, self.ticket(int(order[at]), int(tickets[order[at]])))
            for at in shown(self.instance, size, places)
        ]
        if size < self.instance.n:
            return Round(number, size, listed, None, None)
        (median,), (prize,) = pay(values[None])
        return Round(number, size, listed, int(median), int(prize))


def tickets_by_round(allocation: Ints, k: int) -> Ints:
    """``[i, r]`` is the ticket that colour ``i`` plays in round ``r``, or -1."""
    n, m = allocation.shape
    table = np.full((n, k + 1), UNUSED, dtype=np.int32)  # index -1 names the spare column
    table[np.arange(n)[:, None], allocation] = np.arange(m)
    return table[:, :k]
