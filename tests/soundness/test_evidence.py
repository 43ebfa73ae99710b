"""Evidence counts only once it has passed its check."""

from fractions import Fraction
from math import inf

import numpy as np
import pytest
from plain import given, milp, row, variable

from crosscheck.verdicts.evidence import Candidate, Multipliers, Ray, Unsatisfiable
from flowmodel.linear.milp import LogicalConstraint

AT_MOST_7 = milp([variable(0, 9)], [row([1], upper=7)], offset=1)


def test_with_no_evidence_nothing_is_known():
    bounds = given(AT_MOST_7)
    assert bounds.solution is None
    assert bounds.ray is None
    assert bounds.lower == -inf
    assert bounds.upper == inf
    assert not bounds.excludes(10**30)


def test_the_best_feasible_candidate_is_kept():
    first = [5]
    bounds = given(AT_MOST_7, *map(Candidate, ([2], first, [8], [5], [3])))
    assert bounds.solution is first
    assert bounds.lower == 6


def test_a_repaired_solution_is_checked_like_any_other():
    assert given(AT_MOST_7, Candidate([8]), Candidate([7 + Fraction(1, 10**9)])).solution is None


@pytest.mark.parametrize("number", [1.0, np.int64(1)])
@pytest.mark.parametrize("kind", [Candidate, Ray, lambda values: Multipliers(values, 1)])
def test_numbers_whose_arithmetic_is_inexact_are_ignored(kind, number):
    model = milp([variable(0)], [row([1], lower=0)])
    for each in (model, AT_MOST_7):
        assert vars(given(each, Candidate([0]), kind([number]))) == vars(
            given(each, Candidate([0]))
        )


@pytest.mark.parametrize(
    "evidence",
    [
        *(Multipliers([], denominator) for denominator in (-1, 0, 1.0, Fraction(1, 2))),
        *(Multipliers([1], 1), Candidate([]), Candidate([1, 1]), Ray([])),
    ],
)
def test_malformed_evidence_is_ignored(evidence):
    model = milp([variable(0, 5)])
    assert vars(given(model, Candidate([0]), evidence)) == vars(given(model, Candidate([0])))
    assert given(model, Multipliers([], 1)).upper == 5


def test_z3_is_believed_for_the_goal_that_it_was_given():
    assert Unsatisfiable.of((">", 5)) == Unsatisfiable(5, or_equal=False)
    assert Unsatisfiable.of((">=", 5)) == Unsatisfiable(5, or_equal=True)
    assert Unsatisfiable.of(None) == Unsatisfiable(-inf, or_equal=True)


def test_the_least_dual_bound_is_kept():
    bounds = given(AT_MOST_7, Multipliers([0], 1), Multipliers([2], 2), Multipliers([2], 1))
    assert bounds.upper == 8
    assert not bounds.excludes(8)
    assert bounds.excludes(8 + Fraction(1, 10**9))


def test_unsatisfiable_excludes_just_what_was_asked():
    above = given(AT_MOST_7, Unsatisfiable(8, or_equal=False), Unsatisfiable(9, or_equal=False))
    assert above.upper == 8
    assert not above.excludes(8)
    reached = given(AT_MOST_7, Unsatisfiable(8, or_equal=True), Unsatisfiable(9, or_equal=True))
    assert reached.excludes(8)
    assert not reached.excludes(8 - Fraction(1, 10**9))


@pytest.mark.parametrize(
    ("column", "limit", "multiplier", "is_infeasible"),
    [
        (variable(0, 9), row([1], upper=-1), 1, True),
        (variable(0, 9), row([1], upper=Fraction(-1, 9)), 1, True),
        (variable(0, 9), row([1], upper=-1), 0, False),
        (variable(0, 9), row([1], upper=0), 1, False),
        (variable(2, 1), row([1]), 0, True),
        (variable(0, 9), row([1], 2, 1), 0, True),
        (variable(1, 1), row([1], 1, 1), 0, False),
    ],
)
@pytest.mark.parametrize("offset", [-50, 50])
def test_farkas_multipliers(column, limit, multiplier, is_infeasible, offset):
    model = milp([column], [limit], [offset], offset)
    bounds = given(model, Multipliers([multiplier], 1, farkas=True))
    assert bounds.upper == (-inf if is_infeasible else inf)


OPEN = milp(
    [variable(2, inf, integer=True), variable(-inf, 5), variable(-9, 9)],
    [row([1, 1, 0], lower=3), row([-1, -2, 0], upper=9)],
    objective=(1, 3, 1),
    offset=-9,
)


@pytest.mark.parametrize(
    ("direction", "is_ray"),
    [
        ([1, 0, 0], True),
        ([Fraction(1, 2), 0, 0], True),
        ([4, -1, 0], True),
        ([3, -1, 0], False),
        ([0, 0, 0], False),
        ([9, 1, 0], False),
        ([9, 0, 1], False),
        ([9, 0, -1], False),
    ],
)
def test_a_ray_gains_and_meets_no_bound(direction, is_ray):
    assert given(OPEN, Candidate([3, 0, 0]), Ray(direction)).ray == (direction if is_ray else None)


@pytest.mark.parametrize("limit", [row([1], upper=50), row([-1], lower=-50)])
def test_a_ray_meets_no_row(limit):
    assert given(milp([variable()], [limit]), Candidate([0]), Ray([1])).ray is None


def test_a_ray_needs_a_solution_and_no_logical_constraint():
    capped = LogicalConstraint("l", "or", [[row([1], upper=50)]])
    assert given(OPEN, Ray([1, 0, 0])).ray is None
    assert given(milp([variable()], logical=[capped]), Candidate([0]), Ray([1])).ray is None
