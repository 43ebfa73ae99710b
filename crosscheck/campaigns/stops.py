"""Follow up the cases on which a user's code ran out of time or memory.

The campaign is undecided by then, so these searches may go by the clock.
"""

import math
from collections.abc import Iterator

from crosscheck.campaigns.comparison import compare
from crosscheck.campaigns.shrinking import Shrinker, ShrinkLimits, StopShrinkingError
from crosscheck.cases.case import Case
from crosscheck.cases.families import generate
from crosscheck.protocol.outcome import Outcome
from crosscheck.protocol.plain import examiner_of
from crosscheck.protocol.solver import Solver
from crosscheck.verdicts.results import Limit, Stopped
from tickets.contest import subtask_numbered
from tickets.instance import MAX_VALUE, Instance

# Times the limit. A shrunk instance must miss it clearly, or its replay might pass, and a size that
# we recommend must meet it clearly.
_TO_SHRINK, _TO_RECOMMEND = 1.5, 0.5
_LIMITS_TO_SHRINK, _LEAST_SECONDS_TO_SHRINK, _MOST_SECONDS_TO_SHRINK = 6, 3, 20
_LIMITS_TO_WAIT, _MOST_SECONDS_TO_WAIT = 5, 10


class Stops:
    """The cases that one solver has not finished, or was spared after such a case."""

    def __init__(self, solver: Solver, limits: ShrinkLimits) -> None:
        self._solver, self._limits = solver, limits
        self._largest: Instance | None = None
        self._shortest_side = math.inf
        self._are_generated = True

    def add(self, case: Case) -> None:
        game = case.instance
        self._largest = max(self._largest or game, game, key=lambda g: (g.values.size, g.k))
        self._shortest_side = min(self._shortest_side, max(game.n, game.m))
        self._are_generated &= case.quick

    def shrink(self, instance: Instance, outcome: Outcome) -> tuple[Instance, Outcome]:
        """Find a smaller instance on which it is stopped too, or one on which it is at fault."""
        least = instance, outcome

        def is_stopped(candidate: Instance) -> bool:
            nonlocal least
            (theirs,) = compare(candidate, [self._solver], patience=_TO_SHRINK)
            if theirs.at_fault or theirs.result == outcome.result:
                least = candidate, theirs
            if theirs.at_fault:
                raise StopShrinkingError
            return theirs.result == outcome.result

        seconds = max(_LIMITS_TO_SHRINK * self._time_limit(instance), _LEAST_SECONDS_TO_SHRINK)
        seconds = min(seconds, _MOST_SECONDS_TO_SHRINK)
        Shrinker(instance, is_stopped, self._limits, seconds=seconds).run()
        return least

    def remedy(self, smallest: Instance, outcome: Outcome) -> str:
        """Say which options would settle it, as far as we have tried them."""
        is_late = outcome.result == Stopped(Limit.TIME)
        options = []
        if size := self._size_that_ends():
            options.append(f"--max-size {size} (max_size={size} in Python)")
        if is_late and (seconds := self._time_that_is_enough(smallest)):
            options.append(f"--time-limit {seconds} (time_limit={seconds} in Python)")
        mend, otherwise = "Make your code end on this instance.", "a higher --time-limit"
        if not is_late:
            mend = "Make your code use less memory."
            otherwise = "a higher --memory-limit, or a lower --max-value"
        if not options:
            return f"{mend} Or try {otherwise}."
        return f"{mend} Or give {', or '.join(options)}. We tried that on a few cases."

    def _size_that_ends(self) -> int | None:
        """Find a size below that of every stop, at which the largest cases end with time left."""
        size = int(self._shortest_side) - 1
        while self._are_generated and size >= 2:
            if all(self._ends(game, _TO_RECOMMEND) for game in self._largest_within(size)):
                return size
            size = min(size - 1, math.ceil(0.75 * size))
        return None

    def _largest_within(self, size: int) -> Iterator[Instance]:
        subtask = self._limits.subtask or subtask_numbered(7)
        top = MAX_VALUE if self._limits.max_value is None else self._limits.max_value
        for k in (size, (size + 1) // 2, 1):
            shape = subtask.fit(size // 2 * 2, size, k)
            yield generate(*shape, max_value=min(top, subtask.max_value))

    def _time_that_is_enough(self, smallest: Instance) -> int | None:
        """Give twice what the smallest and the largest case take, if that is quick to measure."""
        assert self._largest
        games = dict.fromkeys([smallest, self._largest])
        limit = max(map(self._time_limit, games))
        seconds = min(_LIMITS_TO_WAIT * limit, _MOST_SECONDS_TO_WAIT)
        if seconds < 2 * limit:
            return None
        longest = limit
        for game in games:
            (outcome,) = compare(game, [self._solver], patience=seconds / self._time_limit(game))
            if outcome.status != "agreed":
                return None
            longest = max(longest, outcome.cost.elapsed)
        return math.ceil(2 * longest)

    def _ends(self, instance: Instance, patience: float) -> bool:
        (outcome,) = compare(instance, [self._solver], patience=patience)
        return not isinstance(outcome.result, Stopped)

    def _time_limit(self, instance: Instance) -> float:
        return examiner_of(self._solver).time_limit(instance)
