"""The result for a model on one case: docs/model-reference.md#verdicts, from top to bottom."""

import enum
import math
from typing import NamedTuple

from crosscheck.verdicts import decision, library_solver
from crosscheck.verdicts.allocations import judge_decoded
from crosscheck.verdicts.decision import Target
from crosscheck.verdicts.evidence import Bounds, Decoding, Estimate
from crosscheck.verdicts.inexact_coefficients import are_float_errors
from crosscheck.verdicts.judgement import Judgement
from crosscheck.verdicts.model_requests import (
    AskLibrarySolver,
    Decode,
    MeasureTolerance,
    NextOptimum,
    NextRelative,
)
from crosscheck.verdicts.requests import Checker
from crosscheck.verdicts.results import (
    UNSUPPORTED,
    Agreed,
    Reason,
    Undecided,
    Unfinished,
    Wrong,
)
from crosscheck.verdicts.search import EvidenceSearch, Reading, judge_reading


class SecondOpinion(enum.Enum):
    """When the library's solver is asked to confirm our reading."""

    NEVER = enum.auto()
    ON_A_FAULT = enum.auto()
    ALWAYS = enum.auto()


class ModelFacts(NamedTuple):
    """What is known of a model before any solver is asked. One that we cannot read has no
    ``reading``. A callback may add ``hidden_constraints`` to it as it is solved."""

    target: Target
    reading: Reading | None
    has_library_solver: bool = False
    has_decode: bool = False
    hidden_constraints: bool = False
    second_opinion: SecondOpinion = SecondOpinion.ON_A_FAULT


def judge_model(case: ModelFacts) -> Checker[Judgement]:
    """Judge the model's optimum, then its solutions, and then our reading of it."""
    if case.reading:
        judgement = yield from _by_reading(case, case.reading)
    elif estimate := (yield AskLibrarySolver(None)):
        judgement = yield from _by_library_solver(case, estimate, None)
    else:
        return Judgement(UNSUPPORTED)
    if case.hidden_constraints:
        result = decision.with_hidden_constraints(judgement.result, case.target)
        judgement = judgement._replace(result=result)
    if not _needs_second_opinion(case, judgement):
        return judgement
    judgement = yield from _with_second_opinion(case, judgement)
    if isinstance(judgement.result, Wrong) and not judgement.confirmed:
        judgement = yield from _unless_misread_nearby(judgement)
    return judgement


def _by_reading(case: ModelFacts, reading: Reading) -> Checker[Judgement]:
    result, search = yield from judge_reading(reading, case.target)
    judgement = Judgement(result, search)
    if isinstance(result, Unfinished | Undecided) and search.gave_up and case.has_library_solver:
        estimate = yield AskLibrarySolver(judgement)
        # One solver in floating point cannot settle a difference that another has found.
        if estimate and (estimate.exact or isinstance(result, Unfinished)):
            return (yield from _by_library_solver(case, estimate, search))
    if case.has_decode and isinstance(result, Agreed):
        return (yield from _referee_optima(judgement, search, reading, case.target))
    return judgement


def _by_library_solver(
    case: ModelFacts, estimate: Estimate, search: EvidenceSearch | None
) -> Checker[Judgement]:
    known = search.bounds.lower if search else -math.inf
    target = case.target
    result = library_solver.only_opinion(estimate, target, known)
    judgement = Judgement(result, search, by_library_solver=True)
    if not isinstance(result, Agreed) and library_solver.may_have_lost_the_optimum(
        estimate, target
    ):
        meanwhile = judgement._replace(
            result=library_solver.after_two_runs(result, Unfinished(), target)
        )
        if (estimate := (yield AskLibrarySolver(meanwhile, presolve=False))) is None:
            return meanwhile
        second = library_solver.only_opinion(estimate, target, known)
        result = library_solver.after_two_runs(result, second, target)
        judgement = judgement._replace(result=result, lost_by_presolve=isinstance(result, Agreed))
    if case.has_decode and isinstance(result, Agreed):
        return _with_decoding(judgement, (yield Decode(None)), estimate, target)
    return judgement


def _referee_optima(
    judgement: Judgement, search: EvidenceSearch, reading: Reading, target: Target
) -> Checker[Judgement]:
    """Only a solution that is exactly feasible and optimal can count against the model."""
    least = target.goal - (target.rounding_error if reading.errors else 0)
    # Lost digits can make a worse solution tie with the best.
    has_false_ties = not (are_float_errors(reading.errors) or target.is_tiny_with_small_values)
    if search.bounds.lower < least or has_false_ties:
        return judgement
    while (candidate := (yield NextOptimum(search))) is not None:
        bounds = search.bounds
        if candidate.values is not bounds.solution:
            (bounds := Bounds(reading.milp)).add(candidate)
        if bounds.lower < least:
            continue
        decoding = yield Decode(candidate.values)
        judgement = _with_decoding(judgement, decoding, None, target)
        # A decode function that never looks at the solution would give the same again.
        if judgement.failed_decoding or not decoding.called_value:
            break
    return judgement


def _with_decoding(
    judgement: Judgement, decoding: Decoding, by: Estimate | None, target: Target
) -> Judgement:
    assert isinstance(judgement.result, Agreed)
    result = judge_decoded(judgement.result, decoding, by, target)
    if isinstance(result, Agreed):
        return judgement._replace(refereed=judgement.refereed + 1)
    return judgement._replace(result=result, failed_decoding=True)


def _needs_second_opinion(case: ModelFacts, judgement: Judgement) -> bool:
    if judgement.by_library_solver or not case.has_library_solver:
        return False
    if isinstance(judgement.result, Wrong):
        return case.second_opinion is not SecondOpinion.NEVER
    return isinstance(judgement.result, Agreed) and case.second_opinion is SecondOpinion.ALWAYS


def _with_second_opinion(case: ModelFacts, judgement: Judgement) -> Checker[Judgement]:
    """Hold our result to the library's solver. With no answer from that, it stands unconfirmed."""
    result, target = judgement.result, case.target
    assert isinstance(result, Agreed | Wrong)
    assert judgement.search
    estimate = yield AskLibrarySolver(judgement)
    if estimate is None or estimate.status not in library_solver.ANSWERS:
        return judgement
    if library_solver.contradicts(result, estimate, target):
        tolerance = yield MeasureTolerance(judgement.search.bounds.solution)
        if tolerance is None:
            return judgement
        estimate = estimate._replace(objective_tolerance=tolerance)
    if not library_solver.contradicts(result, estimate, target):
        return judgement._replace(confirmed=library_solver.confirms(result, estimate, target))
    misread = judgement._replace(result=Undecided(target.difference(estimate), Reason.MISREAD))
    if library_solver.may_have_lost_the_optimum(estimate, target):
        again = yield AskLibrarySolver(misread, presolve=False)
        has_answered = again is not None and again.status in library_solver.ANSWERS
        if has_answered and library_solver.confirms(result, again, target):
            return judgement._replace(confirmed=True, lost_by_presolve=True)
    return misread


def _unless_misread_nearby(judgement: Judgement) -> Checker[Judgement]:
    """A misreading can hide within the tolerances on large values, but not on small ones."""
    while (result := (yield NextRelative(judgement))) is not None:
        if isinstance(result, Undecided) and result.reason is Reason.MISREAD:
            return judgement._replace(result=result)
    return judgement
