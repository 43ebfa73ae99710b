"""The greedy's own steps as frames: the gains, the threshold, and the deal round the circle."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from crosscheck.pages.frame import Board, Frame, Place, is_whole, shown, tickets_by_round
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
        allocation, laid = self.undealt.copy(), np.zeros(k, dtype=int)
        for i in self.colours:
            start, count = int(laid.sum()) % k, int(pluses[i])
            lap = (start + np.arange(count)) % k
            allocation[i] = final[i]
            laid[lap] += 1
            marks = {(i, j): "dealt" for j in np.flatnonzero(final[i] != UNUSED).tolist()}
            sentence = (
                f"colour {i} lays {count} plus{'es' * (count != 1)} round the circle from round "
                f"{start}, and its minuses fill the rounds that it missed"
                if count
                else f"colour {i} has no plus, so it lays a minus in every round"
            )
            rounds = shown(
                self.instance,
                k,
                [(at % k) for end in (start, start + count) for at in (end - 1, end)],
            )
            frame = self._frame(sentence, 4, pluses, [i], marks, allocation, rounds)
            yield replace(frame, circle=[(r, int(laid[r]), r in lap) for r in rounds])
        sentence = (
            f"after {counted(self.instance.n // 2, 'whole lap')} every round is balanced, "
            "and pays its signs"
        )
        rounds = shown(self.instance, k, range(_SAMPLE))
        frame = self._frame(sentence, 1, pluses, self.colours, {}, final, rounds)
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
        rounds: list[int] | None = None,
        taker: int | None = None,
    ) -> Frame:
        game, (m, k) = self.instance, (self.instance.m, self.instance.k)
        signs = roles_of(pluses, m, k, self.order)
        board = Board(game, self.undealt if allocation is None else allocation, signs, marks or {})
        grid, gains = [], []
        for i in shown(game, game.n, colours):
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
        if allocation is None or rounds is None:
            return Frame(sentence, lemma, total, grid, [], signed=True, gains=gains)
        tickets = tickets_by_round(allocation, k)
        dealt = [board.round(r, tickets[:, r], colours[:2]) for r in rounds]
        return Frame(sentence, lemma, total, grid, dealt, signed=True)
