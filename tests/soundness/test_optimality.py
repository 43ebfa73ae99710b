"""The result for an allocation or a total."""

import pytest
from plain import scripted

from crosscheck.verdicts.optimality import judge_allocation, judge_answers, judge_total
from crosscheck.verdicts.requests import CertifiedOptimum, UpperBound
from crosscheck.verdicts.results import (
    AgreedInFloats,
    Allocated,
    Claimed,
    Difference,
    Failed,
    Proved,
    Reason,
    Undecided,
    Wrong,
)
from crosscheck.verdicts.tolerances import rounding_error

SHORT = Wrong(Difference("suboptimal", 6, expected=7))


def judged(results, *script):
    legal = [each for each in results if isinstance(each, Allocated)]
    return scripted(judge_answers(results, legal, 100), *script)


def test_with_no_answer_nothing_is_asked():
    assert judged([Failed("crash"), Proved()]) == [Failed("crash"), Proved()]


def test_a_total_that_meets_its_bound_is_the_optimum():
    results = [Allocated(6), Allocated(7, 4), Failed("crash"), Claimed(7), Allocated(7, 4)]
    expected = [SHORT, Proved(), Failed("crash"), Proved(), Proved()]
    assert judged(results, (UpperBound(4), 7)) == expected


@pytest.mark.parametrize("bound", [5, 7, 8])
def test_a_total_that_misses_its_bound_is_not(bound):
    script = (UpperBound(4), bound), (CertifiedOptimum(), 7)
    assert judged([Allocated(6, 4), Allocated(6)], *script) == [SHORT, SHORT]


def test_a_loose_certificate_is_a_fault():
    loose = Wrong(Difference("loose_certificate", 7, expected=8))
    assert judged([Allocated(7, 0)], (UpperBound(0), 8), (CertifiedOptimum(), 7)) == [loose]


def test_with_no_optimum_nothing_agrees_and_only_a_better_allocation_shows_a_fault():
    results = [Allocated(6), Allocated(7), Claimed(7)]
    assert judged(results, (CertifiedOptimum(), None)) == [SHORT, Allocated(7), Claimed(7)]
    assert judged([Allocated(0)], (CertifiedOptimum(), None)) == [Allocated(0)]


def test_a_total_is_judged_at_the_scale_of_its_case():
    assert judged([Claimed(7.00005, True)], (CertifiedOptimum(), 7)) == [AgreedInFloats()]


def test_an_allocation_that_wins_more_than_the_optimum_has_not_agreed():
    assert judge_allocation(Allocated(8), None, 8, 7) == Allocated(8)


@pytest.mark.parametrize(
    ("miss", "scale", "kind"),
    [
        (0, 1, Proved),
        (0.0, 1, Proved),
        (1, 10**9, Wrong),
        (-1, 10**9, Wrong),
        (2.0, 3 * 10**14, AgreedInFloats),
        (-0.125, 125_000, AgreedInFloats),
        (0.25, 10**7, AgreedInFloats),
        (0.26, 10**7, Undecided),
        (0.2, 125_000, Undecided),
        (-100.0, 10**7, Undecided),
        (-101.0, 10**7, Wrong),
        (500.0, 5 * 10**8, Undecided),
        (501.0, 5 * 10**8, Wrong),
    ],
)
def test_a_total_with_no_allocation(miss, scale, kind):
    total = 10**6 + miss
    difference = Difference("too_high" if miss > 0 else "too_low", total, expected=10**6)
    arguments = {Wrong: [difference], Undecided: [difference, Reason.FLOATS]}.get(kind, [])
    assert judge_total(Claimed(total, is_from_a_solver=True), 10**6, scale) == kind(*arguments)


@pytest.mark.parametrize("total", [7.000001, 6.9, 8.0, 6, 10**400])
def test_a_total_that_no_solver_gave_is_exact(total):
    kind = "too_high" if total > 7 else "too_low"
    assert judge_total(Claimed(total), 7, 10**9) == Wrong(Difference(kind, total, expected=7))
    assert judge_total(Claimed(7.0), 7, 10**9) == Proved()


def test_the_rounding_error_grows_with_the_scale():
    assert rounding_error(10**14) == pytest.approx(1.000001, rel=1e-9)
