"""Our temporary folders. A full one is a fault of the machine, and never of the user's code."""

import contextlib
import errno
import os
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from crosscheck.processes.signals import deferring_interrupts
from tickets.errors import FileError

_AMPLE, _PROBE = 1 << 20, 1 << 16  # bytes
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT)


@contextlib.contextmanager
def temporary_folder() -> Iterator[Path]:
    """A new folder. Its removal can take seconds on a busy disk, and no signal cuts that short."""
    folder = tempfile.TemporaryDirectory(prefix="tickets-", ignore_cleanup_errors=True)
    try:
        yield Path(folder.name)
    finally:
        with deferring_interrupts():
            folder.cleanup()


def require_room(evidence: object = "") -> None:
    """Raise FileError if the temporary folder is full, or if the ``evidence`` says that a disk is.

    That is an exception, or what a failed process or library has said. Only an OSError counts,
    since the user's own exception may have any text.
    """
    if isinstance(evidence, BaseException) and not isinstance(evidence, OSError):
        evidence = ""
    folder = tempfile.gettempdir()
    if shutil.disk_usage(folder).free < _AMPLE:
        try:
            with tempfile.TemporaryFile() as probe:
                probe.write(bytes(_PROBE))
        except OSError as error:
            evidence = error
    for number in _NO_ROOM:
        if (cause := os.strerror(number)) in str(evidence):
            raise FileError(
                f"cannot write: {cause}. Make room in the temporary folder and in any folder that "
                "your code writes to, or set TMPDIR to another one."
            )
