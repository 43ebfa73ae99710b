"""Exact numbers next to a solver's floats. They are only proposals, which the checker tests."""

from collections.abc import Sequence
from fractions import Fraction

from crosscheck.verdicts.rationals import simplest
from crosscheck.verdicts.tolerances import HIGHS_TOLERANCE, MOST_DENOMINATOR
from flowmodel.linear.milp import Milp, Number


def nearest_solution(model: Milp, floats: Sequence[float]) -> list[Number]:
    """Simple fractions next to a solver's values; integers for the integer variables."""
    return [
        round(value) if column.integer else nearest(value)
        for column, value in zip(model.columns, floats, strict=True)
    ]


def nearest(value: float) -> Number:
    if abs(value - round(value)) < HIGHS_TOLERANCE:
        return round(value)
    return simplest(Fraction(value).limit_denominator(MOST_DENOMINATOR))
