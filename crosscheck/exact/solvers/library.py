"""What a library's solver says, as evidence."""

import math

from crosscheck.exact.reading.model import Model
from crosscheck.exact.reading.solved import SolverResult
from crosscheck.exact.solvers.limits import Limit
from crosscheck.exact.solvers.tolerances import objective_tolerance
from crosscheck.verdicts.evidence import Estimate
from crosscheck.verdicts.tolerances import SOLVER_TOLERANCE
from flowmodel.linear.milp import Vector


def estimate(solved: SolverResult, spread: float) -> Estimate:
    """The solver's result as a maximum."""
    if solved.objective is not None:
        maximum = solved.objective if solved.maximise else -solved.objective
    else:
        maximum = math.inf if solved.status == "unbounded" else -math.inf
    return Estimate(solved.by, solved.status, maximum, solved.exact, spread=spread)


def measured_tolerance(
    solved: SolverResult, model: Model, ours: Vector | None, limit: Limit
) -> float:
    """What its tolerances can gain, near its own solution or near ours."""
    theirs = [0.0] * len(model.linear.columns)
    for key, at in model.places.items():
        theirs[at] = solved.values.get(key, 0.0)
    solutions = filter(None, (theirs if solved.values else None, ours))
    gains = (objective_tolerance(model, each, SOLVER_TOLERANCE, limit) for each in solutions)
    return max(gains, default=0.0)
