"""Hold a model to the optimum. Floating point finds the answer; exact arithmetic believes it."""

import math
from dataclasses import dataclass, replace

from crosscheck.models import networks
from crosscheck.models.calling import within
from crosscheck.models.deciding import Answer, ask
from crosscheck.models.floating import Found, find_best
from crosscheck.models.forms import Model
from crosscheck.models.rationals import spelt
from flowmodel.linear.program import Linear, Number, Row

_FEASIBLE_SECONDS = 10.0


@dataclass(frozen=True)
class Verdict:
    """The ``kind`` of fault, or None if the model has the optimum.

    Attributes
    ----------
    doubt : str
        Why the fault is not proved, if it is not.
    total : number or None
        The best total that is known to be allowed, exactly.
    point : list or None
        A point that is too high, or the direction in which the model is unbounded.
    misled : str
        What HiGHS said of a model that is right.
    relaxation : float or None
        The LP relaxation's total, if the model has whole variables.
    """

    kind: str | None = None
    cause: str = ""
    doubt: str = ""
    total: Number | None = None
    point: list[Number] | None = None
    misled: str = ""
    relaxation: float | None = None


def decide(model: Model, optimum: int, noise: float, seconds: float) -> Verdict:
    """A float within ``noise`` of the optimum is that. Raises SolverTimeoutError."""
    if model.network:
        with within(seconds, "networkx"):
            verdict = _of_network(model.linear, optimum)
        if verdict.kind and model.rounded:
            close = verdict.total is not None and abs(verdict.total - optimum) <= noise
            return Verdict() if close else replace(verdict, doubt=_rounded(model))
        return verdict
    found = find_best(model.linear, seconds)
    agrees = found.status == "optimal" and abs(found.value - optimum) <= noise
    verdict = (
        Verdict(doubt=_rounded(model)) if model.rounded else _exactly(model, optimum, found, agrees)
    )
    if verdict.doubt:
        verdict = Verdict() if agrees else _suspected(found, optimum, verdict.doubt)
    elif not (verdict.kind or agrees):
        verdict = Verdict(misled=_said(found))
    return replace(verdict, relaxation=found.relaxation)


def _of_network(model: Linear, optimum: int) -> Verdict:
    flow = networks.best_flow(model)
    if flow is None:
        return _infeasible(optimum)
    if cycle := networks.endless_cycle(model):
        return _unbounded(cycle, optimum)
    if (total := model.value_at(flow)) == optimum:
        return Verdict()
    return _too_high(model, flow, optimum) if total > optimum else _too_low(total, optimum)


def _exactly(model: Model, optimum: int, found: Found, agrees: bool) -> Verdict:
    """Right takes a point at the optimum and none above. HiGHS may vouch only for the second."""
    linear, point = model.linear, found.point
    total = None if point is None else linear.value_at(point)
    if point is not None and linear.value_at(point) > optimum:
        return _too_high(linear, point, optimum)
    if total == optimum and agrees:
        return Verdict()
    if found.status.startswith("unbounded") and (ray := _ray(linear)):
        return _unbounded(ray, optimum)
    reach = Answer(point) if total == optimum else ask(linear, (">=", optimum))
    if reach.impossible:
        empty = point is None and ask(linear).impossible
        return _infeasible(optimum) if empty else _too_low(total, optimum)
    above = ask(linear, (">", optimum))
    if above.point is not None:
        return _too_high(linear, above.point, optimum)
    return Verdict(doubt=reach.reason or above.reason)


def _ray(model: Linear) -> list[Number] | None:
    """If the model has a point, a direction in which the total grows for ever.

    A rational direction has a whole multiple, so whole variables need no care here.
    """

    def side(bound: Number) -> Number:
        return bound if math.isinf(bound) else 0

    columns = [
        c._replace(lower=side(c.lower), upper=side(c.upper), whole=False) for c in model.columns
    ]
    rows = [row._replace(lower=side(row.lower), upper=side(row.upper)) for row in model.rows]
    rows.append(Row("gain", model.objective, 1, math.inf))
    if _any_point(model) is None or not (ray := _any_point(Linear(columns, rows, {}, 0, True))):
        return None
    return ray


def _any_point(model: Linear) -> list[Number] | None:
    return find_best(replace(model, objective={}), _FEASIBLE_SECONDS).point or ask(model).point


def _too_high(model: Linear, point: list[Number], optimum: int) -> Verdict:
    total = model.value_at(point)
    cause = f"it allows a total of {spelt(total)}, but the optimum is {optimum}"
    return Verdict("too_high", cause, total=total, point=point)


def _too_low(total: Number | None, optimum: int) -> Verdict:
    best = "" if total is None else f"; the best that was found is {spelt(total)}"
    return Verdict(
        "too_low", f"none of its points reaches the optimum {optimum}{best}", total=total
    )


def _infeasible(optimum: int) -> Verdict:
    return Verdict("infeasible", f"it allows no point at all, but the optimum is {optimum}")


def _unbounded(ray: list[Number], optimum: int) -> Verdict:
    return Verdict("unbounded", f"its total has no limit, but the optimum is {optimum}", point=ray)


def _suspected(found: Found, optimum: int, doubt: str) -> Verdict:
    kind = found.status
    if kind == "optimal":
        kind = "too_high" if found.value > optimum else "too_low"
    return Verdict(kind, f"{_said(found)}, and the optimum is {optimum}", doubt)


def _said(found: Found) -> str:
    if found.status == "optimal":
        return f"HiGHS found {found.value + 0:.16g}"
    return f"HiGHS ended with the status {found.status}"


def _rounded(model: Model) -> str:
    return f"the number {model.rounded} was rounded before it reached us"
