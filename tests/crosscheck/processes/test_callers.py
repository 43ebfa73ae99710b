"""What we start works in any caller's process, and leaves that as it was."""

import os
import signal
import subprocess
import sys

import psutil
import pytest
from support import EXAMPLES, TICKETS, needs_compiler, needs_linux, wait_until

from crosscheck.processes import platforms

pytestmark = needs_linux


def test_a_program_runs_with_thousands_of_files_open():
    code = (
        "import crosscheck, os, resource\n"
        "resource.setrlimit(resource.RLIMIT_NOFILE, (2000, 2000))\n"
        "files = [os.dup(2) for _ in range(1100)]\n"
        f"with crosscheck.Program({str(EXAMPLES / 'right.py')!r}, time_limit=60) as program:\n"
        "    assert crosscheck.run_campaign(crosscheck.generate(2, 2, 1), program)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize("words", [[], ["-m", "pdb", "-c", "continue"]])
def test_several_jobs_leave_the_start_method_open(tmp_path, words):
    (script := tmp_path / "mine.py").write_text(
        "import crosscheck, greedy, multiprocessing\n"
        "def mine(game): return greedy.solve(game)\n"
        "if __name__ == '__main__':\n"
        "    report = crosscheck.run_campaign(crosscheck.random_cases(4), mine, jobs=2)\n"
        "    print(report.verdict, multiprocessing.get_start_method(allow_none=True))"
    )
    done = subprocess.run(
        [sys.executable, *words, script], input="", capture_output=True, text=True
    )
    assert "agreed None" in done.stdout


def test_only_linux_is_believed_about_a_running_process(monkeypatch):
    assert platforms.wants_a_core(psutil.Process()) is True
    monkeypatch.setattr(sys, "platform", "darwin")
    assert platforms.wants_a_core(psutil.Process()) is None


@needs_compiler
def test_ctrl_c_during_a_compile_leaves_no_file(tmp_path):
    (scratch := tmp_path / "scratch").mkdir()
    words, environment = ["judge", EXAMPLES / "right.cpp"], {**os.environ, "TMPDIR": str(scratch)}
    with subprocess.Popen([*TICKETS, *words], env=environment) as command:
        wait_until(
            lambda: any(name[:2] == "cc" for *_, names in os.walk(scratch) for name in names)
        )
        command.send_signal(signal.SIGINT)
    assert list(scratch.iterdir()) == []


def test_ctrl_c_during_start_up_prints_nothing(tmp_path):
    (tmp_path / "argparse.py").write_text("import signal\nsignal.raise_signal(signal.SIGINT)")
    environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
    done = subprocess.run([*TICKETS, "--help"], env=environment, capture_output=True)
    assert (done.returncode, done.stderr) == (130, b"")


@pytest.mark.parametrize(
    ("words", "code"),
    [
        (["--function", "my_greedy.py"], 0),
        (["--function", "my_greedy.py:round_by_round"], 1),
        (["--program", "right.py"], 0),
        (["--program", "--", "sh", "-c", "exit 9"], 1),
    ],
)
def test_a_caller_may_ignore_sigchld(words, code):
    done = subprocess.run(
        [*TICKETS, "crosscheck", "--cases", "32" if code else "3", "--no-shrink", *words],
        cwd=EXAMPLES,
        capture_output=True,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN),
    )
    assert done.returncode == code
    assert ("code 9" in done.stdout) == ("sh" in words)
