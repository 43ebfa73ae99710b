"""The result for an allocation or a total."""

import pytest
from support import FIRST

from crosscheck import check_answer
from crosscheck.verdicts.optimality import judge_allocation, judge_answers, judge_total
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
from tickets import Solution

SHORT = Wrong(Difference("suboptimal", 6, expected=7))


BEST, POOR = [[0, -1, 1], [-1, 1, 0]], [[0, -1, 1], [0, 1, -1]]  # they win 7 and 5


def never():
    raise AssertionError("no proposal is needed")


def judged(results, propose=lambda: Solution(7, BEST, 4)):
    """On the first example, the certificates 4 and 0 have the bounds 7 and 11."""
    legal = [each for each in results if isinstance(each, Allocated)]
    return judge_answers(FIRST, results, legal, propose)


def test_with_no_answer_nothing_is_asked():
    assert judged([Failed("crash"), Proved()], never) == [Failed("crash"), Proved()]


def test_a_total_that_meets_a_bound_is_the_optimum():
    results = [Allocated(6), Allocated(7, 4), Failed("crash"), Claimed(7), Allocated(7)]
    assert judged(results, never) == [SHORT, Proved(), Failed("crash"), Proved(), Proved()]


def test_a_total_that_misses_its_bound_is_not():
    assert judged([Allocated(6, 4), Allocated(6)]) == [SHORT, SHORT]


def test_a_loose_certificate_is_a_fault_in_a_campaign_and_in_a_check():
    loose = Wrong(Difference("loose_certificate", 7, expected=11))
    assert judged([Allocated(7, 0)]) == [loose]
    verdicts = [
        check_answer(FIRST, Solution(7, BEST, each)).verdict for each in (999, 4.5, 4, None)
    ]
    assert verdicts == ["loose_certificate", "malformed", "optimal", "optimal"]


@pytest.mark.parametrize(
    "forged",
    [None, Solution(7, BEST), Solution(7, BEST, 0), Solution(7, POOR, 4), Solution(5, POOR, 4)],
)
def test_with_no_optimum_nothing_agrees_and_only_a_better_allocation_shows_a_fault(forged):
    short = Wrong(Difference("suboptimal", 5, expected=6))
    results = [Allocated(5), Allocated(6), Claimed(7)]
    assert judged(results, lambda: forged) == [short, Allocated(6), Claimed(7)]
    assert judged([Allocated(0)], lambda: forged) == [Allocated(0)]


def test_a_proposed_certificate_proves_any_allocation_that_meets_it():
    assert judged([Allocated(7)], lambda: Solution(5, POOR, 4)) == [Proved()]


def test_a_total_is_judged_at_the_scale_of_its_case():
    assert judged([Claimed(7.00001, True)]) == [AgreedInFloats()]
    assert isinstance(judged([Claimed(7.00005, True)])[0], Undecided)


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
