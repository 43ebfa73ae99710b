"""Walk through a file's blocks: first the header, then the numbers of the body."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from tickets.formats.careful import (
    BLANKS,
    CarefulScanner,
    decode,
    is_title,
    split_line,
    without_comment,
)
from tickets.formats.fast import scan_clean
from tickets.formats.source import ContentError

if TYPE_CHECKING:
    from tickets.solution import Ints

# Text without numbers must end too, or an endless run of blank lines would never be refused.
MAX_PADDING = 1 << 22
BYTES_PER_NUMBER = 128
MAX_TITLE_LINES = 100


class Scanner:
    """Numbers from blocks of text. ``line`` is the line that the next text belongs to."""

    def __init__(self, blocks: Iterator[bytes], *, fast: bool = True) -> None:
        self.line = 1
        self.last_title: int | None = None
        self._blocks, self._fast = blocks, fast
        self._careful = CarefulScanner()
        self._unread: bytes | memoryview = b""
        self._allowance = MAX_PADDING

    def header(self, size: int, meaning: str) -> tuple[list[int], list[int], int]:
        """The first ``size`` numbers, any more that were read from their line, and that line."""
        numbers: list[int] = []
        titles = 0
        for piece, ends_line in self._pieces():
            line = self.line
            starts_line = not (self._careful.in_comment or self._careful.last_word)
            words = split_line(without_comment(piece))[0] if starts_line and not numbers else []
            if words and is_title(words):
                self.last_title, titles = line, titles + 1
                if titles > MAX_TITLE_LINES:
                    raise ContentError(f"still no line with {meaning}")
                self._careful.in_comment = True
            found = self._careful.scan(piece)
            numbers += found
            if ends_line:
                # A header is one line, or a number to a line.
                if len(found) > 1 and (len(numbers) < size or (starts_line and numbers != found)):
                    raise ContentError(f"expected {meaning}, found {len(found)} numbers")
                self._end_line()
            if len(numbers) >= size:
                self._careful.end_header()
                return numbers[:size], numbers[size:], line
        cause = "the file is empty" if not (numbers or titles) else "the file ends"
        raise ContentError(f"{cause}; expected {meaning}", self.last_title or 1)

    @property
    def mid_line(self) -> bool:
        """Whether the current line has had a number and has not ended."""
        return bool(self._careful.last_word)

    def body(self) -> Iterator[tuple[Ints, Ints, int]]:
        """For each block: its numbers, how many of them precede each line end, its first line."""
        while block := self._next_block():
            line = self.line
            values, line_ends = self._scan_fast(block) or self._scan_carefully(block)
            self._allowance += BYTES_PER_NUMBER * len(values)
            yield values, line_ends, line

    def _scan_fast(self, block: bytes) -> tuple[Ints, Ints] | None:
        careful = self._careful
        if not self._fast or careful.in_comment or careful.separator not in (None, BLANKS):
            return None
        scanned = scan_clean(block)
        if scanned is None:
            return None
        # Leave the careful scanner as it would have left itself.
        values, line_ends = scanned
        if careful.separator is None:
            widths = np.diff(line_ends, prepend=-int(self.mid_line), append=len(values))
            careful.separator = BLANKS if widths.max() > 1 else None
        if len(line_ends):
            careful.end_line()
        if not block.endswith(b"\n") and len(values):
            careful.last_word = block.rsplit(None, 1)[-1].decode()
        self.line += len(line_ends)
        return scanned

    def _scan_carefully(self, block: bytes) -> tuple[Ints, Ints]:
        values: list[int] = []
        line_ends = []
        *lines, unfinished = decode(block).split("\n")
        for line in lines:
            if line:
                values += self._careful.scan(line)
            line_ends.append(len(values))
            self._end_line()
        values += self._careful.scan(unfinished)
        return exact_array(values), np.array(line_ends, dtype=np.intp)

    def _pieces(self) -> Iterator[tuple[str, bool]]:
        """Lines, or pieces of long ones, leaving what follows them for the body."""
        while block := self._next_block():
            start = 0
            while start < len(block):
                end = block.find(b"\n", start) + 1 or len(block)
                piece, start = block[start:end], end
                if piece == b"\n" and not self.mid_line:
                    self._end_line()
                    continue
                self._unread = memoryview(block)[end:]
                yield decode(piece.removesuffix(b"\n")), piece.endswith(b"\n")
                self._unread = b""

    def _next_block(self) -> bytes:
        if self._unread:
            block, self._unread = bytes(self._unread), b""
            return block
        if self._allowance < 0:
            raise ContentError("over 4 MiB of blank lines, comments or padding")
        block = next(self._blocks, b"")
        self._allowance -= len(block)
        return block

    def _end_line(self) -> None:
        self._careful.end_line()
        self.line += 1


def exact_array(values: list[int]) -> Ints:
    """The numbers as int64, or as they are if one would wrap, for the range check to name."""
    try:
        return np.array(values, dtype=np.int64)
    except OverflowError:
        return np.array(values, dtype=object)
