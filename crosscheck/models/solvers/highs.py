"""HiGHS's floats, as an estimate and as exact candidates for the checker."""

import math
import time
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from crosscheck.models.solvers.duals import multipliers_from
from crosscheck.models.solvers.restrictions import integers_at, with_fixed
from crosscheck.models.solvers.rounding import nearest_solution
from crosscheck.processes.clock import by_processor_time
from crosscheck.verdicts.evidence import Candidate, Estimate, Multipliers
from flowmodel.linear.highs import HighsResult, optimise, to_highs
from flowmodel.linear.milp import Column, Milp, Vector

# With costs near 10^9 the dual simplex sometimes ends in an error; then the primal one, and so on.
_METHODS: tuple[dict[str, object], ...] = ({}, {"simplex_strategy": 4}, {"solver": "ipm"})


class HighsRun(NamedTuple):
    """HiGHS's ``result`` for a MILP, and that for its LP ``relaxation``."""

    result: HighsResult
    relaxation: HighsResult


def solve(milp: Milp, seconds: float, enough: float = -math.inf) -> HighsRun:
    """Solve to optimality, or until a solution has the value ``enough``, if that is given."""
    lp = to_highs(milp)
    for method in _METHODS:
        result = relaxation = run(lp, seconds, {"solve_relaxation": True, **method})
        if not result.has_failed:
            break
    integers = [at for at, column in enumerate(milp.columns) if column.integer]
    is_integral = result.status == "optimal" and not any(result.solution[at] % 1 for at in integers)
    if integers and not is_integral and result.status != "timed_out":
        result = run(lp, seconds, {"objective_target": enough} if enough > -math.inf else {})
        if result.status == "kObjectiveTarget":
            result = result._replace(status="optimal")
    return HighsRun(result, relaxation)


def run(lp: Any, seconds: float, options: Mapping[str, object]) -> HighsResult:
    return by_processor_time(lambda limit: optimise(lp, time.monotonic() + limit, options), seconds)


def estimate(result: HighsResult) -> Estimate:
    maximum = {"optimal": result.value, "unbounded": math.inf}.get(result.status, -math.inf)
    return Estimate("HiGHS", result.status, maximum)


def candidates(milp: Milp, floats: Vector, seconds: float) -> Iterator[Candidate]:
    """The fractions next to a solver's floats, and then a repair in case those are infeasible."""
    yield Candidate(rounded := nearest_solution(milp, floats))
    # A binary of 0.000001 lets a big M through. Fix the integers, and solve for the rest.
    rest = run(to_highs(with_fixed(milp, integers_at(milp, rounded))), seconds, {})
    if rest.status == "optimal":
        yield Candidate(nearest_solution(milp, rest.solution))


def best_solution(milp: Milp, seconds: float, enough: float = -math.inf) -> Vector | None:
    """HiGHS's solution in exact numbers, or None unless that is exactly feasible."""
    result = solve(milp, seconds, enough).result
    found = candidates(milp, result.solution, seconds) if result.status == "optimal" else ()
    return next((each.values for each in found if not milp.broken_by(each.values)), None)


def farkas_multipliers(milp: Milp, seconds: float) -> Iterator[Multipliers]:
    """The duals of the LP that minimises the violation of the rows."""
    yield Multipliers([0] * len(milp.rows), 1, farkas=True)  # enough for bounds that cross
    columns, rows, costs = [c._replace(integer=False) for c in milp.columns], [], {}
    for row in milp.rows:
        at = len(columns)
        columns += [Column("", 0, math.inf, False)] * 2
        rows.append(row._replace(terms={**row.terms, at: 1, at + 1: -1}))
        costs[at] = costs[at + 1] = -1
    elastic = replace(milp, columns=columns, rows=rows, objective=costs, offset=0)
    if (relaxation := solve(elastic, seconds).relaxation).status == "optimal":
        yield from (each._replace(farkas=True) for each in multipliers_from(elastic, relaxation))
