"""Where a case has neither agreed nor failed, look for a smaller one that shows more.

The verdict depends on this search, so it is limited by counts, and not by the clock.
"""

import math

from crosscheck.campaigns.comparison import compare
from crosscheck.campaigns.shrinking import Shrinker, ShrinkLimits, StopShrinkingError
from crosscheck.protocol.outcome import Outcome
from crosscheck.protocol.solver import Solver
from crosscheck.verdicts.results import Stopped, Undecided, WithinTolerance
from tickets.instance import Instance

_FOLLOW_UP_ATTEMPTS, _FOLLOW_UP_TIME_OUTS, _FOLLOW_UP_HEAVY = 150, 2, 10


def follow_up(
    instance: Instance, outcome: Outcome, solver: Solver, limits: ShrinkLimits
) -> tuple[Instance, Outcome]:
    """Shrink a difference: to a fault, or else to the least case with a difference of its kind."""
    least, time_outs, heavy = (instance, outcome), 0, 0

    def still_differs(candidate: Instance) -> bool:
        nonlocal least, time_outs, heavy
        (theirs,) = compare(candidate, [solver], second_opinion=outcome.confirmed is not None)
        is_alike = _kind_of_difference(theirs) == _kind_of_difference(outcome)
        if theirs.status == "disagreed" or is_alike:
            least = candidate, theirs
        time_outs += theirs.status == "timed_out" or isinstance(theirs.result, Stopped)
        heavy += theirs.is_heavy
        is_spent = time_outs == _FOLLOW_UP_TIME_OUTS or heavy == _FOLLOW_UP_HEAVY
        if theirs.status == "disagreed" or is_spent:
            raise StopShrinkingError
        return is_alike

    Shrinker(instance, still_differs, limits, _FOLLOW_UP_ATTEMPTS, math.inf).run()
    return least


def _kind_of_difference(outcome: Outcome) -> tuple[bool, ...]:
    result = outcome.result
    return isinstance(result, Undecided), isinstance(result, WithinTolerance)
