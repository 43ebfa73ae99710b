"""Hold a model to the optimum. Floating point finds the answer; exact arithmetic believes it."""

import contextlib
from dataclasses import replace
from functools import partial

from crosscheck.alarm import within
from crosscheck.models.reading import graphs
from crosscheck.models.reading.forms import Model
from crosscheck.models.reading.numbers import UndecidableError
from crosscheck.models.verdicts.by_highs import Found, bound_of, find_best, is_empty, ray_of
from crosscheck.models.verdicts.by_z3 import NO_Z3, Answer, ask, obstacle
from crosscheck.models.verdicts.rounding import survives, widened
from crosscheck.models.verdicts.target import Target, Verdict
from crosscheck.models.verdicts.tolerances import is_fragile
from flowmodel.linear.program import Linear, Number
from tickets.errors import SolverTimeoutError

_FEASIBLE_SECONDS = 10.0
_COARSE = 1e-3  # an error from this size on comes with large values, and goes with them


def decide(model: Model, target: Target) -> Verdict:
    """Raises SolverTimeoutError, or UndecidableError if the model needs Z3 and there is none."""
    if model.network:
        with within(target.seconds, "networkx"):
            verdict = _of_network(model.linear, target)
    else:
        verdict = _of_program(model.linear, target)
    return _despite_rounding(model, verdict, target) if model.errors else verdict


def _of_network(model: Linear, target: Target) -> Verdict:
    flow = graphs.best_flow(model)
    if flow is None:
        return target.infeasible()
    if cycle := graphs.endless_cycle(model):
        return target.unbounded(cycle)
    if (value := model.value_at(flow)) == target.goal:
        return Verdict(proved=True)
    return target.beaten(value, flow) if value > target.goal else target.missed(value)


def _of_program(model: Linear, target: Target) -> Verdict:
    if model.rules:
        return _of_rules(model, target)
    try:
        found = find_best(model, target.seconds)
    except SolverTimeoutError:
        if target.tiny and not (verdict := _by_z3(model, target, None)).doubt:
            return verdict
        raise
    agrees = _agrees(found, target)
    verdict = _exactly(model, target, found)
    if verdict.doubt:
        verdict = Verdict() if agrees else _unproved(model, target, found, verdict.doubt)
    elif not (verdict.kind or agrees):
        verdict = replace(verdict, misled=_said(found, target))
    relaxed = found.relaxation
    if relaxed and relaxed.status == "optimal" and any(c.whole for c in model.columns):
        gap = relaxed.value - target.goal
        return replace(verdict, gap=gap if gap > 100 * target.noise else 0.0)
    return verdict


def _of_rules(model: Linear, target: Target) -> Verdict:
    if obstacle(model) == NO_Z3:
        rule = model.rules[0]
        raise UndecidableError(f"its constraint {rule.name} ({rule.kind}) is not linear", NO_Z3)
    if (verdict := _by_z3(model, target, None)).doubt:
        raise SolverTimeoutError(verdict.doubt)
    return verdict


def _exactly(model: Linear, target: Target, found: Found) -> Verdict:
    """Right takes a point at the goal, and a proof that none is above it."""
    point, goal = found.point, target.goal
    value = None if point is None else model.value_at(point)
    if point is not None and value is not None and value > goal:
        return target.beaten(value, point)
    if found.status.startswith("unbounded") and (ray := ray_of(model, _any_point)):
        return target.unbounded(ray)
    if "infeasible" in found.status and is_empty(model, _FEASIBLE_SECONDS):
        return target.infeasible()
    bound = bound_of(model, found, goal)
    if bound < goal:
        empty = point is None and ask(model).impossible
        return target.infeasible() if empty else target.missed(value)
    if value == goal and bound == goal:
        return Verdict(proved=True)
    if value == goal and _agrees(found, target) and not target.tiny:
        return Verdict()
    return _by_z3(model, target, point, bounded=bound == goal)


def _by_z3(
    model: Linear, target: Target, known: list[Number] | None, *, bounded: bool = False
) -> Verdict:
    value = None if known is None else model.value_at(known)
    meets = partial(ask, model, patient=target.tiny)
    reach = Answer(known) if value == target.goal else meets((">=", target.goal))
    if reach.impossible:
        empty = known is None and ask(model).impossible
        return target.infeasible() if empty else target.missed(value)
    if reach.point is not None and model.value_at(reach.point) > target.goal:
        above = reach
    else:
        above = Answer(impossible=True) if bounded else meets((">", target.goal))
    if above.point is not None:
        return target.beaten(model.value_at(above.point), above.point)
    doubt = reach.reason or above.reason
    return Verdict(doubt=doubt, proved=not doubt)


def _any_point(model: Linear) -> list[Number] | None:
    return find_best(replace(model, objective={}), _FEASIBLE_SECONDS).point or ask(model).point


def _unproved(model: Linear, target: Target, found: Found, doubt: str) -> Verdict:
    cause = f"{_said(found, target)}, and the optimum is {target.optimum}"
    if is_fragile(model, found, target):
        reason = f"it is numerically fragile: {cause}, which a solver's tolerances explain"
        return Verdict(explained=reason)
    kind, total = found.status, None
    if found.status == "optimal":
        kind, total = target.kind_of(above=found.value > target.goal), target.turn * found.value
    if doubt == NO_Z3:
        return Verdict(kind, cause, "only floats show it", NO_Z3, total=total)
    remedy = "solve this case with an exact solver, or tighten the model's relaxation"
    return Verdict(kind, cause, doubt, remedy, total=total)


def _despite_rounding(model: Model, verdict: Verdict, target: Target) -> Verdict:
    """A fault stands only if it does so whatever the rounded numbers were meant to be."""
    if not verdict.kind:
        return replace(verdict, proved=False)
    linear, errors = model.linear, model.errors
    miss = None if verdict.total is None else abs(verdict.total - target.optimum)
    if miss is not None and miss <= target.noise:
        return Verdict()
    if verdict.kind == "unbounded" and not verdict.doubt:
        return verdict
    coarse = max(errors.values()) >= _COARSE
    if verdict.point is not None:
        stands = survives(linear, errors, verdict.point, target.goal)
    else:
        wide = _of_program(widened(linear, errors, target.scale), target)
        stands = wide.kind in ("infeasible", target.kind_of(above=False))
        verdict = replace(verdict, doubt=wide.doubt, remedy=wide.remedy) if stands else verdict
    if stands:
        return verdict
    if not coarse and not linear.rules:
        with contextlib.suppress(SolverTimeoutError):
            if _agrees(find_best(linear, target.seconds), target):
                return Verdict()
    rounded = f"the number {model.rounded} was rounded before it reached us"
    relative = max(error / size for size, error in errors.items())
    is_near = miss is not None and miss <= 100 * relative * target.scale
    if coarse or is_near or (verdict.point is None and not verdict.doubt):
        return Verdict(explained=f"{rounded}, which explains a difference; {model.advice}")
    return replace(verdict, doubt=rounded, remedy=model.advice)


def _agrees(found: Found, target: Target) -> bool:
    return found.status == "optimal" and abs(found.value - target.goal) <= target.noise


def _said(found: Found, target: Target) -> str:
    if found.status == "optimal":
        return f"HiGHS found {target.turn * found.value + 0:.16g}"
    return f"HiGHS ended with the status {found.status}"
