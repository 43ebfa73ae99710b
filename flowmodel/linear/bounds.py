"""An upper bound on a linear program's maximum, in exact arithmetic.

Any multipliers of the rows give a true bound, once what they leave of the objective is charged
to the columns' bounds. So a solver's duals are only a hint: poor ones make it loose, never false.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from flowmodel.linear.highs import Result
from flowmodel.linear.program import LinearProgram, Number

_DENOMINATORS = (2, 840)
_MOST_STEPS = 300_000  # of elimination, which is about a second

Equation = tuple[dict[int, Fraction], Fraction]
"""A weight for each of some rows' multipliers, and what they must add up to."""


def upper_bound(model: LinearProgram, relaxation: Result, enough: Number) -> Number:
    """The least bound that the duals lead to, or the first that is ``enough``. May be infinite."""
    best = math.inf
    for multipliers, scale in _candidates(model, relaxation):
        best = min(best, bound_from(model, multipliers, scale))
        if best <= enough:
            break
    return best


def bound_from(model: LinearProgram, multipliers: Sequence[Number], scale: int = 1) -> Number:
    """The bound that ``multipliers / scale`` prove. Whole multipliers keep the sums quick."""
    left = defaultdict(int, {at: scale * cost for at, cost in model.objective.items()})
    total = 0
    for row, multiplier in zip(model.rows, multipliers, strict=True):
        side = row.upper if multiplier > 0 else row.lower
        if multiplier and math.isfinite(side):
            total += multiplier * side
            for at, weight in row.terms.items():
                left[at] -= multiplier * weight
    for at, cost in left.items():
        side = model.columns[at].upper if cost > 0 else model.columns[at].lower
        if cost and math.isinf(side):
            return math.inf
        total += cost and cost * side
    bound = Fraction(total, scale)
    costs = model.objective.items()
    is_integer = all(model.columns[at].integer and cost % 1 == 0 for at, cost in costs if cost)
    return model.offset + (math.floor(bound) if is_integer else bound)


def _candidates(model: LinearProgram, relaxation: Result) -> Iterator[tuple[Sequence[Number], int]]:
    for scale in _DENOMINATORS:
        yield [round(scale * dual) for dual in relaxation.duals], scale
    if exact := _duals_of_the_basis(model, relaxation):
        yield exact, 1


def _duals_of_the_basis(model: LinearProgram, relaxation: Result) -> list[Fraction] | None:
    """The multipliers that leave nothing on the columns on which the solver left nothing."""
    basic = [at for at, cost in enumerate(relaxation.reduced_costs) if cost == 0]
    weights: dict[int, dict[int, Fraction]] = {at: {} for at in basic}
    for place, (row, dual) in enumerate(zip(model.rows, relaxation.duals, strict=True)):
        for at in row.terms.keys() & weights.keys() if dual else ():
            weights[at][place] = Fraction(row.terms[at])
    equations = [(weights[at], Fraction(model.objective.get(at, 0))) for at in basic]
    pivots = _eliminated(sorted(equations, key=lambda equation: len(equation[0])))
    if pivots is None:
        return None
    duals = [Fraction(dual) for dual in relaxation.duals]
    for place, (others, total) in reversed(pivots.items()):
        duals[place] = total - sum(weight * duals[other] for other, weight in others.items())
    return duals


def _eliminated(equations: list[Equation]) -> dict[int, Equation] | None:
    """For each pivot, an equation in which it has weight 1 and no earlier pivot occurs."""
    pivots: dict[int, Equation] = {}
    steps = 0
    for weights, total in equations:
        while known := [place for place in weights if place in pivots]:
            factor, (others, theirs) = weights.pop(known[0]), pivots[known[0]]
            total -= factor * theirs
            for place, weight in others.items():
                weights[place] = weights.get(place, 0) - factor * weight
            if (steps := steps + 1 + len(others)) > _MOST_STEPS:
                return None
        if weights := {place: weight for place, weight in weights.items() if weight}:
            pivot, factor = weights.popitem()
            pivots[pivot] = {place: w / factor for place, w in weights.items()}, total / factor
    return pivots
