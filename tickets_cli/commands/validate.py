"""Hold input files to the contest's exact format and limits, and list their subtasks.

Exit 1 if a file is not a valid test, and 2 if one cannot be read at all."""

import argparse

from tickets import FileError, FormatError, subtasks_of, validate
from tickets_cli.arguments import add_json, one_standard_input, source
from tickets_cli.output import FINE, UNUSABLE, WRONG, note, show, show_json, spaced

EXAMPLES = """\
  tickets validate examples/*.in
  ./generator | tickets validate - --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a test, or - for standard input")
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    one_standard_input(*args.files)
    code, files = FINE, []
    for name in args.files:
        entry: dict[str, object] = {
            "file": name,
            "valid": False,
            "subtasks": [],
            "line": None,
            "cause": None,
        }
        try:
            subtasks = subtasks_of(validate(source(name)))
        except FormatError as error:
            code = max(code, WRONG)
            entry.update(line=error.line, cause=error.cause)
            line = f"{error.source}: invalid: line {error.line}: {error.cause}"
        except FileError as error:
            code, line = UNUSABLE, None
            entry.update(cause=str(error))
            note(f"tickets: {error}")
        else:
            entry.update(valid=True, subtasks=subtasks)
            line = f"{name}: valid; subtasks {spaced(subtasks)}"
        files.append(entry)
        if line and not args.json:
            show(line)
    if args.json:
        show_json({"valid": code == FINE, "files": files})
    return code
