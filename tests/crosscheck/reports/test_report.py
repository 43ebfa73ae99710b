"""What a report says of the sizes that a solver has reached."""

from support import EXAMPLES

from crosscheck import Case, check_model, generate
from crosscheck.protocol.outcome import Outcome
from crosscheck.reports.report import Report
from crosscheck.verdicts.calls import Subject
from crosscheck.verdicts.ledger import Ledger
from crosscheck.verdicts.results import Limit, Proved, Skipped, Stopped
from flowmodel import build_network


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


def test_a_failure_leads_with_its_cause_its_instance_and_its_replay(cli):
    result = cli("crosscheck", "--function", EXAMPLES / "class/one_round.py", "--cases", 20)
    lead = result.out.split("\n\n")[0].splitlines()
    assert lead[0].startswith("cause: function: ")
    assert lead[1].startswith("instance")
    assert lead[-1].startswith("replay: ")


def test_the_repr_of_a_failure_starts_with_its_cause():
    wrong, open_ = (check_model(f, cases=5) for f in (lambda _: -1, lambda _: None))
    assert repr(wrong).startswith(f"<Report: model: {wrong.counterexample.fault.cause}")
    assert repr(open_).startswith("<Report: model: The function returned a NoneType")


def test_a_model_that_returns_none_is_not_said_to_differ():
    report = check_model(lambda game: build_network(game) if game.values.any() else None, cases=20)
    assert "unconfirmed even on the smallest values" in " ".join(str(report).split())
    assert "differed" not in str(report)
