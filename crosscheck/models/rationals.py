"""From a model's floats to the exact numbers that its author meant."""

import math
import numbers
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from flowmodel.linear.program import Column, Linear, Number, Row, Terms

_MOST_DENOMINATOR, _MOST_DIGITS, _ULPS = 1000, 10, 4


class MalformedError(Exception):
    """What the function returned is no model."""


class UndecidableError(Exception):
    """It is a model, but of a kind on which we can give no verdict."""


class Rationals:
    """Reads numbers, and remembers the first that was ``rounded`` before it reached us.

    0.1 and 1/3 stand for those fractions. Of the square root of 2 we cannot know what was meant,
    so no verdict may rest on it.
    """

    def __init__(self) -> None:
        self.rounded: str | None = None

    def number(self, value: Any, place: str) -> Number:
        if type(value) is int:
            return value
        if isinstance(value, numbers.Integral):
            return int(value)
        if not isinstance(value, numbers.Real | Decimal) or not math.isfinite(value):
            raise MalformedError(f"{place} has {value!r} where a finite number should be")
        if isinstance(value, Fraction | Decimal):
            return simplest(Fraction(value))
        if (value := float(value)).is_integer():
            return int(value)
        simple = Fraction(value).limit_denominator(_MOST_DENOMINATOR)
        if abs(simple - value) <= _ULPS * math.ulp(value):
            return simplest(simple)
        short = f"{value:.{_MOST_DIGITS}g}"
        if abs(float(short) - value) <= _ULPS * math.ulp(value):
            return Fraction(short)
        self.rounded = self.rounded or f"{value!r} in {place}"
        return Fraction(value)

    def bound(self, value: Any, place: str) -> Number:
        return float(value) if value in (-math.inf, math.inf) else self.number(value, place)

    def terms(self, terms: Terms, place: str) -> Terms:
        return {at: self.number(weight, place) for at, weight in terms.items()}

    def total(self, model: Linear) -> Linear:
        """The model in exact numbers, turned so that it maximises the total."""
        columns = [
            Column(name, self.bound(lower, name), self.bound(upper, name), whole)
            for name, lower, upper, whole in model.columns
        ]
        rows = [
            Row(name, self.terms(terms, name), self.bound(lower, name), self.bound(upper, name))
            for name, terms, lower, upper in model.rows
        ]
        sign, objective = 1 if model.maximise else -1, self.terms(model.objective, "the objective")
        turned = {at: sign * weight for at, weight in objective.items()}
        return Linear(columns, rows, turned, sign * self.number(model.offset, "the offset"), True)


def simplest(value: Fraction) -> Number:
    return value.numerator if value.denominator == 1 else value


def nearest_point(model: Linear, floats: Sequence[float]) -> list[Number]:
    """Simple fractions next to a solver's values; whole ones where the model asks for that."""
    return [
        round(value)
        if column.whole or abs(value - round(value)) < 1e-6
        else simplest(Fraction(value).limit_denominator(_MOST_DENOMINATOR))
        for column, value in zip(model.columns, floats, strict=True)
    ]


def spelt(value: Number) -> int | str:
    """An integer as it is, and any other number as exact text."""
    return int(value) if value == int(value) else str(value)
