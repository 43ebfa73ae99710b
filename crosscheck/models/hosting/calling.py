"""Call the user's function: quietly, within a time limit, and one at a time if it writes files."""

import contextlib
import ctypes
import os
import sys
import tempfile
from collections.abc import Iterator
from typing import IO, Self, TextIO

_MOST_KEPT = 1 << 20  # bytes


class Printed:
    """Catches what is written to standard output and error, also by C and by child processes.

    A ``sink`` is the file to catch it in, for whoever must read it after a crash.
    """

    def __init__(self, sink: IO[bytes] | None = None) -> None:
        self.text, self._sink = b"", sink
        self._undo = contextlib.ExitStack()

    def __enter__(self) -> Self:
        _flush()
        sink = self._sink or self._undo.enter_context(tempfile.TemporaryFile(buffering=0))
        sink.seek(0)
        sink.truncate()
        self._undo.callback(lambda: setattr(self, "text", caught_in(sink)))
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


def caught_in(sink: IO[bytes]) -> bytes:
    sink.seek(0)
    return sink.read(_MOST_KEPT)


def _standard(number: int) -> TextIO:
    """A stream that stays open, since a logger that the function sets up will hold on to it."""
    return open(number, "w", 1, "utf-8", "backslashreplace", closefd=False)


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr, sys.__stdout__, sys.__stderr__):
        with contextlib.suppress(AttributeError, OSError, ValueError):
            stream.flush()  # type: ignore[union-attr]
    if os.name == "posix":
        ctypes.CDLL(None).fflush(None)


@contextlib.contextmanager
def alone(source: str | None) -> Iterator[None]:
    """Lock the function's source, so that no worker overwrites the ``model.lp`` of another."""
    with contextlib.ExitStack() as stack:
        if source is not None:
            with contextlib.suppress(ImportError, OSError):
                import fcntl

                fcntl.flock(stack.enter_context(open(source, "rb")), fcntl.LOCK_EX)
        yield
