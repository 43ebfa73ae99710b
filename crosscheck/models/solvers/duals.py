"""Exact multipliers from a solver's duals, for the checker to make a bound of."""

from collections.abc import Iterator
from fractions import Fraction

from crosscheck.verdicts.evidence import Multipliers
from flowmodel.linear.highs import HighsResult
from flowmodel.linear.milp import Milp

_DENOMINATORS = (2, 840)
_MOST_STEPS = 300_000  # of elimination, which is about a second

Equation = tuple[dict[int, Fraction], Fraction]
"""A weight for each of some rows' multipliers, and what they must add up to."""


def multipliers_from(milp: Milp, relaxation: HighsResult) -> Iterator[Multipliers]:
    """The duals rounded to small denominators, and then those of the basis, which cost more."""
    for denominator in _DENOMINATORS:
        yield Multipliers([round(denominator * dual) for dual in relaxation.duals], denominator)
    if exact := _duals_of_the_basis(milp, relaxation):
        yield Multipliers(exact, 1)


def _duals_of_the_basis(milp: Milp, relaxation: HighsResult) -> list[Fraction] | None:
    """Solve exactly for the multipliers that give a reduced cost of 0 wherever the solver has 0."""
    basic = [at for at, cost in enumerate(relaxation.reduced_costs) if cost == 0]
    weights: dict[int, dict[int, Fraction]] = {at: {} for at in basic}
    for place, (row, dual) in enumerate(zip(milp.rows, relaxation.duals, strict=True)):
        for at in row.terms.keys() & weights.keys() if dual else ():
            weights[at][place] = Fraction(row.terms[at])
    equations = [(weights[at], Fraction(milp.objective.get(at, 0))) for at in basic]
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
