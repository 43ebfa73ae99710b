"""A walk of exchanges, a frame for each."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from crosscheck.pages.frame import Board, Frame, Place, Slots, has_network, tickets_by_round
from flowmodel.flow.residual import residual_network
from greedy.position import Position
from greedy.walk import Step, Walk, replay
from tickets.rules import referee
from tickets.solution import UNUSED

if TYPE_CHECKING:
    from tickets.instance import Instance

# A move changes two tickets in each of two rounds. They belong to three colours, and each can
# change the sign of one other colour's ticket.
_COLOURS, _ROUNDS = 7, 3
_MINUS = "\N{MINUS SIGN}"


def walk_frames(instance: Instance, walk: Walk) -> Iterator[Frame]:
    """The walk's first allocation, and then the one after each step."""
    position, steps = replay(instance, walk)
    frames = _WalkFrames(instance, position)
    yield frames.opening()
    yield from map(frames.after, steps)


class _WalkFrames:
    """Follows a position, looking again only at the colours and rounds that a step touches."""

    def __init__(self, instance: Instance, position: Position) -> None:
        self.instance, self.position = instance, position
        self.allocation = position.allocation.copy()
        self.tickets = tickets_by_round(self.allocation, instance.k)
        self.signs = np.zeros(self.allocation.shape, dtype=np.int8)
        self._sign(list(range(instance.k)))
        self._colours = Slots(instance, instance.n, _COLOURS)
        self._rounds = Slots(instance, instance.k, _ROUNDS)

    def opening(self) -> Frame:
        sentence = "the answer given, with the upper half of each round signed plus"
        return self._frame(sentence, 1, {}, [], [])

    def after(self, step: Step) -> Frame:
        pushed = self._worth(step) if has_network(self.instance) else ""
        marks, rounds = {}, list(step.rounds)
        colours = np.arange(self.instance.n)[:, None]
        tickets_before = self.tickets[:, rounds]
        signs_before = self.signs[colours, tickets_before]
        for i in set(step.colours):
            before, now = self.allocation[i], self.position.allocation[i]
            for j in np.flatnonzero(before != now).tolist():
                marks[i, j] = "was unused" if before[j] == UNUSED else f"was in {before[j]}"
                self.signs[i, j] = 0
                if now[j] != UNUSED:
                    self.tickets[i, now[j]] = j
            self.allocation[i] = now
        self._sign(rounds)
        # A ticket can keep its round and change its sign, even in a colour outside the step.
        for i, at in np.argwhere(self.signs[colours, tickets_before] != signs_before).tolist():
            place = i, int(tickets_before[i, at])
            is_plus = signs_before[i, at] > 0
            if place not in marks:
                marks[place] = "was a plus" if is_plus else "was a minus"
            elif self.allocation[place] != UNUSED:
                marks[place] = f"was {'+' if is_plus else _MINUS} in {rounds[at]}"
        lemma, touched = 2 if step.kind == "swap" else 3, [colour for colour, _ in marks]
        frame = self._frame(step.description, lemma, marks, touched, rounds)
        return replace(frame, cycle=step.cycle, pushed=pushed) if pushed else frame

    def _worth(self, step: Step) -> str:
        """The cycle's cost, by the flow model's own account."""
        network = residual_network(self.instance, self.allocation)
        cost = sum(network.edges[arc]["weight"] for arc in itertools.pairwise(step.cycle))
        more = step.total - referee(self.instance, self.allocation) + cost
        text = f"One unit went round the arrows, emptying the dashed arcs, at a cost of {cost}."
        return f"{text} Signing the rounds again adds {more} more." if more else text

    def _sign(self, rounds: list[int]) -> None:
        colours = np.arange(self.instance.n)[:, None]
        self.signs[colours, self.tickets[:, rounds]] = np.where(
            self.position.plus[:, rounds], 1, -1
        )

    def _frame(
        self,
        sentence: str,
        lemma: int,
        marks: dict[Place, str],
        colours: list[int],
        rounds: list[int],
    ) -> Frame:
        board = Board(self.instance, self.allocation, self.signs, marks)
        rounds = self._rounds.with_focus(rounds)
        grid = [
            board.row(i, [*self.tickets[i, rounds], *(j for colour, j in marks if colour == i)])
            for i in self._colours.with_focus(colours)
        ]
        paid = [board.round(r, self.tickets[:, r], colours) for r in rounds]
        return Frame(sentence, lemma, self.position.total, grid, paid)
