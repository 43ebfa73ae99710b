"""The result for a model that we have read: which evidence to ask for, and in what order."""

import itertools
import math
from collections.abc import Callable
from typing import NamedTuple

from crosscheck.verdicts import decision, inexact_coefficients
from crosscheck.verdicts.decision import Target
from crosscheck.verdicts.evidence import Bounds, Candidate, Estimate, GaveUp, Goal, Unsatisfiable
from crosscheck.verdicts.inexact_coefficients import Errors
from crosscheck.verdicts.requests import (
    Checker,
    MeasureRounding,
    NextPiece,
    SolveExactly,
    SolveInFloats,
    Wanted,
)
from crosscheck.verdicts.results import Agreed, ModelResult, Undecided, Wrong
from crosscheck.verdicts.tolerances import (
    GAP_MARGIN,
    HALF_A_UNIT,
    LP_ACCURACY,
    MOST_WORST_CASES,
    WHOLE_UNIT,
)
from flowmodel.linear.milp import Milp


class Reading(NamedTuple):
    """A model as a ``milp`` that maximises, whose rounded numbers may be off by ``errors``.

    It may be a flow ``network``, and then ``with_ignored`` may be the same MILP with the
    attributes that its library ignores.
    """

    milp: Milp
    errors: Errors
    network: bool = False
    with_ignored: Milp | None = None


class EvidenceSearch:
    """The evidence on one MILP, and what a report may want to say about its source.

    Attributes
    ----------
    bounds : Bounds
        All that has been checked exactly.
    estimate : Estimate or None
        HiGHS's, if it was asked.
    gap : float or None
        How much better the LP relaxation is, if the MILP has integer variables.
    gave_up : GaveUp or None
        Why Z3 did not answer, if it did not.
    is_vertex : bool
        The best solution is one that the simplex method could return, and so not Z3's.
    """

    def __init__(self, milp: Milp, target: Target) -> None:
        self.bounds, self._milp, self._target = Bounds(milp), milp, target
        self.estimate: Estimate | None = None
        self.gap: float | None = None
        self.gave_up: GaveUp | None = None
        self.is_vertex = True

    def result(self, *, network: bool = False) -> Checker[ModelResult]:
        """Ask one solver after another, until the evidence decides."""
        if network:
            yield from self._gather(Wanted.FLOW, self._is_decided)
        if not self._is_decided() and not self._milp.logical:
            yield from self._ask_highs()
        if not self._is_decided() and self._is_worth_z3():
            yield from self._ask_z3()
        if self.bounds.excludes(self._target.goal) and self.bounds.solution is None:
            yield from self._ask_z3_for(None)  # whether it is infeasible, or only too tight
        result = decision.decide(
            self.bounds, [self.estimate] if self.estimate else [], self._target
        )
        estimates = []
        while isinstance(result, Undecided):  # a tolerance may yet account for HiGHS's miss
            if (estimate := (yield NextPiece(Wanted.ESTIMATES, self._milp))) is None:
                break
            estimates.append(estimate)
            result = decision.decide(self.bounds, estimates, self._target)
        return result

    def _is_decided(self) -> bool:
        return isinstance(decision.decide(self.bounds, [], self._target), Agreed | Wrong)

    def _highs_has_the_goal(self) -> bool:
        """Whether HiGHS calls the goal optimal, and its solution has passed the exact check."""
        if self.estimate is None or self.bounds.lower != self._target.goal:
            return False
        return bool(self._target.miss(self.estimate.maximum) <= self._target.rounding_error)

    def _is_worth_z3(self) -> bool:
        """Past tiny cases, it is asked only about logical constraints, or if HiGHS differs."""
        if self._target.is_tiny or self.estimate is None:
            return True
        return not self._highs_has_the_goal() and self.estimate.status != "timed_out"

    def _gather(self, wanted: Wanted, is_enough: Callable[[], bool]) -> Checker[None]:
        while (evidence := (yield NextPiece(wanted, self._milp))) is not None:
            if not isinstance(evidence, Unsatisfiable):  # only Z3 may say that
                self.bounds.add(evidence)
            if is_enough():
                return

    def _ask_highs(self) -> Checker[None]:
        estimate, relaxation = yield SolveInFloats(self._milp)
        self.estimate = estimate
        yield from self._gather(Wanted.SOLUTIONS, lambda: self.bounds.solution is not None)
        if estimate.status.startswith("unbounded"):
            yield from self._gather(Wanted.RAY, lambda: self.bounds.ray is not None)
        if "infeasible" in estimate.status and not self._is_decided():
            yield from self._gather(Wanted.FARKAS, self._is_decided)
        if relaxation is not None and estimate.status != "timed_out":
            yield from self._use_relaxation(relaxation)

    def _use_relaxation(self, value: float) -> Checker[None]:
        """Its duals can prove the goal only if the value rounds down to the goal or less."""
        goal, bounds = self._target.goal, self.bounds
        gap = value - goal
        if any(column.integer for column in self._milp.columns):
            self.gap = gap if gap > GAP_MARGIN * self._target.rounding_error else 0.0

        def is_tight() -> bool:
            return bool(bounds.upper < goal or (bounds.upper == goal and gap >= -HALF_A_UNIT))

        if not self._is_decided() and gap <= WHOLE_UNIT + LP_ACCURACY * abs(goal):
            yield from self._gather(Wanted.DUALS, is_tight)

    def _ask_z3(self) -> Checker[None]:
        goal, bounds = self._target.goal, self.bounds
        if bounds.lower < goal:
            yield from self._ask_z3_for((">=", goal))
        if not self._is_decided() and bounds.upper > goal:
            yield from self._ask_z3_for((">", goal))
        if goal < bounds.lower < goal + HALF_A_UNIT:  # Z3 stops at any solution, however near
            yield from self._ask_z3_for((">=", goal + HALF_A_UNIT))

    def _ask_z3_for(self, goal: Goal) -> Checker[None]:
        if self.bounds.upper == -math.inf:
            return
        # Z3 gets more steps to settle a difference than to turn an agreement into a proof.
        patient = self._target.is_tiny and goal is not None and not self._highs_has_the_goal()
        answer = yield SolveExactly(self._milp, goal, patient)
        if isinstance(answer, GaveUp):
            self.gave_up = answer
        elif isinstance(answer, Unsatisfiable):  # its word counts only for what it was asked
            self.bounds.add(Unsatisfiable.of(goal))
        else:
            self.bounds.add(answer)
            self.is_vertex = False


def judge_reading(reading: Reading, target: Target) -> Checker[tuple[ModelResult, EvidenceSearch]]:
    """The result, and the search that is behind it."""
    search = EvidenceSearch(reading.milp, target)
    result = yield from search.result(network=reading.network)
    if reading.errors:
        result = yield from _with_rounded_numbers(result, reading, target)
    if reading.with_ignored and isinstance(result, Agreed | Wrong):
        other, _ = yield from judge_reading(Reading(reading.with_ignored, reading.errors), target)
        result = decision.with_ignored_attributes(result, other)
    return result, search


def _with_rounded_numbers(
    result: ModelResult, reading: Reading, target: Target
) -> Checker[ModelResult]:
    """Nothing is proved right, and a fault stands only whatever the numbers stood for."""
    if isinstance(result, Wrong):
        result = inexact_coefficients.within_rounding_error(result, target)
    if not isinstance(result, Wrong) or result.difference.kind == "unbounded":
        return decision.unproved(result)
    milp, errors, solution = reading.milp, reading.errors, result.difference.solution
    if solution is None or result.difference.value < target.goal:
        relaxation = inexact_coefficients.relaxation(milp, errors, target.scale)
        relaxed = yield from EvidenceSearch(relaxation, target).result()
        return inexact_coefficients.too_tight(result, relaxed, errors, target)
    worst = inexact_coefficients.worst_cases(milp, errors, solution)
    corners = list(map(Bounds, itertools.islice(worst, MOST_WORST_CASES + 1)))
    if len(corners) <= MOST_WORST_CASES:  # otherwise they get no evidence, and so show nothing
        yield from _look_above(corners, Candidate(solution), target.goal)
    tolerance = yield MeasureRounding(milp, solution)
    return inexact_coefficients.too_loose(result, corners, tolerance, target)


def _look_above(corners: list[Bounds], known: Candidate, goal: int) -> Checker[None]:
    """Find each corner a solution above the goal, and stop at the first that has none."""
    for corner in corners:
        corner.add(known)
        if corner.lower <= goal:
            answer = yield SolveExactly(corner.milp, (">", goal))
            if not isinstance(answer, Candidate):
                return
            corner.add(answer)
