"""From a model's floats to the exact numbers that its author meant."""

import math
import numbers
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from crosscheck.verdicts.tolerances import (
    CHANCE_TO_TRUST,
    CHANCE_TO_TRY,
    FLOAT_ULPS,
    MOST_DENOMINATOR,
    TYPED_DIGITS,
)
from flowmodel.linear.milp import (
    Milp,
    Number,
)
from tickets.errors import UndecidedError


class Rationals:
    """Reads numbers, and remembers those that were rounded before they reached us.

    0.1 and 1/3 stand for those fractions. Of the square root of 2, or of a file's ``3.91509e+06``,
    we cannot know what was meant, and take a likely fraction or else the shortest decimal.
    ``errors`` says how far off each such size may be, and
    ``rounded`` names the worst. ``printed`` is the same for the sizes that a file has cut short.
    """

    def __init__(self, printed: Mapping[float, float] | None = None) -> None:
        self.errors: dict[Number, Fraction] = {}
        self.rounded = ""
        self._printed, self._worst = printed or {}, 0.0

    def number(self, value: Any, place: str) -> Number:
        if type(value) is int or (type(value) is Fraction and value.denominator > 1):
            return value
        if type(value) is not float:
            if isinstance(value, numbers.Integral):
                return int(value)
            if isinstance(value, Fraction) or (isinstance(value, Decimal) and value.is_finite()):
                return simplest(Fraction(value))
        if type(value) is float and value.is_integer() and not self._printed:
            return int(value)
        if not isinstance(value, float | numbers.Real) or not math.isfinite(value):
            cause = f"The model has {value!r} in {place}, where a finite number should be."
            raise UndecidedError(cause, "Correct that number.")
        if error := self._printed.get(abs(value := float(value))):
            return self._inexact(value, error, place)
        if value.is_integer():
            return int(value)
        error, short = FLOAT_ULPS * math.ulp(value), f"{value:.{TYPED_DIGITS}g}"
        if value % 0.125 == 0 and error < CHANCE_TO_TRY:  # no rounding has touched an eighth
            return Fraction(value)
        if (simple := _fraction_near(value, error, CHANCE_TO_TRUST)) is not None:
            return simplest(simple)
        if abs(float(short) - value) <= error:
            return Fraction(short)
        return self._inexact(value, error, place)

    def maximising(self, model: Milp) -> Milp:
        """Give the model in exact numbers, with its objective negated if it minimises."""
        exact = model.with_numbers(self.number)
        return exact if exact.maximise else exact.with_opposite_sense()

    def _inexact(self, value: float, error: float, place: str) -> Number:
        if error > self._worst:
            self._worst, self.rounded = error, f"{repr(value).removesuffix('.0')} in {place}"
        guess = simplest(_fraction_near(value, error, CHANCE_TO_TRY) or Fraction(repr(value)))
        most = Fraction(error) + abs(guess - Fraction(value))
        self.errors[abs(guess)] = max(most, self.errors.get(abs(guess), most))
        return guess


def _fraction_near(value: float, error: float, chance: float) -> Fraction | None:
    """A simple fraction within ``error`` of the value, unless it may be that near by ``chance``.

    A share of about ``q * q * error`` of all numbers is so near to a fraction with a denominator of
    up to ``q``.
    """
    if most := min(int(math.sqrt(chance / error)), MOST_DENOMINATOR):
        simple = Fraction(value).limit_denominator(most)
        if abs(simple - Fraction(value)) <= error:
            return simple
    return None


def simplest(value: Fraction) -> Number:
    return value.numerator if value.denominator == 1 else value


def int_or_text(value: Number) -> int | str:
    """An integer as it is, and any other number as exact text."""
    return int(value) if value == int(value) else str(value)
