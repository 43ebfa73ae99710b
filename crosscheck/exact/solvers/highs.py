"""HiGHS's floats, as an estimate and as exact candidates for the checker."""

import itertools
import math
import time
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from crosscheck.exact.solvers import basis
from crosscheck.exact.solvers.limits import Limit
from crosscheck.exact.solvers.restrictions import integers_at, with_fixed
from crosscheck.exact.solvers.rounding import nearest_solution
from crosscheck.verdicts.evidence import Candidate, Estimate, Multipliers
from flowmodel.linear.highs import HighsResult, optimise, to_highs
from flowmodel.linear.milp import Column, Milp, Vector

# With costs near 10^9 the dual simplex sometimes ends in an error; then the primal one, and so on.
_METHODS: tuple[dict[str, object], ...] = ({}, {"simplex_strategy": 4}, {"solver": "ipm"})

_FINEST: dict[str, object] = {
    "primal_feasibility_tolerance": 1e-10,
    "dual_feasibility_tolerance": 1e-10,
}


class HighsRun(NamedTuple):
    """HiGHS's ``result`` for a MILP, and that for its LP ``relaxation``."""

    result: HighsResult
    relaxation: HighsResult


def solve(milp: Milp, limit: Limit, enough: float = -math.inf) -> HighsRun:
    """Solve to optimality, or until a solution has the value ``enough``, if that is given."""
    result = relaxation = relax(milp, limit)
    integers = [at for at, column in enumerate(milp.columns) if column.integer]
    is_integral = result.status == "optimal" and not any(result.solution[at] % 1 for at in integers)
    if integers and not is_integral and result.status != "timed_out":
        result = run(milp, limit, {"objective_target": enough} if enough > -math.inf else {})
        if result.status == "kObjectiveTarget":
            result = result._replace(status="optimal")
    return HighsRun(result, relaxation)


def relax(milp: Milp, limit: Limit, *, finely: bool = False) -> HighsResult:
    """Solve the LP relaxation. Solved ``finely``, it more often has an exactly optimal basis."""
    for method in (_FINEST, *_METHODS) if finely else _METHODS:
        result = run(milp, limit, {"solve_relaxation": True, **method})
        if not result.has_failed:
            break
    return result


def run(milp: Milp, limit: Limit, options: Mapping[str, object]) -> HighsResult:
    """Call HiGHS. Its branch and bound proves nothing, so the limit may cut that short."""
    is_optional = not options.get("solve_relaxation")
    return limit.run(partial(_attempt, milp, options), is_optional=is_optional)


def _attempt(milp: Milp, options: Mapping[str, object], seconds: float) -> HighsResult:
    return optimise(to_highs(milp), time.monotonic() + seconds, options)


def estimate(result: HighsResult) -> Estimate:
    maximum = {"optimal": result.value, "unbounded": math.inf}.get(result.status, -math.inf)
    return Estimate("HiGHS", result.status, maximum)


def candidates(milp: Milp, floats: Vector, limit: Limit) -> Iterator[Candidate]:
    """The fractions next to a solver's floats, and then a repair in case those are infeasible."""
    yield Candidate(rounded := nearest_solution(milp, floats))
    # A binary of 0.000001 lets a big M through. Fix the integers, and solve for the rest.
    rest = with_fixed(milp, integers_at(milp, rounded))
    if (result := relax(rest, limit)).status == "optimal":
        yield Candidate(nearest_solution(milp, result.solution))
        yield from basis.vertex(rest, result.basis, limit)


def feasible_near(milp: Milp, floats: Vector, limit: Limit) -> list[Candidate]:
    """Give the first of the `candidates` that is exactly feasible, if one is."""
    feasible = (each for each in candidates(milp, floats, limit) if not milp.broken_by(each.values))
    return list(itertools.islice(feasible, 1))


def best_solution(milp: Milp, limit: Limit, enough: float = -math.inf) -> Vector | None:
    """HiGHS's solution in exact numbers, or None unless that is exactly feasible."""
    result = solve(milp, limit, enough).result
    found = feasible_near(milp, result.solution, limit) if result.status == "optimal" else []
    return found[0].values if found else None


def farkas_multipliers(milp: Milp, limit: Limit) -> Iterator[Multipliers]:
    """The duals of the LP that minimises the violation of the rows."""
    yield Multipliers([0] * len(milp.rows), 1, farkas=True)  # enough for bounds that cross
    columns, rows, costs = [c._replace(integer=False) for c in milp.columns], [], {}
    for row in milp.rows:
        at = len(columns)
        columns += [Column("", 0, math.inf, False)] * 2
        rows.append(row._replace(terms={**row.terms, at: 1, at + 1: -1}))
        costs[at] = costs[at + 1] = -1
    elastic = replace(milp, columns=columns, rows=rows, objective=costs, offset=0)
    if (relaxation := relax(elastic, limit)).status == "optimal":
        for each in basis.multipliers_from(elastic, relaxation, limit):
            yield each._replace(farkas=True)
