"""Catch what the user's code prints, also from C and from its child processes."""

import contextlib
import ctypes
import os
import sys
from collections.abc import Iterator
from typing import IO, TextIO

from crosscheck.protocol.endings import CallEndedError, EndedCall
from crosscheck.verdicts.calls import TooMuchOutput

MOST_KEPT, _MOST_PRINTED = 1 << 20, 16 << 20  # bytes


def check_printing(output: IO[bytes]) -> None:
    if os.fstat(output.fileno()).st_size > _MOST_PRINTED:
        cause = f"Your code printed more than the limit of {_MOST_PRINTED >> 20} MiB."
        raise CallEndedError(EndedCall(TooMuchOutput(), cause, remedy="Print less."))


def caught_in(output: IO[bytes]) -> bytes:
    output.seek(0)
    return output.read(MOST_KEPT)


def empty(file: IO[bytes]) -> None:
    file.seek(0)
    file.truncate()


@contextlib.contextmanager
def silence() -> Iterator[None]:
    with open(os.devnull, "wb") as nowhere, printing_to(nowhere):
        yield


@contextlib.contextmanager
def printing_to(output: IO[bytes]) -> Iterator[None]:
    """This redirects the whole process, so only one thread at a time may use it."""
    _flush()
    with contextlib.ExitStack() as undo:
        for number in (1, 2):
            undo.callback(os.close, before := os.dup(number))
            undo.callback(os.dup2, before, number)
            os.dup2(output.fileno(), number)
        undo.enter_context(contextlib.redirect_stdout(_standard(1)))
        undo.enter_context(contextlib.redirect_stderr(_standard(2)))
        undo.callback(_flush)
        yield


def _standard(number: int) -> TextIO:
    """A stream that stays open, since a logger that the function sets up will hold on to it."""
    return open(number, "w", 1, "utf-8", "backslashreplace", closefd=False)


def _flush() -> None:
    for stream in (sys.stdout, sys.stderr, sys.__stdout__, sys.__stderr__):
        with contextlib.suppress(AttributeError, OSError, ValueError):
            stream.flush()  # type: ignore[union-attr]
    if os.name == "posix":
        ctypes.CDLL(None).fflush(None)
