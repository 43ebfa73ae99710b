"""Hold input files to the contest's exact format and limits, and list their subtasks.

Exit 1 if a file is not a valid test, and 2 if one cannot be read at all. With --protocol
kattis, exit 42 if it is valid and 43 if it is not."""

import argparse
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext

from crosscheck.judging.protocols import KATTIS_NO, KATTIS_YES
from crosscheck.judging.testsets import Census, is_test_set, open_test_set
from tickets import FileError, FormatError, subtasks_of, validate
from tickets.display import spaced
from tickets.formats.source import Source
from tickets_cli.arguments import add_json, one_standard_input, source
from tickets_cli.output import FINE, UNUSABLE, WRONG, note, show, show_json

EXAMPLES = """\
  tickets validate examples/*.in
  tickets validate tests.zip
  ./generator | tickets validate --subtask 3 --protocol kattis"""

_FileResult = dict[str, object]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files",
        nargs="*",
        default=["-"],
        metavar="FILE",
        help="a test, or a folder, zip or tar of tests (default: standard input)",
    )
    parser.add_argument(
        "--subtask",
        type=int,
        choices=range(1, 8),
        metavar="N",
        help="each must belong to this subtask",
    )
    parser.add_argument(
        "--protocol", choices=["kattis"], help="give an input validator's exit codes"
    )
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    one_standard_input(*args.files)
    sets: dict[str, Census] = {}
    results = [result for name in args.files for result in _results(name, sets, args)]
    code = max(code for code, _ in results)
    if args.json:
        show_json({"valid": code == FINE, "files": [entry for _, entry in results], "sets": sets})
    if args.protocol:
        return {FINE: KATTIS_YES, WRONG: KATTIS_NO}.get(code, code)
    return code


def _results(
    name: str, sets: dict[str, Census], args: argparse.Namespace
) -> Iterator[tuple[int, _FileResult]]:
    """The exit code and the JSON of a file, or of each test in a set."""
    try:
        if name == "-" or not is_test_set(name):
            yield _result(name, lambda: nullcontext(source(name)), args)
            return
        with open_test_set(name) as tests:
            sets[name] = tests.census
            note(tests.census.line(name))
            yield from (_result(file.origin, file.open, args) for file in tests.files)
    except FileError as error:
        yield _unreadable(name, error)


def _result(
    name: str, opening: Callable[[], AbstractContextManager[Source]], args: argparse.Namespace
) -> tuple[int, _FileResult]:
    try:
        with opening() as content:
            subtasks = subtasks_of(validate(content, args.subtask))
    except FileError as error:
        return _unreadable(name, error)
    except FormatError as error:
        code, entry = WRONG, _entry(name, line=error.line, cause=error.cause)
        line = f"{error.source}: invalid: line {error.line}: {error.cause}"
    else:
        code, entry = FINE, _entry(name, valid=True, subtasks=subtasks)
        line = f"{name}: valid; subtasks {spaced(subtasks)}"
    if not args.json:
        show(line)
    return code, entry


def _unreadable(name: str, error: FileError) -> tuple[int, _FileResult]:
    note(f"tickets: {error}")
    return UNUSABLE, _entry(name, cause=str(error))


def _entry(name: str, **known: object) -> _FileResult:
    return {"file": name, "valid": False, "subtasks": [], "line": None, "cause": None, **known}
