"""A time limit on Python code in this process."""

import contextlib
import signal
import threading
import time
import traceback
from collections.abc import Iterator
from types import FrameType

import psutil

from crosscheck import processes
from tickets.errors import SolverTimeoutError


class _Late(BaseException):
    """Not an Exception, which the user's code might catch."""


@contextlib.contextmanager
def within(seconds: float, what: str) -> Iterator[None]:
    """Raise SolverTimeoutError in Python code that runs too long, and end what it started.

    Imports do not count. There is no limit outside the main thread, or on Windows.
    """
    if not hasattr(signal, "setitimer") or threading.current_thread() != threading.main_thread():
        yield
        return

    def ring(_: int, frame: FrameType | None) -> None:
        files = (caller.f_code.co_filename for caller, _ in traceback.walk_stack(frame))
        if not any(name.startswith("<frozen importlib") for name in files):
            raise _Late
        signal.setitimer(signal.ITIMER_REAL, seconds, seconds)

    others, began = set(psutil.Process().children()), time.monotonic()
    handler = signal.signal(signal.SIGALRM, ring)
    left, interval = signal.setitimer(signal.ITIMER_REAL, seconds, seconds)
    try:
        try:
            yield
        finally:
            if signal.getsignal(signal.SIGALRM) is ring:  # else Ctrl-C has taken the timer over
                left = left and max(left - (time.monotonic() - began), 1e-3)
                signal.setitimer(signal.ITIMER_REAL, left, interval)
                signal.signal(signal.SIGALRM, handler)
    except _Late:
        processes.end(list(set(psutil.Process().children()) - others))
        raise SolverTimeoutError(f"{what} had not ended after {seconds:g} s") from None
