"""The greedy's own steps as frames: the gains, the threshold, and the deal round the circle."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from crosscheck.pages.frame import Board, Frame, Place, Slots, is_whole, shown, tickets_by_round
from greedy.explanation import Explanation, roles_of
from greedy.solver import signed_total, sort_rows
from tickets.display import counted
from tickets.instance import Instance
from tickets.solution import UNUSED, Ints

_SAMPLE = 6  # of a large instance's colours, and of its rounds


def working_frames(instance: Instance, working: Explanation) -> Iterator[Frame]:
    """Every gain and every colour has its frame; of a large instance, the first few."""
    frames = _GreedyFrames(instance, working)
    yield from frames.choosing()
    yield from frames.dealing()


def _left_out(count: int, noun: str, done: str) -> str:
    if not count:
        return ""
    were = "was" if count == 1 else "were"
    return f"Not shown: {counted(count, f'more {noun}')} {were} {done} since the last step."


class _GreedyFrames:
    def __init__(self, instance: Instance, working: Explanation) -> None:
        self.instance, self.working = instance, working
        self.x, self.order = sort_rows(instance)
        self.colours = shown(instance, instance.n, range(_SAMPLE))
        self.undealt = np.full(self.x.shape, UNUSED, dtype=np.int32)
        self._colours = Slots(instance, instance.n, _SAMPLE)
        self._rounds = Slots(instance, instance.k, _SAMPLE)

    def choosing(self) -> Iterator[Frame]:
        n, k, working = self.instance.n, self.instance.k, self.working
        pluses, wanted = np.zeros(n, dtype=int), n * k // 2
        smallest = f"its {k} smallest as minuses" if k > 1 else "its smallest as a minus"
        sentence = f"start with no plus: each colour plays {smallest}"
        yield self._frame(sentence, 2, pluses, self.colours)
        with_frames = wanted if is_whole(self.instance) else min(wanted, _SAMPLE)
        for count in range(1, with_frames + 1):
            nexts = working.gains[np.arange(n), np.minimum(pluses, k - 1)]
            i = int(np.where(pluses < working.pluses, nexts, -1).argmax())
            high, low = self.instance.m - 1 - pluses[i], k - 1 - pluses[i]
            marks = {self._place(i, low): "was a minus"}
            marks.setdefault(self._place(i, high), "was unused")
            pluses[i] += 1
            sentence = (
                f"gain {count} of {wanted}: colour {i} plays {self.x[i, high]} as a plus and drops "
                f"its minus {self.x[i, low]}, which gains {nexts[i]}"
            )
            yield self._frame(sentence, 3, pluses, [i], marks, taker=i)
        sentence = (
            f"with {counted(wanted, 'gain')} taken, half of the tickets played are pluses; "
            f"the least gain taken, {working.threshold}, is the threshold"
        )
        frame = self._frame(sentence, 3, working.pluses, self.colours)
        yield replace(frame, left_out=_left_out(wanted - with_frames, "gain", "taken"))

    def dealing(self) -> Iterator[Frame]:
        k, pluses, final = self.instance.k, self.working.pluses, self.working.solution.allocation
        allocation, start = self.undealt.copy(), 0
        for i in self.colours:
            count = int(pluses[i])
            allocation[i] = final[i]
            marks = {(i, j): "dealt" for j in np.flatnonzero(final[i] != UNUSED).tolist()}
            sentence = (
                f"colour {i} lays {count} plus{'es' * (count != 1)} round the circle from round "
                f"{start}, and its minuses fill the rounds that it missed"
                if count
                else f"colour {i} has no plus, so it lays a minus in every round"
            )
            ends = [at % k for end in (start, start + count) for at in (end - 1, end)]
            yield self._frame(sentence, 4, pluses, [i], marks, allocation, ends)
            start = (start + count) % k
        sentence = (
            f"after {counted(self.instance.n // 2, 'whole lap')} every round is balanced, "
            "and pays its signs"
        )
        frame = self._frame(sentence, 1, pluses, self.colours, {}, final)
        left_out = _left_out(self.instance.n - len(self.colours), "colour", "dealt")
        yield replace(frame, signed=False, left_out=left_out)

    def _place(self, colour: int, rank: int) -> Place:
        return colour, int(rank if self.order is None else self.order[colour, rank])

    def _frame(
        self,
        sentence: str,
        lemma: int,
        pluses: Ints,
        colours: list[int],
        marks: dict[Place, str] | None = None,
        allocation: Ints | None = None,
        rounds: Sequence[int] = (),
        taker: int | None = None,
    ) -> Frame:
        game, (m, k) = self.instance, (self.instance.m, self.instance.k)
        signs = roles_of(pluses, m, k, self.order)
        allocation = self.undealt if allocation is None else allocation
        board = Board(game, allocation, signs, marks or {})
        grid, gains = [], []
        for i in self._colours.with_focus(colours):
            p = int(pluses[i])
            edges = [
                rank for rank in (0, k - p - 1, k - p, m - p - 1, m - p, m - 1) if 0 <= rank < m
            ]
            grid.append(board.row(i, [self._place(i, rank)[1] for rank in edges]))
            places = shown(game, k, (p - 1, p))
            gains.append(
                [
                    (q, int(self.working.gains[i, q]), q < p, (i, q) == (taker, p - 1))
                    for q in places
                ]
            )
        total = signed_total(self.x, k, pluses)
        tickets, rounds = tickets_by_round(allocation, k), self._rounds.with_focus(rounds)
        dealt = [board.round(r, tickets[:, r], colours[:2]) for r in rounds]
        laid = np.bincount(allocation[(signs > 0) & (allocation != UNUSED)], minlength=k)
        just_laid = {int(allocation[place]) for place in board.marks if signs[place] > 0}
        circle = [(r, int(laid[r]), r in just_laid) for r in sorted(rounds)]
        return Frame(sentence, lemma, total, grid, dealt, signed=True, gains=gains, circle=circle)
