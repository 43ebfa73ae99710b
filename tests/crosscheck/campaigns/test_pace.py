"""Which cases are skipped after which earlier ones. No clock has a say."""

import pytest
from support import EXAMPLES

from crosscheck import generate, model_solver, run_campaign
from crosscheck.campaigns.pace import AFTER_A_TIME_OUT, TOO_LARGE, Pace
from crosscheck.cases.schedule import model_cases
from crosscheck.hosting.loading import FunctionFile
from crosscheck.protocol.outcome import Outcome
from crosscheck.verdicts.calls import Subject
from crosscheck.verdicts.results import Limit, Proved, Skipped, Stopped, Unfinished
from flowmodel import build_network

HEAVY, LATE = Outcome("", Proved(), is_heavy=True), Outcome("", Unfinished())


def after(*history, subject=Subject.MODEL):
    pace = Pace(subject)
    for shape, outcome in history:
        pace.note(generate(*shape), outcome)
    return lambda *shape: pace.skip(generate(*shape))


def test_seconds_rule_nothing_out():
    assert after(((6, 6, 4), Outcome("", Proved(), seconds=1e9)))(8, 8, 8) is None


@pytest.mark.parametrize(("outcome", "skip"), [(HEAVY, TOO_LARGE), (LATE, AFTER_A_TIME_OUT)])
def test_a_square_rules_out_only_what_is_as_hard(outcome, skip):
    skips = after(((6, 6, 4), outcome))
    assert [skips(6, 6, 4), skips(8, 8, 4), skips(4, 9, 4)] == [skip] * 3
    assert [skips(2, 80, 80), skips(300, 3, 3), skips(6, 6, 1), skips(4, 4, 4)] == [None] * 4


def test_a_function_skips_no_case_that_is_smaller_in_any_direction():
    skips = after(((40, 30, 20), LATE), subject=Subject.FUNCTION)
    assert [skips(40, 30, 20), skips(42, 31, 21)] == [AFTER_A_TIME_OUT] * 2
    assert [skips(38, 90, 90), skips(90, 29, 29), skips(90, 90, 19)] == [None] * 3


def test_small_cases_are_skipped_only_after_two_time_outs():
    assert after(*[((4, 2, 2), HEAVY)] * 2)(4, 3, 2) is None
    assert after(((4, 2, 2), LATE))(4, 3, 2) is None
    assert after(*[((4, 2, 2), LATE)] * 2)(4, 3, 2) is AFTER_A_TIME_OUT
    assert (
        after(((2, 2, 1), Outcome("", Stopped(Limit.TIME, is_hang=True))))(4, 3, 2)
        is AFTER_A_TIME_OUT
    )


def test_memory_rules_out_every_shape_with_as_many_tickets():
    skips = after(((4, 3, 2), Outcome("", Skipped(Limit.MEMORY))))
    assert [skips(2, 6, 2), skips(2, 5, 5)] == [TOO_LARGE, None]


def test_an_own_solver_that_was_late_gets_no_case_as_large():
    (pace := Pace(Subject.MODEL)).note(
        generate(4, 2, 2), Outcome("", Proved(), own_solver_was_late=True)
    )
    assert [pace.is_worth_an_opinion(generate(4, 2, k)) for k in (1, 2)] == [True, False]


def test_a_higher_time_limit_allows_more_work():
    example, game = FunctionFile(str(EXAMPLES / "right_model.py")), generate(10, 10, 8)
    outcomes = [model_solver(example, time_limit=s).examiner.examine(game) for s in (0.25, 2)]
    assert [outcome.is_heavy for outcome in outcomes] == [True, False]


def test_the_counts_do_not_depend_on_the_jobs():
    solver, cases = (
        model_solver(build_network, time_limit=0.1),
        list(model_cases(200, 0, 7, 80))[90:],
    )
    one, two = (run_campaign(cases, solver, jobs=jobs).tallies["model"] for jobs in (1, 2))
    assert (one.agreed, one.skipped, one.timed_out) == (two.agreed, two.skipped, 0)
    assert min(one.agreed, one.skipped) > 10
