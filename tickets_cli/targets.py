"""The one guard for all output. A command calls it before it starts any work."""

import os
import re
import sys
from collections.abc import Callable, Iterable
from typing import NamedTuple

from tickets.errors import FileError, UsageError
from tickets_cli.output import is_same_file

_LOOKED_AT = 1 << 14  # bytes, at each end of a file


class Target(NamedTuple):
    """A ``path`` that may be written or removed, and the test of whether we wrote a file there.

    With no such test it replaces any file but an input, as a compiler's ``-o`` does.
    """

    path: str | None
    is_ours: Callable[[str], bool] | None = None


def guard(targets: Iterable[Target], inputs: Iterable[str | None]) -> None:
    """Refuse a target that is an input, another target, or a file that we did not write."""
    read = [sys.stdin if name == "-" else name for name in inputs]
    taken = set()
    for path, is_ours in targets:
        if not path or path == "-" or (os.path.exists(path) and not os.path.isfile(path)):
            continue  # a device or a pipe holds nothing, and a folder cannot be replaced
        if os.path.realpath(path) in taken:
            raise UsageError(f"{path}: is named for two outputs")
        taken.add(os.path.realpath(path))
        if not os.path.exists(path):
            continue
        if any(is_same_file(path, each) for each in read):
            raise UsageError(f"{path}: is the input; refusing to overwrite it")
        if is_ours and os.path.getsize(path) and not is_ours(path):
            raise UsageError(
                f"{path}: is there already, and is not a file that this command wrote; "
                "refusing to overwrite it. Move it away, or choose another name"
            )


def marked_by(pattern: bytes) -> Callable[[str], bool]:
    """Make the test of whether a file has this pattern near its start or its end."""

    def is_marked(path: str) -> bool:
        try:
            with open(path, "rb") as stream:
                start = stream.read(_LOOKED_AT)
                stream.seek(max(os.path.getsize(path) - _LOOKED_AT, 0))
                return bool(re.search(pattern, start + stream.read(_LOOKED_AT)))
        except OSError as error:
            raise FileError(f"{path}: cannot read: {error.strerror}") from None

    return is_marked


def is_our_page(path: str) -> bool:
    return marked_by(rb"content=\"default-src 'none'; img-src data:; style-src 'sha256-")(path)
