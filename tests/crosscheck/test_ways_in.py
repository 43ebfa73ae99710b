"""The same functions, right and wrong, get the same verdict through every way in."""

import json
import runpy
import shlex
import subprocess
import sys

import pytest
from support import DATA, needs_linux

from crosscheck import Case, assert_optimal, campaign_cases, check_answer, generate, run_campaign
from crosscheck.campaigns import triage
from tickets import Instance, format_instance
from tickets.instance import widened

FILE = DATA / "misjudged_functions.py"
LIMIT = 0.3
CASES = [
    Instance([[999_999_000], [10**9]], 1),
    Instance([[0, 3], [1, 3], [0, 1], [2, 2]], 2),
    generate(6, 4, 3),
]
NO_LIMIT = "it has no time limit"
NO_ANSWER = "it takes an answer, and there is none"
AS_TEXT = "a program prints its answer, so this form does not arise"
A_FAULT = "the contest's limits are part of a program's task, so it is at fault"
ONLY_TEXT = "of a program we see only the text of its error, so we believe it"
ONLY_LIMITED = {"run_campaign": NO_LIMIT, "check_answer": NO_ANSWER, "program": A_FAULT}
NO_RESULT = {"check_answer": NO_ANSWER}
NOT_AS_TEXT = {"program": AS_TEXT}

# Each function has its verdict, the kind of its fault, and the ways that differ with the reason.
TABLE = {
    "right": ("agreed", None, {}),
    "bare_allocation": ("agreed", None, NOT_AS_TEXT),
    "rows_as_iterators": ("agreed", None, {}),
    "allocation_as_a_generator": ("agreed", None, {}),
    "total_in_a_0d_array": ("agreed", None, {}),
    "total_as_a_whole_float": ("agreed", None, NOT_AS_TEXT),
    "slow_first_call": ("agreed", None, {"program": A_FAULT}),
    "worse_bare_allocation": ("disagreed", "suboptimal", NOT_AS_TEXT),
    "bad_dealing": ("disagreed", "wrong_total", {}),
    "total_in_float32": ("disagreed", "wrong_total", NOT_AS_TEXT),
    "total_as_a_numpy_float32": ("disagreed", "wrong_total", NOT_AS_TEXT),
    "total_within_a_solvers_tolerance": ("disagreed", "wrong_total", NOT_AS_TEXT),
    "huge_total": ("disagreed", "wrong_total", NOT_AS_TEXT),
    "huge_total_alone": ("disagreed", "malformed", NOT_AS_TEXT | NO_RESULT),
    "illegal": ("disagreed", "illegal", {}),
    "endless_rows": ("disagreed", "illegal", NOT_AS_TEXT),
    "failing_rows": ("disagreed", "exception", NO_RESULT),
    "failing_array": ("disagreed", "exception", NOT_AS_TEXT | NO_RESULT),
    "failing_table": ("disagreed", "exception", NOT_AS_TEXT | NO_RESULT),
    "only_says_disk_full": ("disagreed", "exception", NO_RESULT | {"program": ONLY_TEXT}),
    "only_says_out_of_memory": ("disagreed", "exception", NO_RESULT),
    "raises_our_error": ("disagreed", "exception", NO_RESULT),
    "exits": ("disagreed", "exception", NO_RESULT),
    "endless_from_eight_tickets": ("undecided", None, ONLY_LIMITED),
    "first_fit": ("undecided", None, ONLY_LIMITED),
    "swallows_in_a_loop": ("undecided", None, ONLY_LIMITED),
    "out_of_memory_from_eight_tickets": ("undecided", None, NO_RESULT | {"program": A_FAULT}),
}
PROGRAM = """
import runpy, sys, tickets
from tickets.instance import widened
answer = runpy.run_path({file!r})[{name!r}](widened(tickets.read_instance(sys.stdin)))
total, rows = answer if isinstance(answer, tuple) else (answer.total, answer.allocation)
print(total, *(" ".join(map(str, row)) for row in rows), sep="\\n")
"""


def loaded(name):
    return runpy.run_path(str(FILE))[name]


def of_report(report):
    return report.verdict, report.counterexample and report.counterexample.fault.kind


def by_command(cli, folder, *words):
    files = [folder / f"{at}.in" for at in range(len(CASES))]
    for file, game in zip(files, CASES, strict=True):
        file.write_text(format_instance(game))
    result = cli("crosscheck", *files, *words, "--json", "--no-shrink", "--solvers", "greedy")
    report = json.loads(result.out)
    assert result.code == {"agreed": 0, "disagreed": 1, "undecided": 3}[report["verdict"]]
    return report["verdict"], report["counterexample"] and report["counterexample"]["kind"]


def function(name, cli, folder):
    return by_command(cli, folder, "--function", f"{FILE}:{name}", "--time-limit", LIMIT)


def program(name, cli, folder):
    (path := folder / "mine.py").write_text(PROGRAM.format(file=str(FILE), name=name))
    verdict, kind = by_command(cli, folder, "--time-limit", 60, "--program", path)
    return verdict, "exception" if kind in ("crash", "malformed") else kind


def asserted(name, *_):
    try:
        return of_report(assert_optimal(loaded(name), cases=CASES, time_limit=LIMIT))
    except AssertionError as error:
        text = str(error)
    if text.startswith("The function was not shown"):
        return "undecided", None
    row = next(
        line
        for line in text.partition("total  outcome")[2].splitlines()
        if line.startswith("function")
    )
    return "disagreed", "_".join(row.split()[2:])


def campaign(name, *_):
    return of_report(run_campaign(CASES, loaded(name), shrink=False))


def checked(name, *_):
    checks = (check_answer(game, loaded(name)(widened(game))) for game in CASES)
    kind = next((check.verdict for check in checks if not check), None)
    return "disagreed" if kind else "agreed", kind


WAYS = {
    "function": function,
    "assert_optimal": asserted,
    "run_campaign": campaign,
    "check_answer": checked,
    "program": program,
}


@pytest.fixture(autouse=True)
def few_reruns(monkeypatch):
    monkeypatch.setattr(triage, "MAX_RERUNS", 1)


@needs_linux
@pytest.mark.parametrize(
    ("name", "way"), [(name, way) for name in TABLE for way in WAYS if way not in TABLE[name][2]]
)
def test_the_ways_agree(name, way, cli, tmp_path):
    assert WAYS[way](name, cli, tmp_path) == TABLE[name][:2]


def test_a_time_out_on_a_larger_case_is_shrunk():
    cases = [CASES[0], generate(40, 30, 20)]
    shown = r"(?s)misjudged_functions.py:\d+: .*  4 2 2\n.*did not finish is 4 x 2 with k = 2"
    with pytest.raises(AssertionError, match=shown):
        assert_optimal(loaded("endless_from_eight_tickets"), cases=cases, time_limit=0.1)


def test_the_largest_total_is_among_the_default_cases():
    (case,) = (c for c in campaign_cases(500, subtask=7) if "poles, 1500 x 1500" in c.label)
    assert not run_campaign(Case("", case.instance), loaded("small_infinity"), shrink=False)


def test_reading_standard_input_is_no_bug_of_ours(cli, tmp_path):
    assert function("reads_standard_input", cli, tmp_path) == ("agreed", None)
    code = f"import crosscheck, runpy; f = runpy.run_path({str(FILE)!r})['reads_standard_input']"
    command = [sys.executable, "-c", f"{code}; crosscheck.assert_optimal(f, cases=5)"]
    assert subprocess.run(command, stdin=subprocess.DEVNULL).returncode == 0


@pytest.mark.parametrize("name", ["cached_by_values", "cached_by_shape"])
def test_a_cache_is_caught_and_replayed(cli, name):
    words = "--function", f"{FILE}:{name}", "--cases", 20, "--solvers", "greedy", "--json"
    found = json.loads(cli("crosscheck", *words).out)["counterexample"]
    assert found["keeps_state"]
    assert len(found["earlier"]["values"]) == len(found["values"])
    replay = shlex.split(found["replay"])[1:]
    assert [cli(*replay).code, cli(replay[0], *replay[2:]).code] == [1, 0]


@needs_linux
@pytest.mark.parametrize("name", ["cached_by_values", "cached_by_shape"])
def test_assert_optimal_names_the_earlier_call(name):
    with pytest.raises(AssertionError, match=r"(?s)only after an earlier call.*keeps state"):
        assert_optimal(loaded(name), cases=20)
    # A plain callable has no fresh process, so its fault is shown with no word on the cause.
    assert not run_campaign(campaign_cases(20, subtask=7), loaded(name)).counterexample.keeps_state
