"""The checker's result in words, as a campaign's outcome. No other file words a result."""

import math
from dataclasses import replace

from crosscheck.exact.reading.solved import STATUSES
from crosscheck.models.explaining.judged_model import Decoded, JudgedModel
from crosscheck.models.returned import SOLVE_IT_YOURSELF
from crosscheck.protocol.outcome import Outcome
from crosscheck.verdicts.decision import Target
from crosscheck.verdicts.evidence import Estimate, GaveUp
from crosscheck.verdicts.rationals import int_or_text
from crosscheck.verdicts.results import (
    AgreedInFloats,
    Difference,
    Limit,
    Proved,
    Reason,
    Skipped,
    Undecided,
    Unfinished,
    WithinTolerance,
    Wrong,
)
from crosscheck.verdicts.tolerances import MODEST_SPREAD
from tickets.display import one_line

DECODE_UNUSED = "decode was not called, because the Formulation holds a result and no model."
GAVE_UP = {
    GaveUp.STEPS: "Z3 used up its budget of steps",
    GaveUp.SIZE: "the model is too large for Z3",
    None: "no exact evidence was found",
}


def as_outcome(case: JudgedModel) -> Outcome:
    """Put the checker's result into words. The campaign fills in the solver's name."""
    result, total, judgement = case.result, case.total, case.judgement
    outcome = Outcome(
        "",
        result,
        claimed=None if total is None else int(total) if total == int(total) else float(total),
        remarks=(*case.remarks, *_presolve_remark(case)),
        confirmed=judgement.confirmed if case.model else None,
        basis="library_solver" if judgement.by_library_solver else "reading",
        is_heavy=case.is_heavy,
        library_solver_was_late=case.library_solver_was_late,
    )
    match result:
        case Proved() | AgreedInFloats():
            return replace(
                outcome,
                result=replace(result, solution=None),  # a large one is slow to send
                caution=_fragility(case),
                won=case.target.optimum if judgement.refereed else None,
                gap=case.search.gap if case.search else None,
                refereed=judgement.refereed,
            )
        case Wrong(difference):
            if decoded := case.decoded:
                place = decoded.exception.place if decoded.exception else ""
                outcome = replace(
                    outcome, solution=decoded.answer, won=decoded.decoding.won, place=place
                )
            return replace(outcome, cause=_difference(difference, case))
        case Undecided(Difference(estimate=Estimate() as estimate), Reason.MISREAD):
            cause, remedy = _misread(estimate, case), f"{SOLVE_IT_YOURSELF} Please tell us of it."
            return replace(outcome, cause=cause, remedy=remedy)
        case Undecided(_, Reason.UNSOLVED | Reason.UNEVALUATED as reason):
            cause, remedy = _unfollowed(reason, case)
            return replace(outcome, cause=cause, remedy=remedy)
        case Undecided(difference, reason):
            doubt, remedy = _doubt(reason, case)
            cause = f"{_difference(difference, case)} That is not proved, because {doubt}."
            return replace(outcome, cause=cause, remedy=remedy)
        case WithinTolerance(difference):
            remedy = case.model.advice if case.model and case.model.errors else ""
            return replace(outcome, cause=_tolerated(difference, case), remedy=remedy)
        case Unfinished():
            return _unfinished(case)


def _presolve_remark(case: JudgedModel) -> list[str]:
    remark = (
        "The library's solver missed the optimum, and found it when we turned its presolve off: "
        f"that happened on a case of {case.instance.n} x {case.instance.m}."
    )
    return [remark] if case.judgement.lost_by_presolve else []


def _difference(difference: Difference, case: JudgedModel) -> str:
    target = case.target
    optimum, total = target.optimum, target.total_of(difference.value)
    if difference.estimate:
        finding = _finding(difference.estimate, target, is_own=case.judgement.by_library_solver)
        return f"{finding}, but the optimum is {optimum}."
    if case.decoded:
        return _failed_solution(case.decoded, case)
    if difference.kind in ("infeasible", "unbounded"):
        return f"The model is {difference.kind}, but the optimum is {optimum}."
    if difference.value > target.goal:
        return (
            f"The model has a feasible solution with total {int_or_text(total)}, "
            f"but the optimum is {optimum}."
        )
    reaches = "reaches" if target.sign > 0 else "gets down to"
    best = "" if total is None else f" The best that was found has total {int_or_text(total)}."
    return f"No feasible solution of the model {reaches} the optimum {optimum}.{best}"


def _finding(estimate: Estimate, target: Target, *, is_own: bool = False) -> str:
    solver = f"The library's solver, {estimate.solver}," if is_own else estimate.solver
    if (total := target.total_of(estimate.maximum)) is not None:
        finds = "runs out of time with" if estimate.status == "timed_out" else "finds"
        return f"{solver} {finds} a total of {float(total) + 0:.16g}"
    return f"{solver} ends with the status {in_words(estimate.status)}"


def in_words(status: str) -> str:
    """A status that is not one of ours is already in its library's own words."""
    return status.replace("_", " ") if status in STATUSES else status


def _misread(estimate: Estimate, case: JudgedModel) -> str:
    ours = case.target.total_of(case.search.bounds.lower) if case.search else None
    found = "no solution" if ours is None else f"a total of {int_or_text(ours)}"
    finding = _finding(estimate, case.target, is_own=True)
    return f"{finding}. We find {found}, so we may have misread the model."


def _failed_solution(decoded: Decoded, case: JudgedModel) -> str:
    cause = (
        f"The model's total of {case.target.optimum} is right, but one of its optimal solutions "
        f"fails: {decoded.complaint}"
    )
    if not isinstance(case.result, Wrong):
        return f"{cause}."
    cause += "\nEither the model is too loose (a constraint is missing), or decode is wrong."
    if not decoded.decoding.called_value:
        cause += "\nThat solution is from your own solve, since decode did not call value."
    if decoded.absent:
        cause += f"\nThe file has no variable {decoded.absent[0]!r}, so value gave 0 for it."
    return cause


def _unfollowed(reason: Reason, case: JudgedModel) -> tuple[str, str]:
    """What we could not follow in ``decode``, and what to write instead."""
    exception = case.decoded.exception if case.decoded else None
    raised = f" It raised {exception.cause}" if exception else ""
    if reason is Reason.UNSOLVED:
        return (
            f"decode did not call value, and we see no solved model that it could read.{raised}",
            "Read the variables through value, as in value(x), and not through your library.",
        )
    takes = "a variable of the model, a linear expression or a number"
    if case.model and case.model.network:
        takes = "an arc of the network, as (u, v), (u, v, key) or OR-Tools' number for it"
    elif case.model and case.model.is_file:
        takes = "the name of a variable in the file"
    return (
        f"value cannot evaluate what decode gave it. That is a limit of ours.{raised}",
        f"Pass {takes}, or a collection of those, and compute the rest from their values.",
    )


def _doubt(reason: Reason, case: JudgedModel) -> tuple[str, str]:
    """Why a difference is not proved, and what would settle it."""
    model = case.model
    if model and reason is Reason.ROUNDING:
        return _rounded(model.rounded), model.advice
    if model and model.with_ignored and reason is Reason.IGNORED:
        return (
            f"it depends on {model.with_ignored[1]}, and networkx ignores that",
            "Use only demand, capacity and weight. A lower bound can be moved into the demands.",
        )
    if reason is Reason.LARGE_NUMBERS:
        return (
            f"only the library's solver shows it, and {_wide_spread(case.spread)}",
            f"On small values, keep all coefficients and bounds within a factor of "
            f"{MODEST_SPREAD:,}: take a big M from the instance, and give --max-value 99. "
            f"Or: {SOLVE_IT_YOURSELF}",
        )
    gave_up = GAVE_UP[case.search.gave_up if case.search else None]
    return {
        Reason.FLOATS: (f"it shows in floating point only, and {gave_up}", SOLVE_IT_YOURSELF),
        Reason.HIDDEN: (
            f"more constraints may come from {case.hidden}",
            "Add those constraints to the model, or solve it and return its total as an int.",
        ),
        Reason.TOLERANCE: (
            "the solver's solution is feasible only within its tolerance",
            "Use a big M that is no larger than the instance needs.",
        ),
        Reason.GAP: (
            "your own solve may have stopped within its gap or its tolerance",
            "Read the variables through value, so that we can supply an optimal solution.",
        ),
        Reason.NO_ANSWER: (
            "that status is neither an optimum nor a proof that there is none",
            f"Take out any limit or listener that stops the solver early. Or: {SOLVE_IT_YOURSELF}",
        ),
        Reason.ONE_RUN: (
            "presolve can lose the optimum, and a run without it did not bear this out",
            f"Give a higher --time-limit, or use a smaller big M. Or: {SOLVE_IT_YOURSELF}",
        ),
    }[reason]


def _wide_spread(number: float) -> str:
    if math.isinf(number):
        return "we could not see how far apart the model's numbers lie"
    return f"the model's numbers lie apart by a factor of {number:.12g}, which can mislead it"


def _tolerated(difference: Difference, case: JudgedModel) -> str:
    if (model := case.model) and model.errors:
        rounded = _rounded(model.rounded)
        return f"The difference is within rounding error, because {rounded}. {model.advice}"
    return (
        f"The model is numerically fragile. {_difference(difference, case)} "
        "That is within the solver's tolerance."
    )


def _rounded(number: str) -> str:
    return f"the number {one_line(number)} was rounded before it reached us"


def _unfinished(case: JudgedModel) -> Outcome:
    search, late = case.search, f"proved no optimum within {case.seconds:g} s of processor time."
    if case.judgement.by_library_solver:
        return Outcome("", case.result, f"The library's solver {late}")
    if not search or search.estimate or not search.gave_up:
        return Outcome("", case.result, f"HiGHS {late}")
    cause = f"We cannot solve the model, because {GAVE_UP[search.gave_up]}."
    remedy = f"Use smaller instances (--max-size). Or: {SOLVE_IT_YOURSELF}"
    caution = f"{cause} Such cases are skipped."
    return Outcome("", Skipped(Limit.SIZE), cause, caution=caution, remedy=remedy)


def _fragility(case: JudgedModel) -> str:
    """A note if HiGHS has missed an optimum that is proved, or else nothing."""
    estimate, target, game = case.search and case.search.estimate, case.target, case.instance
    if not (isinstance(case.result, Proved) and estimate) or estimate.status == "timed_out":
        return ""
    if target.miss(estimate.maximum) <= target.rounding_error:
        return ""
    return (
        f"The model is numerically fragile. On a case of {game.n} x {game.m}, "
        f"{_finding(estimate, target)}, but in exact arithmetic the model has the optimum "
        f"{target.optimum}."
    )
