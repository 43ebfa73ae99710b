"""Catch what the user's code prints, also from C and from its child processes."""

import contextlib
import ctypes
import os
import sys
import tempfile
from collections.abc import Iterator
from typing import IO, TextIO

_KEPT_AT_EACH_END, _MOST_STORED = 1 << 19, 16 << 20  # bytes
_GAP = b"\n[some output is left out here]\n"
_C_LIBRARY = ctypes.CDLL(None) if os.name == "posix" else None


def new_file() -> IO[bytes]:
    """Make a file for output. It is written at its end, so `trim` can shorten it at any time."""
    return tempfile.TemporaryFile("a+b", buffering=0)


def trim(output: IO[bytes]) -> None:
    """Drop the middle of a long output, so that no amount of printing fills the disk."""
    if os.fstat(output.fileno()).st_size > _MOST_STORED:
        end = _end_of(output)
        output.truncate(_KEPT_AT_EACH_END)
        output.seek(0, os.SEEK_END)
        output.write(_GAP + end)


def caught_in(output: IO[bytes]) -> bytes:
    """Read the output: all of it, or its start and its end."""
    is_long = output.seek(0, os.SEEK_END) > 2 * _KEPT_AT_EACH_END
    output.seek(0)
    if not is_long:
        return output.read()
    return output.read(_KEPT_AT_EACH_END) + _GAP + _end_of(output)


def _end_of(output: IO[bytes]) -> bytes:
    output.seek(-_KEPT_AT_EACH_END, os.SEEK_END)
    return output.read(_KEPT_AT_EACH_END)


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
    if _C_LIBRARY:
        _C_LIBRARY.fflush(None)
