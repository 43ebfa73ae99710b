"""The texts that Z3's and SCIP's words are about, and the numbers that go into them."""

import math
from decimal import Decimal
from fractions import Fraction
from math import inf

import numpy as np
import pytest
from plain import milp, row, variable

from crosscheck.verdicts.rationals import Rationals, int_or_text
from crosscheck.verdicts.scip_text import exact_lp
from crosscheck.verdicts.smtlib import formula, question
from flowmodel.linear.milp import Column, LogicalConstraint, Milp, Row
from tickets import UndecidedError

COLUMNS = [variable(0, 1, integer=True), variable(-2, inf, integer=True), variable(upper=0)]
ROWS = [row([1, Fraction(-1, 3)], 0, 2), row([0, 0, 2], 1, 1), row([], upper=-1)]
MODEL = milp(COLUMNS, ROWS, [3, -1], offset=5)


def test_the_question_for_z3():
    assert question(MODEL, (">", 7)).split("\n") == [
        "(declare-const v0 Real) (define-fun x0 () Real v0) (assert (and (and true "
        "(>= (+ 0.0 (* 1.0 x0)) 0.0) (<= (+ 0.0 (* 1.0 x0)) 1.0)) (or (<= x0 0.0) (>= x0 1.0))))",
        "(declare-const v1 Int) (define-fun x1 () Real (to_real v1)) "
        "(assert (and true (>= (+ 0.0 (* 1.0 x1)) (- 2.0))))",
        "(declare-const v2 Real) (define-fun x2 () Real v2) "
        "(assert (and (and true (<= (+ 0.0 (* 1.0 x2)) 0.0))))",
        "(assert (and true (>= (+ 0.0 (* 1.0 x0) (* (- (/ 1.0 3.0)) x1)) 0.0) "
        "(<= (+ 0.0 (* 1.0 x0) (* (- (/ 1.0 3.0)) x1)) 2.0)))",
        "(assert (and true (>= (+ 0.0 (* 2.0 x2)) 1.0) (<= (+ 0.0 (* 2.0 x2)) 1.0)))",
        "(assert (and true (<= (+ 0.0 ) (- 1.0))))",
        "(assert (> (+ 0.0 (* 3.0 x0) (* (- 1.0) x1)) 2.0))",
    ]
    assert "or" not in question(milp([variable(0, 1)]), None)
    either = LogicalConstraint("l", "or", [[row([1], lower=inf), row([1], upper=-inf)], []])
    assert formula(either) == "(and true (or false false false) (or false ))"


def test_the_file_for_scip():
    assert exact_lp(MODEL) == (
        "Maximize\n goal: +3 x0\n  -1 x1\n  +0 x2\nSubject To\n"
        " r0_0: +1 x0\n  -1/3 x1 >= 0\n r0_1: +1 x0\n  -1/3 x1 <= 2\n"
        " r1_0: +2 x2 = 1\n r2_1: +0 x0 <= -1\n"
        "Bounds\n +0 <= x0 <= +1\n -2 <= x1 <= +inf\n -inf <= x2 <= +0\nGenerals\n x0\n x1\nEnd\n"
    )


@pytest.mark.parametrize(
    "model",
    [
        milp([], objective=[]),
        milp([variable()], logical=[LogicalConstraint("l", "or", [])]),
        milp([variable(-(10**20))]),
        milp([variable()], objective=[10**20]),
        milp([variable()], [row([10**20], 0)]),
        milp([variable()], [row([1], lower=inf)]),
        milp([variable(upper=-inf)]),
    ],
)
def test_what_scip_would_misread_is_not_written(model):
    assert exact_lp(model) is None


@pytest.mark.parametrize(
    ("value", "meant"),
    [
        (np.int64(3), 3),
        (3.0, 3),
        (np.float64(3), 3),
        (Fraction(6, 2), 3),
        (Fraction(1, 7), Fraction(1, 7)),
        (Decimal("0.1"), Fraction(1, 10)),
        (10**11 + 0.125, 10**11 + Fraction(1, 8)),
        (1 / 3, Fraction(1, 3)),
        (1 / 999, Fraction(1, 999)),
        (0.1 * 3 * 10, 3),
        (1.234567891, Fraction("1.234567891")),
        (1.234567891 + 4 * math.ulp(1.0), Fraction("1.234567891")),
    ],
)
def test_numbers_that_are_exact(value, meant):
    rationals = Rationals()
    number = rationals.number(value, "c")
    assert (number, type(number)) == (meant, type(meant))
    assert (rationals.errors, rationals.rounded) == ({}, "")


@pytest.mark.parametrize(
    ("value", "meant"),
    [(-(2**0.5), Fraction("-1.4142135623730951")), (10**9 + 1 / 7, 10**9 + Fraction(1, 7))],
)
def test_numbers_that_were_rounded(value, meant):
    rationals = Rationals()
    assert rationals.number(value, "c") == meant
    error = Fraction(4 * math.ulp(value)) + abs(meant - Fraction(value))
    assert (rationals.errors, rationals.rounded) == ({abs(meant): error}, f"{value} in c")


def test_numbers_that_a_file_has_cut_short():
    rationals = Rationals({3915090.0: 5, 0.333333: 5e-7})
    numbers = [rationals.number(value, "c") for value in (-3915090.0, 0.333333, 7.0)]
    assert numbers == [-3915090, Fraction(1, 3), 7]
    assert rationals.errors[3915090] == 5
    assert rationals.rounded == "-3915090 in c"


@pytest.mark.parametrize("value", [inf, math.nan, Decimal("inf"), "1", None])
def test_what_is_no_finite_number(value):
    with pytest.raises(UndecidedError, match=r"in c, where a finite .* Correct that number\.$"):
        Rationals().number(value, "c")


def test_each_number_of_a_model_is_converted_with_its_place():
    def model(bound, side, clause, cost, offset):
        logical = [LogicalConstraint("l", "or", [[Row("", {0: clause}, clause, clause)]])]
        columns = [Column("x", bound, inf, True, True), Column("x", -inf, bound, False)]
        return Milp(columns, [Row("r", {0: side}, side, side)], {0: cost}, offset, False, logical)

    named = model(1, 2, 3, 4, 5).with_numbers(lambda number, place: f"{place} {number}")
    assert named == model("x 1", "r 2", "l 3", "the objective 4", "the objective's constant 5")
    exact = Rationals().maximising(model(1.0, 2, 3, 0.1, 5))
    assert exact == model(1, 2, 3, Fraction(1, 10), 5).with_opposite_sense()
    assert Rationals().maximising(exact) == exact
    assert [int_or_text(each) for each in (Fraction(4, 2), Fraction(1, 2))] == [2, "1/2"]
