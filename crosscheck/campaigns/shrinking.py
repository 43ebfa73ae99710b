"""Make a failing instance as small as a bounded effort can: first its shape, then its values."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from crosscheck.cases import smaller
from crosscheck.cases.large import Shape
from crosscheck.processes.clock import now
from tickets.contest import Subtask
from tickets.instance import MAX_VALUE, Instance

MAX_ATTEMPTS = 3000
MAX_SECONDS = 20.0
_USUAL = {"n": 8, "m": 6, "k": 6}  # any small case may have these, so they teach nothing


class StopShrinkingError(Exception):
    """The attempts or the seconds have run out, or the caller has seen enough."""


class ShrinkLimits(NamedTuple):
    subtask: Subtask | None = None
    max_value: int | None = None


class Shrinker:
    """Looks for fewer tickets, then rounds, then lower values. Sorted rows stay sorted.

    ``still_fails`` hears of each candidate, and every one that it accepts is smaller than the
    last. All are within the ``limits``.
    """

    def __init__(
        self,
        instance: Instance,
        still_fails: Callable[[Instance], bool],
        limits: ShrinkLimits,
        attempts: int = MAX_ATTEMPTS,
        seconds: float | None = None,
    ) -> None:
        self._best, self._still_fails, self._subtask = instance, still_fails, limits.subtask
        top = limits.subtask.max_value if limits.subtask else MAX_VALUE
        if limits.max_value is not None:
            top = min(top, max(limits.max_value, int(instance.values.max())))
        self._top = top
        self._longest_side = max(instance.n, instance.m)
        self._attempts = attempts
        self._deadline = now() + (seconds or MAX_SECONDS)
        self._tried: set[int] = set()
        self._passed: set[Shape] = set()

    def run(self) -> str | None:
        """Shrink, and say what was learnt about the size that the fault needs."""
        try:
            self._shrink_shape()
            while self._best.values.size <= smaller.FEW_TICKETS and self._try(
                smaller.cuts(self._best)
            ):
                pass
            self._simplify()  # first, in case the restarts use up the time
            if self._try(smaller.restarts(self._best, self._longest_side, self._top)):
                self._simplify()
        except StopShrinkingError:
            spent = "shrinking ran out of time or attempts"
            return f"{lesson}, but {spent}" if (lesson := self._lesson()) else spent
        return self._lesson()

    def _simplify(self) -> None:
        while self._try(smaller.simpler(self._best)):
            pass

    def _shrink_shape(self) -> None:
        # The least value of each comes first: where it fails too, every later run is cheap.
        for name in _USUAL:
            self._try_length(name, 1)
        before = None
        while before is not self._best:
            before = self._best
            for name in _USUAL:
                self._bisect(name)

    def _bisect(self, name: str) -> None:
        passes = 0
        while (fails := self._length(name)) - passes > 1:
            if self._shape_with(name, fails - 1) in self._passed:
                return
            # The geometric mean leans towards the small sizes, which run faster.
            middle = max(math.isqrt(passes * fails), passes + 1)
            if not self._try_length(name, middle):
                passes = middle

    def _length(self, name: str) -> int:
        """The best instance's ``m``, ``k``, or pairs of colours."""
        return self._best.n // 2 if name == "n" else int(getattr(self._best, name))

    def _shape_with(self, name: str, length: int) -> Shape:
        n, m, k = self._best.n, self._best.m, self._best.k
        if name == "n":
            return 2 * length, m, k
        if name == "m" or (self._subtask and self._subtask.all_tickets_play):
            return n, length, min(k, length)
        return n, m, length

    def _try_length(self, name: str, length: int) -> bool:
        shape = self._shape_with(name, length)
        if length >= self._length(name) or shape in self._passed:
            return False
        if self._try(smaller.reshaped(self._best, shape)):
            return True
        self._passed.add(shape)
        return False

    def _try(self, candidates: Iterable[smaller.Proposal]) -> bool:
        """Move on to the first candidate that fails."""
        size = _size(self._best)
        for values, k in candidates:
            if len(self._tried) >= self._attempts or now() > self._deadline:
                raise StopShrinkingError
            candidate = Instance(np.sort(values) if self._best.rows_sorted else values, k)
            if _size(candidate) >= size or (key := hash(candidate)) in self._tried:
                continue
            self._tried.add(key)
            if (not self._subtask or self._subtask.admits(candidate)) and self._still_fails(
                candidate
            ):
                self._best = candidate
                return True
        return False

    def _lesson(self) -> str | None:
        """Say which of ``n``, ``m`` and ``k`` are large, and were seen to pass when one step
        smaller.
        """
        best = self._best
        needed = [
            name
            for name, usual in _USUAL.items()
            if getattr(best, name) > usual
            and (name != "m" or best.m > best.k)
            and self._seen_to_pass(name)
        ]
        if not needed:
            return None
        sizes = " and ".join(f"{name} = {getattr(best, name)}" for name in needed)
        gains = f" ({best.n * best.k:,} gains)" if needed == ["n", "k"] else ""
        return f"fails from {sizes}{gains}; nothing smaller that was tried fails"

    def _seen_to_pass(self, name: str) -> bool:
        return self._shape_with(name, self._length(name) - 1) in self._passed


def _size(instance: Instance) -> tuple[int, int, bool, int]:
    values = instance.values
    return values.size, instance.k, not instance.rows_sorted, int(values.sum(dtype=np.int64))
