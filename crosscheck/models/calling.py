"""Call the user's function: quietly, within a time limit, and one at a time if it writes files."""

import contextlib
import ctypes
import os
import signal
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Iterator
from types import FrameType
from typing import Self, TextIO

import psutil

from tickets.errors import SolverTimeoutError

_MOST_KEPT = 1 << 20  # bytes


class Printed:
    """Catches what is written to standard output and error, also by C and by child processes."""

    def __init__(self) -> None:
        self.text = b""
        self._undo = contextlib.ExitStack()

    def __enter__(self) -> Self:
        _flush()
        sink = self._undo.enter_context(
            tempfile.TemporaryFile("w+", 1, encoding="utf-8", errors="backslashreplace")
        )
        self._undo.callback(self._keep, os.dup(sink.fileno()))
        for number in (1, 2):
            with contextlib.suppress(OSError):  # it may be closed
                self._undo.callback(os.close, before := os.dup(number))
                self._undo.callback(os.dup2, before, number)
                os.dup2(sink.fileno(), number)
        self._undo.enter_context(contextlib.redirect_stdout(_standard(1)))
        self._undo.enter_context(contextlib.redirect_stderr(_standard(2)))
        self._undo.callback(_flush)
        return self

    def __exit__(self, *_: object) -> None:
        self._undo.close()

    def _keep(self, number: int) -> None:
        with open(number, "rb") as stream:
            stream.seek(0)
            self.text = stream.read(_MOST_KEPT)


def _standard(number: int) -> TextIO:
    """A stream that stays open, since a logger that the function sets up will hold on to it."""
    return open(number, "w", 1, "utf-8", "backslashreplace", closefd=False)


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr, sys.__stdout__, sys.__stderr__):
        with contextlib.suppress(AttributeError, OSError, ValueError):
            stream.flush()  # type: ignore[union-attr]
    if os.name == "posix":
        ctypes.CDLL(None).fflush(None)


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
        for child in set(psutil.Process().children()) - others:
            with contextlib.suppress(psutil.Error):
                for process in (*child.children(recursive=True), child):
                    process.kill()
        raise SolverTimeoutError(f"{what} had not ended after {seconds:g} s") from None


@contextlib.contextmanager
def alone(source: str | None) -> Iterator[None]:
    """Lock the function's source, so that no worker overwrites the ``model.lp`` of another."""
    with contextlib.ExitStack() as stack:
        if source is not None:
            with contextlib.suppress(ImportError, OSError):
                import fcntl

                fcntl.flock(stack.enter_context(open(source, "rb")), fcntl.LOCK_EX)
        yield
