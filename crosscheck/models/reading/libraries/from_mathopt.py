"""OR-Tools' MathOpt."""

from collections import defaultdict
from typing import Any

from crosscheck.models.reading.building import Builder, Sum, unsupported
from flowmodel.linear.program import Linear

_OTHERS = ("quadratic_constraints", "second_order_cone_constraints", "auxiliary_objectives")


def convert(theirs: Any) -> Linear:
    proto, model = theirs.export_model(), Builder()
    for kind in _OTHERS:
        for key, other in getattr(proto, kind).items():
            raise unsupported(other.name or f"number {key}", kind.replace("_", " ")[:-1])
    if proto.objective.quadratic_coefficients.coefficients:
        raise unsupported("its objective", "quadratic")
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
    _add_rules(model, proto)
    objective = _sum(proto.objective.linear_coefficients, proto.objective.offset)
    return model.finish(objective, maximise=proto.objective.maximize)


def _add_rules(model: Builder, proto: Any) -> None:
    for key, rule in sorted(proto.indicator_constraints.items()):
        if rule.HasField("indicator_id"):  # MathOpt ignores one whose binary was deleted
            name, when = (
                rule.name or f"indicator_{key}",
                (rule.indicator_id, not rule.activate_on_zero),
            )
            model.row(name, _sum(rule.expression), rule.lower_bound, rule.upper_bound, [when])
    for key, rule in (*proto.sos1_constraints.items(), *proto.sos2_constraints.items()):
        raise unsupported(rule.name or f"sos_{key}", "a special ordered set of expressions")


def _sum(vector: Any, constant: float = 0) -> Sum:
    return Sum(list(zip(vector.ids, vector.values, strict=True)), constant)
