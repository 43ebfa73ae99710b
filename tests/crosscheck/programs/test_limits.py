"""A verdict depends on the program and the input, and not on how busy the machine is."""

import json
import os
import resource
import subprocess
import sys

import pytest
from support import EXAMPLES, TICKETS, needs_linux

pytestmark = needs_linux
PRINT = "print(7, 1, -1, 0, 0, -1, 1)"
WORK = "import time\nwhile time.process_time() < {}: pass\n"
ONE = EXAMPLES / "example-1.in"


@pytest.mark.parametrize("threaded", [False, True])
def test_waiting_for_a_core_does_not_count(verdict, threaded):
    pin = f"import os\nos.sched_setaffinity(0, {{{min(os.sched_getaffinity(0))}}})\n"
    work = WORK.format(0.3)
    if threaded:
        work = f"import threading\nt = threading.Thread(target=exec, args=[{work!r}, {{}}])\n"
        work += "t.start()\nt.join()\n"
    hogs = [subprocess.Popen([sys.executable, "-c", pin + WORK.format(20)]) for _ in range(10)]
    try:  # it gets an eleventh of a core, and so takes twice the wall limit of 1.6 s
        assert verdict(pin + work + PRINT, time_limit=0.6) == "optimal"
    finally:
        for hog in hogs:
            hog.kill()
            hog.wait()


@pytest.mark.parametrize(
    "wait", ["os.read(os.pipe()[0], 1)", "while True: time.sleep(0.01)", "os.kill(os.getpid(), 19)"]
)
def test_a_program_that_blocks_is_still_stopped(verdict, wait):
    assert "time_limit: it had not ended" in verdict(f"import os, time\n{wait}", time_limit=0.3)


@pytest.mark.thorough
def test_a_close_pass_and_a_close_failure_say_so(cli, verdict):
    source = WORK.format(0.85) + PRINT + "\nimport os, sys\nsys.stdout.flush()\nos._exit(0)"
    assert "it is close" in verdict(source, time_limit=0.8)
    assert "close" not in verdict(source, time_limit=0.4)
    result = cli("crosscheck", ONE, "--time-limit", 1, "--", sys.executable, "-c", source)
    assert result.code == 0
    assert "is close to the time limit" in result.out


@pytest.mark.parametrize(("own", "expected"), [(1, "optimal"), (60_000_000, "memory_limit")])
def test_pages_shared_by_forks_count_once(verdict, own, expected):
    source = f"""
import os, time
shared = b"1" * 100_000_000
for _ in range(4):
    if not os.fork():
        mine = b"2" * {own}
        time.sleep(2)
        os._exit(0)
for _ in range(4): os.wait()
{PRINT}"""
    assert expected in verdict(source, memory_limit=200, time_limit=20)


def test_the_stack_grows_as_far_as_the_hard_limit_allows():
    hard = 64 << 20
    source = f"import resource as r\nassert r.getrlimit(r.RLIMIT_STACK)[0] == {hard}\n{PRINT}"
    done = subprocess.run(
        [*TICKETS, "crosscheck", ONE, "--", sys.executable, "-c", source],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_STACK, (8 << 20, hard)),
        capture_output=True,
    )
    assert done.returncode == 0, done.stdout


def test_standard_error_is_shown_and_kept_for_a_wrong_answer(cli, tmp_path):
    source = "import sys\nprint(*range(500), sep='\\n', file=sys.stderr)\nprint(2, *[0, 1, -1] * 2)"
    words = ["crosscheck", ONE, "--no-shrink", "--save", tmp_path, "--json"]
    report = json.loads(cli(*words, "--", sys.executable, "-c", source).out)
    found = report["counterexample"]
    assert "begins:\n0\n1\n" in found["cause"]
    assert found["cause"].endswith("498\n499")
    assert (tmp_path / "counterexample.err").read_text().split() == list(map(str, range(500)))
    assert (tmp_path / "counterexample.out").read_text() == "2 0 1 -1 0 1 -1\n"
    assert cli(*found["explain"].split()[1:]).code == 0
    assert (tmp_path / "counterexample.html").exists()
    # The models skipped the case, and confirmed the counterexample.
    assert report["solvers"]["flow"]["ran"] == 0
    assert report["solvers"]["ilp"]["skipped"] == 1
    assert {"flow", "ilp"} <= {o["solver"] for o in found["outcomes"] if o["status"] == "agreed"}

    assert cli(*words, "--", sys.executable, "-c", "exit(1)").code == 1
    assert not (tmp_path / "counterexample.out").exists()


@pytest.mark.parametrize(("n", "hang"), [(4, True), (20, False)])
@pytest.mark.thorough
def test_shrinking_stops_short_of_a_near_miss(cli, monkeypatch, n, hang):
    monkeypatch.setattr("crosscheck.campaigns.shrinking.MAX_SECONDS", 2.0)
    source = f"import time\nlimit = 9 if input().split()[0] == '{n}' else 0.22\n"
    words = ["crosscheck", "-", "--time-limit", 0.2, "--json", "--", sys.executable, "-c"]
    result = cli(*words, source + WORK.format("limit"), stdin=b"%d 1 1" % n + b" 0" * n)
    found = json.loads(result.out)["counterexample"]
    assert found["kind"] == "time_limit"
    assert len(found["values"]) == n
    assert "close" not in found["cause"]
    assert ("a hang" in found["cause"]) == hang
