"""Arguments that several commands share."""

from __future__ import annotations

import argparse
import contextlib
import os
import sys
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from tickets.errors import FileError, UsageError
from tickets.surroundings import NO_FOLDER, current_folder
from tickets_cli.output import note

if TYPE_CHECKING:
    from tickets.formats.source import Source


PROGRAM_HELP = "a .cpp, .java or .py file, or an executable; or give a command after --"
PATHS = (
    *("answer", "command", "csv", "file", "files", "function", "html", "input", "model", "more"),
    *("output", "plot", "program", "save", "solution", "suite", "target", "tests"),
)


@contextlib.contextmanager
def usable_folder(args: argparse.Namespace) -> Iterator[None]:
    """If the current folder has been deleted, refuse relative paths, and work in an empty one."""
    with contextlib.ExitStack() as stack:
        try:
            current_folder()
        except FileError:
            import tempfile

            for path in _relative_paths(args):
                raise FileError(f"{path}: {NO_FOLDER}; give an absolute path") from None
            os.chdir(stack.enter_context(tempfile.TemporaryDirectory(prefix="tickets-")))
        yield


def _relative_paths(args: argparse.Namespace) -> Iterator[str]:
    import shutil

    for name in PATHS:
        given = vars(args).get(name) or []
        for word in [given] if isinstance(given, str) else given:
            is_command = name in ("command", "program") and shutil.which(word)
            if not (word.startswith("-") or os.path.isabs(word) or is_command):
                yield word


def source(name: str) -> Source:
    """A path, or standard input for ``-``."""
    if name != "-":
        return name
    if not sys.stdin:
        raise FileError("standard input is closed")
    if sys.stdin.isatty():
        note("tickets: reading standard input; end it with Ctrl-D")
    return sys.stdin.buffer


def one_standard_input(*names: str | None) -> None:
    """Refuse to read two files from standard input."""
    if names.count("-") > 1:
        raise UsageError("only one file can come from standard input")


def at_least(least: int) -> Callable[[str], int]:
    """An argument type for whole numbers from ``least`` up."""

    def integer(text: str) -> int:
        if int(text) < least:
            raise argparse.ArgumentTypeError(f"must be {least} or more, not {text}")
        return int(text)

    return integer


def default_jobs() -> int:
    """One for each core that we may use, up to 8."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 8)


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", metavar="OUT", help="write to this file")


def add_program_options(parser: argparse.ArgumentParser) -> None:
    """How a program is built and run, and what becomes of a counterexample."""
    from tickets.contest import MEMORY_LIMIT  # here, to keep it out of solve's start-up

    parser.add_argument(
        "--time-limit",
        type=float,
        metavar="SECONDS",
        help="for a run of a program, a call of a function, or a solve (default: 2; "
        "in crosscheck, more for your function on a larger instance)",
    )
    parser.add_argument(
        "--memory-limit",
        type=at_least(1),
        default=MEMORY_LIMIT,
        metavar="MIB",
        help="for a run of a program, or a function's or a model's process (default: %(default)d)",
    )
    add = parser.add_argument
    add("--sanitize", action="store_true", help="build C++ to stop at memory errors and overflows")
    add("--python", metavar="COMMAND", help="the interpreter for a .py file, such as pypy3")
    add(
        "--save",
        metavar="DIR",
        help="save a counterexample's instance, answer, errors and model file",
    )
    add("--no-shrink", action="store_true", help="show a counterexample as it was found")
