"""Find the user's own line in an exception, a stack or a warning."""

import ast
import contextlib
import functools
import inspect
import linecache
import os
import sys
import sysconfig
import traceback
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from crosscheck.hiding import OUR_PACKAGES
from tickets.display import one_line

Stack = Sequence[tuple[str, int]]
"""The file and the line of each frame, the innermost first."""

_CALLERS = (
    *(str(Path(__file__).parents[1].with_name(package)) + os.sep for package in OUR_PACKAGES),
    "<",
    ast.__file__,
    contextlib.__file__,
)
_LIBRARIES = (
    *(sysconfig.get_path(name) + os.sep for name in ("stdlib", "purelib", "platlib")),
    *_CALLERS,
)
_INTERACTIVE_SOURCES = ("<stdin", "<python-input", "<ipython", "<doctest", "<cell")
_MOST_WARNINGS = 5


def described(error: BaseException) -> tuple[str, str]:
    """The exception with the innermost line that is the user's own; and its type and place."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if not is_library(frame.filename)][-1:]
    # A function that is installed like a library is still the first thing that we call.
    own = own or [frame for frame in frames if not frame.filename.startswith(_CALLERS)][:1]
    cause = f"{type(error).__name__}: {message_of(error)}".removesuffix(": ")
    for frame in own:
        cause += f"\n  {frame.filename}:{frame.lineno}: {frame.line}".removesuffix(": ")
    lines = [f"{frame.filename}:{frame.lineno}" for frame in (*own, *frames[-1:])]
    return cause, " ".join([type(error).__qualname__, *lines])


def message_of(error: BaseException) -> str:
    """Give the text of a user's exception, whose ``__str__`` may fail like any of their code."""
    try:
        return str(error)
    except Exception as failure:
        return f"<its message cannot be shown: {type(failure).__name__}>"


def source_of(function: object) -> str:
    """Name a callable, and the file that defines it."""
    while isinstance(function, functools.partial):
        function = function.func
    defined: Any = inspect.unwrap(function) if callable(function) else function
    if not hasattr(defined, "__qualname__"):
        defined = type(defined)
    try:
        return f"{defined.__qualname__} in {inspect.getfile(defined)}"
    except (TypeError, OSError):  # a built-in, or a class that was typed at a prompt
        return str(defined.__qualname__)


def running_line(stack: Stack) -> str:
    """The innermost line that is the user's own, to follow a cause."""
    for file, line in stack:
        if not is_library(file):
            return f"\n  {file}:{line}: {linecache.getline(file, line).strip()}".removesuffix(": ")
    return ""


def is_library(filename: str) -> bool:
    """Whether this code is Python's, a library's, ours or generated, and so not the user's own."""
    if filename.startswith(_INTERACTIVE_SOURCES):
        return False
    is_installed = filename.startswith(_LIBRARIES) or "-packages" + os.sep in filename
    # Compiled code names a path in its own sources. A notebook's cell is only in the cache.
    return is_installed or not (os.path.isfile(filename) or linecache.getlines(filename))


@contextlib.contextmanager
def noting_warnings() -> Iterator[list[str]]:
    """Collect the first few warnings, each with the user's own line.

    Their filters stay in force.
    """
    noted: list[str] = []

    def note(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
        if len(noted) < _MOST_WARNINGS:
            stack = traceback.extract_stack(sys._getframe())[depth:]
            own = [frame for frame in stack if not is_library(frame.filename)][-1:]
            places = (f"{frame.filename}:{frame.lineno}: " for frame in own)
            text = one_line(f"{''.join(places)}{category.__name__}: {message}")
            noted.extend({text} - set(noted))

    depth = sum(1 for _ in traceback.walk_stack(sys._getframe())) - 2
    with warnings.catch_warnings():
        warnings.showwarning = note
        yield noted
