"""A mark depends on its submission alone, in whatever form that was handed in."""

import csv
import json
import os
import shutil
import subprocess
import sys

import pytest
from support import DATA, EXAMPLES, RIGHT, needs, needs_compiler, needs_linux

from crosscheck.judging import scoring
from crosscheck.judging.submissions import find_submissions
from tickets_cli.views import scores

pytestmark = needs_linux
FUNCTION, PROGRAM = RIGHT.format("pass"), (EXAMPLES / "right.py").read_text()
STUB = (DATA / "submissions/local_tests/stub.py").read_text()


def marks(result):
    """Each submission's score and last verdict, by the last part of its name."""
    return {
        os.path.basename(each["file"]): (each["score"], each["subtasks"][-1]["verdict"])
        for each in json.loads(result.out)["submissions"]
    }


FULL, NOT_JUDGED = (100, "accepted"), (0, "not_judged")


@pytest.mark.parametrize(
    ("folder", "flags", "code", "expected"),
    [
        ("breaks_the_run", ["--function"], 2, [(0, "crash"), NOT_JUDGED, NOT_JUDGED, FULL]),
        ("own_module", ["--function"], 1, [(0, "wrong_answer")] * 2),
        ("shared_file", ["--function"], 0, [FULL, FULL]),
        ("local_tests", [], 0, [FULL, FULL]),
        ("neighbours", [], 1, [FULL, (0, "not_called")]),
    ],
)
def test_the_folders_get_the_marks_in_their_docstrings(
    judged, tmp_path, folder, flags, code, expected
):
    shutil.copytree(DATA / "submissions" / folder, "class")
    result = judged({}, *flags, "class", "--json", "--no-shrink", "--jobs", 2)
    assert (result.code, list(marks(result).values())) == (code, expected)
    assert sorted(os.listdir(tmp_path)) == ["class", "set"]


def test_a_function_that_the_system_kills_is_not_judged_alone_either(judged):
    assert judged({}, "--function", DATA / "submissions/breaks_the_run/killed.py").code == 2


def test_a_program_leaves_the_teachers_files_alone(judged, tmp_path):
    files = {"class/a.py": "open('output.txt', 'w')\n" + PROGRAM, "output.txt": "mine"}
    assert judged(files, "class").code == 0
    assert (tmp_path / "output.txt").read_text() == "mine"


def test_a_classmates_file_changes_no_mark(judged):
    line = "import heapq, tickets; heapq.heapify([tickets.Instance]); game.k > 1 and heapq.nothing"
    files = {
        "class/a.py": RIGHT.format(line),
        "class/heapq.py": FUNCTION,
        "class/tickets.py": FUNCTION,
    }
    found = marks(judged(files, "--function", "class", "--json", "--no-shrink"))
    assert found == {"a.py": (55, "crash"), "heapq.py": FULL, "tickets.py": FULL}


@pytest.mark.parametrize("package", ["greedy", "greedy.solver", "flowmodel", "crosscheck"])
def test_a_submission_cannot_import_our_solvers(judged, package):
    files = {
        "functions/top.py": f"import {package}\n{FUNCTION}",
        "functions/inside.py": RIGHT.format(f"import {package}"),
        "programs/graded.py": f"import {package}\n{PROGRAM}",
        "programs/whole.py": f"import {package}\ninput()",
    }
    result = judged(files, "programs", "--function", "functions")
    assert [row.split()[8] for row in result.out.splitlines()[1:5]] == ["0"] * 4
    assert result.out.count("the submission has no") == 4
    assert "pip install" not in judged({}, "--function", "functions/top.py").out


@pytest.mark.parametrize(
    "line",
    [
        "return 0, [[10**5000] * game.m] * game.n",
        "import tickets; return tickets.Solution(1, [[0]] * game.n, 10**5000)",
        "raise KeyError(10**5000)",
    ],
)
def test_a_huge_integer_costs_only_its_own_points(judged, line):
    files = {"class/a.py": RIGHT.format(line), "class/b.py": FUNCTION}
    result = judged(files, "--function", "class", "--json", "--save", "out", "--no-shrink")
    assert (result.code, marks(result)["a.py"][0], marks(result)["b.py"]) == (1, 0, FULL)


@pytest.mark.parametrize(
    ("module", "name"), [(scoring, "contest_verdict"), (scores, "_first_cause")]
)
def test_a_bug_of_ours_costs_one_row(judged, monkeypatch, module, name):
    plain, bugs = getattr(module, name), [1]
    monkeypatch.setattr(module, name, lambda *given: bugs.pop() / 0 if bugs else plain(*given))
    result = judged({"a.py": FUNCTION, "b.py": FUNCTION}, "--function", "a.py", "b.py", "--jobs", 1)
    assert result.code == 2
    assert "not judged: this is a bug of ours" in result.out.splitlines()[1]
    assert "1 of 2 submissions scored 100" in result.out


def test_the_first_test_gets_no_more_time_than_any_other(judged):
    slow = RIGHT.format("import time; time.sleep(0.7 * int(game.values.max()))")
    result = judged({"a.py": slow}, "--function", "a.py", "--time-limit", 0.2, "--json")
    assert json.loads(result.out)["subtasks"][0]["verdict"] == "time_limit"


def test_each_folder_of_a_folder_is_one_submission(judged):
    files = {
        "class/Ada L_1_file_/src/main.py": "from tools import OFF\n" + FUNCTION,
        "class/Ada L_1_file_/src/tools.py": "OFF = 0",
        "class/Ada L_1_file_/src/test_it.py": "from main import solve",
        "class/Ada L_1_file_/__MACOSX/main.py": FUNCTION,
        "class/forgot/main.py": "from greedy import solve",
        "class/none/essay.pdf": "",
        "class/two/a.py": FUNCTION,
        "class/two/b.py": FUNCTION,
        "class/index.html": "",
    }
    assert marks(judged(files, "--function", "class", "--json")) == {
        "Ada L_1_file_": FULL,
        "forgot": (0, "load_error"),
        "none": (0, "no_entry"),
        "two": (0, "no_entry"),
    }
    assert "several files define solve: a.py, b.py" in judged({}, "--function", "class").out


def test_our_results_among_the_students_folders_get_no_row(judged):
    files = {"class/a/main.py": FUNCTION, "class/b/main.py": FUNCTION}
    files["class/b/.tickets-saved.json"] = "{}"  # this student has used --save too
    words = ["--function", "class", "--save", "class/results", "--json"]
    judged(files, *words)
    again = judged({}, *words)
    assert (again.code, marks(again)) == (0, {"a": FULL, "b": FULL})
    assert "class/results: it holds the results of --save" in again.err


def test_a_student_with_two_entries_and_saved_results_keeps_the_row(judged):
    files = {"class/a/one.py": FUNCTION, "class/a/two.py": FUNCTION}
    files["class/a/.tickets-saved.json"] = "{}"
    assert marks(judged(files, "--function", "class", "--json")) == {"a": (0, "no_entry")}


def test_a_students_program_may_have_a_greedy_of_its_own(judged):
    files = {"class/a/main.py": "import greedy\nassert greedy.MINE\n" + PROGRAM}
    assert judged(files | {"class/a/greedy.py": "MINE = 1"}, "class").code == 0


def test_only_a_helper_that_is_imported_gets_no_row(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"a": f"import helper, random\n{FUNCTION}", "helper": "import deeper", "deeper": ""}
    for name, source in (files | {"misnamed": "def greedy(game): ...", "random": ""}).items():
        (tmp_path / f"{name}.py").write_text(source)
    found = find_submissions([], ["."])
    assert [each.file for each in found.submissions] == ["./a.py", "./misnamed.py", "./random.py"]
    assert sorted(found.left_out) == ["./deeper.py", "./helper.py"]


def test_a_whole_program_with_the_contests_functions_still_runs_as_one(judged):
    source = STUB.replace("    print(s)", "    kept.extend(s)").replace(
        "n, m = len(x), len(x[0])", ""
    )
    whole = f"kept = []\n{source}    for row in kept: print(*row)\n"
    assert judged({"a.py": whole}, "a.py").code == 0


def test_a_score_is_out_of_the_points_that_the_tests_cover(cli, tmp_path):
    (tmp_path / "only.in").write_text("2 3 2\n0 2 5\n1 1 3\n")
    result = cli("judge", EXAMPLES / "right.py", "--tests", tmp_path)
    assert result.code == 0
    assert "score: 45 of 45" in result.out
    assert "subtasks 1, 2, 3, 4" in result.out
    report = json.loads(cli("judge", EXAMPLES / "right.py", "--tests", tmp_path, "--json").out)
    assert (report["score"], report["max_score"]) == (45, 45)


def test_an_instance_is_a_test_whatever_its_name(judged):
    files = {
        "set/tricky.txt": "2 2 1\n0 7\n0 7\n",
        "set/odd.out": "2 1 1\n0\n2\n",
        "set/notes.txt": "x",
    }
    files |= {
        "set/1.out": "2\n2 1 0\n0 1 2\n",
        "a.py": RIGHT.format("assert game.values.max() != 7"),
    }
    report = json.loads(judged(files, "--function", "a.py", "--json", "--no-shrink").out)
    assert report["census"] == {"tests": 4, "answers": 1, "left_out": ["notes.txt"]}
    assert report["score"] < 100


@pytest.mark.parametrize(
    ("name", "source", "error"),
    [
        ("a.py", "input(); 1 / 0", "ZeroDivisionError: division by zero"),
        pytest.param(
            "a.cpp",
            '#include <stdexcept>\nint main() { throw std::out_of_range("no"); }',
            "std::out_of_range: no",
            marks=needs_compiler,
        ),
        pytest.param(
            "a.java",
            "class A { public static void main(String[] s) { s[1] = null; } }",
            "ArrayIndexOutOfBoundsException: Index 1",
            marks=needs("javac"),
        ),
    ],
)
def test_a_crash_has_its_exception_in_the_table(judged, name, source, error):
    assert f"crash: {error}" in judged({f"class/{name}": source}, "class").out


def test_the_spreadsheet_opens_in_excel(judged, tmp_path):
    judged(
        {"bad;=1+1.py": "raise ValueError('é;=2+2')"}, "--function", "bad;=1+1.py", "--csv", "m.csv"
    )
    assert (tmp_path / "m.csv").read_bytes().startswith(b'\xef\xbb\xbf"file",')
    lines = (tmp_path / "m.csv").read_text("utf-8-sig").splitlines()
    assert lines[1].startswith('"bad;=1+1.py",0,')
    assert not any(cell.startswith("=") for row in csv.reader(lines, delimiter=";") for cell in row)


@pytest.mark.parametrize("name", ["a\u3000b.py", "caf\udce9.py", "it's\t$x.py"])
def test_a_printed_command_runs_when_it_is_pasted(judged, name):
    out = judged({f"class/{name}": FUNCTION}, "--function", "class").out
    command = out.partition("as in: tickets")[2]
    done = subprocess.run(
        f"{sys.executable} -m tickets_cli {command}", shell=True, capture_output=True
    )
    assert done.returncode == 0
