"""CPLEX's docplex, which turns abs, min and max into indicators and ordered sets itself."""

import math
from collections.abc import Iterable
from typing import Any

from docplex.mp.basic import Expr
from docplex.mp.dvar import Var

from crosscheck.exact.reading.building import Builder, Sum, account_for, known, sides
from crosscheck.exact.reading.errors import NoSolverError, unsupported
from crosscheck.exact.reading.magnitudes import in_text
from crosscheck.exact.reading.model import OBJECTIVE, Assignment, Model
from crosscheck.exact.reading.solved import SolverResult, Values, refusals, solved, unchanged
from flowmodel.linear.milp import Number, Row
from tickets.extras import how_to_install

_ROWS = ("LinearConstraint", "NotEqualConstraint")  # the second says that a helper is 0
_SENSES = {"LE": "<", "GE": ">", "EQ": "="}
_IS_INTEGER = {"C": False, "S": False, "B": True, "I": True, "N": True}
# CPLEX has a code for an LP, one or two for a MILP, and one for several objectives.
_STATUSES = {
    **dict.fromkeys((1, 101, 102, 301), "optimal"),
    **dict.fromkeys((3, 103, 302), "infeasible"),
    **dict.fromkeys((2, 118, 304), "unbounded"),
    **dict.fromkeys((4, 119, 303), "unbounded_or_infeasible"),
    **dict.fromkeys((11, 107, 108), "timed_out"),
}
_ABORTED = (13, 113, 114)
_SEVERAL_OBJECTIVES_STOPPED = (305, 306)


def convert(theirs: Any) -> Model:
    if theirs.has_multi_objective() or theirs.objective_expr.is_quad_expr():
        raise unsupported(OBJECTIVE, "quadratic, or one of several")
    if theirs.has_cplex() and _has_callback(theirs.get_cplex()):
        raise unsupported("what it has registered with CPLEX", "a callback")
    model, done = Builder(theirs.number_of_variables, theirs.number_of_constraints), set[int]()
    objective = _sum(model, theirs.objective_expr)
    # It expands a max only when that is first read, and so adds constraints as we go.
    while fresh := [c for c in _constraints(theirs) if id(c) not in done]:
        for constraint in fresh:
            _add(model, constraint, constraint.name or f"c{len(done) + 1}")
            done.add(id(constraint))
    for at, rule in enumerate(theirs.iter_sos()):
        keys = [_key(model, v) for v in rule.iter_variables()]
        weighted = zip(keys, rule.weights, strict=True)
        model.ordered_set(rule.name or f"sos_{at}", rule.sos_type.value, weighted)
    for variable in theirs.iter_variables():
        _key(model, variable)
    account_for("variables", len(model.columns), theirs.number_of_variables)
    counted = theirs.number_of_constraints + theirs.number_of_lazy_constraints
    account_for("constraints", len(done), counted)
    account_for("user cuts", 0, theirs.number_of_user_cut_constraints)
    return model.finish(objective, maximise=theirs.is_maximized())


def solve(theirs: Any, seconds: float, presolve: bool) -> SolverResult:
    """Its copies lose lazy and quadratic constraints, so we solve the model and restore it."""
    if not theirs.has_cplex():
        raise NoSolverError(f"docplex needs CPLEX. {how_to_install('cplex')}")
    gaps = theirs.parameters.mip.tolerances
    limits = {theirs.parameters.timelimit: seconds, gaps.mipgap: 0, gaps.absmipgap: 0}
    if not presolve:
        limits[theirs.parameters.preprocessing.presolve] = 0
    before = {parameter: parameter.get() for parameter in limits}
    with unchanged([theirs]):
        try:
            for parameter, setting in limits.items():
                parameter.set(setting)
            with refusals("CPLEX"):
                solution = theirs.solve(agent="local", log_output=False)
        finally:
            for parameter, setting in before.items():
                parameter.set(setting)

        def best() -> tuple[float, Values]:
            values = (
                (id(v), v.name or v.lp_name, solution[v], v.is_discrete())
                for v in theirs.iter_variables()
            )
            return solution.multi_objective_values[0], values

        said, status, maximise = (
            theirs.solve_details.status,
            _status(theirs, seconds),
            theirs.is_maximized(),
        )
        return solved("CPLEX", said, status, best, maximise=maximise, has_incumbent=bool(solution))


def _status(theirs: Any, seconds: float) -> str | None:
    """Some codes do not say what stopped the solver."""
    details, cplex = theirs.solve_details, theirs.get_cplex()
    if details.status_code in _ABORTED:
        may_abort = (
            theirs.number_of_progress_listeners or _has_callback(cplex) or cplex.get_aborter()
        )
        return None if may_abort else "interrupted"
    if details.status_code in _SEVERAL_OBJECTIVES_STOPPED and details.time >= seconds:
        return "timed_out"
    return _STATUSES.get(details.status_code)


def coefficients(theirs: Any) -> Iterable[float | None]:
    return in_text(theirs.export_as_lp_string(hide_user_names=True))


def value(theirs: Any, item: Any, solution: Assignment) -> Any:
    if isinstance(item, Var):
        return solution[id(item)]
    if not isinstance(item, Expr):
        return NotImplemented
    if item.is_quad_expr():
        raise TypeError
    return _sum(Builder(0, 0), item).at(solution)


def is_solved(theirs: Any) -> bool | None:
    return theirs.solution is not None


def _has_callback(cplex: Any) -> bool:
    """It has no public way to say."""
    return bool(vars(vars(cplex)["_env"])["_callbacks"] or vars(cplex).get("_genericcallback"))


def _constraints(theirs: Any) -> list[Any]:
    return [*theirs.iter_constraints(), *theirs.iter_lazy_constraints()]


def _add(model: Builder, constraint: Any, name: str) -> None:
    kind = type(constraint).__name__
    if kind == "RangeConstraint":
        model.row(name, _sum(model, constraint.expr), constraint.lb, constraint.ub)
    elif kind in _ROWS:
        model.row(name, *_row(model, constraint))
    elif kind in ("IndicatorConstraint", "IfThenConstraint", "EquivalenceConstraint"):
        key, on = _key(model, constraint.binary_var), bool(constraint.active_value)
        if type(constraint.linear_constraint).__name__ not in _ROWS:
            raise unsupported(name, f"{kind} of a {type(constraint.linear_constraint).__name__}")
        row = _row(model, constraint.linear_constraint)
        model.row(name, *row, [(key, on)])
        if kind == "EquivalenceConstraint":
            model.add_logical(name, "equivalence", [_outside(model, *row)], [(key, not on)])
    else:
        raise unsupported(name, kind)


def _row(model: Builder, constraint: Any) -> tuple[Sum, Number, Number]:
    total = _sum(model, constraint.left_expr).minus(_sum(model, constraint.right_expr))
    return total, *sides(_SENSES[constraint.sense.name])


def _outside(model: Builder, total: Sum, lower: Number, upper: Number) -> list[Row]:
    """docplex negates only sums of integers."""
    below = [model.between(total, None, lower - 1)] if math.isfinite(lower) else []
    return below + ([model.between(total, upper + 1, None)] if math.isfinite(upper) else [])


def _sum(model: Builder, linear: Any) -> Sum:
    return Sum([(_key(model, v), w) for v, w in linear.iter_terms()], linear.get_constant())


def _key(model: Builder, v: Any) -> int:
    if id(v) not in model.places:
        kind = v.vartype.cplex_typecode
        name = v.name or v.lp_name
        model.variable(id(v), name, v.lb, v.ub, known(kind, _IS_INTEGER, name), v.is_generated())
        if kind in "SN":
            model.semi(id(v))
    return id(v)
