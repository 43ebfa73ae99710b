"""The verdict of a campaign, and that a report follows it."""

import pytest
from support import FIRST, ROOT

from crosscheck import Case, Report
from crosscheck.protocol.outcome import Outcome
from crosscheck.reports.report import empty_report, record
from crosscheck.reports.tallies import Tally
from crosscheck.verdicts.ledger import EXIT_CODES, Doubt, Ledger
from crosscheck.verdicts.results import (
    UNSUPPORTED,
    AgreedInFloats,
    Claimed,
    Difference,
    Failed,
    Limit,
    Proved,
    Reason,
    Skipped,
    Stopped,
    Unfinished,
    WithinTolerance,
    Wrong,
)

MISS = WithinTolerance(Difference("too_low", 1), Reason.TOLERANCE)
FRAGILE = WithinTolerance(Difference("too_low", 1), Reason.FLOATS)
NEUTRAL = [Skipped(), Unfinished(), FRAGILE, Claimed(7), Stopped(Limit.TIME)]


def ledger_of(*results):
    ledger = Ledger(["mine"])
    ledger.add("greedy", Proved())
    for result in results:
        ledger.add("mine", result)
    return ledger


@pytest.mark.parametrize(
    ("results", "doubt"),
    [
        ([Proved()], None),
        ([AgreedInFloats(), *NEUTRAL], None),
        (NEUTRAL, Doubt.NEVER_AGREED),
        ([Proved(), UNSUPPORTED, Proved()], Doubt.OPEN_CASE),
        ([MISS] * 10 + [Proved()] * 90, None),
        ([MISS] * 10 + [Proved()] * 89, Doubt.MISSES_TOO_OFTEN),
        ([MISS], Doubt.MISSES_TOO_OFTEN),
    ],
)
def test_what_leaves_a_doubt(results, doubt):
    ledger = ledger_of(*results)
    assert ledger.doubts() == ({"mine": doubt} if doubt else {})
    assert ledger.has_fault is False


@pytest.mark.parametrize("fault", [Failed("crash"), Wrong(Difference("too_low"))])
def test_a_fault_is_not_forgotten(fault):
    assert ledger_of(fault, Proved()).has_fault is True


def test_our_own_solver_may_skip_every_case_if_another_does_not():
    (ledger := Ledger()).add("brute", Skipped())
    assert ledger.doubts() == {"brute": Doubt.NEVER_AGREED}
    ledger.add("greedy", Proved())
    assert ledger.doubts() == {}


def test_a_shrunk_instance_can_be_open_but_is_not_counted():
    (ledger := ledger_of(Proved())).add_shrunk("mine", MISS)
    assert ledger.doubts() == {}
    ledger.add_shrunk("mine", UNSUPPORTED)
    assert ledger.doubts() == {"mine": Doubt.OPEN_CASE}


@pytest.mark.parametrize(
    ("changes", "word", "code"),
    [
        ({}, "agreed", 0),
        ({"tallies": {"a": Tally(timed_out=9)}}, "undecided", 3),
        ({"undecided": "a case"}, "undecided", 3),
        ({"interrupted": True}, "undecided", 3),
        ({"counterexample": "a case"}, "disagreed", 1),
        ({"counterexample": "a case", "interrupted": True}, "disagreed", 1),
    ],
)
def test_the_verdict_and_the_exit_code(changes, word, code):
    report = Report(**{"tallies": {"a": Tally(agreed=1), "b": Tally()}, **changes})
    assert report.verdict == word
    assert EXIT_CODES[word] == code


@pytest.mark.parametrize(
    ("result", "word"), [(UNSUPPORTED, "undecided"), (Failed(""), "disagreed")]
)
def test_the_verdict_follows_the_results_even_if_the_report_shows_no_case(result, word):
    report = empty_report(["mine"], [], Ledger(["mine"]))
    for each in (Proved(), result):
        record(report, Case("a case", FIRST), [Outcome("mine", each)])
    report.counterexample = None
    assert report.verdict == word


def test_the_list_has_every_file_of_the_checker():
    listed = (ROOT / "tests/soundness/trusted.txt").read_text().split()
    checker = {*(ROOT / "crosscheck/verdicts").glob("[!_]*.py")}
    assert checker < {ROOT / name for name in listed}
    assert all((ROOT / name).is_file() for name in listed)


@pytest.mark.parametrize("limit", [Limit.TIME, Limit.MEMORY])
def test_code_that_hangs_has_not_passed(limit):
    assert ledger_of(Proved(), Stopped(limit, is_hang=True)).doubts() == {"mine": Doubt.OPEN_CASE}
    assert ledger_of(Proved(), Stopped(limit), Unfinished(), Skipped(limit)).doubts() == {}
    assert Stopped(limit).status == {Limit.TIME: "timed_out", Limit.MEMORY: "skipped"}[limit]


@pytest.mark.parametrize("result", [Stopped(Limit.TIME), Unfinished(), Skipped()])
def test_all_cases_can_be_required_of_the_users_solver_alone(result):
    ledger = Ledger(["mine"], require_all=True)
    for solver, each in (("mine", Proved()), ("brute", Proved()), ("brute", result)):
        ledger.add(solver, each)
    assert ledger.doubts() == {}
    ledger.add("mine", result)
    assert ledger.doubts() == {"mine": Doubt.NOT_ALL_RAN}
