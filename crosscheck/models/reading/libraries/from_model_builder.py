"""OR-Tools' ``model_builder``, which has the same form inside as ``pywraplp``."""

from typing import Any

from ortools.linear_solver.python import model_builder, model_builder_helper

from crosscheck.models.reading.building import Sum
from crosscheck.models.reading.libraries.from_pywraplp import of_proto
from crosscheck.models.reading.model import Assignment, Model
from crosscheck.models.reading.solved import SolverResult, Values, refusals, solved


def convert(theirs: Any) -> Model:
    return of_proto(theirs.export_to_proto(), has_integers=True)


def solve(theirs: Any, seconds: float) -> SolverResult:
    solver = model_builder.Solver("scip")
    solver.set_time_limit_in_seconds(seconds)
    solver.set_solver_specific_parameters("limits/gap = 0\nmisc/catchctrlc = FALSE")
    with refusals("SCIP"):
        status = solver.solve(theirs).name

    def best() -> tuple[float, Values]:
        variables = map(theirs.var_from_index, range(theirs.num_variables))
        values = ((v.index, v.name, solver.value(v), v.is_integral) for v in variables)
        return solver.objective_value, values

    said = "time" if status in ("FEASIBLE", "NOT_SOLVED") else f"{status} {solver.status_string}"
    return solved(
        "SCIP", said, best, maximise=theirs.helper.maximize(), has_incumbent=status == "FEASIBLE"
    )


def value(theirs: Any, item: Any, solution: Assignment) -> Any:
    if isinstance(item, model_builder.Variable):
        return solution[item.index]
    if not isinstance(item, model_builder.LinearExpr):
        return NotImplemented
    flat = model_builder_helper.FlatExpr(item)
    pairs = [(v.index, weight) for v, weight in zip(flat.vars, flat.coeffs, strict=True)]
    return Sum(pairs, flat.offset).at(solution)


def is_solved(theirs: Any) -> bool | None:
    return None
