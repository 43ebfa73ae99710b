"""From a model's floats to the exact numbers that its author meant."""

import math
import numbers
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from flowmodel.linear.program import Column, Linear, Number, Row, Rule, Terms

_MOST_DENOMINATOR, _MOST_DIGITS, _ULPS = 1000, 10, 4


class MalformedError(Exception):
    """What the function returned is no model."""


class UndecidableError(Exception):
    """It is a model, but one on which we can give no verdict. ``remedy`` would get one."""

    def __init__(self, cause: str, remedy: str = "") -> None:
        super().__init__(cause)
        self.remedy = remedy or "write that part with the constraints of docs/your-model.md"


class Rationals:
    """Reads numbers, and remembers those that were rounded before they reached us.

    0.1 and 1/3 stand for those fractions. Of the square root of 2, or of a file's ``3.91509e+06``,
    we cannot know what was meant. ``errors`` says how far off each such size may be, and
    ``rounded`` names the worst. ``printed`` is the same for the sizes that a file has cut short.
    """

    def __init__(self, printed: Mapping[float, float] | None = None) -> None:
        self.errors: dict[Number, Fraction] = {}
        self.rounded = ""
        self._printed, self._worst = printed or {}, 0.0

    def number(self, value: Any, place: str) -> Number:
        if type(value) is int:
            return value
        if type(value) is not float:
            if isinstance(value, numbers.Integral):
                return int(value)
            if isinstance(value, Fraction) or (isinstance(value, Decimal) and value.is_finite()):
                return simplest(Fraction(value))
        if not isinstance(value, float | numbers.Real) or not math.isfinite(value):
            raise MalformedError(f"{place} has {value!r} where a finite number should be")
        if error := self._printed.get(abs(value := float(value))):
            return self._nearest(value, error, place)
        if value.is_integer():
            return int(value)
        error, short = _ULPS * math.ulp(value), f"{value:.{_MOST_DIGITS}g}"
        simple = Fraction(value).limit_denominator(_MOST_DENOMINATOR)
        if abs(simple - value) <= error:
            return simplest(simple)
        if abs(float(short) - value) <= error:
            return Fraction(short)
        return self._inexact(value, error, place)

    def bound(self, value: Any, place: str) -> Number:
        return float(value) if value in (-math.inf, math.inf) else self.number(value, place)

    def terms(self, terms: Terms, place: str) -> Terms:
        return {at: self.number(weight, place) for at, weight in terms.items()}

    def maximising(self, model: Linear) -> Linear:
        """The model in exact numbers, with its objective negated if it minimises."""
        columns = [
            Column(name, self.bound(lower, name), self.bound(upper, name), whole, helper)
            for name, lower, upper, whole, helper in model.columns
        ]
        rows = [self._row(row, row.name) for row in model.rows]
        rules = [
            Rule(name, kind, [[self._row(row, name) for row in clause] for clause in clauses])
            for name, kind, clauses in model.rules
        ]
        objective = self.terms(model.objective, "the objective")
        offset = self.number(model.offset, "the objective's constant")
        exact = Linear(columns, rows, objective, offset, model.maximise, rules)
        return exact if exact.maximise else exact.turned()

    def _row(self, row: Row, place: str) -> Row:
        lower, upper = self.bound(row.lower, place), self.bound(row.upper, place)
        return Row(row.name, self.terms(row.terms, place), lower, upper)

    def _nearest(self, value: float, error: float, place: str) -> Number:
        """0.333333 is a third. Only one number in a thousand is that near a fraction by chance."""
        if most := min(int(math.sqrt(1e-3 / error)), _MOST_DENOMINATOR):
            simple = Fraction(value).limit_denominator(most)
            if abs(simple - value) <= error:
                return simplest(simple)
        return self._inexact(value, error, place)

    def _inexact(self, value: float, error: float, place: str) -> Number:
        if error > self._worst:
            self._worst, self.rounded = error, f"{repr(value).removesuffix('.0')} in {place}"
        exact = simplest(Fraction(value))
        self.errors[abs(exact)] = Fraction(error)
        return exact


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
