"""python-mip. It hides lazy rows and special ordered sets, so we note them as they are added."""

from typing import Any

import mip

from crosscheck.models.reading.building import Builder, Sum, sides, unsupported
from flowmodel.linear.program import Linear

_ADD_LAZY_ROW, _ADD_SET = mip.Model.add_lazy_constr, mip.Model.add_sos


def start_noting() -> bool:
    """True if it had not begun, so that a model built before now must be built again."""
    is_new = mip.Model.add_sos is not _add_set
    mip.Model.add_lazy_constr, mip.Model.add_sos = _add_lazy_row, _add_set
    return is_new


def convert(theirs: Any) -> Linear:
    if theirs.lazy_constrs_generator:
        raise unsupported("its lazy_constrs_generator", "a callback")
    if _count_of_ordered_sets(theirs.solver) > len(_noted(theirs, "sets")):
        raise unsupported("a set that it has read", "an SOS, which python-mip hides")
    model = Builder()
    for v in theirs.vars:
        model.variable(v.idx, v.name, v.lb, v.ub, whole=v.var_type != mip.CONTINUOUS)
    for row in theirs.constrs:
        linear = row.expr
        model.row(row.name, _sum(linear), *sides(linear.sense))
    for at, linear in enumerate(_noted(theirs, "lazy_rows")):
        model.row(f"lazy({at})", _sum(linear), *sides(linear.sense))
    for at, (order, weighted) in enumerate(_noted(theirs, "sets")):
        model.ordered_set(f"sos({at})", order, [(v.idx, weight) for v, weight in weighted])
    costs = [(v.idx, v.obj) for v in theirs.vars]
    return model.finish(Sum(costs, theirs.objective_const), maximise=theirs.sense == mip.MAXIMIZE)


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
