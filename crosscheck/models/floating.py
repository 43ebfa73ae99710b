"""Let HiGHS find a model's best point, and believe only a point that holds in exact arithmetic."""

import time
from dataclasses import dataclass, replace

from crosscheck.models.rationals import nearest_point
from flowmodel.linear.highs import Result, optimise, to_highs
from flowmodel.linear.program import Linear, Number
from tickets.errors import SolverTimeoutError


@dataclass(frozen=True)
class Found:
    """HiGHS's ``status`` and ``value``, and that of the ``relaxation`` if it is another problem.

    ``point`` is next to HiGHS's own and keeps every constraint exactly, or is None.
    """

    status: str
    value: float
    point: list[Number] | None
    relaxation: float | None


def find_best(model: Linear, seconds: float) -> Found:
    """Raises SolverTimeoutError if HiGHS is not through in time."""
    deadline, lp = time.monotonic() + seconds, to_highs(model)
    result, relaxation = optimise(lp, deadline, {"solve_relaxation": True}), None
    wholes = [at for at, column in enumerate(model.columns) if column.whole]
    if wholes and result.status == "optimal":
        relaxation = result.value
    if wholes and (relaxation is None or any(result.point[at] % 1 for at in wholes)):
        result = optimise(lp, deadline, {})
    if result.status == "timed_out":
        raise SolverTimeoutError(f"HiGHS proved no optimum within {seconds:g} s")
    return Found(result.status, result.value, _exact(model, result, deadline), relaxation)


def _exact(model: Linear, result: Result, deadline: float) -> list[Number] | None:
    if result.status != "optimal":
        return None
    point = nearest_point(model, result.point)
    if not model.broken_by(point):
        return point
    # A binary of 0.000001 lets a big M through. Fix the whole variables, and solve for the rest.
    fixed = [
        column._replace(lower=value, upper=value, whole=False) if column.whole else column
        for column, value in zip(model.columns, point, strict=True)
    ]
    rest = optimise(to_highs(replace(model, columns=fixed)), deadline, {})
    if rest.status != "optimal":
        return None
    point = nearest_point(model, rest.point)
    return None if model.broken_by(point) else point
