"""A full temporary folder is a fault of the machine, and never one of the user's code."""

import errno
import os
import shutil
import tempfile

from tickets.errors import FileError

_AMPLE, _PROBE = 1 << 20, 1 << 16  # bytes
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT)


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
