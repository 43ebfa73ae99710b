"""Which cases are skipped after which earlier ones. No clock has a say."""

import pytest
from support import EXAMPLES

from crosscheck import generate, model_solver, run_campaign
from crosscheck.campaigns.pace import (
    AFTER_A_STOP,
    AFTER_A_TIME_OUT,
    PAST_A_MODEST_SIZE,
    TOO_LARGE,
    Pace,
)
from crosscheck.cases.schedule import model_cases
from crosscheck.hosting.loading import FunctionFile
from crosscheck.protocol.outcome import Outcome
from crosscheck.verdicts.results import Limit, Proved, Skipped, Stopped, Unfinished
from flowmodel import build_network

HEAVY, LATE = Outcome("", Proved(), is_heavy=True), Outcome("", Unfinished())


def after(*history):
    pace = Pace()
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


STOP = (40, 30, 20), Outcome("", Stopped(Limit.TIME))


def test_two_stops_rule_out_no_case_that_is_smaller_in_any_direction():
    assert after(STOP)(42, 31, 21) is None
    skips = after(STOP, STOP)
    assert [skips(40, 30, 20), skips(42, 31, 21)] == [AFTER_A_STOP] * 2
    assert [skips(38, 90, 90), skips(90, 29, 29), skips(90, 90, 19)] == [None] * 3


def test_the_size_is_not_blamed_if_a_larger_case_has_agreed_until_the_stops_are_many():
    agreed = (50, 50, 50), Outcome("", Proved())
    assert after(agreed, *[STOP] * 7)(60, 60, 60) is None
    assert after(agreed, *[STOP] * 8)(60, 60, 60) is AFTER_A_STOP


def test_a_model_that_solves_itself_stops_at_a_fixed_size():
    skips = after(((2, 1, 1), Outcome("", Proved(), solves_itself=True)))
    assert [skips(200, 3, 3), skips(20, 10, 10), skips(300, 3, 3)] == [
        None,
        None,
        PAST_A_MODEST_SIZE,
    ]


def test_small_cases_are_skipped_only_after_two_time_outs():
    assert after(*[((4, 2, 2), HEAVY)] * 2)(4, 3, 2) is None
    assert after(((4, 2, 2), LATE))(4, 3, 2) is None
    assert after(*[((4, 2, 2), LATE)] * 2)(4, 3, 2) is AFTER_A_TIME_OUT


def test_our_lack_of_memory_rules_out_what_is_as_hard():
    skips = after(((6, 6, 4), Outcome("", Skipped(Limit.MEMORY))))
    assert [skips(8, 6, 4), skips(2, 50, 50)] == [TOO_LARGE, None]


def test_an_own_solver_that_was_late_gets_no_case_as_large():
    (pace := Pace()).note(generate(4, 2, 2), Outcome("", Proved(), library_solver_was_late=True))
    assert [pace.is_worth_an_opinion(generate(4, 2, k)) for k in (1, 2)] == [True, False]


def test_a_higher_time_limit_allows_more_work():
    example, game = FunctionFile(str(EXAMPLES / "right_model.py")), generate(10, 10, 8)
    outcomes = [model_solver(example, time_limit=s).solve.examine(game) for s in (0.25, 2)]
    assert [outcome.is_heavy for outcome in outcomes] == [True, False]


def test_the_counts_do_not_depend_on_the_jobs():
    solver, cases = (
        model_solver(build_network, time_limit=0.1),
        list(model_cases(200, 0, 7, 80))[90:],
    )
    one, two = (run_campaign(cases, solver, jobs=jobs).tallies["model"] for jobs in (1, 2))
    assert (one.agreed, one.skipped, one.timed_out) == (two.agreed, two.skipped, 0)
    assert min(one.agreed, one.skipped) > 10
