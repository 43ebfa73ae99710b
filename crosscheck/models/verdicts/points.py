"""Optimal points that a solver could return: whole where they must be, and otherwise vertices."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import replace

from crosscheck.cases.generator import RandomGenerator
from crosscheck.models.reading.model import Model
from crosscheck.models.verdicts.by_flow import best_flow
from crosscheck.models.verdicts.by_highs import find_best
from crosscheck.models.verdicts.by_z3 import ask
from crosscheck.models.verdicts.parts import integers_at, with_fixed, without_logic
from crosscheck.models.verdicts.rounding import is_fine
from crosscheck.models.verdicts.target import Target, Verdict
from flowmodel.linear.program import LinearProgram, LogicalConstraint, Number, Row
from tickets.errors import SolverTimeoutError

Point = list[Number]

# More draws for each tiny case. They are dear where the solver must branch.
_DRAWS, _DEAR_DRAWS = 4, 2
_STEPS = 1000  # of a random cost
_NUDGE = 0.4  # of the total, by all the random costs together


def optimal_points(
    model: Model, verdict: Verdict, target: Target, rng: RandomGenerator
) -> Iterator[Point]:
    """The one that the verdict rests on, and on a tiny case some others. No two are the same."""
    linear, first = model.linear, verdict.point
    if first is None or not (is_fine(model) or target.plain):  # lost digits make false ties
        return
    least = min(linear.value_at(first), target.goal - (target.noise if model.errors else 0))
    draws = (_DEAR_DRAWS if verdict.gap or linear.logical else _DRAWS) if target.tiny else 0
    seen: list[Point] = []
    for draw in range(1 + draws):
        with contextlib.suppress(SolverTimeoutError):
            if draw:
                point = _another(model, first, target, rng)
            else:
                point = _vertex(linear, first, target, rng) if verdict.by_z3 else first
            if point is not None and point not in seen and linear.value_at(point) >= least:
                seen.append(point)
                yield point


def _another(model: Model, known: Point, target: Target, rng: RandomGenerator) -> Point | None:
    linear = model.linear
    if model.network:
        scale = _STEPS * (1 + math.ceil(sum(known))) * len(known)
        costs = {at: scale * c - rng.between(0, _STEPS) for at, c in linear.objective.items()}
        return best_flow(replace(linear, objective=costs))
    if not linear.logical:
        nudged, enough = _nudged(linear, known, rng), target.goal - _NUDGE
        return find_best(nudged, target.seconds, enough=enough).point
    integers = list(integers_at(linear, known))
    some = [rng.pick(integers) for _ in range(3 if integers else 0)]
    changes = [Row("", {at: 1}, known[at] + 1, math.inf) for at in some]
    changes += [Row("", {at: 1}, -math.inf, known[at] - 1) for at in some]
    changed = replace(linear, logical=[*linear.logical, LogicalConstraint("", "", [changes])])
    found = ask(changed, (">=", target.goal)).point if integers else known
    return found and _vertex(linear, found, target, rng)


def _vertex(
    model: LinearProgram, point: Point, target: Target, rng: RandomGenerator
) -> Point | None:
    """Z3's point may lie inside a face, so the simplex method places its continuous columns."""
    if len(integers := integers_at(model, point)) == len(point):
        return point
    rest = with_fixed(without_logic(model, point), integers)
    return find_best(_nudged(rest, point, rng), target.seconds).point


def _nudged(model: LinearProgram, known: Point, rng: RandomGenerator) -> LinearProgram:
    """With costs that only break ties. Each pushes towards a bound, so none makes it unbounded."""
    costs, constant = dict(model.objective), model.offset
    for at, column in enumerate(model.columns):
        down, up = math.isfinite(column.lower), math.isfinite(column.upper)
        step = _NUDGE / (_STEPS * len(known) * (1 + abs(float(known[at]))))
        nudge = step * rng.between(-_STEPS * down, _STEPS * up)
        costs[at] = costs.get(at, 0) + nudge
        constant -= nudge * known[at]
    return replace(model, objective=costs, offset=constant)
