"""CVXPY, which turns a convex abs, min or max into rows over helpers of its own."""

import itertools
import math
from typing import Any

import cvxpy

from crosscheck.models.reading.building import Builder, Sum, sides, unsupported
from flowmodel.linear.program import Linear


def convert(problem: Any) -> Linear:
    names = {
        c.id: getattr(c, "label", None) or f"constraints[{at}]"
        for at, c in enumerate(problem.constraints)
    }
    if not (problem.objective.is_dcp() and problem.objective.expr.is_pwl()):
        raise unsupported("its objective", "not convex and piecewise linear")
    for c in problem.constraints:
        is_cone = isinstance(c, cvxpy.constraints.cones.Cone)
        if is_cone or not (c.is_dcp() and all(side.is_pwl() for side in c.args)):
            raise unsupported(names[c.id], f"{type(c).__name__}, not convex and piecewise linear")
    data, _, inverse = problem.get_problem_data(cvxpy.HIGHS)
    form, model = data["param_prob"], Builder()
    _add_variables(model, data, {v.id for v in problem.variables()})
    rows = [
        _indexed(names.get(c.id, f"helper row {at}"), c.shape)
        for at, c in enumerate(form.constraints)
    ]
    matrix = data["A"].tocsr()
    for at, (name, side) in enumerate(zip(itertools.chain(*rows), data["b"].tolist(), strict=True)):
        span = slice(*matrix.indptr[at : at + 2])
        total = Sum(
            list(zip(matrix.indices[span].tolist(), matrix.data[span].tolist(), strict=True))
        )
        model.row(name, total, *sides("=" if at < data["dims"].zero else "<", side))
    # It always minimises, and so has negated an objective that was to be maximised.
    maximise = isinstance(problem.objective, cvxpy.Maximize)
    objective = Sum(list(enumerate(data["c"].tolist())), float(inverse[-1]["offset"]))
    return model.finish(objective.times(-1 if maximise else 1), maximise=maximise)


def _add_variables(model: Builder, data: Any, theirs: set[int]) -> None:
    form, size = data["param_prob"], len(data["c"])
    binaries, wholes = set(data["bool_vars_idx"]), set(data["int_vars_idx"])
    lowers, uppers = data.get("lower_bounds"), data.get("upper_bounds")
    lowers = [-math.inf] * size if lowers is None else lowers.tolist()
    uppers = [math.inf] * size if uppers is None else uppers.tolist()
    for v in form.variables:
        for at, name in enumerate(_indexed(v.name(), v.shape), start=form.var_id_to_col[v.id]):
            lower, upper = lowers[at], uppers[at]
            if at in binaries:
                lower, upper = max(lower, 0), min(upper, 1)
            whole = at in binaries or at in wholes
            model.variable(at, name, lower, upper, whole, helper=v.id not in theirs)


def _indexed(name: str, shape: tuple[int, ...]) -> list[str]:
    """A name for each entry, the first index running fastest."""
    places = itertools.product(*map(range, reversed(shape)))
    return [f"{name}[{','.join(map(str, at[::-1]))}]" if at else name for at in places]
