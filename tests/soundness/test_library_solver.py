"""The word of a library's solver, alone or beside our reading."""

from math import inf

import pytest
from plain import LARGE, SMALL, says

from crosscheck.verdicts.library_solver import (
    after_two_runs,
    confirms,
    contradicts,
    may_have_lost_the_optimum,
    only_opinion,
)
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


@pytest.mark.parametrize(
    ("estimate", "target"),
    [
        (says(100.25), LARGE),
        (says(99.991), SMALL),
        (says(100.09, spread=10_000), SMALL),
        (says(100 + LARGE.rounding_error, exact=True), LARGE),
    ],
)
def test_its_agreement_proves_nothing(estimate, target):
    assert only_opinion(estimate, target) == AgreedInFloats(None)


@pytest.mark.parametrize(
    ("estimate", "target"),
    [
        (says(110.1), LARGE),
        (says(89.9), LARGE),
        (says(100.011), SMALL),
        (says(100.1, exact=True), LARGE),
        (says(100.11, spread=10_000), SMALL),
        (says(101, exact=True, spread=10**9), SMALL),
        (says(-inf, "infeasible", spread=10_000), LARGE),
        (says(-inf, "unbounded_or_infeasible"), LARGE),
        (says(inf, "unbounded"), LARGE),
        (says(110.1, "timed_out"), LARGE),
        (says(101, "timed_out", exact=True), LARGE),
    ],
)
def test_a_miss_that_no_tolerance_can_cause_is_a_fault(estimate, target):
    assert only_opinion(estimate, target) == Wrong(target.difference(estimate))


@pytest.mark.parametrize(
    ("estimate", "target", "kind", "reason"),
    [
        (says(100.26), LARGE, WithinTolerance, Reason.TOLERANCE),
        (says(100 + 1e-5 * 10**6), LARGE, WithinTolerance, Reason.TOLERANCE),
        (says(96.0), LARGE._replace(scale=400_000), WithinTolerance, Reason.TOLERANCE),
        (says(109.0, spread=10**9), LARGE, WithinTolerance, Reason.TOLERANCE),
        (says(111.0, spread=10_001), LARGE, Undecided, Reason.LARGE_NUMBERS),
        (says(100.25, spread=2e9), SMALL, Undecided, Reason.LARGE_NUMBERS),
        (says(-3.8e9, spread=inf), LARGE, Undecided, Reason.LARGE_NUMBERS),
        (says(-inf, "infeasible", spread=2e9), SMALL, Undecided, Reason.LARGE_NUMBERS),
        (says(150.0, "timed_out", spread=2e9), SMALL, Undecided, Reason.LARGE_NUMBERS),
        (says(-inf, "numeric"), LARGE, Undecided, Reason.NO_ANSWER),
        (says(-inf, "numeric"), SMALL, Undecided, Reason.NO_ANSWER),
    ],
)
def test_a_miss_that_a_tolerance_may_cause_has_not_agreed(estimate, target, kind, reason):
    assert only_opinion(estimate, target) == kind(target.difference(estimate), reason)


@pytest.mark.parametrize("incumbent", [-inf, 5.0, 100.0, 109.0])
def test_an_incumbent_that_does_not_beat_the_optimum_says_nothing(incumbent):
    assert only_opinion(says(incumbent, "timed_out"), LARGE) == Unfinished()


def test_a_solution_that_we_checked_outweighs_its_word():
    low, high = says(50.0), says(150.0)
    assert only_opinion(low, LARGE, known=100) == Undecided(LARGE.difference(low), Reason.MISREAD)
    assert only_opinion(low, LARGE, known=60) == Wrong(LARGE.difference(low))
    assert only_opinion(high, LARGE, known=100) == Wrong(LARGE.difference(high))
    assert isinstance(only_opinion(says(95.0), LARGE, known=100), WithinTolerance)


PROVED, DECODED = Proved([1]), Wrong(Difference("illegal", 100))
LOOSE, TIGHT = Wrong(Difference("too_high", 150)), Wrong(Difference("too_low", 50))
NO_SOLUTION_FOUND = Wrong(Difference("too_low", -inf))
INFEASIBLE, UNBOUNDED = Wrong(Difference("infeasible", -inf)), Wrong(Difference("unbounded", inf))
EITHER = says(-inf, "unbounded_or_infeasible")


@pytest.mark.parametrize(
    ("result", "estimate"),
    [
        (PROVED, says(100.0505)),
        (DECODED, says(99.96)),
        (DECODED, says(100.04)),
        (LOOSE, says(149.96)),
        (LOOSE, says(999.0)),
        (LOOSE, says(inf, "unbounded")),
        (LOOSE, EITHER),
        (TIGHT, says(49.96)),
        (TIGHT, says(99.948)),
        (Wrong(Difference("too_low", 99.99)), says(99.99)),
        (NO_SOLUTION_FOUND, says(-inf, "infeasible")),
        (INFEASIBLE, says(-inf, "infeasible")),
        (INFEASIBLE, EITHER),
        (UNBOUNDED, says(inf, "unbounded")),
        (UNBOUNDED, EITHER),
    ],
)
def test_it_confirms_any_maximum_that_our_result_allows(result, estimate):
    assert confirms(result, estimate, LARGE)
    assert not contradicts(result, estimate._replace(exact=True), LARGE)


@pytest.mark.parametrize(
    ("result", "estimate", "stands"),
    [
        (PROVED, says(100.052), True),
        (PROVED, says(100 + 1e-5 * 10**6), True),
        (PROVED, says(110.1), False),
        (PROVED, says(100.5, exact=True), False),
        (PROVED, says(130.0, objective_tolerance=30), True),
        (PROVED, says(131.0, objective_tolerance=30), False),
        (PROVED, says(-inf, "infeasible", objective_tolerance=1), True),
        (PROVED, says(-inf, "infeasible", objective_tolerance=0.9), False),
        (DECODED, says(120.0), False),
        (DECODED, EITHER, False),
        (LOOSE, says(141.0), True),
        (LOOSE, says(100.0), False),
        (LOOSE, says(-inf, "infeasible"), False),
        (TIGHT, says(99.95), False),
        (TIGHT, says(100.0, objective_tolerance=50), True),
        (TIGHT, says(100.0, objective_tolerance=49), False),
        (TIGHT, EITHER, False),
        (NO_SOLUTION_FOUND, says(108.5), True),
        (NO_SOLUTION_FOUND, says(109.5), False),
        (NO_SOLUTION_FOUND, says(100.0, exact=True), False),
        (INFEASIBLE, says(100.0), False),
        (UNBOUNDED, says(-inf, "infeasible"), False),
    ],
)
def test_beyond_its_tolerance_we_may_have_misread_the_model(result, estimate, stands):
    assert not confirms(result, estimate, LARGE)
    assert contradicts(result, estimate, LARGE) is not stands


@pytest.mark.parametrize(
    ("estimate", "expected"),
    [
        (says(99.9), True),
        (says(-inf, "infeasible"), True),
        (says(100.0), False),
        (says(50, exact=True), False),
        (says(50.0, "timed_out"), False),
    ],
)
def test_which_answers_presolve_may_have_spoilt(estimate, expected):
    assert may_have_lost_the_optimum(estimate, LARGE) is expected


NEAR = WithinTolerance(Difference("too_high", 101), Reason.TOLERANCE)
ONE_RUN = Undecided(TIGHT.difference, Reason.ONE_RUN)


@pytest.mark.parametrize(
    ("first", "second", "result"),
    [
        (TIGHT, AgreedInFloats(), AgreedInFloats()),
        (NEAR, AgreedInFloats(), AgreedInFloats()),
        (TIGHT, INFEASIBLE, INFEASIBLE),
        (TIGHT, NEAR, NEAR),
        (NEAR, TIGHT, NEAR),
        (TIGHT, LOOSE, ONE_RUN),
        (TIGHT, DECODED, ONE_RUN),
        (TIGHT, Unfinished(), ONE_RUN),
    ],
)
def test_only_two_runs_that_find_too_little_show_a_fault(first, second, result):
    assert after_two_runs(first, second, LARGE) == result


def test_the_boundaries_of_a_confirmation():
    exact = LARGE._replace(optimum=0, rounding_error=0)
    assert confirms(PROVED, says(0.05), exact)
    assert not confirms(Wrong(Difference("too_low", -9)), says(-0.05), exact)
