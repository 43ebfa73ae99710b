"""Everything that leaves the command: results, notes and exit codes."""

import contextlib
import os
import sys
from collections.abc import Iterable
from typing import TextIO

from tickets.display import printable
from tickets.errors import FileError

FINE, WRONG, UNUSABLE = 0, 1, 2
INTERRUPTED, CLOSED_PIPE = 130, 141  # what a shell reports for SIGINT and SIGPIPE


def show(*lines: str) -> None:
    """Print lines of a result."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    write([(printable("\n".join(lines)) + "\n").encode(encoding, "backslashreplace")])


def note(text: str) -> None:
    """Print to standard error, if anyone is there."""
    if sys.stderr:
        with contextlib.suppress(OSError, ValueError):
            sys.stderr.write(printable(text) + "\n")
            sys.stderr.flush()


def show_json(report: object, path: str | None = None) -> None:
    write([json_text(report).encode(), b"\n"], path)


def json_text(report: object) -> str:
    """Write a report as one line of JSON. Results become objects, and arrays lists."""
    import json

    from tickets_cli.json_keys import public_fields

    def plain(item: object) -> object:
        return item.tolist() if hasattr(item, "tolist") else public_fields(item)

    return json.dumps(report, default=plain)


def write(chunks: Iterable[bytes], path: str | None = None) -> None:
    """Write a result to standard output, or replace the file at ``path`` with it."""
    if path is not None and path != "-" and not is_same_file(path, sys.stdout):
        from tickets.formats.saving import save

        save(path, chunks)
        return
    if not sys.stdout:
        raise FileError("standard output is closed")
    try:
        for chunk in chunks:
            rest = memoryview(chunk)
            while rest:  # an unbuffered stream may take only a part
                rest = rest[sys.stdout.buffer.write(rest) or 0 :]
        sys.stdout.buffer.flush()
    except OSError as error:
        # Python would try to flush the remains at exit, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            raise
        raise FileError(f"standard output: cannot write: {error.strerror}") from None


def is_same_file(path: str, other: str | TextIO | None) -> bool:
    """Whether a path leads to the same file as another path or an open stream."""
    if other is None:
        return False
    try:
        theirs = os.stat(other if isinstance(other, str) else other.fileno())
        return os.path.samestat(os.stat(path), theirs)
    except (OSError, ValueError):
        return False
