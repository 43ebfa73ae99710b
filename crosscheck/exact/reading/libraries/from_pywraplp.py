"""OR-Tools' ``pywraplp``."""

from collections.abc import Iterable
from typing import Any

from ortools.linear_solver import linear_solver_pb2, pywraplp

from crosscheck.exact.reading.building import (
    Builder,
    Sum,
    When,
    account_for,
    only_fields,
    within_limits,
)
from crosscheck.exact.reading.errors import invalid, unsupported
from crosscheck.exact.reading.magnitudes import in_text
from crosscheck.exact.reading.model import Assignment, Model
from crosscheck.exact.reading.solved import SolverResult, Values, solved

_MODEL = "variable constraint general_constraint maximize objective_offset name solution_hint"
_VARIABLE = "lower_bound upper_bound objective_coefficient is_integer name branching_priority"
_ROW = "var_index coefficient lower_bound upper_bound name is_lazy"
# By how their versions begin. These two make continuous variables integer.
_ALL_INTEGER = {"CP-SAT": "SAT", "Bop": "BOP"}
# The time limit is the only one that we set. Its presolves call an unbounded model infeasible.
_STATUSES = {
    "OPTIMAL": "optimal",
    "FEASIBLE": "timed_out",
    "NOT_SOLVED": "timed_out",
    "INFEASIBLE": "unbounded_or_infeasible",
    "UNBOUNDED": "unbounded_or_infeasible",
    "MODEL_INVALID": "invalid",
}
_STATUS_NAMES = {getattr(pywraplp.Solver, name): name for name in (*_STATUSES, "ABNORMAL")}


def convert(solver: Any) -> Model:
    within_limits(solver.NumVariables(), solver.NumConstraints())
    proto = _proto(solver)
    account_for("variables", len(proto.variable), solver.NumVariables())
    rows = len(proto.constraint) + len(proto.general_constraint)
    account_for("constraints", rows, solver.NumConstraints())
    if (backend := _backend(solver)) in _ALL_INTEGER.values():
        for v in proto.variable:
            if not v.is_integer:
                raise unsupported(v.name, f"a continuous variable under {backend}")
    return of_proto(proto, has_integers=solver.IsMip())


def solve(solver: Any, seconds: float, presolve: bool) -> SolverResult:
    backend, proto = _backend(solver), _proto(solver)
    copy, gap = pywraplp.Solver.CreateSolver(backend), pywraplp.MPSolverParameters()
    copy.SetTimeLimit(int(1000 * seconds) + 1)
    if solver.IsMip():
        gap.SetDoubleParam(gap.RELATIVE_MIP_GAP, 0)
    complaint = copy.LoadModelFromProto(proto)
    if complaint and "infeasible" not in complaint.lower():
        raise invalid("OR-Tools", complaint)
    if backend == "SCIP":
        copy.SetSolverSpecificParametersAsString("misc/catchctrlc = FALSE")
    if not presolve:
        gap.SetIntegerParam(gap.PRESOLVE, gap.PRESOLVE_OFF)
    code = pywraplp.Solver.INFEASIBLE if complaint else copy.Solve(gap)
    said = _STATUS_NAMES.get(code, str(code))

    def best() -> tuple[float, Values]:
        pairs = enumerate(zip(proto.variable, copy.variables(), strict=True))
        is_mip = solver.IsMip()
        values = ((at, v.name, t.solution_value(), v.is_integer and is_mip) for at, (v, t) in pairs)
        return copy.Objective().Value(), values

    status, has_incumbent = _STATUSES.get(said), said == "FEASIBLE"
    return solved(backend, said, status, best, maximise=proto.maximize, has_incumbent=has_incumbent)


def coefficients(theirs: Any) -> Iterable[float | None]:
    return in_text(str(_proto(theirs)))


def value(theirs: Any, item: Any, solution: Assignment) -> Any:
    if isinstance(item, pywraplp.Variable):
        return solution[item.index()]
    if not isinstance(item, pywraplp.LinearExpr):
        return NotImplemented
    weights = item.GetCoeffs()
    constant = weights.pop(pywraplp.OFFSET_KEY, 0)
    return Sum([(v.index(), weight) for v, weight in weights.items()], constant).at(solution)


def is_solved(theirs: Any) -> bool | None:
    theirs.FillSolutionResponseProto(response := linear_solver_pb2.MPSolutionResponse())
    return bool(response.status != linear_solver_pb2.MPSOLVER_NOT_SOLVED)


def of_proto(proto: Any, *, has_integers: bool) -> Model:
    """An ``MPModelProto``. An LP solver never ``has_integers``, whatever the model says."""
    model = Builder(len(proto.variable), len(proto.constraint))
    only_fields(proto, _MODEL, "its model")
    for at, v in enumerate(proto.variable):
        only_fields(v, _VARIABLE, name := v.name or f"var_{at}")
        model.variable(at, name, v.lower_bound, v.upper_bound, v.is_integer and has_integers)
    for at, row in enumerate(proto.constraint):
        _add_row(model, row.name or f"row_{at}", row, ())
    for at, general in enumerate(proto.general_constraint):
        only_fields(general, "name indicator_constraint", name := general.name or f"general_{at}")
        only_fields(rule := general.indicator_constraint, "var_index var_value constraint", name)
        _add_row(model, name, rule.constraint, [(rule.var_index, bool(rule.var_value))])
    costs = [(at, v.objective_coefficient) for at, v in enumerate(proto.variable)]
    return model.finish(Sum(costs, proto.objective_offset), maximise=proto.maximize)


def _proto(solver: Any) -> Any:
    solver.ExportModelToProto(proto := linear_solver_pb2.MPModelProto())
    return proto


def _backend(solver: Any) -> str:
    """One that comes with OR-Tools, and to which the model means the same as to its own."""
    version = solver.SolverVersion()
    own = [name for start, name in _ALL_INTEGER.items() if version.startswith(start)]
    return own[0] if own else "SCIP" if solver.IsMip() else "GLOP"


def _add_row(model: Builder, name: str, row: Any, when: When) -> None:
    only_fields(row, _ROW, name)
    total = Sum(list(zip(row.var_index, row.coefficient, strict=True)))
    model.row(name, total, row.lower_bound, row.upper_bound, when)
