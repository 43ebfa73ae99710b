"""What a report says of the sizes that a solver has reached."""

from crosscheck import Case, generate
from crosscheck.protocol.outcome import Outcome
from crosscheck.reports.report import Report
from crosscheck.verdicts.calls import Subject
from crosscheck.verdicts.ledger import Ledger
from crosscheck.verdicts.results import Limit, Proved, Skipped, Stopped


def report_of(*history):
    report = Report(Ledger({"mine": Subject.MODEL}), ["mine"], [])
    for shape, result in history:
        report.record(Case("", generate(*shape)), [Outcome("mine", result, basis="function")])
    return report


AGREED = ((90, 1, 1), Proved()), ((2, 90, 90), Proved())


def test_a_full_pass_gives_each_direction():
    report = report_of(*AGREED, ((8, 8, 8), Skipped()))
    assert "n = 90, m = 90, k = 90 (not together)" in str(report)
    assert report.unfinished == {}


def test_any_other_gives_the_largest_that_agreed_and_the_smallest_that_did_not_finish():
    late, full = Stopped(Limit.TIME), Stopped(Limit.MEMORY)
    report = report_of(*AGREED, ((20, 20, 9), late), ((8, 8, 8), full), ((8, 9, 1), late))
    text = " ".join(str(report).split())
    assert "n = 90" not in text
    assert "the largest case that agreed is 2 x 90 with k = 90" in text
    assert "the smallest case that did not finish is 8 x 8 with k = 8" in text
    assert report.verdict == "undecided"
