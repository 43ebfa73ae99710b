"""The word of a model's own library: a second opinion on our reading, or else the only one."""

import math
from dataclasses import replace

from crosscheck.models.reading.errors import NoSolverError
from crosscheck.models.reading.model import Model
from crosscheck.models.reading.solved import SolverResult
from crosscheck.models.verdicts.target import Target, Verdict
from crosscheck.models.verdicts.tolerances import leeway
from tickets.errors import SolverTimeoutError

_TOLERANCE = 1e-5  # the loosest default, that of Gurobi and CPLEX
_SAME = 0.05  # totals that are this close mean the same
_NO_OPTIMUM = {
    "infeasible": (-math.inf,),
    "unbounded": (math.inf,),
    "unbounded_or_infeasible": (-math.inf, math.inf),
}


def _has_answered(solved: SolverResult) -> bool:
    return solved.status == "optimal" or solved.status in _NO_OPTIMUM


def second_opinion(model: Model, verdict: Verdict, solved: SolverResult, target: Target) -> Verdict:
    """The verdict, confirmed or not; or else an open one, since we may have misread the model.

    Raises NoSolverError if the solver has no opinion.
    """
    if not _has_answered(solved):
        raise NoSolverError(f"{solved.by} stopped: {solved.status.replace('_', ' ')}")
    miss = min(_distance(verdict, maximum, target) for maximum in _maxima(solved))
    if miss <= _SAME + target.noise:
        return replace(verdict, confirmed=True)
    if not solved.exact and _tolerances_explain(miss, model, verdict, solved, target):
        return verdict
    ours = verdict.cause if target.miss_of(verdict) else f"its total is {target.optimum}"
    return Verdict(
        "misread",
        f"as we read the model, {ours}; but its own solver, {_said(solved, target)}",
        "we may have misread the model",
        "solve the model in your function and return its total; and please report this model",
        total=_total(solved, target),
    )


def only_opinion(solved: SolverResult, target: Target) -> Verdict:
    """Nothing is proved, and a miss within the solver's tolerances is no fault."""
    if solved.status == "timed_out":
        raise SolverTimeoutError(f"{solved.by} proved no optimum within {target.seconds:g} s")
    total, cause = _total(solved, target), f"its own solver, {_said(solved, target)}"
    cause += f", but the optimum is {target.optimum}"
    if total is None:
        if _has_answered(solved):
            return Verdict("unbounded" if solved.status == "unbounded" else "infeasible", cause)
        verdict = Verdict(solved.status, cause, "that is no answer", "solve the model yourself")
        return verdict if target.plain else Verdict(explained=cause)
    miss, tolerance = abs(total - target.optimum), 0 if solved.exact else _TOLERANCE * target.scale
    if miss <= max(target.noise, min(tolerance, 0.25)):
        return Verdict()
    verdict = Verdict("too_high" if total > target.optimum else "too_low", cause, total=total)
    leans = any(1e-11 < abs(value - round(value)) <= _TOLERANCE for value in solved.point.values())
    if miss > tolerance and not leans:
        return verdict
    if target.may_excuse(verdict):
        return Verdict(explained=f"{cause}, which its tolerances explain")
    doubt = "its point leans on the solver's tolerances"
    return replace(verdict, doubt=doubt, remedy="use a smaller big M, or return the total yourself")


def _maxima(solved: SolverResult) -> tuple[float, ...]:
    """What the solver says of the model, once that is turned to maximise."""
    if solved.status == "optimal":
        return (solved.objective if solved.maximise else -solved.objective,)
    return _NO_OPTIMUM[solved.status]


def _distance(verdict: Verdict, maximum: float, target: Target) -> float:
    """From that maximum to the nearest that our verdict allows."""
    if verdict.kind in ("infeasible", "unbounded"):
        return 0 if maximum in _NO_OPTIMUM[verdict.kind] else math.inf
    if not target.miss_of(verdict):
        return abs(maximum - target.goal)
    found = -math.inf if verdict.total is None else target.sign * verdict.total
    if maximum < found:
        return float(found - maximum)
    if target.is_above(verdict) or maximum < target.goal - _SAME - target.noise:
        return 0
    return float(maximum - (target.goal - 1 if verdict.total is None else found))


def _tolerances_explain(
    miss: float, model: Model, verdict: Verdict, solved: SolverResult, target: Target
) -> bool:
    if miss <= _TOLERANCE * target.scale:
        return True
    theirs = [0.0] * len(model.linear.columns)
    for key, at in model.places.items():
        theirs[at] = solved.point.get(key, 0.0)
    ours = None if verdict.kind == "unbounded" else verdict.point
    points = filter(None, (theirs if solved.point else None, ours))
    # A solver that a big M can mislead by a whole unit may also lose the optimum altogether.
    enough = 1 if math.isinf(miss) else miss
    return any(leeway(model, point, _TOLERANCE, target.seconds) >= enough for point in points)


def _total(solved: SolverResult, target: Target) -> float | None:
    return target.sign * _maxima(solved)[0] + 0 if solved.status == "optimal" else None


def _said(solved: SolverResult, target: Target) -> str:
    if (total := _total(solved, target)) is None:
        return f"{solved.by}, calls it {solved.status.replace('_', ' ')}"
    return f"{solved.by}, finds a total of {total:.16g}"
