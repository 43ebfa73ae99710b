"""OR-Tools' MathOpt."""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from ortools.math_opt.python import mathopt

from crosscheck.exact.reading.building import Builder, Sum, only_fields
from crosscheck.exact.reading.magnitudes import in_text
from crosscheck.exact.reading.model import OBJECTIVE, Assignment, Model
from crosscheck.exact.reading.solved import SolverResult, Values, refusals, solved

_MODEL = (
    "name variables objective linear_constraints linear_constraint_matrix indicator_constraints"
)
_INDICATOR = "indicator_id activate_on_zero expression lower_bound upper_bound name"
# By the limit that it met, or else by its reason for ending.
_STATUSES = {
    "OPTIMAL": "optimal",
    "INFEASIBLE": "infeasible",
    "UNBOUNDED": "unbounded",
    "INFEASIBLE_OR_UNBOUNDED": "unbounded_or_infeasible",
    "TIME": "timed_out",
    "INTERRUPTED": "interrupted",
}


def convert(theirs: Any) -> Model:
    proto = theirs.export_model()
    model = Builder(len(proto.variables.ids), len(proto.linear_constraints.ids))
    only_fields(proto, _MODEL, "its model")
    only_fields(proto.objective, "maximize offset linear_coefficients name priority", OBJECTIVE)
    only_fields(proto.variables, "ids lower_bounds upper_bounds integers names", "its variables")
    only_fields(proto.linear_constraints, "ids lower_bounds upper_bounds names", "its constraints")
    v, rows, matrix = proto.variables, proto.linear_constraints, proto.linear_constraint_matrix
    for at, key in enumerate(v.ids):
        name = v.names[at] if v.names and v.names[at] else f"var_{key}"
        model.variable(key, name, v.lower_bounds[at], v.upper_bounds[at], v.integers[at])
    pairs = defaultdict(list)
    for row, key, weight in zip(
        matrix.row_ids, matrix.column_ids, matrix.coefficients, strict=True
    ):
        pairs[row].append((key, weight))
    for at, key in enumerate(rows.ids):
        name = rows.names[at] if rows.names and rows.names[at] else f"row_{key}"
        model.row(name, Sum(pairs[key]), rows.lower_bounds[at], rows.upper_bounds[at])
    _add_indicators(model, proto)
    objective = _sum(proto.objective.linear_coefficients, proto.objective.offset)
    return model.finish(objective, maximise=proto.objective.maximize)


def solve(theirs: Any, seconds: float, presolve: bool) -> SolverResult:
    limit = datetime.timedelta(seconds=seconds)
    params = mathopt.SolveParameters(time_limit=limit, relative_gap_tolerance=0)
    params.presolve = None if presolve else mathopt.Emphasis.OFF
    with refusals("MathOpt"):
        result = mathopt.solve(theirs, mathopt.SolverType.GSCIP, params=params)

    def best() -> tuple[float, Values]:
        values = result.variable_values().items()
        return result.objective_value(), ((v.id, v.name, value, v.integer) for v, value in values)

    status = (result.termination.limit or result.termination.reason).name
    maximise, is_feasible = theirs.objective.is_maximize, result.has_primal_feasible_solution()
    return solved(
        "SCIP", status, _STATUSES.get(status), best, maximise=maximise, has_incumbent=is_feasible
    )


def coefficients(theirs: Any) -> Iterable[float | None]:
    return in_text(str(theirs.export_model()))


def value(theirs: Any, item: Any, solution: Assignment) -> Any:
    if isinstance(item, mathopt.Variable):
        return solution[item.id]
    if not isinstance(item, mathopt.LinearBase):
        return NotImplemented
    flat = mathopt.as_flat_linear_expression(item)
    return Sum([(v.id, weight) for v, weight in flat.terms.items()], flat.offset).at(solution)


def is_solved(theirs: Any) -> bool | None:
    return None


def _add_indicators(model: Builder, proto: Any) -> None:
    for key, rule in sorted(proto.indicator_constraints.items()):
        only_fields(rule, _INDICATOR, name := rule.name or f"indicator_{key}")
        if rule.HasField("indicator_id"):  # MathOpt ignores one whose binary was deleted
            when = [(rule.indicator_id, not rule.activate_on_zero)]
            model.row(name, _sum(rule.expression), rule.lower_bound, rule.upper_bound, when)


def _sum(vector: Any, constant: float = 0) -> Sum:
    return Sum(list(zip(vector.ids, vector.values, strict=True)), constant)
