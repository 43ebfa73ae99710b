"""Let HiGHS find a model's best point, and believe only a point that holds in exact arithmetic."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from crosscheck.models.reading.numbers import nearest_point
from crosscheck.models.verdicts.parts import integers_at, with_fixed
from flowmodel.linear.bounds import upper_bound
from flowmodel.linear.highs import Result, optimise, to_highs
from flowmodel.linear.program import Column, LinearProgram, Number, Row
from tickets.errors import SolverTimeoutError

# With costs near 10^9 the dual simplex sometimes ends in an error; then the primal one, and so on.
_METHODS: tuple[dict[str, object], ...] = ({}, {"simplex_strategy": 4}, {"solver": "ipm"})


@dataclass(frozen=True)
class Found:
    """HiGHS's ``status`` and ``value``, and its solve of the LP ``relaxation``.

    ``point`` is next to HiGHS's own ``floats`` and keeps every constraint exactly, or is None.
    """

    status: str
    value: float
    point: list[Number] | None
    relaxation: Result | None
    floats: list[float] | None = None


def find_best(model: LinearProgram, seconds: float, enough: float = -math.inf) -> Found:
    """Or any point that is worth ``enough``, if given. Raises SolverTimeoutError."""
    deadline, lp = time.monotonic() + seconds, to_highs(model)
    for method in _METHODS:
        result = relaxation = optimise(lp, deadline, {"solve_relaxation": True, **method})
        if not result.has_failed:
            break
    integers = [at for at, column in enumerate(model.columns) if column.integer]
    if integers and (result.status != "optimal" or any(result.point[at] % 1 for at in integers)):
        result = optimise(lp, deadline, {"objective_target": enough} if enough > -math.inf else {})
        if result.status == "kObjectiveTarget":
            result = result._replace(status="optimal")
    if result.status == "timed_out":
        raise SolverTimeoutError(f"HiGHS proved no optimum within {seconds:g} s")
    point = _exact(model, result, time.monotonic() + seconds)
    floats = result.point if result.status == "optimal" else None
    return Found(result.status, result.value, point, relaxation, floats)


def bound_of(model: LinearProgram, found: Found, goal: Number) -> Number:
    """An exact upper bound, where the relaxation leaves hope that it is at most the goal."""
    relaxed = found.relaxation
    if not relaxed or relaxed.status != "optimal" or relaxed.value > goal + 1 + 1e-9 * abs(goal):
        return math.inf
    below = found.status == "optimal" and relaxed.value < goal - 0.5
    return upper_bound(model, relaxed, goal - Fraction(1, 4) if below else goal)


def is_empty(model: LinearProgram, seconds: float) -> bool:
    """Whether a bound proves that every point breaks some row, whole or not."""
    if any(c.lower > c.upper for c in model.columns) or any(r.lower > r.upper for r in model.rows):
        return True
    columns, rows, costs = [c._replace(integer=False) for c in model.columns], [], {}
    for row in model.rows:
        at = len(columns)
        columns += [Column("", 0, math.inf, False)] * 2
        rows.append(row._replace(terms={**row.terms, at: 1, at + 1: -1}))
        costs[at] = costs[at + 1] = -1
    elastic = LinearProgram(columns, rows, costs, 0, maximise=True)
    return bool(bound_of(elastic, find_best(elastic, seconds), 0) < 0)


def ray_of(
    model: LinearProgram, any_point: Callable[[LinearProgram], list[Number] | None]
) -> list[Number] | None:
    """If the model has a point, a direction in which the objective grows for ever.

    A rational direction has a whole multiple, so whole variables need no care here.
    """

    def side(bound: Number) -> Number:
        return bound if math.isinf(bound) else 0

    columns = [
        c._replace(lower=side(c.lower), upper=side(c.upper), integer=False) for c in model.columns
    ]
    rows = [row._replace(lower=side(row.lower), upper=side(row.upper)) for row in model.rows]
    rows.append(Row("gain", model.objective, 1, math.inf))
    return (
        None if any_point(model) is None else any_point(LinearProgram(columns, rows, {}, 0, True))
    )


def _exact(model: LinearProgram, result: Result, deadline: float) -> list[Number] | None:
    if result.status != "optimal":
        return None
    point = nearest_point(model, result.point)
    if not model.broken_by(point):
        return point
    # A binary of 0.000001 lets a big M through. Fix the whole variables, and solve for the rest.
    rest = optimise(to_highs(with_fixed(model, integers_at(model, point))), deadline, {})
    if rest.status != "optimal":
        return None
    point = nearest_point(model, rest.point)
    return None if model.broken_by(point) else point
