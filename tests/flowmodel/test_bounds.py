"""A bound from any multipliers is true, and one from a solver's duals is tight."""

import itertools
import time
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from crosscheck.models.solvers.duals import multipliers_from
from flowmodel.linear.highs import optimise, to_highs
from flowmodel.linear.program import Column, LinearProgram, Row

SMALL = st.integers(-4, 4)
TERMS = st.fixed_dictionaries(dict.fromkeys(range(3), SMALL))


@given(TERMS, st.lists(st.tuples(TERMS, SMALL, SMALL), max_size=3), st.booleans())
def test_no_point_is_above_the_bound(objective, rows, integer):
    columns = [Column("x", -1, 2, integer)] * 3
    limits = [Row("r", terms, side - 3, side + 2) for terms, side, _ in rows]
    model = LinearProgram(columns, limits, objective, Fraction(1, 3), maximise=True)
    bound = model.dual_bound([multiplier for *_, multiplier in rows], 3)
    values = range(-1, 3) if integer else [Fraction(half, 2) for half in range(-2, 5)]
    for point in itertools.product(values, repeat=3):
        assert model.broken_by(point) or model.value_at(point) <= bound


def test_the_bound_is_tight_though_the_duals_are_no_simple_fractions():
    free = [Column(name, -float("inf"), float("inf"), False) for name in "xy"]
    rows = [Row("a", {0: 1009, 1: 7}, -9999, 1016), Row("b", {0: 11, 1: 1013}, -9999, 1024)]
    model = LinearProgram(free, rows, {0: 1, 1: 1}, 0, maximise=True)
    relaxation = optimise(to_highs(model), time.monotonic() + 60, {})
    assert min(model.dual_bound(*each[:2]) for each in multipliers_from(model, relaxation)) == 2
