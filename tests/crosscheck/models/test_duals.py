"""A bound from a solver's duals is tight."""

import time

from crosscheck.models.solvers.duals import multipliers_from
from flowmodel.linear.highs import optimise, to_highs
from flowmodel.linear.milp import Column, Milp, Row


def test_the_bound_is_tight_though_the_duals_are_no_simple_fractions():
    free = [Column(name, -float("inf"), float("inf"), False) for name in "xy"]
    rows = [Row("a", {0: 1009, 1: 7}, -9999, 1016), Row("b", {0: 11, 1: 1013}, -9999, 1024)]
    model = Milp(free, rows, {0: 1, 1: 1}, 0, maximise=True)
    relaxation = optimise(to_highs(model), time.monotonic() + 60, {})
    assert min(model.dual_bound(*each[:2]) for each in multipliers_from(model, relaxation)) == 2
