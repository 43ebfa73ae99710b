"""CVXPY, which turns a convex abs, min or max into rows over helpers of its own."""

import itertools
import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import cvxpy
import numpy as np

from crosscheck.models.reading.building import Builder, Sum, account_for, known, sides
from crosscheck.models.reading.errors import invalid, unsupported
from crosscheck.models.reading.formulation import Assignment, as_array, default_value
from crosscheck.models.reading.model import OBJECTIVE, Model
from crosscheck.models.reading.solved import (
    SolverResult,
    Values,
    first_that_solves,
    require_local_gurobi,
    solved,
)

_ATTRIBUTES = ("nonneg", "nonpos", "pos", "neg", "boolean", "integer", "bounds")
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
        for title, source in [theirs.get(c.id, (f"helper row {at}", None))]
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


def solve(problem: Any, seconds: float) -> SolverResult:
    """By the steps of ``Problem.solve``, less the one that stores the values."""
    if not problem.is_dcp():
        raise invalid("CVXPY", "it does not follow the DCP rules")
    options: dict[str, dict[str, Any]] = {
        "HIGHS": {"mip_rel_gap": 0.0, "time_limit": seconds},
        "SCIP": {"scip_params": {"limits/time": seconds}},
        "CLARABEL": {"time_limit": seconds},
        "GUROBI": {"MIPGap": 0, "TimeLimit": seconds},
    }

    def by(name: str) -> SolverResult:
        if name == "GUROBI":
            require_local_gurobi()
        copy = cvxpy.Problem(problem.objective, problem.constraints)
        data, chain, inverse = copy.get_problem_data(name, solver_opts={})
        result = chain.invert(chain.solve_via_data(copy, data, solver_opts=options[name]), inverse)

        def optimum() -> tuple[float, Values]:
            values: list[tuple[Any, str, float]] = []
            for v in problem.variables():
                keys = [(v.id, at) for at in range(v.size)]
                numbers = np.ravel(result.primal_vars[v.id], "F").tolist()
                values += zip(keys, _indexed(v.name(), v.shape), numbers, strict=True)
            return float(result.opt_val), values

        stopped = result.status in (cvxpy.USER_LIMIT, cvxpy.OPTIMAL_INACCURATE)
        maximise = isinstance(problem.objective, cvxpy.Maximize)
        return solved(name, "time" if stopped else result.status, optimum, maximise=maximise)

    return first_that_solves(options, by)


def value(problem: Any, variable: Any, solution: Assignment) -> Any:
    """A part of a variable, such as ``x[i, j]``, will do too."""
    base, places = _entries(variable)
    if (base.id, 0) in solution:
        return as_array((solution[base.id, at] for at in places.ravel().tolist()), places.shape)
    bounds = base.bounds or (-math.inf, math.inf)
    ends = [np.broadcast_to(end, base.shape).ravel("F").tolist() for end in bounds]
    resting = (default_value(ends[0][at], ends[1][at]) for at in places.ravel().tolist())
    return as_array(resting, places.shape)


def _entries(part: Any) -> tuple[Any, Any]:
    """The variable that this is a part of, and the numbers of its entries, in the part's shape."""
    if isinstance(part, cvxpy.Variable):
        return part, np.arange(part.size).reshape(part.shape, order="F")
    if type(part).__name__ not in ("index", "special_index", "transpose", "reshape"):
        raise TypeError
    base, places = _entries(part.args[0])
    return base, np.asarray(part.numeric([places]), dtype=int).reshape(part.shape)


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
