"""The time limit in the caller's own process does no harm there."""

import runpy
import signal
import subprocess
import sys
import threading
import time

import freezegun
import pytest
from support import DATA, FIRST, needs_linux

import greedy
from crosscheck import assert_optimal, generate
from crosscheck.hosting.limits import CallLimits
from crosscheck.processes.alarm import LateError, within
from crosscheck.verdicts.calls import Subject
from tickets import UsageError

pytestmark = needs_linux
MISJUDGED = runpy.run_path(str(DATA / "misjudged_functions.py"))


def test_a_jump_with_no_line_has_one_in_the_stack():
    def loop():
        for each in range(10**12):
            if each < 0:
                break

    for _ in range(5):
        with pytest.raises(LateError) as late:
            within(0.01, "It", loop)
        assert late.value.stack[0][1] - loop.__code__.co_firstlineno in (1, 2, 3)


def test_a_deep_recursion_is_stopped_at_its_limit():
    code = (
        "import sys\nfrom crosscheck.processes.alarm import within\nsys.setrecursionlimit(10**7)\n"
        "def down(left):\n    while not left: pass\n    down(left - 1)\n"
        "within(0.4, 'It', lambda: down(10**6))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)
    assert "It had not ended after 0.4 s" in done.stderr


def test_what_is_returned_after_a_swallowed_time_out_is_no_answer():
    with pytest.raises(AssertionError, match="did not finish is 102 x 1"):
        assert_optimal(MISJUDGED["bare_except"], cases=[FIRST, generate(102, 1, 1)], time_limit=0.1)


def test_the_warm_up_gets_as_long_as_loading():
    limits = [CallLimits(Subject.FUNCTION, each) for each in (None, 0.1, 2, 10)]
    assert [each.start_seconds for each in limits] == [60, 60, 60, 300]


def test_the_default_limit_grows_and_a_given_one_does_not():
    small, large = generate(2, 1, 1), generate(1000, 1000, 1, "zeros")
    for subject, seconds in ((Subject.FUNCTION, [2, 12]), (Subject.MODEL, [10, 120])):
        assert [round(CallLimits(subject).seconds_for(each)) for each in (small, large)] == seconds
        assert CallLimits(subject, 2).seconds_for(large) == 2


def test_no_signal_comes_before_the_limit():
    assert assert_optimal(MISJUDGED["waits_in_native_code"], cases=2)


def test_a_time_out_ends_the_process_that_is_waited_for_and_no_other():
    started = []

    def start():
        started.append(subprocess.Popen(["sleep", "99"]))

    def work():
        (thread := threading.Thread(target=start)).start()
        thread.join()
        start()
        started[1].wait()

    with pytest.raises(LateError):
        within(0.3, "It", work)
    assert started[1].wait(9) == -signal.SIGKILL
    assert started[0].poll() is None
    started[0].kill()
    started[0].wait()


def test_a_frozen_clock_does_not_turn_the_limit_off():
    cases = [FIRST, generate(4, 2, 2, "zeros")]
    with freezegun.freeze_time("2020-09-16"), pytest.raises(AssertionError, match="not ended"):
        assert_optimal(MISJUDGED["endless_from_eight_tickets"], cases=cases, time_limit=0.1)


def test_a_function_may_set_its_own_timer():
    def ring(*_):
        raise TimeoutError

    def mine(game):
        before = signal.signal(signal.SIGALRM, ring)
        try:
            signal.setitimer(signal.ITIMER_REAL, 0.01)
            time.sleep(99)
        except TimeoutError:
            pass
        signal.signal(signal.SIGALRM, before)
        time.sleep(99 * (game.n == 4))
        return greedy.solve(game)

    with pytest.raises(AssertionError, match=r"(?s)had not ended.*agreed on 1 case"):
        assert_optimal(mine, cases=[FIRST, generate(4, 1, 1, "zeros")], time_limit=0.2)


def under_pytest(folder, body, *words, typed=""):
    source = f"import time, crosscheck, greedy, pytest\n{body}"
    (folder / "test_mine.py").write_text(source)
    command = [sys.executable, "-m", "pytest", "--disable-plugin-autoload", *words]
    options = {"input": typed, "capture_output": True, "text": True, "timeout": 50}
    return subprocess.run(command, cwd=folder, **options).stdout


def test_the_alarm_of_pytest_timeout_ends_the_test(tmp_path):
    body = "def test_it():\n    crosscheck.assert_optimal(lambda _: time.sleep(99), time_limit=99)"
    out = under_pytest(tmp_path, body, "-p", "pytest_timeout", "--timeout", "1")
    assert "Failed: Timeout" in out
    assert "The function" not in out.partition("Failed: Timeout")[2]


@pytest.mark.parametrize("call", ["breakpoint()", "import pdb; pdb.set_trace()"])
def test_a_breakpoint_shows_its_prompt_and_may_take_any_time(tmp_path, call):
    body = (
        f"def mine(game):\n    if game.n == 4:\n        {call}\n    return greedy.solve(game)\n"
        "def test_it():\n    cases = [crosscheck.generate(n, 1, 1) for n in (2, 4)]\n"
        "    crosscheck.assert_optimal(mine, cases=cases, time_limit=0.1)"
    )
    out = under_pytest(tmp_path, body, typed="time.sleep(0.5)\np game.n * 1000\nc\n")
    assert "(Pdb) 4000" in out
    assert "1 passed" in out


def test_to_quit_the_debugger_ends_the_check(tmp_path):
    body = "def test_it():\n    crosscheck.assert_optimal(lambda game: breakpoint())"
    out = under_pytest(tmp_path, body, typed="q\n")
    assert out.count("(Pdb)") == 1
    assert "Quitting debugger" in out


def test_with_no_limit_nothing_is_captured_or_timed(capsys):
    def mine(game):
        print(signal.getsignal(signal.SIGURG) == signal.SIG_DFL)
        return greedy.solve(game)

    assert_optimal(mine, cases=1, time_limit=None)
    assert capsys.readouterr().out == "True\n"


@pytest.mark.parametrize("limit", [0, -1, float("nan"), float("inf"), "2"])
def test_any_other_limit_is_positive(limit):
    with pytest.raises(UsageError, match="must be positive"):
        assert_optimal(greedy.solve, time_limit=limit)
