"""OR-Tools' ``model_builder``, which has the same form inside as ``pywraplp``."""

from collections.abc import Iterable
from typing import Any

from ortools.linear_solver.python import model_builder, model_builder_helper

from crosscheck.exact.reading.building import Sum
from crosscheck.exact.reading.libraries.from_pywraplp import of_proto
from crosscheck.exact.reading.magnitudes import in_text
from crosscheck.exact.reading.model import Assignment, Model
from crosscheck.exact.reading.solved import SolverResult, Values, refusals, solved

# The time limit is the only one that we set.
_STATUSES = {
    "OPTIMAL": "optimal",
    "INFEASIBLE": "infeasible",
    "UNBOUNDED": "unbounded",
    "FEASIBLE": "timed_out",
    "NOT_SOLVED": "timed_out",
    "MODEL_INVALID": "invalid",
}


def convert(theirs: Any) -> Model:
    return of_proto(theirs.export_to_proto(), has_integers=True)


def solve(theirs: Any, seconds: float, presolve: bool) -> SolverResult:
    solver = model_builder.Solver("scip")
    solver.set_time_limit_in_seconds(seconds)
    settings = "limits/gap = 0\nmisc/catchctrlc = FALSE"
    solver.set_solver_specific_parameters(
        settings + ("" if presolve else "\npresolving/maxrounds = 0")
    )
    with refusals("SCIP"):
        status = solver.solve(theirs).name

    def best() -> tuple[float, Values]:
        variables = map(theirs.var_from_index, range(theirs.num_variables))
        values = ((v.index, v.name, solver.value(v), v.is_integral) for v in variables)
        return solver.objective_value, values

    said, known = f"{status} {solver.status_string}".strip(), _STATUSES.get(status)
    if known == "infeasible" and "unbounded" in said.lower():  # only its words tell them apart
        known = "unbounded_or_infeasible"
    return solved(
        "SCIP",
        said,
        known,
        best,
        maximise=theirs.helper.maximize(),
        has_incumbent=status == "FEASIBLE",
    )


def coefficients(theirs: Any) -> Iterable[float | None]:
    return in_text(str(theirs.export_to_proto()))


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
