"""OR-Tools' CP-SAT. A negative literal is the opposite of a Boolean."""

import itertools
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from ortools.sat import cp_model_pb2
from ortools.sat.python import cp_model, cp_model_helper

from crosscheck.exact.reading.building import Builder, Sum, When, known, only_fields
from crosscheck.exact.reading.errors import invalid, unsupported
from crosscheck.exact.reading.model import OBJECTIVE, Assignment, Model
from crosscheck.exact.reading.solved import SolverResult, Values, refusals, solved
from crosscheck.processes.scratch import temporary_folder
from flowmodel.linear.milp import Row

_COUNTS = {"bool_or": (1, None), "at_most_one": (None, 1), "exactly_one": (1, 1)}
_MODEL = (
    "name variables constraints objective floating_point_objective assumptions "
    "search_strategy solution_hint"
)
_FIELDS = {
    **dict.fromkeys([*_COUNTS, "bool_and", "bool_xor"], "literals"),
    **dict.fromkeys(["lin_max", "int_prod"], "target exprs"),
    "linear": "vars coeffs domain",
    "all_diff": "exprs",
    "element": "linear_index linear_target exprs",
}
# The time limit is the only one that we set.
_STATUSES = {
    "OPTIMAL": "optimal",
    "INFEASIBLE": "infeasible",
    "FEASIBLE": "timed_out",
    "UNKNOWN": "timed_out",
    "MODEL_INVALID": "invalid",
}


def convert(theirs: Any) -> Model:
    proto = _proto(theirs)
    model = Builder(len(proto.variables), len(proto.constraints))
    if complaint := theirs.validate():
        raise invalid("CP-SAT", f"MODEL_INVALID: {complaint}")
    only_fields(proto, _MODEL, "its model")
    only_fields(proto.objective, "vars coeffs offset scaling_factor domain", OBJECTIVE)
    for at, variable in enumerate(proto.variables):
        name, domain = variable.name or f"var_{at}", variable.domain
        model.variable(at, name, domain[0], domain[-1], integer=True)
        if len(domain) > 2:
            _within(model, f"domain of {name}", Sum.of(at), domain, ())
    for at, constraint in enumerate(proto.constraints):
        if kind := constraint.WhichOneof("constraint"):
            when = [(max(each, ~each), each >= 0) for each in constraint.enforcement_literal]
            name, rule = constraint.name or f"{kind}_{at}", getattr(constraint, kind)
            only_fields(constraint, f"name enforcement_literal {kind}", name)
            only_fields(rule, known(kind, _FIELDS, name), name)
            _add(model, name, kind, rule, when)
    for literal in proto.assumptions:
        model.row("assumption", _count([literal]), 1, 1)
    if proto.HasField("floating_point_objective"):
        goal = proto.floating_point_objective
        return model.finish(_sum(goal), maximise=goal.maximize)
    goal, factor = proto.objective, proto.objective.scaling_factor or 1
    if goal.domain:
        _within(model, "domain of the objective", _sum(goal)._replace(constant=0), goal.domain, ())
    return model.finish(_sum(goal).times(factor), maximise=factor < 0)


def solve(theirs: Any, seconds: float, presolve: bool) -> SolverResult:
    solver, proto = cp_model.CpSolver(), _proto(theirs)
    # One worker gives the same solution each time, and needs the full relaxation to be quick.
    solver.parameters.num_workers, solver.parameters.linearization_level = 1, 2
    solver.parameters.max_time_in_seconds, solver.parameters.catch_sigint_signal = seconds, False
    solver.parameters.cp_model_presolve = presolve
    with refusals("CP-SAT"):
        status = solver.status_name(solver.solve(theirs))

    def best() -> tuple[float, Values]:
        pairs = enumerate(zip(proto.variables, solver.response_proto.solution, strict=True))
        values = ((at, v.name or f"var_{at}", number, True) for at, (v, number) in pairs)
        return solver.objective_value, values

    in_floats = proto.HasField("floating_point_objective")
    maximise = proto.floating_point_objective.maximize or proto.objective.scaling_factor < 0
    return solved(
        "CP-SAT",
        status,
        _STATUSES.get(status),
        best,
        maximise=maximise,
        exact=not in_floats,
        has_incumbent=status == "FEASIBLE",
    )


def coefficients(theirs: Any) -> Iterable[float | None]:
    """Its solver works in integers, so the size of none matters."""
    return ()


def value(theirs: Any, item: Any, solution: Assignment) -> Any:
    if isinstance(item, cp_model_helper.IntVar | cp_model_helper.NotBooleanVariable):
        return solution[item.index] if item.index >= 0 else 1 - solution[~item.index]
    if not isinstance(item, cp_model.LinearExpr):
        return NotImplemented
    kind = cp_model_helper.FlatIntExpr if item.is_integer() else cp_model_helper.FlatFloatExpr
    flat = kind(item)
    pairs = [(v.index, weight) for v, weight in zip(flat.vars, flat.coeffs, strict=True)]
    return Sum(pairs, flat.offset).at(solution)


def is_solved(theirs: Any) -> bool | None:
    return None


def _proto(theirs: Any) -> Any:
    with temporary_folder() as folder:
        theirs.export_to_file(str(path := Path(folder, "model.pb")))
        return cp_model_pb2.CpModelProto.FromString(path.read_bytes())


def _add(model: Builder, name: str, kind: str, rule: Any, when: When) -> None:
    if kind == "linear":
        _within(model, name, _sum(rule), rule.domain, when)
    elif kind in _COUNTS:
        model.row(name, _count(rule.literals), *_COUNTS[kind], when)
    elif kind == "bool_and":
        model.row(name, _count(rule.literals), len(rule.literals), None, when)
    elif kind == "bool_xor":
        odd = [each for each in range(1, len(rule.literals) + 1, 2) for _ in range(2)]
        _within(model, name, _count(rule.literals), odd, when)
    elif kind == "lin_max":  # also abs and min
        model.extreme(name, "max", _sum(rule.target), list(map(_sum, rule.exprs)), when)
    else:
        model.add_logical(name, kind, _clauses(model, name, kind, rule), when)


def _clauses(model: Builder, name: str, kind: str, rule: Any) -> list[list[Row]]:
    def differs(one: Sum, other: Sum) -> list[Row]:
        return [model.between(one.minus(other), None, -1), model.between(one.minus(other), 1, None)]

    sums = list(map(_sum, getattr(rule, "exprs", ())))
    if kind == "all_diff":
        return [differs(*pair) for pair in itertools.combinations(sums, 2)]
    if kind == "element" and sums:
        index, target = _sum(rule.linear_index), _sum(rule.linear_target)
        picks = [
            [*differs(index, Sum([], at)), model.between(target.minus(each), 0, 0)]
            for at, each in enumerate(sums)
        ]
        return [[model.between(index, 0, len(sums) - 1)], *picks]
    if kind == "int_prod" and len(sums) == 2:
        for factor, other in (sums, sums[::-1]):
            if values := _two_values(model, factor):
                target = _sum(rule.target)
                return [
                    [
                        *differs(factor, Sum([], v)),
                        model.between(target.minus(other.times(v)), 0, 0),
                    ]
                    for v in values
                ]
    raise unsupported(name, kind)


def _two_values(model: Builder, factor: Sum) -> list[int]:
    """The values of a Boolean, or of a sign that is made of one."""
    if len(factor.pairs) != 1:
        return []
    ((key, weight),) = factor.pairs
    _, lower, upper, *_ = model.columns[model.places[key]]
    return [weight * end + factor.constant for end in (lower, upper)] if upper - lower <= 1 else []


def _within(model: Builder, name: str, total: Sum, domain: Sequence[int], when: When) -> None:
    ends = [None if abs(end) >= 2**62 else end for end in domain]
    if len(ends) == 2:
        model.row(name, total, ends[0], ends[1], when)
    else:
        spans = [model.between(total, ends[at], ends[at + 1]) for at in range(0, len(ends), 2)]
        model.add_logical(name, "domain", [spans], when)


def _count(literals: Sequence[int]) -> Sum:
    pairs = [(each, 1) if each >= 0 else (~each, -1) for each in literals]
    return Sum(pairs, sum(each < 0 for each in literals))


def _sum(linear: Any) -> Sum:
    terms = zip(linear.vars, linear.coeffs, strict=True)
    pairs = [(each, weight) if each >= 0 else (~each, -weight) for each, weight in terms]
    return Sum(pairs, getattr(linear, "offset", 0))
