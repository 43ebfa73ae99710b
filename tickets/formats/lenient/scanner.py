"""Numbers from lines of text. All the state is here: both ways to read a block have none."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from tickets.formats.lenient import lines
from tickets.formats.lenient.cursor import Cursor
from tickets.formats.lenient.dialects import scan_regular
from tickets.formats.source import ContentError

if TYPE_CHECKING:
    from tickets.solution import Ints


class Scanner:
    """Takes the text's blocks or lines in order, and keeps its line and its count up to date."""

    def __init__(self, text: Cursor, *, header: str | None = None) -> None:
        self.text = text
        self._dialect = lines.Dialect(header_separator=header)
        self._skipping = False  # the rest of a long comment or title
        self._carried = b""  # the last number of a long line, which the next gap belongs to

    @property
    def mid_line(self) -> bool:
        """Whether the current line has had a number and has not ended."""
        return bool(self._carried)

    def uncommented(self, block: bytes) -> bytes:
        """The block without its comments, and with all its line ends."""
        if self._skipping:
            if b"\n" not in block:
                return b""
            block = block[block.index(b"\n") :]
        block, self._skipping = lines.without_comments(block)
        return block

    def skip(self, piece: bytes) -> None:
        """Pass over this line, to its end."""
        self._skipping = not piece.endswith(b"\n")
        self.text.line += not self._skipping

    def end_header(self) -> None:
        """Let the rows choose their own separator, as they do in numpy's ``savetxt``."""
        separator = self._dialect.separator
        self._dialect = lines.Dialect(separator if self.mid_line else None, separator)

    def scan(self, block: bytes) -> tuple[Ints, Ints]:
        """The numbers in an uncommented block, and how many of them precede each line end."""
        carried, block = self.mid_line, self._carried + block
        if self._dialect.separator is None:
            self._dialect = self._dialect._replace(separator=lines.first_separator(block))
        values, line_ends = scan_regular(block, self._dialect) or self._scan_lines(block)
        self._carried = b"" if block.endswith(b"\n") else lines.last_number(block)
        self.text.line += len(line_ends)
        self.text.count(len(values) - carried)
        return (values[1:], line_ends - 1) if carried else (values, line_ends)

    def _scan_lines(self, block: bytes) -> tuple[Ints, Ints]:
        values: list[int] = []
        counts = []
        for number, line in enumerate(lines.decode(block).split("\n"), start=self.text.line):
            try:
                values += lines.read_line(line, self._dialect) if line else ()
            except ContentError as error:
                raise ContentError(error.cause, number) from None
            counts.append(len(values))
        return _exact_array(values), np.array(counts[:-1], dtype=np.intp)


def _exact_array(values: list[int]) -> Ints:
    """The numbers as int64, or as they are if one would wrap, for the range check to name."""
    try:
        return np.array(values, dtype=np.int64)
    except OverflowError:
        return np.array(values, dtype=object)
