"""Closed streams, a deleted folder, other ways of installing, and Windows' shell."""

import argparse
import importlib
import re
import subprocess
import sys

import pytest
from support import EXAMPLES, TICKETS, WORKED, wait_until

from crosscheck import check_model, run_campaign
from tickets import FileError, MissingExtraError
from tickets.extras import require_extra
from tickets_cli import arguments, progress, replay
from tickets_cli.main import COMMANDS

ONE = str(EXAMPLES / "worked.in")
MODEL = ["--model", str(EXAMPLES / "right_model.py")]


def in_a_shell(script, *words):
    command = ["sh", "-c", script, "sh", *TICKETS, *map(str, words)]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.mark.parametrize(
    "words",
    [
        ["crosscheck", ONE, ONE, "--jobs", 2, "--solvers", "greedy", *MODEL],
        ["crosscheck", ONE, "--solvers", "greedy", "--program", EXAMPLES / "right.py"],
    ],
    ids=["model", "program"],
)
def test_with_closed_streams_and_in_a_deleted_folder(tmp_path, words):
    (gone := tmp_path / "gone").mkdir()
    done = in_a_shell(f'cd "{gone}"; rmdir "{gone}"; "$@" 2>&- <&-', *words)
    assert done.returncode == 0
    assert done.stdout.endswith("no disagreement\n")


def test_with_no_standard_error_in_this_process(cli, monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    assert cli("crosscheck", ONE, "--solvers", "greedy").code == 0


@pytest.mark.parametrize(
    ("words", "code"), [([], 2), (["--protocol", "testlib", ONE], 3)], ids=["plain", "testlib"]
)
def test_a_failure_of_ours_never_exits_with_1(cli, monkeypatch, words, code):
    monkeypatch.setattr("tickets_cli.commands.check.run", lambda _: 1 / 0)
    result = cli("check", ONE, ONE, *words)
    assert result.code == code
    assert "a bug of ours" in result.err


@pytest.fixture
def deleted_folder(tmp_path, monkeypatch):
    (gone := tmp_path / "gone").mkdir()
    monkeypatch.chdir(gone)
    gone.rmdir()


@pytest.mark.parametrize(
    "words",
    [
        ["solve", "a.in"],
        ["solve", ONE, "-o", "a.out"],
        ["crosscheck", "--model", "mine.py"],
        ["crosscheck", "--save", "found"],
        ["judge", "--", "python3", "mine.py"],
        ["package", "problem"],
    ],
)
def test_a_relative_path_in_a_deleted_folder_is_refused_with_the_cause(cli, deleted_folder, words):
    result = cli(*words)
    assert result.code == 2
    assert "the current folder has been deleted" in result.err


def test_the_library_in_a_deleted_folder(deleted_folder):
    assert check_model(eval("lambda game: game.absent"), cases=[WORKED]).verdict == "disagreed"
    with pytest.raises(FileError, match="has been deleted"):
        run_campaign([WORKED], ["greedy"], jobs=2)


@pytest.mark.parametrize("command", COMMANDS)
def test_every_argument_that_is_a_path_is_known_as_one(command):
    parser = argparse.ArgumentParser(add_help=False)
    importlib.import_module(f"tickets_cli.commands.{command}").add_arguments(parser)
    texts = {a.dest for a in parser._actions if a.nargs != 0 and not (a.type or a.choices)}
    assert texts - set(arguments.PATHS) <= {"solvers", "python", "family", "group", "testset"}


def test_a_missing_extra_says_how_to_get_it():
    with pytest.raises(MissingExtraError, match="the 'plot' extra") as error:
        require_extra("plot", "absent_module", "plots")
    assert str(error.value).endswith(f"{sys.executable} -m pip install plots")


@pytest.mark.parametrize(
    ("word", "quoted"),
    [
        (r"C:\models\mine.py:build", r"C:\models\mine.py:build"),
        (r"my models & more\a.py", r'"my models & more\a.py"'),
        ("a folder\\", '"a folder\\\\"'),
        ("%PATH%.py", '""^%"PATH"^%".py"'),
        ("greedy,flow", '"greedy,flow"'),
    ],
)
def test_a_replay_is_quoted_for_cmd_on_windows(monkeypatch, word, quoted):
    monkeypatch.setattr(sys, "platform", "win32")
    assert replay._command("--model", word) == f"tickets --model {quoted}"


def test_a_long_run_with_no_terminal_prints_lines_of_progress(cli, monkeypatch, capsys):
    words = "crosscheck", "--cases", 3, "--solvers", "greedy"
    assert cli(*words).err == ""
    monkeypatch.setattr(progress, "LINE_SECONDS", 0.01)
    with progress.Progress("cases", 9) as shown:
        shown.update(4, doing="shrinking")
        wait_until(lambda: "s: 4 of 9 cases; shrinking\n" in capsys.readouterr().err)
    assert re.search(r"tickets: after \d+ s: \d+ of 150 cases\n", cli(*words, "--cases", 150).err)
