"""From a path or stream to UTF-8 bytes: opening, unpacking and wide encodings."""

from __future__ import annotations

import codecs
import importlib
import io
import itertools
import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, TypeAlias

from tickets.errors import FileError

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

_SNIFF = 64
_PACKINGS = {
    b"\x1f\x8b": "gzip",
    b"\xfd7zXZ": "xz",
    **{
        b"BZh%d%b" % (level, block): "bzip2"
        for level in range(1, 10)
        for block in (b"1AY&SY", b"\x17rE8P\x90")
    },
}
_EXPORT = "unpack it, or export it as text or CSV"
_NOT_NUMBERS = {
    b"PK\x03\x04": f"a zip archive or a workbook; {_EXPORT}",
    b"\xd0\xcf\x11\xe0": f"a workbook; {_EXPORT}",
    b"%PDF-": f"a PDF; {_EXPORT}",
    b"\x93NUMPY": (
        "a NumPy .npy file; save it with numpy.savetxt(path, x, '%d', header='N M K', "
        "comments=''), or in Python call tickets.Instance(numpy.load(path), k)"
    ),
    b"version https://git-lfs": (
        "a Git LFS pointer, and not the file itself; run git lfs pull in its repository"
    ),
}


class ContentError(Exception):
    """A fault in the content, raised below the level that knows the file's name."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.cause, self.line = cause, line


def shown(word: str) -> str:
    """A word quoted for a message: short, and with control characters escaped."""
    return repr(word if len(word) <= 32 else word[:29] + "...")


def name_of(source: Source) -> str:
    """What to call a source in messages."""
    if isinstance(source, str | os.PathLike):
        return os.fspath(source)
    name = getattr(source, "name", None)
    return {"<stdin>": "standard input"}.get(name, name) if isinstance(name, str) else "input"


@contextmanager
def opened(source: Source) -> Iterator[IO[bytes] | IO[str]]:
    """Open a path, or pass a stream through; the system's errors become FileError."""
    try:
        if isinstance(source, str | os.PathLike):
            with open(source, "rb") as stream:
                yield stream
        else:
            yield source
    except IsADirectoryError:
        raise FileError(f"{name_of(source)}: is a folder, not a file") from None
    except OSError as error:
        raise FileError(f"{name_of(source)}: cannot read: {error.strerror or error}") from None


def first_bytes(source: Source, count: int) -> bytes:
    """The start of a source exactly as it stands: not unpacked, and not decoded."""
    with opened(source) as stream:
        content = stream.read(count)
    return content.encode("utf-8", "replace") if isinstance(content, str) else content


def whole_text(source: Source, most_bytes: int, too_long: str) -> str:
    """All of a source's text, unpacked. Raises ContentError(too_long) past ``most_bytes``."""
    data = bytearray()
    with opened(source) as stream:
        for chunk in utf8_chunks(stream, 1 << 18):
            data += chunk
            if len(data) > most_bytes:
                raise ContentError(too_long)
    return data.decode("utf-8-sig", "replace")


def utf8_chunks(stream: IO[bytes] | IO[str], size: int) -> Iterator[bytes]:
    """The stream's text, about ``size`` bytes at a time.

    Single-byte encodings pass unchanged: they agree with UTF-8 on everything but titles.
    """
    head, chunks = _peek(_read(stream, size))
    if packing := packing_of(head):
        head, chunks = _peek(_unpack(chunks, packing, size))
        if packing_of(head):
            raise ContentError("this is packed twice; unpack it once")
    for magic, kind in _NOT_NUMBERS.items():
        if head.startswith(magic):
            raise ContentError(f"this is {kind}")
    encoding = json.detect_encoding(head)
    yield from chunks if encoding.startswith("utf-8") else _transcode(chunks, encoding)


def packing_of(head: bytes) -> str | None:
    """How a file that starts so is packed, if it is."""
    return next((name for magic, name in _PACKINGS.items() if head.startswith(magic)), None)


def _read(stream: IO[bytes] | IO[str], size: int) -> Iterator[bytes]:
    # read1 returns what a pipe holds now, so a slow endless body is refused early too.
    read = stream.read1 if isinstance(stream, io.BufferedReader) else stream.read
    try:
        while chunk := read(size):
            yield chunk.encode("utf-8", "replace") if isinstance(chunk, str) else chunk
    except UnicodeError as error:
        raise ContentError(f"the stream cannot be decoded ({error}); open it as bytes") from None


def _peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    head = b""
    while len(head) < _SNIFF and (chunk := next(chunks, b"")):
        head += chunk
    return head[:_SNIFF], itertools.chain([head], chunks)


class _ChunkFile(io.RawIOBase):
    """Chunks as a file again: a pipe cannot seek back over what was peeked at."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._rest = chunks, memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any, /) -> int:
        data = self._rest or memoryview(next(self._chunks, b""))
        count = min(len(data), len(buffer))
        buffer[:count], self._rest = data[:count], data[count:]
        return count


def _unpack(chunks: Iterator[bytes], packing: str, size: int) -> Iterator[bytes]:
    try:
        # Python can be built without any of these.
        module = importlib.import_module({"xz": "lzma", "bzip2": "bz2"}.get(packing, packing))
    except ImportError:
        raise ContentError(f"this Python cannot read {packing}; unpack the file first") from None
    try:
        with module.open(io.BufferedReader(_ChunkFile(chunks))) as unpacked:
            while chunk := unpacked.read1(size):
                yield chunk
    except EOFError:
        raise ContentError(f"the {packing} data is cut off") from None
    except (ContentError, MemoryError):
        raise
    except Exception as error:  # each module has errors of its own, and bz2 a bare OSError
        if isinstance(error, OSError) and error.errno:
            raise
        raise ContentError(f"the {packing} data is damaged ({error})") from None


def _transcode(chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    try:
        for text in codecs.iterdecode(chunks, encoding):
            yield text.encode()
    except UnicodeError:
        raise ContentError(f"the {encoding.upper()} text is damaged or cut off") from None
