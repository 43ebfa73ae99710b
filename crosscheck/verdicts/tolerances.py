"""Every tolerance and threshold on which a verdict depends, each with its reason."""

from fractions import Fraction

SOLVER_TOLERANCE = 1e-5
"""Gurobi and CPLEX take a number this near an integer for it, and no usual solver is looser."""

HIGHS_TOLERANCE = 1e-6
"""HiGHS and CBC take a number this near an integer for it, so a total can be off by this share."""

DEFAULT_GAP = 1e-4
"""By default, HiGHS, Gurobi and CPLEX stop once they are within this share of the optimum."""

SIX_DIGITS = 5e-6
"""A total that was printed with six significant digits is off by at most this share of itself."""

ABSOLUTE_ROUNDING = 1e-6
"""Solvers report even a total of 0 with an error of up to this size."""

RELATIVE_ROUNDING = 1e-14
"""A sum in floats is off by this share of its terms, which allows for some fifty roundings."""

SAME_INTEGER = 0.25
"""A float this near the optimum is three times as far from any other integer, so it means that."""

SAME_MAXIMUM = 0.05
"""A model's maximum may be a fraction, so two solvers must be this near to confirm each other."""

HALF_A_UNIT = Fraction(1, 2)
"""From this distance on, a value may round to another total than the optimum."""

WHOLE_UNIT = 1
"""A solver that its tolerance can mislead by this much may have made another discrete choice."""

MODEST_SPREAD = 10_000
"""If a model's numbers and 1 lie within this factor of each other, a solver's tolerance is worth a
tenth of a unit at most. A wider spread, as from a big M, can make it miss by any amount."""

LARGE_COEFFICIENT = 1e4
"""A coefficient of this size turns a solver's tolerance into a visible error, as a big M does."""

INVISIBLE_SHARE = Fraction(1, 10**11)
"""A number that is off by this share has its twelve digits, and no solver sees the difference."""

VARIABLE_REACH = 4
"""We take no variable of a right model to exceed the sum of the played tickets by more than this
factor, which bounds what a rounded coefficient can cost."""


NARROW_RANGE = 1000
"""An integer variable with a range below this is a choice and not an amount, so it cannot absorb
a rounding error."""

ROUNDING_MARGIN = 2
"""What rounding can gain is only estimated near one solution, so we allow twice as much."""


MOST_WORST_CASES = 24
"""Each worst case of a rounded model costs a call of Z3, so with more the fault stays unproved."""

GAP_MARGIN = 100
"""An LP's value is less accurate than a sum, so a gap counts from this many rounding errors."""

LP_ACCURACY = 1e-9
"""An LP's value is off by at most this share, so beyond that its duals cannot prove the goal."""

CASES_FOR_A_MISS = 10
"""A right model misses within a tolerance now and then, and one that rounds its input does so
often. So one case in ten may be unconfirmed."""

HANG_TICKETS = 16
"""A program that has to be stopped on so few tickets hangs. Either way, it is at fault."""


FLOAT_ULPS = 4
"""After a few operations, a float is so many units in its last place from what was meant."""

MOST_DENOMINATOR = 1000
"""A fraction with a larger denominator is not a simple one."""

TYPED_DIGITS = 10
"""A float with at most so many significant digits was typed as that decimal."""

CHANCE_TO_TRUST = 1e-6
"""A float stands for a simple fraction if it would be so near to one only with this chance."""

CHANCE_TO_TRY = 1e-3
"""With this chance the fraction is our best guess, and the float counts as rounded."""

TINY_TICKETS = 12
"""A tiny case is one on which Z3 can decide even a weak model."""

SMALL_VALUE = 1000
"""With values up to this, no solver's tolerance should change a tiny case's total by a unit."""


def rounding_error(scale: int) -> float:
    """How far off a sum can be merely for being added up in floats, if it is below ``scale``."""
    return ABSOLUTE_ROUNDING + RELATIVE_ROUNDING * scale
