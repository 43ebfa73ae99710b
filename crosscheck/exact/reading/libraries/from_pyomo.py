"""Pyomo. Only what is active counts, and a fixed variable is its value."""

import functools
import numbers
from collections.abc import Iterable, Mapping
from typing import Any

import pyomo.environ as pyo
from pyomo.core.base.indexed_component import IndexedComponent
from pyomo.core.expr import identify_variables
from pyomo.core.expr import numeric_expr as expr
from pyomo.core.pyomoobject import PyomoObject
from pyomo.gdp import Disjunct, Disjunction
from pyomo.repn import generate_standard_repn
from pyomo.util.infeasible import find_infeasible_constraints

from crosscheck.exact.reading.building import Builder, Sum, When
from crosscheck.exact.reading.errors import NoSolverError, unsupported
from crosscheck.exact.reading.magnitudes import with_products, with_quotients
from crosscheck.exact.reading.model import Assignment, Model
from crosscheck.exact.reading.solved import (
    SolverResult,
    Values,
    first_that_solves,
    options_for,
    require_local_gurobi,
    solved,
)
from crosscheck.exact.reading.values import default_value
from tickets.errors import UndecidedError

_CONSTRAINTS = ("Constraint", "SOSConstraint", "Objective", "Disjunction", "Disjunct", "Block")
_HARMLESS = ("Var", "BooleanVar", "Param", "Set", "RangeSet", "SetOf", "Expression", "Suffix")
_KNOWN = (*_CONSTRAINTS, *_HARMLESS, "BuildAction", "BuildCheck")
_BLOCKS = (pyo.Block, Disjunct)
_EXTREMES = {expr.AbsExpression: "abs", expr.MinExpression: "min", expr.MaxExpression: "max"}
# Local solvers that bring no command of their own.
_SOLVERS = ("appsi_highs", "gurobi_direct_minlp", "gurobi_direct", "scip_direct")
_STATUSES = {
    "optimal": "optimal",
    "globallyOptimal": "optimal",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "infeasibleOrUnbounded": "unbounded_or_infeasible",
    "maxTimeLimit": "timed_out",
    "userInterrupt": "interrupted",
    "resourceInterrupt": "interrupted",
    "invalidProblem": "invalid",
}
_GUROBI_INTERRUPTED = "terminated by the user"  # gurobi_direct has only its error code for that


def convert(block: Any) -> Model:
    if not block.is_constructed():
        raise UndecidedError("The model is abstract.", "Use what its create_instance() returns.")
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


def solve(block: Any, seconds: float, presolve: bool) -> SolverResult:
    copy = block.clone()
    twins = list(zip(_variables(block), _variables(copy), strict=True))
    _make_algebraic(copy)
    goal = next(copy.component_data_objects(pyo.Objective, active=True), None)
    if goal is None:
        copy.tickets_goal = goal = pyo.Objective(expr=0, sense=pyo.maximize)

    def by(name: str) -> SolverResult:
        if name.startswith("gurobi"):
            require_local_gurobi()
        options = options_for(name, seconds, presolve)
        result = pyo.SolverFactory(name).solve(copy, load_solutions=False, options=options)

        def best() -> tuple[float, Values]:
            copy.solutions.load_from(result)
            return pyo.value(goal), ((id(v), v.name, *_solved_value(twin)) for v, twin in twins)

        status = _STATUSES.get(said := str(result.solver.termination_condition))
        if said == "error":
            said = f"{said}: {result.solver.termination_message}"
            status = "interrupted" if _GUROBI_INTERRUPTED in said else None
        has_incumbent = len(result.solution) > 0 and any(twin.is_integer() for twin in variables)
        maximise = goal.sense == pyo.maximize
        return solved(name, said, status, best, maximise=maximise, has_incumbent=has_incumbent)

    variables = list(copy.component_data_objects(pyo.Var, descend_into=_BLOCKS))
    for twin in variables:  # a solver leaves out those that it finds no use for
        twin.set_value(_unsolved_value(twin), skip_validation=True)
    return first_that_solves([name for name in _SOLVERS if name in pyo.SolverFactory], by)


def coefficients(theirs: Any) -> Iterable[float | None]:
    for v in _variables(theirs):
        yield from (v.value,) if v.fixed else v.bounds
    kinds = pyo.Constraint, pyo.Objective
    for part in theirs.component_data_objects(kinds, active=True, descend_into=_BLOCKS):
        yield from _constants(part.expr)


def _constants(node: Any) -> list[float]:
    """List the numbers in an expression, and what nested products and quotients make of them.

    A part with no variable in it counts as its value.
    """
    if not hasattr(node, "is_potentially_variable"):
        return [float(node)] if isinstance(node, numbers.Real) else []
    if not node.is_potentially_variable():
        return [pyo.value(node)]
    if not node.is_expression_type():
        return [node.value] if node.is_fixed() else []
    parts = [_constants(argument) for argument in node.args]
    if isinstance(node, expr.DivisionExpression):
        return with_quotients(*parts)
    if isinstance(node, expr.ProductExpression):
        return with_products(*parts)
    return [each for part in parts for each in part]


def value(block: Any, item: Any, solution: Assignment) -> Any:
    if isinstance(item, IndexedComponent) and item.is_indexed():
        return {at: value(block, each, solution) for at, each in item.items()}
    if not isinstance(item, PyomoObject):
        return NotImplemented
    if id(item) in solution:
        return solution[id(item)]
    if item.is_variable_type() and item.is_logical_type():
        binary = item.get_associated_binary()
        return int(bool(item.value)) if binary is None else value(block, binary, solution)
    if item.is_variable_type():
        return Sum([], _unsolved_value(item)).at(solution)
    values: Assignment = {id(v): value(block, v, solution) for v in identify_variables(item)}
    return _sum(Builder(0, 0), item, "an expression").at(values)


def is_solved(block: Any) -> bool | None:
    """Initial values look just like a solver's, except that they are seldom feasible."""
    sizes = [abs(v.value) for v in block.component_data_objects(pyo.Var) if v.value is not None]
    violated = find_infeasible_constraints(block, tol=1e-3 * (1 + max(sizes, default=0)))
    return bool(sizes) and next(violated, None) is None


def _variables(block: Any) -> list[Any]:
    return list(block.component_data_objects((pyo.Var, pyo.BooleanVar), descend_into=_BLOCKS))


def _unsolved_value(variable: Any) -> Any:
    return default_value(*variable.bounds) if variable.value is None else variable.value


def _solved_value(variable: Any) -> tuple[float, bool]:
    """And whether the variable is an integer. A Boolean is solved as its binary."""
    if variable.is_logical_type():
        binary = variable.get_associated_binary()
        is_unused = binary is None or binary.value is None
        return float(bool(variable.value)) if is_unused else binary.value, True
    return variable.value, variable.is_integer()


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
