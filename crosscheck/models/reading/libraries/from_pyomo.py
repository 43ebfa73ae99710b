"""Pyomo. Only what is active counts, and a fixed variable is its value."""

import functools
from collections.abc import Mapping
from typing import Any

import pyomo.environ as pyo
from pyomo.core.expr import numeric_expr as expr
from pyomo.gdp import Disjunct, Disjunction
from pyomo.repn import generate_standard_repn

from crosscheck.models.reading.building import Builder, Sum, When
from crosscheck.models.reading.errors import NoSolverError, UndecidableError, unsupported
from crosscheck.models.reading.formulation import Assignment, default_value
from crosscheck.models.reading.model import Model
from crosscheck.models.reading.solved import (
    SolverResult,
    Values,
    first_that_solves,
    require_local_gurobi,
    solved,
)

_CONSTRAINTS = ("Constraint", "SOSConstraint", "Objective", "Disjunction", "Disjunct", "Block")
_HARMLESS = ("Var", "BooleanVar", "Param", "Set", "RangeSet", "SetOf", "Expression", "Suffix")
_KNOWN = (*_CONSTRAINTS, *_HARMLESS, "BuildAction", "BuildCheck")
_BLOCKS = (pyo.Block, Disjunct)
_EXTREMES = {expr.AbsExpression: "abs", expr.MinExpression: "min", expr.MaxExpression: "max"}
# Local solvers that bring no command of their own, with their words for no gap and a time limit.
_SOLVERS = {
    "appsi_highs": ("mip_rel_gap", "time_limit"),
    "gurobi_direct_minlp": ("MIPGap", "TimeLimit"),
    "gurobi_direct": ("MIPGap", "TimeLimit"),
    "scip_direct": ("limits/gap", "limits/time"),
}


def convert(block: Any) -> Model:
    if not block.is_constructed():
        raise UndecidableError("it returned an abstract model", "return its create_instance()")
    counts = (sum(map(len, block.component_objects(kind))) for kind in (pyo.Var, pyo.Constraint))
    model = Builder(*counts)
    disjunctions = block.component_data_objects(Disjunction, True, descend_into=_BLOCKS)
    _add_block(model, block, {id(case): each for each in disjunctions for case in each.disjuncts})
    objectives = list(block.component_data_objects(pyo.Objective, active=True))
    if len(objectives) > 1:
        raise unsupported(objectives[1].name, "a second active objective")
    if not objectives:
        return model.finish(Sum([]), maximise=True)
    goal = objectives[0]
    return model.finish(_sum(model, goal.expr, goal.name), maximise=goal.sense == pyo.maximize)


def solve(block: Any, seconds: float) -> SolverResult:
    copy = block.clone()
    twins = list(zip(_variables(block), _variables(copy), strict=True))
    _make_algebraic(copy)
    goal = next(copy.component_data_objects(pyo.Objective, active=True), None)
    if goal is None:
        copy.tickets_goal = goal = pyo.Objective(expr=0, sense=pyo.maximize)

    def by(name: str) -> SolverResult:
        if name.startswith("gurobi"):
            require_local_gurobi()
        options = dict(zip(_SOLVERS[name], (0, seconds), strict=True))
        result = pyo.SolverFactory(name).solve(copy, load_solutions=False, options=options)

        def optimum() -> tuple[float, Values]:
            copy.solutions.load_from(result)
            values = ((id(v), v.name, twin.value) for v, twin in twins)
            return pyo.value(goal), values

        status = result.solver.termination_condition
        return solved(name, status, optimum, maximise=goal.sense == pyo.maximize)

    for _, twin in twins:  # a solver leaves out those that it finds no use for
        if twin.value is None:
            twin.set_value(default_value(*twin.bounds), skip_validation=True)
    return first_that_solves([name for name in _SOLVERS if name in pyo.SolverFactory], by)


def value(block: Any, variable: Any, solution: Assignment) -> Any:
    if variable.is_indexed():
        return {at: value(block, each, solution) for at, each in variable.items()}
    if variable.is_logical_type():
        variable = variable.get_associated_binary()
    return solution.get(id(variable), default_value(*_bounds(variable)))


def _variables(block: Any) -> list[Any]:
    return list(block.component_data_objects(pyo.Var, descend_into=_BLOCKS))


def _make_algebraic(copy: Any) -> None:
    """By Pyomo's own transformations. A solver might pass over any other kind in silence."""

    def kinds() -> set[str]:
        return {part.ctype.__name__ for part in copy.component_objects(active=True) if len(part)}

    if "LogicalConstraint" in kinds():
        pyo.TransformationFactory("core.logical_to_linear").apply_to(copy)
    if "Disjunction" in kinds():
        pyo.TransformationFactory("gdp.bigm").apply_to(copy)
    if left := (kinds() - set(_KNOWN)) | (kinds() & {"Disjunct"}):
        raise NoSolverError(f"no solver takes a {min(left)} as it stands")


def _bounds(variable: Any) -> Any:
    return [variable.value] * 2 if variable.fixed else variable.bounds


def _add_block(model: Builder, block: Any, disjunctions: Mapping[int, Any]) -> None:
    when = _conditions(model, block, disjunctions)
    for part in block.component_objects(active=True, descend_into=False):
        if (kind := part.ctype.__name__) not in _KNOWN and len(part):
            raise unsupported(part.name, kind)
        for each in part.values() if kind in _CONSTRAINTS else ():
            if each.active and part.ctype in _BLOCKS:
                _add_block(model, each, disjunctions)
            elif each.active:
                _add(model, kind, each, when)


def _conditions(model: Builder, block: Any, disjunctions: Mapping[int, Any]) -> When:
    """A disjunct lies within the block of its disjunction, wherever it is stored."""
    when = []
    while block is not None:
        if block.ctype is Disjunct:
            when.append((_key(model, block.binary_indicator_var), True))
        block = disjunctions.get(id(block), block).parent_block()
    return when


def _add(model: Builder, kind: str, part: Any, when: When) -> None:
    if kind == "Constraint":
        lower, body, upper = part.to_bounded_expression(evaluate_bounds=True)
        model.row(part.name, _sum(model, body, part.name), lower, upper, when)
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
        lower, upper = _bounds(variable)
        model.variable(id(variable), variable.name, lower, upper, variable.is_integer())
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
