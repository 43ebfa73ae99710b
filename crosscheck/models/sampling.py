"""Optimal solutions that a solver could return: for any values of the integers, a vertex."""

import math
from collections.abc import Iterator
from dataclasses import replace

from crosscheck.cases.generator import RandomGenerator
from crosscheck.exact.reading.model import Model
from crosscheck.exact.reading.values import default_value
from crosscheck.exact.solvers import flow, highs, smt
from crosscheck.exact.solvers.limits import Limit
from crosscheck.exact.solvers.restrictions import integers_at, with_fixed
from crosscheck.verdicts.decision import Target
from crosscheck.verdicts.evidence import Candidate
from crosscheck.verdicts.search import EvidenceSearch
from flowmodel.linear.milp import LogicalConstraint, Milp, Number, Row, Vector

# More draws for each tiny case. They cost more where the solver must branch.
_DRAWS, _DRAWS_IF_BRANCHING = 4, 2
_STEPS = 1000  # of a random cost
_PERTURBATION = 0.4  # of the total, by all the random costs together


def optimal_solutions(
    model: Model, search: EvidenceSearch, target: Target, limit: Limit, rng: RandomGenerator
) -> Iterator[Candidate]:
    """Yield the solution that the result rests on, and on a tiny case some other optima."""
    linear, known = model.linear, search.bounds.solution
    assert known is not None
    unused = _unused(linear) if not model.network else {}
    draws = _DRAWS_IF_BRANCHING if search.gap or linear.logical else _DRAWS
    seen: list[Vector] = []
    for draw in range(1 + draws * target.is_tiny):
        if draw:
            solution = _another(model, known, target.goal, limit, rng)
        else:
            solution = known if search.is_vertex else _vertex(linear, known, limit, rng)
        if solution is not None and unused:
            solution = [unused.get(at, value) for at, value in enumerate(solution)]
        if solution is not None and solution not in seen:
            seen.append(solution)
            yield Candidate(solution)


def _unused(milp: Milp) -> dict[int, Number]:
    """The variables in no constraint and not in the objective, at the values that solvers give."""
    sums = [milp.objective, *(row.terms for row in smt.all_rows(milp))]
    used = {at for terms in sums for at in terms}
    columns = ((at, c) for at, c in enumerate(milp.columns) if at not in used)
    values = ((at, c, default_value(c.lower, c.upper)) for at, c in columns)
    return {at: value for at, column, value in values if not (column.integer and value % 1)}


def _another(
    model: Model, known: Vector, goal: int, limit: Limit, rng: RandomGenerator
) -> Vector | None:
    linear = model.linear
    if model.network:
        scale = _STEPS * (1 + math.ceil(sum(known))) * len(known)
        costs = {at: scale * c - rng.between(0, _STEPS) for at, c in linear.objective.items()}
        best = flow.best_flow(replace(linear, objective=costs))
        return best.values if best else None
    if not linear.logical:
        return highs.best_solution(_perturbed(linear, known, rng), limit, goal - _PERTURBATION)
    if not (integers := list(integers_at(linear, known))):
        return _vertex(linear, known, limit, rng)
    some = [rng.pick(integers) for _ in range(3)]
    changes = [Row("", {at: 1}, known[at] + 1, math.inf) for at in some]
    changes += [Row("", {at: 1}, -math.inf, known[at] - 1) for at in some]
    changed = replace(linear, logical=[*linear.logical, LogicalConstraint("", "", [changes])])
    found = smt.ask(changed, (">=", goal))
    return _vertex(linear, found.values, limit, rng) if isinstance(found, Candidate) else None


def _vertex(milp: Milp, solution: Vector, limit: Limit, rng: RandomGenerator) -> Vector | None:
    """Z3's solution may lie inside a face, so the simplex method sets its continuous variables."""
    if len(integers := integers_at(milp, solution)) == len(solution):
        return solution
    rest = with_fixed(milp.without_logic(solution), integers)
    return highs.best_solution(_perturbed(rest, solution, rng), limit)


def _perturbed(milp: Milp, known: Vector, rng: RandomGenerator) -> Milp:
    """Add small random costs that only break ties.

    Each pushes its variable towards a bound, so the MILP stays bounded.
    """
    costs, constant = dict(milp.objective), milp.offset
    for at, column in enumerate(milp.columns):
        down, up = math.isfinite(column.lower), math.isfinite(column.upper)
        step = _PERTURBATION / (_STEPS * len(known) * (1 + abs(float(known[at]))))
        change = step * rng.between(-_STEPS * down, _STEPS * up)
        costs[at] = costs.get(at, 0) + change
        constant -= change * known[at]
    return replace(milp, objective=costs, offset=constant)
