"""CVXPY, which turns a convex abs, min or max into constraints over helpers of its own."""

import itertools
import math
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import cvxpy
import numpy as np
from cvxpy.atoms.affine import binary_operators

from crosscheck.exact.reading.building import Builder, Sum, account_for, known, sides
from crosscheck.exact.reading.errors import invalid, unsupported
from crosscheck.exact.reading.magnitudes import with_products, with_quotients
from crosscheck.exact.reading.model import OBJECTIVE, Assignment, Model
from crosscheck.exact.reading.solved import (
    SolverResult,
    Values,
    first_that_solves,
    options_for,
    require_local_gurobi,
    solved,
)
from crosscheck.exact.reading.values import as_array, default_value
from crosscheck.verdicts.rationals import Rationals
from flowmodel.linear.milp import Number

_ATTRIBUTES = ("nonneg", "nonpos", "pos", "neg", "boolean", "integer", "bounds")
# It reports the time limits of HiGHS and Clarabel as user_limit, and that of SCIP as inaccurate.
_STATUSES = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "infeasible_or_unbounded": "unbounded_or_infeasible",
    "user_limit": "timed_out",
    "optimal_inaccurate": "timed_out",
}
_GUROBI_STOPS = {9: "timed_out", 11: "interrupted"}
_ROWS = {"Zero": "=", "NonNeg": "<"}


def convert(problem: Any) -> Model:
    model = Builder(*(sum(x.size for x in xs) for xs in (problem.variables(), problem.constraints)))
    theirs = {
        c.id: (getattr(c, "label", None) or f"constraints[{at}]", c)
        for at, c in enumerate(problem.constraints)
    }
    _check(problem, theirs.values())
    data, _, inverse = problem.get_problem_data(cvxpy.HIGHS)
    _add_variables(model, data, {v.id for v in problem.variables()})
    rows = [
        (name, known(type(c).__name__, _ROWS, name), source)
        for at, c in enumerate(data["param_prob"].constraints)
        for title, source in [theirs.get(c.id, (f"helper constraint {at}", None))]
        for name in _indexed(title, c.shape)
    ]
    account_for("equations", sum(sense == "=" for _, sense, _ in rows), data["dims"].zero)
    matrix, words = data["A"].tocsr(), {}
    for at, ((name, sense, source), side) in enumerate(zip(rows, data["b"].tolist(), strict=True)):
        span = slice(*matrix.indptr[at : at + 2])
        keys, weights = matrix.indices[span].tolist(), matrix.data[span].tolist()
        model.row(name, Sum(list(zip(keys, weights, strict=True))), *sides(sense, side))
        if any(model.columns[model.places[key]].helper for key in keys):
            words[name] = None if source is None else partial(_in_words, source)
    costs = data["c"].tolist()
    if any(costs[key] and model.columns[at].helper for key, at in model.places.items()):
        words[OBJECTIVE] = partial(_in_words, problem.objective.expr)
    # It always minimises, and so has negated an objective that was to be maximised.
    maximise = isinstance(problem.objective, cvxpy.Maximize)
    objective = Sum(list(enumerate(costs)), float(inverse[-1]["offset"]))
    read = model.finish(objective.times(-1 if maximise else 1), maximise=maximise)
    starts = data["param_prob"].var_id_to_col
    places = {
        (v.id, at): model.places[starts[v.id] + at]
        for v in problem.variables()
        for at in range(v.size)
    }
    return replace(read, places=places, words=words)


def solve(problem: Any, seconds: float, presolve: bool) -> SolverResult:
    """By the steps of ``Problem.solve``, less the one that stores the values."""
    if not problem.is_dcp():
        raise invalid("CVXPY", "it does not follow the DCP rules")
    options = {
        "HIGHS": options_for("highs", seconds, presolve),
        "SCIP": {"scip_params": options_for("scip", seconds, presolve)},
        "CLARABEL": {"time_limit": seconds},
        "GUROBI": options_for("gurobi", seconds, presolve),
    }

    def by(name: str) -> SolverResult:
        if name == "GUROBI":
            require_local_gurobi()
        copy = cvxpy.Problem(problem.objective, problem.constraints)
        data, chain, inverse = copy.get_problem_data(name, solver_opts={})
        raw = chain.solve_via_data(copy, data, solver_opts=options[name])
        result = chain.invert(raw, inverse)

        def best() -> tuple[float, Values]:
            values: list[tuple[Any, str, float, bool]] = []
            for v in problem.variables():
                numbers = np.ravel(result.primal_vars[v.id], "F").tolist()
                is_integer = v.attributes["boolean"] is True or v.attributes["integer"] is True
                for at, title in enumerate(_indexed(v.name(), v.shape)):
                    values.append(((v.id, at), title, numbers[at], is_integer))
            return float(result.opt_val), values

        status = _STATUSES.get(result.status)
        stopped = status == "timed_out"
        if name == "GUROBI":  # it calls Gurobi's time-out infeasible
            status = _GUROBI_STOPS.get(raw["model"].Status, status)
        has_incumbent = stopped and problem.is_mixed_integer() and math.isfinite(result.opt_val)
        maximise = isinstance(problem.objective, cvxpy.Maximize)
        return solved(
            name, result.status, status, best, maximise=maximise, has_incumbent=has_incumbent
        )

    return first_that_solves(options, by)


def coefficients(theirs: Any) -> Iterable[float | None]:
    for part in (theirs.objective, *theirs.constraints):
        yield from _constants(part)
    for v in theirs.variables():
        for side in v.attributes.get("bounds") or ():
            yield from np.ravel(getattr(side, "value", side)).tolist()


def _constants(node: Any) -> list[float]:
    """List the numbers in an expression, and what nested products and quotients make of them."""
    if not node.variables() and isinstance(node, cvxpy.Expression):
        is_sparse = hasattr(node.value, "tocoo")
        return list(np.ravel(node.value.tocoo().data if is_sparse else node.value).tolist())
    parts = [_constants(argument) for argument in node.args]
    if isinstance(node, binary_operators.DivExpression):
        return with_quotients(*parts)
    if isinstance(node, binary_operators.MulExpression):
        return with_products(*parts)
    return [each for part in parts for each in part]


def value(problem: Any, item: Any, solution: Assignment) -> Any:
    if not isinstance(item, cvxpy.Expression):
        return NotImplemented
    return as_array(map(_exact, _evaluated(item, solution).flat), item.shape)


def is_solved(problem: Any) -> bool | None:
    return problem.status is not None


def _evaluated(node: Any, solution: Assignment) -> Any:
    """By CVXPY's own arithmetic, on arrays of fractions."""
    if isinstance(node, cvxpy.Variable):
        if (node.id, "all") not in solution:  # kept, since decode may ask for each entry in turn
            solution[node.id, "all"] = _entries(node, solution)
        return solution[node.id, "all"]
    if node.args:
        numbers = node.numeric([_evaluated(argument, solution) for argument in node.args])
    else:
        numbers = node.value.toarray() if hasattr(node.value, "toarray") else node.value
    return _fractions(np.ravel(numbers).tolist()).reshape(node.shape)


def _entries(v: Any, solution: Assignment) -> Any:
    if (v.id, 0) in solution:
        numbers = [solution[v.id, at] for at in range(v.size)]
    else:
        bounds = v.bounds or (-math.inf, math.inf)
        ends = (np.broadcast_to(end, v.shape).ravel("F").tolist() for end in bounds)
        numbers = list(map(default_value, *ends))
    return _fractions(numbers).reshape(v.shape, order="F")


def _fractions(numbers: list[Number]) -> Any:
    return np.array([Fraction(_exact(number)) for number in numbers], dtype=object)


def _exact(number: Number) -> Number:
    return Rationals().number(number, "an expression")


def _check(problem: Any, constraints: Iterable[tuple[str, Any]]) -> None:
    if not (problem.objective.is_dcp() and problem.objective.expr.is_pwl()):
        raise unsupported(OBJECTIVE, "not convex and piecewise linear")
    for name, c in constraints:
        is_cone = isinstance(c, cvxpy.constraints.cones.Cone)
        if is_cone or not (c.is_dcp() and all(side.is_pwl() for side in c.args)):
            raise unsupported(name, f"{type(c).__name__}, not convex and piecewise linear")
    for v in problem.variables():
        for attribute, setting in v.attributes.items():
            if attribute not in _ATTRIBUTES and setting is not None and setting is not False:
                raise unsupported(v.name(), attribute)


def _in_words(part: Any) -> str:
    return " ".join(str(part).split())


def _add_variables(model: Builder, data: Any, theirs: set[int]) -> None:
    form, size = data["param_prob"], len(data["c"])
    binaries, integers = (set(data.get(f"{kind}_vars_idx", ())) for kind in ("bool", "int"))
    lowers, uppers = data.get("lower_bounds"), data.get("upper_bounds")
    lowers = [-math.inf] * size if lowers is None else lowers.tolist()
    uppers = [math.inf] * size if uppers is None else uppers.tolist()
    for v in form.variables:
        for at, name in enumerate(_indexed(v.name(), v.shape), start=form.var_id_to_col[v.id]):
            lower, upper = lowers[at], uppers[at]
            if at in binaries:
                lower, upper = max(lower, 0), min(upper, 1)
            integer = at in binaries or at in integers
            model.variable(at, name, lower, upper, integer, helper=v.id not in theirs)


def _indexed(name: str, shape: tuple[int, ...]) -> list[str]:
    """A name for each entry, the first index running fastest."""
    places = itertools.product(*map(range, reversed(shape)))
    return [f"{name}[{','.join(map(str, at[::-1]))}]" if at else name for at in places]
