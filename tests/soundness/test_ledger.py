"""The verdict of a campaign, and that a report follows it."""

import typing

import pytest
from support import FIRST

from crosscheck import Case, Report
from crosscheck.protocol.outcome import Outcome
from crosscheck.verdicts.calls import Subject
from crosscheck.verdicts.ledger import EXIT_CODES, Doubt, Ledger
from crosscheck.verdicts.results import (
    UNSUPPORTED,
    AgreedInFloats,
    Allocated,
    Claimed,
    Declined,
    Difference,
    Failed,
    Limit,
    Proved,
    Reason,
    Result,
    Skipped,
    Stopped,
    Unfinished,
    WithinTolerance,
    Wrong,
)

MISSES = [WithinTolerance(Difference("too_low", 1), reason) for reason in Reason]
MISS, FAULTS = MISSES[0], [Failed("crash"), Wrong(Difference("too_low"))]
FOR_ALL = [Proved(), AgreedInFloats(), Declined()]
FOR_MODELS = [Unfinished(), MISS, *map(Skipped, Limit)]
FOR_NONE = [UNSUPPORTED, Skipped(), Claimed(7), Allocated(7), *map(Stopped, Limit)]


def ledger_of(*results, subject=Subject.MODEL, require_all=False):
    ledger = Ledger({"mine": subject}, require_all=require_all)
    ledger.add("greedy", Proved())
    for result in results:
        ledger.add("mine", result)
    return ledger


def test_the_tests_below_have_every_kind_of_result():
    kinds = {type(each) for each in (*FAULTS, *FOR_ALL, *FOR_MODELS, *FOR_NONE)}
    assert kinds == set(typing.get_args(Result))


@pytest.mark.parametrize("subject", Subject)
@pytest.mark.parametrize("result", FOR_ALL + FOR_MODELS + FOR_NONE, ids=repr)
def test_one_case_among_many_that_agree(result, subject):
    ledger = ledger_of(*[Proved()] * 9, result, Proved(), subject=subject)
    passes = result in FOR_ALL or (result in FOR_MODELS and subject is Subject.MODEL)
    assert ledger.doubts() == ({} if passes else {"mine": Doubt.OPEN_CASE})
    assert ledger.verdict(interrupted=False) == ("agreed" if passes else "undecided")
    assert ledger.has_fault is False


@pytest.mark.parametrize("miss", MISSES, ids=lambda miss: miss.reason.name)
def test_one_case_in_ten_may_be_unconfirmed_for_whatever_reason(miss):
    assert ledger_of(*[miss] * 10, *[Proved()] * 90).doubts() == {}
    too_often = ledger_of(*[miss] * 10, *[Proved()] * 89, *[Declined()] * 9)
    assert too_often.doubts() == {"mine": Doubt.MISSES_TOO_OFTEN}


def test_a_users_solver_must_agree_on_some_case():
    assert ledger_of(Declined(), Unfinished()).doubts() == {"mine": Doubt.NEVER_AGREED}
    assert Ledger({}).verdict(interrupted=False) == "undecided"


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_outranks_all_else(fault):
    ledger = ledger_of(Stopped(Limit.TIME), fault, Proved())
    assert [ledger.verdict(interrupted=each) for each in (False, True)] == ["disagreed"] * 2


def test_an_interrupted_campaign_has_not_agreed():
    assert ledger_of(Proved()).verdict(interrupted=True) == "undecided"
    assert EXIT_CODES == {"agreed": 0, "disagreed": 1, "undecided": 3}


def test_our_own_solver_may_skip_every_case_if_another_does_not():
    (ledger := Ledger({})).add("brute", Skipped())
    assert ledger.doubts() == {"brute": Doubt.NEVER_AGREED}
    ledger.add("greedy", Proved())
    assert ledger.doubts() == {}


def test_a_shrunk_instance_can_be_open_but_is_not_counted():
    (ledger := ledger_of(Proved())).add_shrunk("mine", MISS)
    assert ledger.doubts() == {}
    ledger.add_shrunk("mine", UNSUPPORTED)
    assert ledger.doubts() == {"mine": Doubt.OPEN_CASE}


@pytest.mark.parametrize(
    ("result", "word"), [(UNSUPPORTED, "undecided"), (Failed(""), "disagreed")]
)
def test_the_verdict_follows_the_results_even_if_the_report_shows_no_case(result, word):
    report = Report(Ledger({"mine": Subject.MODEL}), ["mine"], [])
    for each in (Proved(), result):
        report.record(Case("a case", FIRST), [Outcome("mine", each)])
    report.counterexample = None
    assert report.verdict == word


@pytest.mark.parametrize("result", [Declined(), Unfinished(), Skipped(Limit.BUDGET)])
def test_all_cases_can_be_required_of_the_users_solver_alone(result):
    ledger = ledger_of(Proved(), require_all=True)
    for each in (Proved(), result):
        ledger.add("brute", each)
    assert ledger.doubts() == {}
    ledger.add("mine", result)
    assert ledger.doubts() == {"mine": Doubt.NOT_ALL_RAN}
