"""python-mip, which gives out neither its special ordered sets nor its lazy rows."""

from typing import Any

import mip

from crosscheck.models.libraries.building import Builder, Sum, sides, unsupported
from flowmodel.linear.program import Linear


def convert(theirs: Any) -> Linear:
    if theirs.lazy_constrs_generator:
        raise unsupported("its lazy_constrs_generator", "a callback")
    if _count_of_ordered_sets(theirs.solver):
        raise unsupported("what add_sos added", "a special ordered set, which python-mip hides")
    model = Builder()
    for v in theirs.vars:
        model.variable(v.idx, v.name, v.lb, v.ub, whole=v.var_type != mip.CONTINUOUS)
    for row in theirs.constrs:
        linear = row.expr
        model.row(row.name, _sum(linear), *sides(linear.sense))
    costs = [(v.idx, v.obj) for v in theirs.vars]
    return model.finish(Sum(costs, theirs.objective_const), maximise=theirs.sense == mip.MAXIMIZE)


def _count_of_ordered_sets(solver: Any) -> int:
    if type(solver).__name__ == "SolverCbc":  # it has no public way to say
        return int(mip.cbc.cbclib.Cbc_numberSOS(vars(solver)["_model"]))
    return int(solver.get_int_attr("NumSOS")) if hasattr(solver, "get_int_attr") else 0


def _sum(linear: Any) -> Sum:
    return Sum([(v.idx, weight) for v, weight in linear.expr.items()], linear.const)
