"""A function that returns its answer: `--function`, `assert_optimal`, and the other routes."""

import itertools
import json
import runpy
import shlex
import signal
import subprocess
import sys
import time

import numpy as np
import pytest
from support import DATA, EXAMPLES, FIRST

import crosscheck
import greedy
from crosscheck import (
    assert_optimal,
    campaign_cases,
    check_model,
    gallery,
    generate,
    random_cases,
    run_campaign,
)
from crosscheck.functions.running import local_function
from crosscheck.hosting.limits import CallLimits
from crosscheck.hosting.loading import MODELLING_PACKAGES
from crosscheck.verdicts.calls import Subject
from tickets import Instance, UsageError

MINE = EXAMPLES / "my_greedy.py"
MISJUDGED = DATA / "misjudged_functions.py"
ROUTES = {
    "run_campaign": lambda f: run_campaign(random_cases(10, subtask=7), f),
    "check_model": lambda f: check_model(f, cases=10),
    "assert_optimal": lambda f: assert_optimal(f, cases=10),
}


def for_sorted_rows(game):
    """Right on the contest's instances, and so it takes the rows' order for granted."""
    best = greedy.solve(Instance(np.sort(game.values), game.k))
    return best.total, best.allocation


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(
    "form",
    [lambda s: s, lambda s: s.total, lambda s: (s.total, s.allocation.tolist())],
    ids=["Solution", "total", "pair"],
)
def test_every_route_gives_int64_and_takes_every_form(route, form):
    seen = set()

    def mine(game):
        seen.add(game.values.dtype.name)
        return form(greedy.solve(game))

    assert ROUTES[route](mine).verdict == "agreed"
    assert seen == {"int64"}


def test_the_default_cases_are_those_of_a_program():
    seen = []

    def mine(game):
        if game.values.size > 500:
            signal.raise_signal(signal.SIGINT)
        seen.append(game)
        return greedy.solve(game)

    with pytest.raises(KeyboardInterrupt):
        assert_optimal(mine)
    cases = campaign_cases(1000, subtask=7)
    first = list(
        itertools.takewhile(lambda game: game.values.size <= 500, (c.instance for c in cases))
    )
    assert len(first) > 200
    assert seen == first


def test_a_bug_that_needs_many_rounds_is_found():
    with pytest.raises(AssertionError, match="fails from k = 201"):
        assert_optimal(lambda game: greedy.solve(game).total + (game.k > 200))


def test_a_wrong_function_raises_with_the_whole_report():
    with pytest.raises(AssertionError) as raised:
        assert_optimal(gallery.fixed_halves)
    text = str(raised.value)
    assert "instance, shrunk from" in text
    assert "where the total is lost" in text
    assert "model" not in text


def test_a_float_is_held_to_the_optimum_exactly():
    with pytest.raises(AssertionError, match="It came as a float") as raised:
        assert_optimal(lambda game: greedy.solve(game).total * (1 + 1e-6), cases=10)
    assert "model" not in str(raised.value)


def test_what_a_wrong_function_printed_is_in_the_report():
    with pytest.raises(AssertionError, match=r"it printed:\n  counts: 2\ninstance"):
        assert_optimal(lambda game: print("counts:", game.n) or -1)


def test_a_right_total_with_bad_dealing_is_named(cli):
    result = cli("crosscheck", "--function", f"{MISJUDGED}:bad_dealing", "--solvers", "greedy")
    assert "the total is the optimum, but the rounds do not pay it (lemma 4)" in result.out
    walk = cli(*shlex.split(result.out.partition("step through it: tickets ")[2].splitlines()[0]))
    assert walk.code == 0
    assert "step" in walk.out


def slow_from_six_colours(game):
    time.sleep(99 if game.n >= 6 and game.values.size > 16 else 0)
    return greedy.solve(game)


def test_a_time_out_at_any_size_is_no_pass():
    cases = [generate(4, 9, 2), generate(8, 3, 3), generate(2, 2, 1)]
    shown = r"(?s)not shown to be optimal.*test_assertion.py:\d+: time.sleep.*6 3 1\n"
    with pytest.raises(AssertionError, match=shown) as raised:
        assert_optimal(slow_from_six_colours, cases=cases, time_limit=0.05)
    assert "--max-size" not in str(raised.value)  # which would not change these cases


def test_the_size_that_the_report_gives_settles_it():
    def mine(game):
        time.sleep(99 * (game.k >= 4))
        return greedy.solve(game)

    with pytest.raises(AssertionError, match=r"--max-size 3 \(max_size=3 in Python\)\. "):
        assert_optimal(mine, cases=30, time_limit=0.05)
    assert assert_optimal(mine, cases=30, max_size=3)


def test_the_time_limit_that_the_report_gives_settles_it_and_the_replay_is_undecided(cli, tmp_path):
    source = "import greedy, time\ndef solve(game):\n    time.sleep(0.6 * (game.n > 2))\n"
    (path := tmp_path / "mine.py").write_text(f"{source}    return greedy.solve(game)")
    words = "crosscheck", "-", "--function", path, "--json", "--time-limit"
    case = json.loads(cli(*words, 0.3, stdin=b"4 1 1 0 0 0 0").out)["undecided"]
    seconds = case["remedy"].partition("--time-limit ")[2].split()[0]
    assert cli(*words, seconds, stdin=b"4 1 1 0 0 0 0").code == 0
    instance, _, command = case["replay"].removeprefix("echo ").partition(" | tickets ")
    assert cli(*shlex.split(command), stdin=instance.encode()).code == 3


def test_a_fault_outranks_a_time_out():
    def mine(game):
        time.sleep(99 * (game.m == 1 and game.n == 4))
        return greedy.solve(game).total + (game.m == 3)

    with pytest.raises(AssertionError, match="The function is not optimal"):
        assert_optimal(mine, cases=[generate(4, 1, 1, "zeros"), generate(4, 3, 2)], time_limit=0.05)


def test_printing_costs_no_case_and_keeps_the_start_and_the_end():
    def mine(game):
        print("first")
        for _ in range(40 * (game.n == 4)):
            print("x" * 2**20)
            time.sleep(0.003)
        print("last")
        return greedy.solve(game).total + (game.n == 4)

    with local_function(mine, CallLimits(Subject.FUNCTION, 60)) as solver:
        fault = run_campaign(
            generate(4, 1, 1, "zeros"), [solver], shrink=False
        ).counterexample.fault
    printed = fault.transcript.errors
    assert fault.kind == "too_high"
    assert (printed[:7], printed[-7:]) == (b"first\nx", b"x\nlast\n")
    assert len(printed) < 2**21


@pytest.mark.parametrize("name", ["coarse_search_for_two_colours", "cached_by_its_border"])
def test_the_ordinary_cases_catch_what_the_others_miss(name):
    function = runpy.run_path(str(MISJUDGED))[name]
    cases = itertools.islice(campaign_cases(1000, subtask=7), 600)
    label = run_campaign(cases, [function], shrink=False).counterexample.case.label
    assert "ordinary" in label or "other inner values" in label


def test_the_report_names_the_function_and_its_file(cli):
    assert f"function is solve in {greedy.solve.__code__.co_filename}" in str(
        assert_optimal(greedy.solve, cases=1)
    )
    report = json.loads(cli("crosscheck", "--function", MINE, "--cases", 1, "--json").out)
    assert report["sources"] == {"function": f"solve in {MINE}"}


@pytest.mark.filterwarnings("error")
def test_a_full_pass_does_not_warn_and_counts_its_allocations():
    report = assert_optimal(greedy.solve, cases=9, require_all=True)
    assert report.tallies["function"].refereed == 9
    assert "9 allocations passed the referee" in str(report)


def test_a_plain_function_is_not_told_of_a_model():
    assert "no model" not in str(run_campaign(FIRST, lambda game: 7))
    assert "we saw no model" in str(check_model(lambda game: 7, cases=FIRST))


def test_the_command_can_require_all_cases(cli, tmp_path):
    source = (
        "import greedy, tickets\ndef solve(game):\n    if game.n > 2: raise tickets.TooLargeError"
    )
    (path := tmp_path / "mine.py").write_text(f"{source}\n    return greedy.solve(game)")
    words = "crosscheck", "--function", path, "--cases", 5
    assert [cli(*words).code, (strict := cli(*words, "--require-all")).code] == [0, 3]
    assert "--require-all" in strict.out.partition("replay:")[2]


@pytest.mark.parametrize("flag", ["--function", "--model", "--program"])
def test_a_repeated_flag_is_refused(cli, flag):
    result = cli("crosscheck", flag, MINE, flag, MINE)
    assert result.code == 2
    assert "tickets judge" in result.err


@pytest.mark.parametrize("name", ["", ":find_maximum"])
def test_a_contest_program_is_sent_to_its_own_flag(cli, name):
    result = cli("crosscheck", "--function", f"{EXAMPLES / 'right.py'}{name}")
    assert result.code == 2
    assert "--program" in result.err


def test_every_modelling_library_is_known_as_one():
    from crosscheck.exact.reading.libraries import LIBRARIES

    assert {library.package for library in LIBRARIES} == MODELLING_PACKAGES


def test_ctrl_c_is_no_failed_assertion():
    def mine(game):
        signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        assert_optimal(mine)


@pytest.mark.parametrize("answer", [None, "7", [0, 1], True, (1, 2, 3)])
def test_what_is_no_answer_is_a_fault(answer):
    with pytest.raises(AssertionError, match=r"expected a total, an allocation"):
        assert_optimal(lambda game: answer, cases=1)


def test_a_model_is_sent_to_its_own_route():
    from flowmodel import build_network

    with pytest.raises(UsageError, match="--model or check_model"):
        assert_optimal(build_network)


def test_rows_are_sorted_unless_asked():
    assert "sorted, as in the contest" in str(assert_optimal(for_sorted_rows, cases=30))
    assert "sorted and shuffled" in str(assert_optimal(greedy.solve, cases=30, unsorted=True))
    with pytest.raises(AssertionError, match="goes away when they are sorted"):
        assert_optimal(for_sorted_rows, unsorted=True)


def test_sorted_rows_are_only_named_if_they_help():
    found = run_campaign(random_cases(50), for_sorted_rows).counterexample
    assert found.needs_sorted_rows
    assert "subtask=7" in str(found)
    shuffled = Instance([[5, 0, 2], [1, 1, 3]], 2)
    found = run_campaign(shuffled, lambda game: 0, shrink=False).counterexample
    assert not found.needs_sorted_rows


def test_the_command_replays_a_fault_on_shuffled_rows(cli):
    result = cli("crosscheck", "--function", MINE, "--unsorted", "--json", "--solvers", "greedy")
    found = json.loads(result.out)["counterexample"]
    assert result.code == 1
    assert found["solver"] == "function"
    assert found["needs_sorted_rows"]
    instance, _, command = found["replay"].removeprefix("echo ").partition(" | tickets ")
    assert cli(*shlex.split(command), stdin=instance.encode()).code == 1


def test_a_missing_name_lists_the_functions(cli):
    result = cli("crosscheck", "--function", EXAMPLES / "right_model.py")
    assert result.code == 2
    assert "has no function 'solve'; name one of model" in result.err


def test_a_file_of_functions_is_no_program(cli):
    result = cli("crosscheck", "--program", MINE, "--solvers", "greedy", "--no-shrink")
    assert f"give --function {MINE} in place of --program" in result.out


@pytest.mark.parametrize("words", [["--subtask", 3], ["--exhaustive"], ["--program", MINE]])
def test_flags_that_keep_rows_sorted_refuse_unsorted(cli, words):
    assert cli("crosscheck", "--unsorted", *words).code == 2


def test_a_right_function_loads_no_solver_and_nothing_about_models():
    code = (
        "import sys, crosscheck, greedy; crosscheck.assert_optimal(greedy.solve, cases=5)\n"
        "others = {'highspy', 'z3', 'networkx', 'pulp', 'crosscheck.models'}\n"
        "sys.exit(bool(others & sys.modules.keys()))"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_under_pytest_the_traceback_ends_at_the_users_line(tmp_path):
    source = (
        "import crosscheck\ndef test_it():\n    crosscheck.assert_optimal(lambda game: 1 + 1j)\n"
    )
    (tmp_path / "test_mine.py").write_text(source)
    command = [sys.executable, "-m", "pytest", "--disable-plugin-autoload"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "test_mine.py:3: AssertionError" in done.stdout
    assert "assertion.py" not in done.stdout


def test_only_success_is_true():
    assert run_campaign(FIRST, greedy.solve)
    assert not run_campaign(FIRST, lambda game: 0, shrink=False)
    assert not run_campaign(FIRST, lambda game: 7.0001)
    assert crosscheck.check_answer(FIRST, greedy.solve(FIRST))
    assert not crosscheck.check_answer(FIRST, [[0, 1, -1], [0, 1, -1]])
    assert not crosscheck.check_answer(FIRST, [[0, 0, -1], [0, 1, -1]])
    assert crosscheck.Score(100, ())
    assert not crosscheck.Score(90, ())
