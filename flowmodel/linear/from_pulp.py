"""Our own PuLP problem as plain data."""

import math
from typing import Any

from flowmodel.linear.milp import Coefficients, Column, Milp, Number, Row


def from_pulp(problem: Any) -> Milp:
    """A problem of PuLP 3 or 4, with a name for each variable and constraint."""
    columns = [
        Column(v.name, *_bounds(v.lowBound, v.upBound), integer=v.cat != "Continuous")
        for v in problem.variables()
    ]
    places = {column.name: at for at, column in enumerate(columns)}

    def terms(expression: Any) -> Coefficients:
        return {places[variable.name]: weight for variable, weight in expression.items() if weight}

    rows = [Row(c.name, terms(c), *_bounds(c.getLb(), c.getUb())) for c in problem.constraints()]
    goal = problem.objective
    if goal is None:
        return Milp(columns, rows, {}, 0, maximise=problem.sense < 0)
    return Milp(columns, rows, terms(goal), goal.constant, maximise=problem.sense < 0)


def _bounds(lower: Number | None, upper: Number | None) -> tuple[Number, Number]:
    return -math.inf if lower is None else lower, math.inf if upper is None else upper
