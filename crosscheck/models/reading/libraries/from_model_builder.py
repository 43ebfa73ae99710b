"""OR-Tools' ``model_builder``, which has the same form inside as ``pywraplp``."""

from typing import Any

from ortools.linear_solver.python import model_builder

from crosscheck.models.reading.formulation import Assignment
from crosscheck.models.reading.libraries.from_pywraplp import of_proto
from crosscheck.models.reading.model import Model
from crosscheck.models.reading.solved import SolverResult, Values, refusals, solved
from flowmodel.linear.program import Number


def convert(theirs: Any) -> Model:
    return of_proto(theirs.export_to_proto(), has_integers=True)


def solve(theirs: Any, seconds: float) -> SolverResult:
    solver = model_builder.Solver("scip")
    solver.set_time_limit_in_seconds(seconds)
    solver.set_solver_specific_parameters("limits/gap = 0")
    with refusals("SCIP"):
        status = solver.solve(theirs).name

    def optimum() -> tuple[float, Values]:
        variables = map(theirs.var_from_index, range(theirs.num_variables))
        return solver.objective_value, ((v.index, v.name, solver.value(v)) for v in variables)

    said = "time" if status in ("FEASIBLE", "NOT_SOLVED") else f"{status} {solver.status_string}"
    return solved("SCIP", said, optimum, maximise=theirs.helper.maximize())


def value(theirs: Any, variable: Any, solution: Assignment) -> Number:
    return solution[variable.index]
