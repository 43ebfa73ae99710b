"""Where a case has neither agreed nor failed, look for a smaller one that shows more.

The verdict depends on these searches, so they are limited by counts, and not by the clock.
"""

import math

import numpy as np

from crosscheck.campaigns.comparison import compare
from crosscheck.campaigns.shrinking import Shrinker, ShrinkLimits, StopShrinkingError
from crosscheck.cases import smaller
from crosscheck.cases.large import Shape
from crosscheck.protocol.outcome import Outcome
from crosscheck.protocol.plain import examiner_of
from crosscheck.protocol.solver import Solver
from crosscheck.verdicts.calls import Call, Subject, must_end
from crosscheck.verdicts.ledger import is_near_miss
from crosscheck.verdicts.results import Stopped, Undecided
from crosscheck.verdicts.tolerances import NEVER_SLOW_TICKETS
from tickets.instance import Instance

_FOLLOW_UP_ATTEMPTS, _FOLLOW_UP_TIME_OUTS, _FOLLOW_UP_HEAVY = 150, 2, 10


def follow_up(
    instance: Instance, outcome: Outcome, solver: Solver, limits: ShrinkLimits
) -> tuple[Instance, Outcome]:
    """Shrink a difference: to a fault, or else to the least case with a difference of its kind."""
    least, time_outs, heavy = (instance, outcome), 0, 0

    def still_differs(candidate: Instance) -> bool:
        nonlocal least, time_outs, heavy
        (theirs,) = compare(candidate, [solver], confirm=outcome.confirmed is not None)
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


def follow_up_stop(
    instance: Instance, outcome: Outcome, solver: Solver, limits: ShrinkLimits
) -> tuple[Instance, Outcome]:
    """Look for the least instance on which the user's code is stopped too, where it must end.

    Code that is merely slow ends at once on those, so this search costs it no more time-outs.
    """
    for n, m, k in _shapes_that_must_end(examiner_of(solver).subject):
        if n > instance.n or m > instance.m:
            continue
        proposals = [(np.zeros((n, m), dtype=int), k), *smaller.reshaped(instance, (n, m, k))]
        for tiny in dict.fromkeys(Instance(np.sort(values), k) for values, _ in proposals):
            if limits.subtask and not limits.subtask.admits(tiny):
                continue
            (theirs,) = compare(tiny, [solver])
            if isinstance(theirs.result, Stopped):
                return (
                    follow_up(tiny, theirs, solver, limits) if tiny.values.any() else (tiny, theirs)
                )
            if theirs.at_fault:
                return tiny, theirs
    return instance, outcome


def _kind_of_difference(outcome: Outcome) -> tuple[bool, ...]:
    result = outcome.result
    return isinstance(result, Undecided), is_near_miss(result), outcome.hung


def _shapes_that_must_end(subject: Subject) -> list[Shape]:
    """The smallest first."""
    shapes = [
        (n, m, k)
        for n in range(2, NEVER_SLOW_TICKETS + 1, 2)
        for m in range(1, NEVER_SLOW_TICKETS // n + 1)
        for k in range(1, m + 1)
        if must_end(Call(subject, n, m, k, scale=1))
    ]
    return sorted(shapes, key=lambda shape: shape[0] * shape[1])
