"""Functions before the judge, and several submissions in one command."""

import csv
import json
import shlex
import signal
import subprocess

import psutil
import pytest
from support import DATA, EXAMPLES, RIGHT, TICKETS, needs_linux, wait_until

import greedy
from crosscheck import Program, judge
from crosscheck.hosting import limits
from crosscheck.judging import suite
from tickets import UsageError, format_instance
from tickets.contest import SUBTASKS

pytestmark = needs_linux


def test_a_callable_earns_the_subtasks_that_it_solves():
    assert judge(greedy.solve, DATA / "cases").score == 100
    score = judge(lambda game: greedy.solve(game).total + (game.k > 1), DATA / "cases")
    assert (score.score, score.totals_only) == (11 + 16, True)
    assert "totals with no allocation" in str(score)


def test_a_programs_time_limit_is_its_own():
    with Program(EXAMPLES / "right.py") as program, pytest.raises(UsageError, match="to Program"):
        judge(program, time_limit=1)


def test_each_failure_costs_only_its_own_points(judged, monkeypatch):
    monkeypatch.setattr(limits, "_LEAST_START_SECONDS", 3)
    monkeypatch.setattr(limits, "_START_FACTOR", 1)
    files = {
        "right.py": RIGHT.format("pass"),
        "later.py": RIGHT.format("while game.k > 1: pass"),
        "endless.py": RIGHT.format("import time; time.sleep(999)"),
        "exits.py": RIGHT.format("raise SystemExit"),
        "crashes.py": RIGHT.format("import os; os.abort()"),
        "syntax.py": "def solve(:",
        "never_loads.py": "import time; time.sleep(999)",
        "no_package.py": RIGHT.format("import no_such_package"),
        "model.py": "import networkx\nsolve = lambda game: networkx.DiGraph()",
    }
    files = {f"class/{name}": text for name, text in (files | {"notes.txt": ""}).items()}
    result = judged(files, "--function", "class", "--time-limit", 0.3, "--json", "--jobs", 3)
    report = json.loads(result.out)
    found = {
        each["file"][6:-3]: (each["score"], each["subtasks"][-1]["verdict"])
        for each in report["submissions"]
    }
    assert found == {
        "right": (100, "accepted"),
        "later": (11 + 16 + 14 + 14, "time_limit"),
        "endless": (0, "time_limit"),
        **dict.fromkeys(["exits", "crashes"], (0, "crash")),
        **dict.fromkeys(["syntax", "never_loads", "no_package", "model"], (0, "load_error")),
    }
    assert result.code == 1
    assert list(report["left_out"]) == ["class/notes.txt"]
    assert "left out: class/notes.txt" in result.err
    alone = json.loads(judged({}, EXAMPLES / "right.py", "--json").out)
    assert all(each.keys() >= {"file", *alone} for each in report["submissions"])


def test_modules_of_one_name_do_not_meet_and_each_has_a_folder(judged, tmp_path):
    source = (
        RIGHT.format("pass")
        + "import helper\nright = solve\nsolve = lambda g: right(g) + helper.OFF"
    )
    files = {f"{name}/mine.py": source for name in "ab"}
    files |= {"a/helper.py": "OFF = 0", "b/helper.py": "OFF = 1"}
    result = judged(files, "--function", "a/mine.py", "b/mine.py", "--save", "out")
    first, second = result.out.splitlines()[1:3]
    assert first.split()[8:] == ["100", "totals", "only"]
    assert second.split()[8:12] == ["0", "totals", "only;", "wrong"]
    assert "score: 100 of 100" in (tmp_path / "out/a_mine.py/report.txt").read_text()
    assert (tmp_path / "out/b_mine.py/counterexample.in").read_text() == "2 1 1\n0\n0\n"
    advice = shlex.split(result.out.partition("as in: tickets judge ")[2])
    assert "a closer look" in judged({}, *advice).out


def test_a_folder_in_the_first_place_holds_programs(judged):
    program = (EXAMPLES / "right.py").read_text()
    result = judged({"one/a.py": program, "one/sub/b.py": program}, "one")
    assert (result.code, result.out.splitlines()[1].split()[-1]) == (0, "100")
    assert "one/sub: it is a folder" in result.err
    files = {"one/broken.py": "def find_maximum(:", "one/function.py": RIGHT.format("pass")}
    rows = judged(files, "one").out.splitlines()[1:4]
    assert [row.split()[8] for row in rows] == ["100", "0", "0"]
    assert "compile error" in rows[1]


def test_a_missing_compiler_is_our_trouble(judged, monkeypatch):
    monkeypatch.setenv("CXX", "no-such-compiler")
    result = judged({"a.cpp": "", "b.py": RIGHT.format("pass")}, "a.cpp", "--function", "b.py")
    assert result.code == 2
    assert "not judged" in result.out
    assert "1 of 2 submissions scored 100" in result.out


def test_one_function_that_does_not_load_has_a_score(judged):
    result = judged({"a.py": "1 / 0"}, "--function", "a.py", "--json")
    assert (result.code, json.loads(result.out)["score"]) == (1, 0)
    assert "ZeroDivisionError" in judged({}, "--function", "a.py").out


@pytest.mark.parametrize(
    "words", [["--function", "no.py"], ["a.py", "no.py"], ["a.py", "--csv", "a.py"], ["set"], []]
)
def test_bad_usage(judged, words):
    assert judged({"a.py": "pass"}, *words).code == 2


def test_a_spreadsheet_takes_no_name_for_a_formula(judged, tmp_path):
    names = ["=1+1.py", "+a.py", "@b.py", " =c.py", 'd,"e".py']
    judged(dict.fromkeys(names, ""), "--function", *names, "--csv", "marks.csv")
    with (tmp_path / "marks.csv").open(newline="", encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    assert [row["file"] for row in rows] == [*(f"'{name}" for name in names[:4]), names[4]]
    assert {row[f"subtask {each.number}"] for row in rows for each in SUBTASKS} == {"0"}


def test_each_test_is_made_and_solved_once(judged, monkeypatch):
    solved, solve = [], greedy.solve
    monkeypatch.setattr(greedy, "solve", lambda game: solved.append(game) or solve(game))
    read, load = [], suite._read
    monkeypatch.setattr(suite, "_read", lambda file: read.append(file) or load(file))
    files = {f"class/{name}.py": RIGHT.format("pass") for name in "abc"}
    assert judged(files, "--function", "class").code == 0
    assert len(set(map(format_instance, solved))) == len(solved) == 2
    assert len(read) == 4  # each once to find its subtasks, and once to run it


def test_ctrl_c_prints_the_finished_rows_and_leaves_nothing(tmp_path):
    (tmp_path / "a.py").write_text(RIGHT.format("pass"))
    (tmp_path / "b.py").write_text(
        RIGHT.format(f"open('{tmp_path}/began', 'w')\n    while True: pass")
    )
    words = ["judge", "--function", "a.py", "b.py", "--jobs", "1", "--tests", EXAMPLES]
    command = subprocess.Popen([*TICKETS, *words], cwd=tmp_path, stdout=subprocess.PIPE, text=True)
    wait_until((tmp_path / "began").exists)
    children = psutil.Process(command.pid).children(recursive=True)
    command.send_signal(signal.SIGINT)
    out = command.communicate(timeout=30)[0]
    assert command.returncode == 130
    assert out.splitlines()[1].startswith("a.py")
    assert "1 more not yet scored" in out
    wait_until(lambda: not any(child.is_running() for child in children))
