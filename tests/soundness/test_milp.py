"""The exact checks of a solution and of a dual bound."""

import itertools
from fractions import Fraction
from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st
from plain import milp, row, variable

from flowmodel.linear.milp import LogicalConstraint

HALF, HAIR = Fraction(1, 2), Fraction(1, 10**30)


@pytest.mark.parametrize(
    ("value", "holds"), [(1, 1), (3, 1), (2 + HALF, 1), (1 - HAIR, 0), (3 + HAIR, 0)]
)
def test_bounds_and_rows_have_no_tolerance(value, holds):
    column, limit = variable(1, 3), row([2], 2, 6)
    assert milp([column]).broken_by([value]) is (None if holds else column)
    assert milp([variable()], [limit]).broken_by([value]) is (None if holds else limit)


@pytest.mark.parametrize(("value", "holds"), [(-3, 1), (0, 1), (1, 1), (HALF, 0), (2 + HAIR, 0)])
def test_an_integer_variable_must_be_an_integer(value, holds):
    column = variable(integer=True)
    assert milp([column]).broken_by([value]) is (None if holds else column)


@pytest.mark.parametrize(("value", "holds"), [(0, 1), (5, 1), (3, 0), (9, 0)])
def test_each_clause_needs_one_of_its_rows(value, holds):
    either = LogicalConstraint("l", "or", [[row([1], upper=0), row([1], 5)], [row([1], upper=8)]])
    assert milp([variable()], logical=[either]).broken_by([value]) is (None if holds else either)


def test_a_solution_or_multipliers_of_the_wrong_length_are_refused():
    with pytest.raises(ValueError, match="shorter"):
        milp([variable(), variable(1, 2)]).broken_by([0])
    with pytest.raises(ValueError, match="shorter"):
        milp([variable()], [row([1], upper=1)]).dual_bound([], 1)


def test_the_objective_and_its_opposite():
    plain = milp([variable()] * 3, objective=(2, 7, -3), offset=5)
    opposite = plain.with_opposite_sense()
    assert plain.value_at([HALF, 0, 4]) == -6
    assert opposite.value_at([HALF, 0, 4]) == 6
    assert opposite.maximise is False
    assert opposite.with_opposite_sense() == plain


@pytest.mark.parametrize(
    ("column", "rows", "cost", "multipliers", "bound"),
    [
        (variable(), [row([2], upper=7)], 1, [3], Fraction(7, 2)),
        (variable(), [row([2], lower=7)], -1, [-3], Fraction(-7, 2)),
        (variable(), [row([6], 0, 7), row([6], 0, 9)], 2, [1, 1], Fraction(8, 3)),
        (variable(), [row([2], upper=7)], 1, [2], inf),
        (variable(), [row([2], upper=7)], 1, [4], inf),
        (variable(1, 4), [row([2], upper=7)], 1, [2], Fraction(11, 3)),
        (variable(1, 4), [row([2], upper=7)], 1, [4], Fraction(13, 3)),
        (variable(1, 4), [row([2], upper=7)], 1, [-3], 4),
        (variable(1, 4), [row([2], lower=7)], 1, [3], 4),
        (variable(1, 4), [], Fraction(1, 6), [], Fraction(2, 3)),
        (variable(integer=True), [row([2], upper=7)], 1, [3], 3),
        (variable(integer=True), [row([2], lower=7)], -1, [-3], -4),
        (variable(integer=True), [row([2], upper=3)], HALF, [Fraction(3, 2)], Fraction(3, 4)),
    ],
)
def test_a_dual_bound(column, rows, cost, multipliers, bound):
    assert milp([column], rows, [cost], HALF).dual_bound(multipliers, 6) == bound + HALF


def test_only_variables_with_a_cost_decide_whether_the_bound_is_rounded_down():
    columns, rows = [variable(integer=True), variable(0, 1)], [row([2], upper=7)]
    assert milp(columns, rows, (1, 0)).dual_bound([1], 2) == 3
    assert milp(columns, rows, (1, 1)).dual_bound([1], 2) == 4 + HALF


SMALL = st.integers(-4, 4)
WEIGHTS = st.tuples(SMALL, SMALL)


@given(WEIGHTS, st.lists(st.tuples(WEIGHTS, SMALL, SMALL), max_size=3), st.booleans())
def test_no_solution_is_above_the_bound_of_any_multipliers(costs, rows, integer):
    limits = [row(weights, side - 3, side + 2) for weights, side, _ in rows]
    model = milp([variable(-1, 2, integer)] * 2, limits, costs, Fraction(1, 3))
    bound = model.dual_bound([multiplier for *_, multiplier in rows], 3)
    for solution in itertools.product([HALF * twice for twice in range(-2, 5)], repeat=2):
        assert model.broken_by(solution) or model.value_at(solution) <= bound


@pytest.mark.parametrize(("value", "chosen"), [(0, 0), (1.4, 0), (1.6, 1), (2, 1), (9, 1)])
def test_a_clause_becomes_its_first_row_that_is_nearest_to_holding(value, chosen):
    clause = [row([1], upper=1), row([1], lower=2), row([1], lower=2, upper=99)]
    first = [row([1], lower=0), row([1], lower=-5, upper=99)]
    either = LogicalConstraint("l", "or", [clause, first, []])
    model = milp([variable()], [row([2])], logical=[either])
    assert model.without_logic([value]) == milp([variable()], [row([2]), clause[chosen], first[0]])
