"""A time limit on Python code in this process, where there is no child to kill.

The interval timer and SIGALRM belong to our caller, or to the code that we run. So a thread keeps
the time, and wakes the main thread with SIGURG, which does nothing by default.
"""

import itertools
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from pathlib import Path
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
    seconds: float, what: str, work: Callable[[], T], check: Callable[[], bool] = lambda: True
) -> T:
    """``work()``, unless it runs too long. Then we raise LateError, and end what it has started.

    At each tick, ``check`` says whether the limit still holds, or raises to stop the work sooner.
    Imports do not count. There is no limit outside the main thread, or on Windows.
    """
    if sys.platform == "win32" or threading.current_thread() != threading.main_thread():
        return work()
    alarm, others = _Alarm(seconds, what, check), _children()
    has_ended, main = threading.Event(), threading.get_ident()

    def keep_time() -> None:
        while not has_ended.wait(min(seconds, _TICK)):
            signal.pthread_kill(main, signal.SIGURG)

    handler = signal.signal(signal.SIGURG, alarm.on_tick)
    thread = threading.Thread(target=keep_time, daemon=True)
    try:
        thread.start()
        return alarm.run(work)
    finally:
        has_ended.set()
        thread.join()
        signal.signal(signal.SIGURG, handler or signal.SIG_DFL)
        if alarm.error:
            end_trees(each for each in psutil.Process().children() if each.pid not in others)


class _Alarm:
    """One run of some work. ``error`` is why it has had to stop."""

    def __init__(self, seconds: float, what: str, check: Callable[[], bool]) -> None:
        self._seconds, self._what, self._check = seconds, what, check
        self._clock, self._left_over = Clock(time.thread_time()), seconds
        self._is_armed = False
        self.error: Exception | None = None

    def run(self, work: Callable[[], T]) -> T:
        """What the work returns or raises counts for nothing once it has been interrupted."""
        tracer = sys.gettrace()
        try:
            self._is_armed = True
            result = work()
        except (Interruption, Exception):
            if not self.error:
                raise
        finally:
            self._is_armed = False
        if self.error:
            sys.settrace(tracer)
            raise self.error
        return result

    def on_tick(self, _: int, frame: FrameType | None) -> None:
        if not self._is_armed or not (frames := _frames_of_the_work(frame)):
            return
        if self.error:
            # The work has caught the first interruption, perhaps in a loop. So we interrupt it
            # again, and once more at its next line, which is in its `except` clause.
            sys.settrace(lambda *_: None)
            for each in frames:
                each.f_trace = _interrupt_at_a_line
            raise Interruption
        self._is_armed = False  # a tick must not interrupt this one
        try:
            self._count(frames)
        except Exception as error:
            self.error = error
            raise Interruption from None
        finally:
            self._is_armed = True

    def _count(self, frames: list[FrameType]) -> None:
        passed = self._clock.lap(time.thread_time())
        if any(each.f_code.co_filename.startswith("<frozen importlib") for each in frames):
            self._left_over = max(self._left_over, self._seconds / 2)
        elif self._check():
            self._left_over -= passed
            if self._left_over < 0:
                late = LateError(f"{self._what} had not ended after {self._seconds:g} s.")
                late.stack = tuple((each.f_code.co_filename, _line(each)) for each in frames)
                raise late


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


def _children() -> set[int]:
    """Linux lists them for each thread, which spares every call a search through all processes."""
    try:
        lists = [path.read_text() for path in Path("/proc/self/task").glob("*/children")]
    except OSError:  # a thread has just ended
        lists = []
    if lists:
        return {int(pid) for pids in lists for pid in pids.split()}
    return {child.pid for child in psutil.Process().children()}
