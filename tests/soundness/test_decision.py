"""The result for a model that we have read."""

from fractions import Fraction
from math import inf

import pytest
from plain import DUAL, LARGE, SMALL, given, milp, says, variable

from crosscheck.verdicts import decision
from crosscheck.verdicts.decision import decide
from crosscheck.verdicts.evidence import Candidate, Ray, Unsatisfiable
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

HAIR = Fraction(1, 10**30)
SOME = Difference("too_low", 99, [99])


def known(lower=None, upper=None, or_equal=False):
    """Of a model that maximises its one variable."""
    evidence = [] if lower is None else [Candidate([lower])]
    evidence += [] if upper is None else [Unsatisfiable(upper, or_equal)]
    return given(milp([variable()]), *evidence)


@pytest.mark.parametrize("estimates", [[], [says(100.0)], [says(7.0)], [says(-inf, "timed_out")]])
@pytest.mark.parametrize(
    ("bounds", "target", "result"),
    [
        (known(100, 100), LARGE, Proved([100])),
        (known(-100, -100), DUAL, Proved([-100])),
        (known(100 + HAIR), LARGE, Wrong(Difference("too_high", 100 + HAIR, [100 + HAIR]))),
        (known(-99), DUAL, Wrong(Difference("too_low", -99, [-99]))),
        (known(98, 100 - HAIR), LARGE, Wrong(Difference("too_low", 98, [98]))),
        (known(None, 100, or_equal=True), LARGE, Wrong(Difference("too_low", -inf))),
        (known(None, -101), DUAL, Wrong(Difference("too_high", -inf))),
        (known(None, -inf), LARGE, Wrong(Difference("infeasible", -inf))),
    ],
)
def test_exact_evidence_decides_whatever_the_floats_say(bounds, estimates, target, result):
    assert decide(bounds, estimates, target) == result


def test_a_ray_shows_that_a_model_is_unbounded():
    (bounds := known(0)).add(Ray([1]))
    assert decide(bounds, [], LARGE) == Wrong(Difference("unbounded", inf, [1]))


@pytest.mark.parametrize(
    ("bounds", "solution"),
    [(known(100), [100]), (known(100, 100 + HAIR), [100]), (known(99, 100), None), (known(), None)],
)
def test_an_agreement_that_rests_on_floats_is_not_proved(bounds, solution):
    assert decide(bounds, [says(100 + LARGE.rounding_error)], LARGE) == AgreedInFloats(solution)


@pytest.mark.parametrize(
    "estimates", [[], [says(-inf, "timed_out")], [says(7.0), says(100.0, "timed_out")]]
)
def test_a_time_out_has_not_agreed(estimates):
    assert decide(known(100), estimates, LARGE) == Unfinished()


@pytest.mark.parametrize(
    ("estimate", "kind"),
    [
        (says(100 + 2 * LARGE.rounding_error), "too_high"),
        (says(97.0, objective_tolerance=2.9), "too_low"),
        (says(inf, "unbounded"), "unbounded"),
        (says(-inf, "infeasible"), "infeasible"),
        (says(-inf, "unbounded_or_infeasible"), "infeasible"),
        (says(-inf, "kSolveError"), "kSolveError"),
    ],
)
def test_floats_alone_show_no_fault(estimate, kind):
    difference = Difference(kind, estimate.maximum, estimate=estimate)
    assert decide(known(), [estimate], LARGE) == Undecided(difference, Reason.FLOATS)


@pytest.mark.parametrize(
    ("estimates", "target", "kind"),
    [
        ([says(103.0, objective_tolerance=3)], LARGE, WithinTolerance),
        ([says(150.0), says(120.0), says(101.0, objective_tolerance=1)], LARGE, WithinTolerance),
        ([says(150.0), says(102.0, objective_tolerance=1)], LARGE, Undecided),
        ([says(100.49, objective_tolerance=9)], SMALL, WithinTolerance),
        ([says(100.5, objective_tolerance=9)], SMALL, Undecided),
        ([says(101.0, objective_tolerance=9)], SMALL, Undecided),
    ],
)
def test_a_tolerance_explains_a_miss_within_its_leeway_and_never_on_a_small_case(
    estimates, target, kind
):
    difference = Difference("too_high", estimates[0].maximum, estimate=estimates[0])
    assert decide(known(), estimates, target) == kind(difference, Reason.FLOATS)


def test_a_total_has_the_users_sign():
    assert DUAL.total_of(-7) == 7
    assert LARGE.total_of(-7) == -7
    assert LARGE.total_of(-inf) is None


def test_a_model_that_may_differ_from_our_reading_is_never_proved():
    assert decision.unproved(Proved([1])) == AgreedInFloats([1])
    assert decision.unproved(Wrong(SOME)) == Wrong(SOME)


@pytest.mark.parametrize(
    ("with_them", "result"),
    [
        (AgreedInFloats(None), Proved([1])),
        (WithinTolerance(SOME, Reason.FLOATS), Proved([1])),
        (Wrong(SOME), Undecided(SOME, Reason.IGNORED)),
        (Undecided(SOME, Reason.FLOATS), Undecided(SOME, Reason.IGNORED)),
        (Unfinished(), Unfinished()),
    ],
)
def test_attributes_that_networkx_ignores(with_them, result):
    assert decision.with_ignored_attributes(Proved([1]), with_them) == result


def test_hidden_constraints_clear_all_but_a_model_that_is_too_tight():
    assert decision.with_hidden_constraints(Wrong(SOME), LARGE) == Wrong(SOME)
    assert decision.with_hidden_constraints(Proved([1]), LARGE) == AgreedInFloats([1])
    for loose in (Difference("too_high", 101), Difference("illegal", 100)):
        result = decision.with_hidden_constraints(Wrong(loose), LARGE)
        assert result == Undecided(loose, Reason.HIDDEN)


def test_what_a_campaign_counts_each_result_as():
    assert Proved.status == AgreedInFloats.status == "agreed"
    assert Wrong.status == "disagreed"
    assert WithinTolerance.status == Undecided.status == "unconfirmed"
    assert Unfinished.status == "timed_out"
