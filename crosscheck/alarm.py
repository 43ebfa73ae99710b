"""Time limits in this process, which a busy machine does not shorten."""

import contextlib
import signal
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Protocol, TypeVar

import psutil

from crosscheck import processes
from tickets.errors import SolverTimeoutError, TicketsError

_TICK = 0.05  # seconds between checks
_IDLE_SHARE = 0.02  # of a core, which those checks alone stay below
_FAIR_SHARE, _ATTEMPTS = 0.8, 3


class _Interruption(BaseException):
    """Not an Exception, which the user's code might catch. It carries the error to raise."""


class _HasStatus(Protocol):
    @property
    def status(self) -> str: ...


T = TypeVar("T", bound=_HasStatus)


class _Stopwatch:
    """Counts processor time while this thread works, and the clock's time while it sleeps."""

    def __init__(self) -> None:
        self._then, self._worked = time.monotonic(), time.thread_time()

    def lap(self) -> float:
        now, worked = time.monotonic(), time.thread_time()
        passed, used = now - self._then, worked - self._worked
        self._then, self._worked = now, worked
        return used if used > _IDLE_SHARE * passed else passed


def by_processor_time(solve: Callable[[float], T], seconds: float) -> T:
    """Solvers limit themselves by the clock. So one that got too little of a core runs again."""
    limit = seconds
    for _ in range(_ATTEMPTS):
        began = time.process_time()
        result = solve(limit)
        used = time.process_time() - began
        if result.status != "timed_out" or used >= _FAIR_SHARE * seconds:
            break
        limit *= 1.1 * seconds / max(used, seconds / 20)
    return result


@contextlib.contextmanager
def within(seconds: float, what: str, check: Callable[[], None] = lambda: None) -> Iterator[None]:
    """Raise SolverTimeoutError in Python code that runs too long, and end what it started.

    ``check`` may stop it sooner, with an error of ours. Imports and waits for a core do not count.
    There is no limit outside the main thread, or on Windows.
    """
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        yield
        return

    began, others = time.monotonic(), set(psutil.Process().children())
    stopwatch, left_over = _Stopwatch(), seconds

    def on_tick(_: int, frame: FrameType | None) -> None:
        nonlocal left_over
        passed = stopwatch.lap()
        files = (caller.f_code.co_filename for caller, _ in traceback.walk_stack(frame))
        if any(name.startswith("<frozen importlib") for name in files):
            left_over = max(left_over, seconds / 2)
            return
        left_over -= passed
        try:
            check()
            if left_over < 0:
                raise SolverTimeoutError(f"{what} had not ended after {seconds:g} s.")
        except TicketsError as error:
            raise _Interruption(error) from None

    handler = signal.signal(signal.SIGALRM, on_tick)
    left, interval = signal.setitimer(signal.ITIMER_REAL, min(seconds, _TICK), _TICK)
    try:
        try:
            yield
        finally:
            if signal.getsignal(signal.SIGALRM) is on_tick:  # else Ctrl-C has taken the timer over
                left = left and max(left - (time.monotonic() - began), 1e-3)
                signal.setitimer(signal.ITIMER_REAL, left, interval)
                signal.signal(signal.SIGALRM, handler)
    except _Interruption as stop:
        processes.end(list(set(psutil.Process().children()) - others))
        raise stop.args[0] from None
