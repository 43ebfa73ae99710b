"""Write a file so that it is replaced only by a complete one."""

import contextlib
import errno
import os
import re
import stat
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

from tickets.errors import FileError

_MOST_LINKS = 40
_GZIP_LEVEL = 6  # gzip's own default


def save(path: str | os.PathLike[str], chunks: Iterable[bytes]) -> None:
    """Replace the file at ``path`` with these chunks. It is packed if its name says so."""
    with replacing(path) as stream, _packing(stream, os.fspath(path).lower()) as packed:
        packed.writelines(chunks)


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A stream that is written beside ``path``, and renamed once the block has ended well.

    A link is followed. A device, a pipe or an open descriptor is written to as it is.
    """
    name = os.fspath(path)
    try:
        with _opened(name) as stream:
            yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileError(f"{name}: cannot write: {error.strerror or error}") from None


def make_folder(path: str | os.PathLike[str]) -> None:
    """Create a folder and its parents, if they are not there."""
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise FileError(f"{os.fspath(path)}: cannot make a folder: {error.strerror}") from None


def partial_name(folder: str | os.PathLike[str]) -> str:
    """A new, hidden name in the folder, for what is not complete yet."""
    return os.path.join(folder, f".tickets-{os.urandom(6).hex()}.part")


def _packing(stream: BinaryIO, name: str) -> contextlib.AbstractContextManager[Any]:
    """In each of the ways that our readers unpack."""
    if name.endswith(".gz"):
        import gzip

        return gzip.GzipFile("", "wb", _GZIP_LEVEL, stream, mtime=0)  # the same bytes every time
    if name.endswith(".xz"):
        import lzma

        return lzma.LZMAFile(stream, "wb")
    if name.endswith(".bz2"):
        import bz2

        return bz2.BZ2File(stream, "wb")
    return contextlib.nullcontext(stream)


def _opened(name: str) -> contextlib.AbstractContextManager[BinaryIO]:
    if descriptor := _descriptor(name):
        process, number = descriptor
        return open(os.dup(number), "wb") if process == os.getpid() else open(name, "ab")
    try:
        mode = os.stat(name).st_mode
    except FileNotFoundError:
        mode = None
    if name.endswith(os.sep) or not (mode is None or stat.S_ISREG(mode)):
        return open(name, "wb")
    return _beside(os.path.realpath(name), mode)


def _descriptor(name: str) -> tuple[int, int] | None:
    """The process and the number, if the name leads to a descriptor, as ``/dev/fd/3`` does."""
    for _ in range(_MOST_LINKS):
        folder, last = os.path.split(name)
        folder = os.path.realpath(folder)
        if last.isdecimal() and (
            match := re.fullmatch(r"/(?:dev|proc/(\d+)(?:/task/\d+)?)/fd", folder)
        ):
            return int(match[1] or os.getpid()), min(int(last), 2**31 - 1)
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


@contextlib.contextmanager
def _beside(path: str, mode: int | None) -> Iterator[BinaryIO]:
    folder = os.path.dirname(path)
    if mode is not None and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    if mode is not None and not os.access(folder, os.W_OK):
        raise PermissionError(
            f"its folder {folder} is read-only, and a file is replaced by renaming a complete "
            "one there; choose another folder, or redirect with >"
        )
    partial = partial_name(folder)
    try:
        with open(partial, "xb") as stream:
            if mode is not None:
                os.chmod(partial, stat.S_IMODE(mode))
            yield stream
            if mode is not None:  # the old content goes only once the new is on the disk
                stream.flush()
                os.fsync(stream.fileno())
        os.replace(partial, path)
    finally:
        with contextlib.suppress(FileNotFoundError):
            os.unlink(partial)
