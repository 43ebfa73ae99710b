"""Pyomo. Only what is active counts, and a fixed variable is its value."""

import functools
from typing import Any

import pyomo.environ as pyo
from pyomo.core.expr import numeric_expr as expr
from pyomo.repn import generate_standard_repn

from crosscheck.models.reading.building import Builder, Sum, When, unsupported
from crosscheck.models.reading.numbers import MalformedError
from flowmodel.linear.program import Linear

_CONSTRAINTS = ("Constraint", "SOSConstraint", "Objective", "Disjunction", "Disjunct", "Block")
_HARMLESS = ("Var", "BooleanVar", "Param", "Set", "RangeSet", "SetOf", "Expression", "Suffix")
_KNOWN = (*_CONSTRAINTS, *_HARMLESS, "BuildAction", "BuildCheck")
_EXTREMES = {expr.AbsExpression: "abs", expr.MinExpression: "min", expr.MaxExpression: "max"}


def convert(block: Any) -> Linear:
    if not block.is_constructed():
        raise MalformedError("it returned an abstract model; return its create_instance()")
    model = Builder()
    _add_block(model, block, ())
    objectives = list(block.component_data_objects(pyo.Objective, active=True))
    if len(objectives) > 1:
        raise unsupported(objectives[1].name, "a second active objective")
    if not objectives:
        return model.finish(Sum([]), maximise=True)
    goal = objectives[0]
    return model.finish(_sum(model, goal.expr, goal.name), maximise=goal.sense == pyo.maximize)


def _add_block(model: Builder, block: Any, when: When) -> None:
    for part in block.component_objects(active=True, descend_into=False):
        if (kind := part.ctype.__name__) not in _KNOWN and len(part):
            raise unsupported(part.name, kind)
        for each in part.values() if kind in _CONSTRAINTS else ():
            if each.active:
                _add(model, kind, each, when)


def _add(model: Builder, kind: str, part: Any, when: When) -> None:
    if kind == "Constraint":
        lower, body, upper = part.to_bounded_expression(evaluate_bounds=True)
        model.row(part.name, _sum(model, body, part.name), lower, upper, when)
    elif kind == "Block":
        _add_block(model, part, when)
    elif kind == "Disjunct":
        _add_block(model, part, [*when, (_key(model, part.binary_indicator_var), True)])
    elif kind == "Disjunction":
        chosen = Sum([(_key(model, each.binary_indicator_var), 1) for each in part.disjuncts])
        model.row(part.name, chosen, 1, 1 if part.xor else None, when)
    elif kind == "SOSConstraint" and when:
        raise unsupported(part.name, "a special ordered set in a disjunct")
    elif kind == "SOSConstraint":
        members = [(_key(model, variable), weight) for variable, weight in part.get_items()]
        model.ordered_set(part.name, part.level, members)


def _key(model: Builder, variable: Any) -> int:
    if id(variable) not in model.places:
        if not (variable.is_integer() or variable.is_continuous()):
            raise unsupported(variable.name, f"a variable in {variable.domain}")
        bounds = [variable.value] * 2 if variable.fixed else variable.bounds
        model.variable(id(variable), variable.name, bounds[0], bounds[1], variable.is_integer())
    return id(variable)


def _sum(model: Builder, node: Any, name: str) -> Sum:
    try:
        form = generate_standard_repn(node, quadratic=False)
    except ValueError:  # it does not know min and max
        return _nonlinear(model, node, name)
    keys = [_key(model, variable) for variable in form.linear_vars]
    linear = Sum(list(zip(keys, form.linear_coefs, strict=True)), form.constant)
    rest = form.nonlinear_expr
    return linear if rest is None else linear.plus(_nonlinear(model, rest, name))


def _nonlinear(model: Builder, node: Any, name: str) -> Sum:
    """Sums and multiples of abs, min and max."""
    parts = [_sum(model, argument, name) for argument in node.args]
    if kind := _EXTREMES.get(type(node)):
        result = model.helper(kind)
        model.extreme(f"{kind} in {name}", kind, result, parts)
        return result
    if isinstance(node, expr.SumExpression) or node.is_named_expression_type():
        return functools.reduce(Sum.plus, parts)
    if isinstance(node, expr.NegationExpression):
        return parts[0].times(-1)
    if isinstance(node, expr.DivisionExpression) and not parts[1].pairs:
        return parts[0].times(1 / parts[1].constant)
    if isinstance(node, expr.ProductExpression) and not all(part.pairs for part in parts):
        factor, other = sorted(parts, key=lambda part: len(part.pairs))
        return other.times(factor.constant)
    raise unsupported(name, "not linear")
