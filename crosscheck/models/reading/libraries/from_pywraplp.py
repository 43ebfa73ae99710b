"""OR-Tools' ``pywraplp``."""

from typing import Any

from ortools.linear_solver import linear_solver_pb2

from crosscheck.models.reading.building import Builder, Sum, When, unsupported
from flowmodel.linear.program import Linear


def convert(solver: Any) -> Linear:
    proto, model = linear_solver_pb2.MPModelProto(), Builder()
    solver.ExportModelToProto(proto)
    for at, v in enumerate(proto.variable):
        model.variable(at, v.name or f"var_{at}", v.lower_bound, v.upper_bound, v.is_integer)
    for at, row in enumerate(proto.constraint):
        _add_row(model, row.name or f"row_{at}", row, ())
    for at, general in enumerate(proto.general_constraint):
        name, kind = general.name or f"general_{at}", general.WhichOneof("general_constraint")
        if kind != "indicator_constraint":
            raise unsupported(name, kind)
        rule = general.indicator_constraint
        _add_row(model, name, rule.constraint, [(rule.var_index, bool(rule.var_value))])
    costs = [(at, v.objective_coefficient) for at, v in enumerate(proto.variable)]
    return model.finish(Sum(costs, proto.objective_offset), maximise=proto.maximize)


def _add_row(model: Builder, name: str, row: Any, when: When) -> None:
    total = Sum(list(zip(row.var_index, row.coefficient, strict=True)))
    model.row(name, total, row.lower_bound, row.upper_bound, when)
