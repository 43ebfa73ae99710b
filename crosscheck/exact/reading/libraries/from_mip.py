"""python-mip. It hides lazy constraints and special ordered sets, so we note each new one."""

import contextlib
import gc
import weakref
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import mip

from crosscheck.exact.reading.building import Builder, Sum, account_for, known, sides
from crosscheck.exact.reading.errors import unsupported
from crosscheck.exact.reading.model import Assignment, Model
from crosscheck.exact.reading.patches import watch
from crosscheck.exact.reading.solved import (
    SolverResult,
    Values,
    refusals,
    require_local_gurobi,
    solved,
    unchanged,
)

_START = mip.Model.__init__
_WATCHED = weakref.WeakSet[Any]()
_ADD_LAZY_ROW, _ADD_SET = mip.Model.add_lazy_constr, mip.Model.add_sos
_IS_INTEGER = {mip.BINARY: True, mip.INTEGER: True, mip.CONTINUOUS: False}
_STATUSES = {
    "OPTIMAL": "optimal",
    "INT_INFEASIBLE": "infeasible",
    # We do not rely on python-mip to tell these two apart.
    "INFEASIBLE": "unbounded_or_infeasible",
    "UNBOUNDED": "unbounded_or_infeasible",
    "INF_OR_UNBD": "unbounded_or_infeasible",
    "FEASIBLE": "timed_out",
    "NO_SOLUTION_FOUND": "timed_out",
    "TRUNCATED": "timed_out",
}


def convert(theirs: Any) -> Model:
    watch(mip.Model, __init__=_start, add_lazy_constr=_add_lazy_row, add_sos=_add_set)
    if theirs.lazy_constrs_generator:
        raise unsupported("its lazy_constrs_generator", "a callback")
    if _count_of_ordered_sets(theirs.solver) > len(_noted(theirs, "sets")):
        raise unsupported("a set that it has read", "an SOS, which python-mip hides")
    model = Builder(theirs.solver.num_cols(), theirs.solver.num_rows())
    account_for("variables", len(theirs.vars), theirs.solver.num_cols())
    for v in theirs.vars:
        model.variable(v.idx, v.name, v.lb, v.ub, known(v.var_type, _IS_INTEGER, v.name))
    for at in range(theirs.solver.num_rows()):  # `constrs` does not count those of `add_cut`
        linear = (row := mip.Constr(theirs, at)).expr
        model.row(row.name, _sum(linear), *sides(linear.sense))
    for at, linear in enumerate(_noted(theirs, "lazy_rows")):
        model.row(f"lazy({at})", _sum(linear), *sides(linear.sense))
    for at, (order, weighted) in enumerate(_noted(theirs, "sets")):
        model.ordered_set(f"sos({at})", order, [(v.idx, weight) for v, weight in weighted])
    costs = [(v.idx, v.obj) for v in theirs.vars]
    read = model.finish(Sum(costs, theirs.objective_const), maximise=theirs.sense == mip.MAXIMIZE)
    if type(theirs.solver).__name__ == "SolverCbc" and theirs not in _WATCHED:
        return replace(read, hidden="add_lazy_constr, of which python-mip keeps no list")
    return read


def solve(theirs: Any, seconds: float, presolve: bool) -> SolverResult:
    """Its copies lose cuts, lazy constraints and sets, so we solve the model and restore it."""
    if type(theirs.solver).__name__ == "SolverGurobi":
        require_local_gurobi()
    was_fresh, limit = theirs.status == mip.OptimizationStatus.LOADED, theirs.max_seconds

    def best() -> tuple[float, Values]:
        values = ((v.idx, v.name, v.x, _IS_INTEGER[v.var_type]) for v in theirs.vars)
        return theirs.objective_value, values

    with unchanged([theirs]):
        theirs.max_mip_gap = theirs.max_mip_gap_abs = 0
        # CBC's preprocessing loses solutions of special ordered sets.
        if not presolve or _count_of_ordered_sets(theirs.solver):
            theirs.preprocess = 0
        try:
            with refusals("python-mip"), _no_garbage_collection():
                status = theirs.optimize(max_seconds=seconds).name
            return solved(
                theirs.solver_name,
                status,
                _STATUSES.get(status),
                best,
                maximise=theirs.sense == mip.MAXIMIZE,
                has_incumbent=status == "FEASIBLE",
            )
        finally:
            theirs.max_seconds = limit
            if was_fresh:
                theirs.reset()


def coefficients(theirs: Any) -> Iterable[float | None]:
    yield theirs.objective_const
    for v in theirs.vars:
        yield from (v.lb, v.ub, v.obj)
    rows = (mip.Constr(theirs, at).expr for at in range(theirs.solver.num_rows()))
    for linear in (*rows, *_noted(theirs, "lazy_rows")):
        yield from (linear.const, *linear.expr.values())


def value(theirs: Any, item: Any, solution: Assignment) -> Any:
    if isinstance(item, mip.Var):
        return solution[item.idx]
    if isinstance(item, mip.LinExpr) and not item.sense:
        return _sum(item).at(solution)
    return NotImplemented


def is_solved(theirs: Any) -> bool | None:
    return bool(theirs.status != mip.OptimizationStatus.LOADED)


@contextlib.contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """An old model that is freed while a solve holds cffi's lock waits for that lock for ever."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _start(self: Any, *arguments: Any, **options: Any) -> None:
    _START(self, *arguments, **options)
    _WATCHED.add(self)


def _add_lazy_row(self: Any, expr: Any) -> None:
    _ADD_LAZY_ROW(self, expr)
    _noted(self, "lazy_rows").append(expr.copy())


def _add_set(self: Any, sos: Any, sos_type: int) -> None:
    _ADD_SET(self, sos, sos_type)
    _noted(self, "sets").append((sos_type, list(sos)))


def _noted(theirs: Any, kind: str) -> list[Any]:
    """Kept on the solver, which ``Model.clear`` replaces."""
    noted: list[Any] = vars(theirs.solver).setdefault(f"tickets_{kind}", [])
    return noted


def _count_of_ordered_sets(solver: Any) -> int:
    if type(solver).__name__ == "SolverCbc":  # it has no public way to say
        return int(mip.cbc.cbclib.Cbc_numberSOS(vars(solver)["_model"]))
    return int(solver.get_int_attr("NumSOS")) if hasattr(solver, "get_int_attr") else 0


def _sum(linear: Any) -> Sum:
    return Sum([(v.idx, weight) for v, weight in linear.expr.items()], linear.const)
