"""No command replaces a file that it reads or did not write, and a saved folder is of one run."""

import os
import tempfile
import zipfile
from pathlib import Path

import pytest
from support import EXAMPLES, RIGHT, needs_linux

from crosscheck.judging import suite
from tickets_cli import class_scores

pytestmark = needs_linux
GAME, WRONG = "2 3 2\n0 2 5\n1 1 3\n", "def solve(game):\n    return [[0, 1, -1]] * 2\n"
CHECK = "crosscheck t/2.in --solvers greedy --no-shrink --save out --function"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"t/2.in": GAME, "cls/a.py": RIGHT.format("pass"), "cls/b.py": WRONG}
    for name, text in files.items():
        write(name, text)


def write(name, text):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


def contents():
    files = (path for path in Path().rglob("*") if path.is_file() and path.suffix != ".pyc")
    return {str(path): path.read_bytes() for path in files}


def saved():
    return sorted(name[4:] for name in contents() if name.startswith("out/") and "/." not in name)


@pytest.mark.parametrize(
    ("theirs", "command"),
    [
        ("other.txt", "judge --tests t --csv cls/a.py cls/b.py"),
        ("other.txt", "judge --tests t --function cls --csv t/2.in"),
        ("marks.csv", "judge --tests t --function cls --csv marks.csv"),
        ("other.txt", "judge --tests t --function cls --save out --csv out/a.py/report.txt"),
        ("t/counterexample.in", "judge --tests t --function cls/b.py --save t"),
        ("out/b.py/report.txt", "judge --tests t --function cls --save out"),
        ("out/counterexample.err", f"{CHECK} cls/b.py"),
        ("out/undecided.in", f"{CHECK} cls/b.py"),
        ("mine.zip", "package mine.zip --small"),
        ("index.html", "explain t/2.in --html index.html"),
        ("photo.png", "explain t/2.in --plot photo.png"),
        ("out/1-01-uniform.in", "generate --suite out"),
        ("out/1-01-uniform.out", "generate --suite out"),
    ],
)
def test_it_is_refused_and_nothing_changes(cli, theirs, command):
    write(theirs, GAME)
    before, result = contents(), cli(*command.split())
    assert (result.code, result.out) == (2, "")
    assert "refusing to overwrite" in result.err or "name" in result.err
    assert contents() == before


def test_a_checkers_report_is_none_of_its_inputs(cli):
    before = contents()
    assert (
        cli("check", "--protocol", "testlib", "t/2.in", "cls/a.py", "cls/b.py", "t/2.in").code == 3
    )
    assert contents() == before


def test_another_zip_is_kept(cli):
    with zipfile.ZipFile("mine.zip", "w") as archive:
        archive.writestr("problem.yaml", "name: Another problem")
    assert cli("package", "mine.zip", "--small").code == 2
    assert zipfile.ZipFile("mine.zip").namelist() == ["problem.yaml"]


@pytest.mark.parametrize(
    "command",
    [
        "judge --tests t --function cls/a.py --csv marks.csv",
        "package ours.zip --small",
        *(f"explain t/2.in --html page.html --plot plot.{kind}" for kind in ("png", "svg", "pdf")),
        "generate --suite suite",
        "solve t/2.in -o cls/a.py",
    ],
)
def test_our_own_output_is_replaced(cli, monkeypatch, command):
    monkeypatch.setattr(suite, "standard_suite", lambda plain=suite.standard_suite: plain(2))
    assert [cli(*command.split()).code for _ in range(2)] == [0, 0]


def test_a_second_run_leaves_nothing_of_the_first_and_touches_nothing_else(cli):
    write("out/notes.txt", "mine")
    explain = cli(*CHECK.split(), "cls/b.py").out.partition("step through it: tickets")[2]
    assert cli(*explain.splitlines()[0].split()).code == 0
    assert saved() == [
        "counterexample.html",
        "counterexample.in",
        "counterexample.out",
        "notes.txt",
    ]
    assert cli("judge", "--tests", "t", "--function", "cls", "--save", "out").code == 1
    assert saved()[:2] == ["a.py/report.txt", "b.py/counterexample.in"]
    assert cli(*CHECK.split(), "cls/a.py").code == 0
    assert os.listdir("out") == ["notes.txt"]


def test_a_result_that_is_read_or_was_changed_is_the_users(cli):
    cli(*CHECK.split(), "cls/b.py")
    assert cli(*CHECK.replace("t/2.in", "out/counterexample.in").split(), "cls/a.py").code == 2
    assert cli("judge", "--tests", "out", "--function", "cls", "--save", "out").code == 2
    write("out/counterexample.out", "my notes")
    assert cli(*CHECK.split(), "cls/a.py").code == 2
    assert saved() == ["counterexample.in", "counterexample.out"]


def test_a_run_that_cannot_start_keeps_the_last_one_and_an_interrupted_one_does_not(
    cli, monkeypatch
):
    words = "judge", "--function", "cls", "--save", "out", "--tests"
    cli(*words, "t")
    before = saved()
    assert cli(*words, "absent").code == 2
    assert saved() == before != []

    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(class_scores, "judge_each", interrupt)
    assert cli(*words, "t").code == 130
    assert saved() == []


@pytest.mark.parametrize("flags", [[], ["--json"], ["--csv", "marks.csv"]])
def test_every_temporary_folder_that_is_left_is_named(cli, tmp_path, monkeypatch, flags):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    write("cls/c.py", RIGHT.format("import tempfile; tempfile.mkdtemp()"))
    out = cli("judge", EXAMPLES / "right.py", "--tests", "t", "--function", "cls", *flags).out
    assert [name in out for name in os.listdir(scratch)] == [True] * (flags == ["--json"])
