"""A file's numbers exactly as they are printed, though HiGHS reads them as floats."""

import math
from decimal import Decimal
from fractions import Fraction

from flowmodel.linear.milp import Number

_SURE_DIGITS = 15  # a decimal with so many digits is the shortest one of its float
_LARGE = 1e19  # below the size from which HiGHS takes a number for infinite


class PrintedNumbers:
    """A longer number is given to HiGHS as a float nearby, which stands for it and for no other."""

    def __init__(self) -> None:
        self._exact: dict[float, Number] = {}
        self._substitutes: dict[Number, float] = {}

    def for_highs(self, printed: str) -> str:
        """Give the text that HiGHS is to read in place of this number, which has no sign."""
        if len(printed) <= _SURE_DIGITS or _digits(printed) <= _SURE_DIGITS:
            return printed
        number = parse(printed)
        if number not in self._substitutes:
            substitute = min(float(printed), _LARGE)
            while substitute in self._exact or _is_short(substitute):
                substitute = math.nextafter(substitute, math.inf)
            self._exact[substitute], self._substitutes[number] = number, substitute
        return repr(self._substitutes[number])

    def exact(self, value: float, place: str = "") -> Number:
        """Give the number that was printed where HiGHS has read this float."""
        if value not in self._exact:
            self._exact[value] = -self.exact(-value) if value < 0 else parse(repr(float(value)))
        return self._exact[value]


def parse(printed: str) -> Number:
    numerator, denominator = Decimal(printed).as_integer_ratio()
    return numerator if denominator == 1 else Fraction(numerator, denominator)


def _digits(printed: str) -> int:
    """Count the significant digits. The zeros at the end of an integer are among them."""
    whole, _, decimals = printed.lower().partition("e")[0].partition(".")
    return len((whole + decimals.rstrip("0")).lstrip("0"))


def _is_short(value: float) -> bool:
    return float(f"{value:.{_SURE_DIGITS}g}") == value
