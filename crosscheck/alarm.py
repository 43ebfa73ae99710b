"""A time limit on Python code in this process."""

import contextlib
import signal
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from types import FrameType

import psutil

from crosscheck import processes
from tickets.errors import SolverTimeoutError, TicketsError

_TICK = 0.05  # seconds between checks


class _Interruption(BaseException):
    """Not an Exception, which the user's code might catch. It carries the error to raise."""


@contextlib.contextmanager
def within(seconds: float, what: str, check: Callable[[], None] = lambda: None) -> Iterator[None]:
    """Raise SolverTimeoutError in Python code that runs too long, and end what it started.

    ``check`` may stop it sooner, with an error of ours. Imports do not count. There is no limit
    outside the main thread, or on Windows.
    """
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        yield
        return

    began, others = time.monotonic(), set(psutil.Process().children())
    deadline = began + seconds

    def on_tick(_: int, frame: FrameType | None) -> None:
        nonlocal deadline
        files = (caller.f_code.co_filename for caller, _ in traceback.walk_stack(frame))
        if any(name.startswith("<frozen importlib") for name in files):
            deadline = max(deadline + _TICK, time.monotonic() + seconds / 2)
            return
        try:
            check()
            if time.monotonic() > deadline:
                raise SolverTimeoutError(f"{what} had not ended after {seconds:g} s")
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
