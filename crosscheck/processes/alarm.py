"""A time limit on Python code in this process, where there is no child to kill.

The interval timer and SIGALRM belong to our caller, or to the code that we run. So a thread keeps
the time, and wakes the main thread with SIGURG, which does nothing by default. Any signal can break
a native call, so none is sent before the limit has passed.
"""

import contextlib
import itertools
import signal
import subprocess
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from functools import partial
from multiprocessing.process import BaseProcess
from types import FrameType
from typing import Any, TypeVar

import psutil

from crosscheck.processes.clock import Clock
from crosscheck.processes.trees import end_trees
from tickets.errors import SolverTimeoutError

T = TypeVar("T")
_TICK = 0.05  # seconds between checks
_MOST_FRAMES = 200  # so that a check is quick even in a deep recursion


class Interruption(BaseException):
    """Unwinds code that has to stop. It is no Exception, which that code might catch."""


class LateError(SolverTimeoutError):
    """The code had not ended in time. ``stack`` has each frame's file and line, inside first."""

    stack: tuple[tuple[str, int], ...] = ()


def within(
    seconds: float,
    what: str,
    work: Callable[[], T],
    on_tick: Callable[[], object] = lambda: None,
    is_waived: Callable[[], bool] = lambda: False,
) -> T:
    """Run the work. If it takes too long, end any process that it waits for, and raise LateError.

    Another thread calls ``on_tick`` meanwhile. Once the time is up, ``is_waived`` may let the work
    go on. Imports do not count. There is no limit outside the main thread, or on Windows.
    """
    if sys.platform == "win32" or threading.current_thread() != threading.main_thread():
        return work()
    timer, has_ended, main = _Timer(seconds), threading.Event(), threading.get_ident()
    alarm = _Alarm(f"{what} had not ended after {seconds:.3g} s.", timer, is_waived)

    def keep_time() -> None:
        while not has_ended.wait(min(seconds, _TICK)):
            on_tick()
            timer.count(_frames_of_the_work(sys._current_frames()[main]))
            if timer.is_up and not alarm.is_waived:
                signal.pthread_kill(main, signal.SIGURG)

    handler = signal.signal(signal.SIGURG, alarm.ring)
    thread = threading.Thread(target=keep_time, daemon=True)
    try:
        thread.start()
        return alarm.run(work)
    finally:
        has_ended.set()
        thread.join()
        signal.signal(signal.SIGURG, handler or signal.SIG_DFL)


class _Timer:
    """The time that is left to the thread which makes this. Any thread may count it down."""

    def __init__(self, seconds: float) -> None:
        self._seconds = self._left_over = seconds
        self._worked: Callable[[], float] = time.process_time
        if sys.platform == "linux":  # elsewhere, one thread cannot read another's clock
            own_clock = time.pthread_getcpuclockid(threading.get_ident())
            self._worked = partial(time.clock_gettime, own_clock)
        self._clock = Clock(self._worked())

    @property
    def is_up(self) -> bool:
        return self._left_over < 0

    def count(self, frames: list[FrameType]) -> None:
        passed = self._clock.lap(self._worked())
        is_importing = any(f.f_code.co_filename.startswith("<frozen importlib") for f in frames)
        if is_importing and not self.is_up:
            self._left_over = max(self._left_over, self._seconds / 2)
        else:
            self._left_over -= passed


class _Alarm:
    """One run of some work, which is interrupted once the timer is up."""

    def __init__(self, message: str, timer: _Timer, is_waived: Callable[[], bool]) -> None:
        self._message, self._timer, self._waives = message, timer, is_waived
        self._is_armed = self.is_waived = False
        self._error: LateError | None = None

    def run(self, work: Callable[[], T]) -> T:
        """What the work returns or raises counts for nothing once it has been interrupted."""
        tracer = sys.gettrace()
        try:
            self._is_armed = True
            result = work()
        except (Interruption, Exception):
            if not self._error:
                raise
        finally:
            self._is_armed = False
        if self._error:
            sys.settrace(tracer)
            raise self._error
        return result

    def ring(self, _: int, frame: FrameType | None) -> None:
        if not (self._is_armed and self._timer.is_up and (frames := _frames_of_the_work(frame))):
            return
        if self._error:
            # The work has caught the first interruption, perhaps in a loop. So we interrupt it
            # again, and once more at its next line, which is in its `except` clause.
            sys.settrace(lambda *_: None)
            for each in frames:
                each.f_trace = _interrupt_at_a_line
            raise Interruption
        self._is_armed = False  # the next signal must not interrupt this one
        self.is_waived = self._waives()
        if self.is_waived:
            return
        self._error = LateError(self._message)
        self._error.stack = tuple((each.f_code.co_filename, _line(each)) for each in frames)
        end_trees(_awaited_processes(frames))
        self._is_armed = True
        raise Interruption


def _awaited_processes(frames: list[FrameType]) -> Iterator[psutil.Process]:
    """Find the processes that the work is waiting for. Any other may be our caller's."""
    for frame in frames:
        waiter = frame.f_locals.get("self")
        if isinstance(waiter, subprocess.Popen | BaseProcess) and getattr(waiter, "pid", None):
            with contextlib.suppress(psutil.Error):
                yield psutil.Process(waiter.pid)


def _frames_of_the_work(frame: FrameType | None) -> list[FrameType]:
    """The innermost frames inside `_Alarm.run`."""
    frames = itertools.islice((each for each, _ in traceback.walk_stack(frame)), _MOST_FRAMES)
    return list(itertools.takewhile(lambda each: each.f_code is not _Alarm.run.__code__, frames))


def _interrupt_at_a_line(frame: FrameType, event: str, argument: object) -> Any:
    if event == "line":
        raise Interruption
    return _interrupt_at_a_line


def _line(frame: FrameType) -> int:
    """The jump at the end of a loop may have no line, and then we give the last one before it."""
    code = frame.f_code
    lines = [line for start, _, line in code.co_lines() if line and start <= frame.f_lasti]
    return lines[-1] if lines else code.co_firstlineno
