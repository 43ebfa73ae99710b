"""The word of a library's solver: the only opinion, or a second one on our reading."""

import math

from crosscheck.verdicts.decision import Target
from crosscheck.verdicts.evidence import Estimate
from crosscheck.verdicts.results import (
    Agreed,
    AgreedInFloats,
    Difference,
    ModelResult,
    Reason,
    Undecided,
    Unfinished,
    WithinTolerance,
    Wrong,
)
from crosscheck.verdicts.tolerances import (
    MODEST_SPREAD,
    SAME_INTEGER,
    SAME_MAXIMUM,
    SOLVER_TOLERANCE,
    WHOLE_UNIT,
)
from flowmodel.linear.milp import Number

ANSWERS = ("optimal", "infeasible", "unbounded", "unbounded_or_infeasible")


def only_opinion(estimate: Estimate, target: Target, known: Number = -math.inf) -> ModelResult:
    """The result when only the library's solver can decide, which proves nothing.

    ``known`` is the value of a solution that we have checked, if there is one.
    """
    difference, miss = target.difference(estimate), target.miss(estimate.maximum)
    tolerance, is_above = tolerance_of(estimate, target), estimate.maximum > target.goal
    is_within_tolerance = miss <= max(target.rounding_error, tolerance)
    if estimate.status == "timed_out":
        if is_within_tolerance or not is_above:
            return Unfinished()
    elif estimate.status not in ANSWERS:
        return Undecided(difference, Reason.NO_ANSWER)
    if miss <= max(target.rounding_error, min(tolerance, SAME_INTEGER)):
        return AgreedInFloats(None)
    if is_within_tolerance:
        return target.tolerate(difference, Reason.TOLERANCE)
    if not is_above and known == target.goal:
        return Undecided(difference, Reason.MISREAD)
    return on_its_word(difference, estimate)


def tolerance_of(estimate: Estimate, target: Target) -> float:
    """By how much the library's solver may miss in any model, for working in floating point."""
    modest = min(estimate.spread, MODEST_SPREAD)
    return 0 if estimate.exact else SOLVER_TOLERANCE * max(target.scale, modest)


def on_its_word(difference: Difference, estimate: Estimate) -> Wrong | Undecided:
    """A solver in floating point convicts only a model whose numbers lie close together."""
    if estimate.exact or estimate.spread <= MODEST_SPREAD:
        return Wrong(difference)
    return Undecided(difference, Reason.LARGE_NUMBERS)


def may_have_lost_the_optimum(estimate: Estimate, target: Target) -> bool:
    """A presolve in floating point can cut the optimum off, so that the solver finds too little."""
    is_answer = estimate.status in ANSWERS
    return is_answer and not estimate.exact and bool(estimate.maximum < target.goal)


def after_two_runs(first: ModelResult, second: ModelResult, target: Target) -> ModelResult:
    """Of two runs, the ``first`` has found too little, and the ``second`` had no presolve."""
    if isinstance(second, Agreed):
        return second
    if not isinstance(first, Wrong):
        return first
    is_too_tight = isinstance(second, Wrong) and second.difference.value < target.goal
    if is_too_tight or isinstance(second, WithinTolerance):
        return second
    return Undecided(first.difference, Reason.ONE_RUN)


def confirms(result: Agreed | Wrong, estimate: Estimate, target: Target) -> bool:
    """Whether the library's solver has found a maximum that our result allows."""
    return bool(_distance(result, estimate, target) <= SAME_MAXIMUM + target.rounding_error)


def contradicts(result: Agreed | Wrong, estimate: Estimate, target: Target) -> bool:
    """Whether the solver is further from our result than its tolerances allow."""
    distance = _distance(result, estimate, target)
    # A solver that a big M can mislead by a unit may also lose the optimum altogether.
    objective_tolerance = (
        math.inf
        if math.isinf(distance) and estimate.objective_tolerance >= WHOLE_UNIT
        else estimate.objective_tolerance
    )
    tolerance = 0 if estimate.exact else max(SOLVER_TOLERANCE * target.scale, objective_tolerance)
    return distance > tolerance and not confirms(result, estimate, target)


def _distance(result: Agreed | Wrong, estimate: Estimate, target: Target) -> Number:
    """How far the solver's maximum is from the nearest one that our result allows."""
    if not isinstance(result, Wrong):
        return target.miss(estimate.maximum)
    kind, found, maximum = result.difference.kind, result.difference.value, estimate.maximum
    if kind == "infeasible":
        return 0 if kind in estimate.status else math.inf
    if found > target.goal and estimate.status == "unbounded_or_infeasible":
        return 0
    if maximum < found or found == target.goal:
        return abs(found - maximum)
    if found > target.goal or maximum < target.goal - SAME_MAXIMUM - target.rounding_error:
        return 0
    return maximum - (target.goal - 1 if math.isinf(found) else found)
