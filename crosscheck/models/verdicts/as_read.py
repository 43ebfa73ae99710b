"""A model's optimum, with each number as read. Floats find it; exact arithmetic believes it."""

from dataclasses import replace
from functools import partial

from crosscheck.alarm import within
from crosscheck.models.verdicts.by_flow import best_flow, endless_cycle
from crosscheck.models.verdicts.by_highs import Found, bound_of, find_best, is_empty, ray_of
from crosscheck.models.verdicts.by_z3 import Answer, ask
from crosscheck.models.verdicts.target import HALF, Target, Verdict
from flowmodel.linear.program import LinearProgram, Number
from tickets.errors import SolverTimeoutError

_FEASIBLE_SECONDS = 10.0


def of_network(model: LinearProgram, target: Target) -> Verdict:
    """Raises SolverTimeoutError."""
    with within(target.seconds, "networkx"):
        if (flow := best_flow(model)) is None:
            return target.infeasible()
        if cycle := endless_cycle(model):
            return target.unbounded(cycle)
    if (value := model.value_at(flow)) == target.goal:
        return Verdict(point=flow, proved=True)
    return target.beaten(value, flow) if value > target.goal else target.missed(value, flow)


def of_program(model: LinearProgram, target: Target) -> Verdict:
    """A difference that only floats show has a ``doubt``. Raises SolverTimeoutError."""
    if model.logical:
        if (verdict := _by_z3(model, target, None)).doubt:
            raise SolverTimeoutError(verdict.doubt)
        return verdict
    try:
        found = find_best(model, target.seconds)
    except SolverTimeoutError:
        if target.tiny and not (verdict := _by_z3(model, target, None)).doubt:
            return verdict
        raise
    agrees = _agrees(found, target)
    verdict = _exactly(model, target, found)
    if verdict.doubt:
        exact = found.point if found.point and model.value_at(found.point) == target.goal else None
        verdict = Verdict(point=exact) if agrees else _unproved(found, target, verdict.doubt)
    elif not (verdict.kind or agrees):
        verdict = replace(verdict, misled=_said(found, target))
    relaxed = found.relaxation
    if relaxed and relaxed.status == "optimal" and any(c.integer for c in model.columns):
        gap = relaxed.value - target.goal
        return replace(verdict, gap=gap if gap > 100 * target.noise else 0.0)
    return verdict


def _exactly(model: LinearProgram, target: Target, found: Found) -> Verdict:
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
        return target.infeasible() if empty else target.missed(value, point)
    if value == goal and bound == goal:
        return Verdict(point=point, proved=True)
    if value == goal and _agrees(found, target) and not target.tiny:
        return Verdict(point=point)
    return _by_z3(model, target, point, bounded=bound == goal)


def _by_z3(
    model: LinearProgram, target: Target, known: list[Number] | None, *, bounded: bool = False
) -> Verdict:
    value = None if known is None else model.value_at(known)
    meets = partial(ask, model, patient=target.tiny)
    reach = Answer(known) if value == target.goal else meets((">=", target.goal))
    if reach.impossible:
        empty = known is None and ask(model).impossible
        return target.infeasible() if empty else target.missed(value, known)
    if reach.point is not None and model.value_at(reach.point) > target.goal:
        above = reach
    else:
        above = Answer(impossible=True) if bounded else meets((">", target.goal))
    if above.point is not None:
        point = above.point
        if model.value_at(point) < target.goal + HALF:  # Z3 stops at any point, however near
            point = meets((">=", target.goal + HALF)).point or point
        return replace(target.beaten(model.value_at(point), point), by_z3=True)
    doubt, is_z3s = reach.reason or above.reason, value != target.goal
    return Verdict(doubt=doubt, point=reach.point, proved=not doubt, by_z3=is_z3s)


def _any_point(model: LinearProgram) -> list[Number] | None:
    return find_best(replace(model, objective={}), _FEASIBLE_SECONDS).point or ask(model).point


def _unproved(found: Found, target: Target, doubt: str) -> Verdict:
    kind, total = found.status, None
    if found.status == "optimal":
        kind, total = target.kind_of(above=found.value > target.goal), target.sign * found.value
    cause = f"{_said(found, target)}, and the optimum is {target.optimum}"
    remedy = "solve this case with an exact solver, or tighten the model's relaxation"
    return Verdict(kind, cause, doubt, remedy, total=total, floats=found.floats)


def _agrees(found: Found, target: Target) -> bool:
    return found.status == "optimal" and abs(found.value - target.goal) <= target.noise


def _said(found: Found, target: Target) -> str:
    if found.status == "optimal":
        return f"HiGHS found {target.sign * found.value + 0:.16g}"
    return f"HiGHS ended with the status {found.status}"
