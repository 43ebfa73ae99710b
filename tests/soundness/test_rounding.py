"""Models whose numbers were rounded before they reached us."""

from dataclasses import replace
from fractions import Fraction
from math import inf

import pytest
from plain import LARGE, SMALL, given, milp, row, variable

from crosscheck.verdicts import inexact_coefficients
from crosscheck.verdicts.evidence import Candidate
from crosscheck.verdicts.results import (
    AgreedInFloats,
    Difference,
    Proved,
    Reason,
    Undecided,
    Unfinished,
    WithinTolerance,
    Wrong,
)
from flowmodel.linear.milp import LogicalConstraint

HIGH, LOW = Difference("too_high", 104, [104]), Difference("too_low", 96, [96])
COARSE, FINE = {1000: 5}, {10**11: 1}
QUARTER = Fraction(1, 4)


def at(value):
    return Difference("some kind", value)


def sides(constraints):
    return [(each.lower, each.upper) for each in constraints]


@pytest.mark.parametrize(
    ("corners", "objective_tolerance", "target", "result"),
    [
        ([101, 102], 9, LARGE, Wrong(HIGH)),
        ([101, 100], 2, LARGE, WithinTolerance(HIGH, Reason.ROUNDING)),
        ([101, 100], 1.9, LARGE, Undecided(HIGH, Reason.ROUNDING)),
        ([101, 100], 9, SMALL, Undecided(HIGH, Reason.ROUNDING)),
        ([], 0, LARGE, Undecided(HIGH, Reason.ROUNDING)),
    ],
)
def test_too_loose_stands_only_in_every_worst_case(corners, objective_tolerance, target, result):
    bounds = [given(milp([variable()]), Candidate([value])) for value in corners]
    assert (
        inexact_coefficients.too_loose(Wrong(HIGH), bounds, objective_tolerance, target) == result
    )


@pytest.mark.parametrize(
    ("relaxed", "errors", "result"),
    [
        (Wrong(at(100 - QUARTER)), FINE, Wrong(LOW)),
        (Wrong(at(-inf)), COARSE, Wrong(LOW)),
        (Undecided(at(100 - QUARTER), Reason.FLOATS), FINE, Undecided(LOW, Reason.ROUNDING)),
        (
            WithinTolerance(at(100 - QUARTER), Reason.FLOATS),
            FINE,
            WithinTolerance(LOW, Reason.ROUNDING),
        ),
        (Proved([1]), FINE, AgreedInFloats(None)),
        (Wrong(at(100 + Fraction(49, 100))), FINE, AgreedInFloats(None)),
        (Wrong(at(100 + 2 * QUARTER)), FINE, WithinTolerance(LOW, Reason.ROUNDING)),
        (Proved([1]), COARSE, WithinTolerance(LOW, Reason.ROUNDING)),
        (Unfinished(), COARSE, Unfinished()),
    ],
)
def test_too_tight_stands_only_if_the_relaxation_is_too_tight(relaxed, errors, result):
    assert inexact_coefficients.too_tight(Wrong(LOW), relaxed, errors, LARGE) == result


def test_rounding_explains_no_unit_on_a_small_case():
    result = inexact_coefficients.too_tight(Wrong(LOW), Proved([1]), COARSE, SMALL)
    assert result == Undecided(LOW, Reason.ROUNDING)


def test_a_miss_within_a_floats_noise_has_agreed_and_is_not_proved():
    near, far = (Wrong(Difference("too_high", 100 + n * LARGE.rounding_error, [1])) for n in (1, 2))
    assert inexact_coefficients.within_rounding_error(near, LARGE) == AgreedInFloats([1])
    assert inexact_coefficients.within_rounding_error(far, LARGE) == far


def test_which_errors_no_solver_can_see():
    assert inexact_coefficients.are_float_errors({})
    assert inexact_coefficients.are_float_errors(FINE)
    assert not inexact_coefficients.are_float_errors({**FINE, 10**11 - 1: 1})


ERRORS = {1000: 5, 30: 2}


def test_the_relaxation_gives_way_by_each_error():
    columns = [
        variable(-7, 3),
        variable(0, 6),
        variable(),
        variable(-1000, 30),
        variable(-30, 1000),
    ]
    rows = [
        row([30], 1, 1000),
        row([0, -1000, 1], -30, 4),
        row([0, 0, 30], upper=9),
        row([1], 0, 1),
    ]
    logical = [LogicalConstraint("l", "or", [[rows[0], rows[3]]])]
    model = milp(columns, rows, (30, 1000), 1000, logical)
    relaxed = inexact_coefficients.relaxation(model, ERRORS, 50)
    assert sides(relaxed.columns) == [(-7, 3), (0, 6), (-inf, inf), (-1005, 32), (-32, 1005)]
    assert sides(relaxed.rows) == [(1 - 14, 1005 + 14), (-32 - 30, 4 + 30), (-inf, 9 + 400), (0, 1)]
    assert relaxed.logical[0].clauses == [[relaxed.rows[0], relaxed.rows[3]]]
    assert relaxed.offset == 1005 + 14 + 30
    assert relaxed.objective == model.objective


def test_the_worst_case_keeps_narrow_integers_and_tightens_each_inequality():
    columns = [variable(1, 1000, True), variable(-1, 999, True), variable(0, 9), variable(-30, 9)]
    rows = [row([30, 30], -1000, 999), row([0, 0, 1, 1], 2, 1000)]
    model = milp(columns, rows, (0, 0, 30), 1000)
    (worst,) = inexact_coefficients.worst_cases(model, ERRORS, [4, -1, 3, 0])
    assert sides(worst.columns) == [(4, 4), (-3, 3), (-7, 7), (-inf, inf)]
    assert sides(worst.rows[:2]) == [(-995 + 14, 999 - 14), (2, 995)]
    assert sides(worst.rows[2:]) == [(1, 995), (-1, 999), (0, 9), (-28, 9)]
    assert [each.terms for each in worst.rows[2:]] == [{at: 1} for at in range(4)]
    assert worst.offset == 995 - 14


def test_the_worst_case_keeps_the_logical_choices_of_the_solution():
    logical = [LogicalConstraint("l", "or", [[row([1], upper=0), row([1], 30)]])]
    (worst,) = inexact_coefficients.worst_cases(milp([variable()], logical=logical), ERRORS, [40])
    assert sides(worst.rows) == [(32, inf), (-inf, inf)]
    assert worst.logical == ()


def test_each_rounded_equation_is_moved_both_ways_by_enough_for_all():
    errors = {1000: QUARTER, 30: Fraction(1, 8)}
    rows = [row([1, 1], 1000, 1000), row([1, -1], 7, 7), row([1], 30, 30)]
    model = milp([variable(integer=True), variable()], rows)
    moved = [
        sides(each.rows) for each in inexact_coefficients.worst_cases(model, errors, [30, 970])
    ]
    assert moved == [
        [(first, first), (7, 7), (last, last), (-inf, inf), (-inf, inf)]
        for first, last in ((999.5, 30), (1000.5, 30), (1000, 29), (1000, 31))
    ]


def test_with_no_rounded_number_the_worst_case_is_the_model():
    model = milp([variable(0, 5)], [row([2], 4, 4)])
    (worst,) = inexact_coefficients.worst_cases(model, ERRORS, [2])
    assert replace(worst, columns=model.columns, rows=worst.rows[:1]) == model
