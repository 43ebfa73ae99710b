"""Limits, clocks and captures in the caller's own process."""

import asyncio
import contextlib
import errno
import io
import os
import shutil
import signal
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest
from support import FIRST, needs_linux, outcome_on

import greedy
from crosscheck import Program, check_model, run_campaign
from crosscheck.processes import alarm
from crosscheck.processes.clock import Clock
from tickets import FileError, TooLargeError


@pytest.mark.parametrize(
    ("used", "wants_a_core", "counted"),
    [(0.05, True, 0.05), (0.8, True, 0.2), (0, False, 0.2), (0.05, None, 0.05), (0, None, 0.2)],
)
def test_the_clock_counts_work_and_sleep_but_no_wait_for_a_core(
    monkeypatch, used, wants_a_core, counted
):
    monkeypatch.setattr("crosscheck.processes.clock.now", iter([0, 0.2]).__next__)
    lap = Clock(7).lap(7 + used, wants_a_core)
    monkeypatch.undo()
    assert lap == pytest.approx(counted)


@needs_linux
def test_a_tick_at_any_line_of_ours_neither_escapes_nor_leaves_the_timer_running():
    def past_its_limit():
        raise TooLargeError

    def tick(frame, event, argument):
        handler = signal.getsignal(signal.SIGURG)
        if frame.f_code.co_name in ("within", "run") and handler is not before:
            ticks.append(handler(signal.SIGURG, frame))
        return tick

    before, tracer, ticks = signal.getsignal(signal.SIGURG), sys.gettrace(), []
    sys.settrace(tick)
    try:
        assert alarm.within(9, "It", lambda: 7, past_its_limit) == 7
    finally:
        sys.settrace(tracer)
    assert len(ticks) > 3
    assert signal.getsignal(signal.SIGURG) is before


@needs_linux
def test_code_that_never_ends_is_stopped_at_its_line_even_if_it_catches_that_once():
    def stubborn(game):
        with contextlib.suppress(BaseException):
            time.sleep(99)
        time.sleep(98)

    report = check_model(stubborn, cases=[FIRST], time_limit=0.05)
    assert report.undecided.cause.endswith(": time.sleep(99)")


def test_calls_from_threads_leave_the_standard_streams_as_they_were():
    def chatty(game):
        print("working")
        time.sleep(0.002)
        return greedy.solve(game)

    before = sys.stdout, os.fstat(1).st_ino, os.fstat(2).st_ino
    with ThreadPoolExecutor(3) as pool:
        assert all(pool.map(lambda _: check_model(chatty, cases=15), range(3)))
    assert (sys.stdout, os.fstat(1).st_ino, os.fstat(2).st_ino) == before


@pytest.mark.parametrize(
    "error", [asyncio.CancelledError, GeneratorExit, SystemExit, BaseException]
)
def test_any_exception_of_a_function_is_its_own(error):
    def mine(game):
        raise error

    for report in (check_model(mine, cases=[FIRST]), run_campaign(FIRST, mine)):
        assert report.counterexample.fault.cause.endswith(": raise error")


def test_only_a_real_ctrl_c_interrupts():
    def pretends(game):
        raise KeyboardInterrupt

    assert check_model(pretends, cases=[FIRST]).verdict == "disagreed"
    assert check_model(lambda game: signal.raise_signal(signal.SIGINT), cases=[FIRST]).interrupted


@needs_linux
def test_whatever_fails_while_the_temporary_folder_is_full_is_no_fault(monkeypatch):
    class Full(io.BytesIO):
        def write(self, data):
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    def temporary_file(*mode, real=tempfile.TemporaryFile, **options):
        return real(*mode, **options) if options else Full()

    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=0))
    assert check_model(greedy.solve, cases=[FIRST])  # some file systems always say 0
    monkeypatch.setattr(tempfile, "TemporaryFile", temporary_file)
    with pytest.raises(FileError, match="Make room in the temporary folder"):
        check_model(lambda game: 0, cases=[FIRST])
    with Program(["true"]) as program, pytest.raises(FileError, match="Make room"):
        outcome_on(program)
