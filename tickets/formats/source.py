"""From a path or stream to UTF-8 bytes: opening, gzip and wide encodings."""

from __future__ import annotations

import codecs
import io
import itertools
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, TypeAlias

from tickets.errors import FileError

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

_SNIFF = 64
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # begins like UTF-16's mark, so it comes first
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or a workbook",
    b"\xd0\xcf\x11\xe0": "a workbook",
    b"\xfd7zXZ": "an xz archive",
    b"BZh91AY": "a bzip2 archive",
    b"%PDF-": "a PDF",
}


class ContentError(Exception):
    """A fault in the content, raised below the level that knows the file's name."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.cause, self.line = cause, line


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


def utf8_chunks(stream: IO[bytes] | IO[str], size: int) -> Iterator[bytes]:
    """The stream's text, about ``size`` bytes at a time.

    Single-byte encodings pass unchanged: they agree with UTF-8 on everything but titles.
    """
    head, chunks = _peek(_read(stream, size))
    if head.startswith(b"\x1f\x8b"):
        head, chunks = _peek(_gunzip(chunks, size))
    for magic, kind in _NOT_TEXT.items():
        if head.startswith(magic):
            raise ContentError(f"this is {kind}; unpack it, or export it as text or CSV")
    encoding = _wide_encoding(head)
    yield from _transcode(chunks, encoding) if encoding else chunks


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


def _gunzip(chunks: Iterator[bytes], size: int) -> Iterator[bytes]:
    import gzip
    import zlib

    try:
        with gzip.GzipFile(fileobj=io.BufferedReader(_ChunkFile(chunks))) as unpacked:
            while chunk := unpacked.read1(size):
                yield chunk
    except EOFError:
        raise ContentError("the gzip data is cut off") from None
    except (gzip.BadGzipFile, zlib.error) as error:
        raise ContentError(f"the gzip data is damaged ({error})") from None


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    # With no mark, ASCII in UTF-16 shows as a zero in every other byte.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 > min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _transcode(chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    try:
        for text in codecs.iterdecode(chunks, encoding):
            yield text.encode()
    except UnicodeError:
        raise ContentError(f"the {encoding.upper()} text is damaged or cut off") from None
