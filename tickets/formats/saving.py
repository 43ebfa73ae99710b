"""Write a file so that it is replaced only by a complete one."""

import contextlib
import errno
import os
import stat
from collections.abc import Iterable

from tickets.errors import FileError


def save(path: str | os.PathLike[str], chunks: Iterable[bytes]) -> None:
    """Write beside ``path`` and rename. A link is followed; a device or pipe is written to."""
    try:
        try:
            mode = os.stat(path).st_mode
        except FileNotFoundError:
            mode = None
        if os.fspath(path).endswith(os.sep) or not (mode is None or stat.S_ISREG(mode)):
            with open(path, "wb") as stream:
                stream.writelines(chunks)
        else:
            _replace(os.path.realpath(path), mode, chunks)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileError(f"{os.fspath(path)}: cannot write: {error.strerror or error}") from None


def make_folder(path: str | os.PathLike[str]) -> None:
    """Create a folder and its parents, if they are not there."""
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise FileError(f"{os.fspath(path)}: cannot make a folder: {error.strerror}") from None


def _replace(path: str, mode: int | None, chunks: Iterable[bytes]) -> None:
    if mode is not None and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    partial = os.path.join(os.path.dirname(path), f".tickets-{os.urandom(6).hex()}.part")
    try:
        with open(partial, "xb") as stream:
            if mode is not None:
                os.chmod(partial, stat.S_IMODE(mode))
            stream.writelines(chunks)
            if mode is not None:  # the old content goes only once the new is on the disk
                stream.flush()
                os.fsync(stream.fileno())
        os.replace(partial, path)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(partial)
