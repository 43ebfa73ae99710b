"""A whole file: titles, then a header and rows in one of the forms, then its end."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from tickets.errors import InstanceError
from tickets.formats.lenient.cursor import Cursor
from tickets.formats.lenient.lines import BLANKS
from tickets.formats.lenient.scanner import Scanner
from tickets.formats.lenient.table import Layout, Table
from tickets.formats.lenient.titles import FENCE, even_width, form_of, is_title, words_of
from tickets.formats.source import ContentError, shown

if TYPE_CHECKING:
    from tickets.formats.lenient.brackets import Brackets
    from tickets.solution import Ints

MAX_TITLE_LINES = 100


class Kind(NamedTuple):
    """An instance or an answer: what messages call its header, its numbers' keys, its table's.

    ``layout`` turns the header's numbers into the table's; ``unknown`` serves until it is read.
    """

    name: str
    meaning: str
    header: tuple[str, ...]
    tables: tuple[str, ...]
    layout: Callable[[Sequence[int]], Layout]
    unknown: Layout


class _HalfAHeaderError(ContentError):
    """A line such as ``k = 2`` alone, which is as likely to be a title."""


class Document:
    """Reads the header's numbers and the table, or raises ContentError."""

    def __init__(self, text: Cursor, kind: Kind) -> None:
        self._text, self._kind = text, kind
        self._fenced = False
        self._titles: list[int] = []

    def read(self) -> tuple[list[int], Ints]:
        """A line that seems to open another form is a title after all, if the file reads so."""
        form = self._pass_titles(forms=True)
        if not form:
            return self._plain()
        self._text.mark()
        fenced = self._fenced
        try:
            return self._other_form(form)
        except ContentError as error:
            fault, doubtful = error, isinstance(error, _HalfAHeaderError)
            line = fault.line = fault.line or self._text.line
        self._fenced = fenced
        try:
            if self._text.rewind():
                self._pass_titles(forms=False)
                return self._plain()
        except ContentError as error:
            if doubtful and (error.line or 0) > line:
                raise
        raise fault

    def _lines(self) -> Iterator[tuple[bytes, list[str]]]:
        """The start of each line that has words, and those words."""
        scanner = Scanner(self._text)
        while piece := self._text.piece():
            words = words_of(scanner.uncommented(piece))
            if words:
                yield piece, words
            if words or piece.endswith(b"\n"):
                scanner.skip(piece)
            if piece == b"\n":
                self._text.pass_empty_lines()

    def _pass_titles(self, *, forms: bool) -> str | None:
        """Stop before the header, or before a line that opens one of the other forms."""
        for piece, words in self._lines():
            title = is_title(words)
            form = form_of(piece) if title and forms else None
            if form or not title:
                self._text.unread(piece)
                return form
            self._fenced ^= bool(re.match(FENCE, piece))
            self._titles.append(self._text.line)
            if len(self._titles) > MAX_TITLE_LINES:
                raise ContentError(f"still no line with {self._kind.meaning}")
        return None

    def _plain(self) -> tuple[list[int], Ints]:
        scanner, start, layout = Scanner(self._text), self._text.ahead(), None
        try:
            header, rest, line = self._header(scanner)
            layout = self._layout(header, line)
            table = Table(layout, line)
            table.add(*rest, line)
            return header, self._rows(scanner, table)
        except ContentError as error:
            cause, line = error.cause, error.line or self._text.line
        width = even_width(start)
        # A sound header of three numbers, above rows of three, is most likely what it seems.
        if width and not (layout and layout.m == width == len(self._kind.header)):
            cause += f"; {self._kind.name} seems to be missing, as every line has {width} numbers"
        if self._titles and line <= self._titles[-1] + 1:
            cause += f" (line {self._titles[-1]} was read as a title)"
        raise ContentError(cause, line)

    def _header(self, scanner: Scanner) -> tuple[list[int], tuple[Ints, Ints], int]:
        """The header's numbers, what was scanned after them on their line, and that line."""
        numbers: list[int] = []
        size, meaning = len(self._kind.header), self._kind.meaning
        while piece := self._text.piece():
            line, starts_line, piece = (
                self._text.line,
                not scanner.mid_line,
                scanner.uncommented(piece),
            )
            if opened := [at for bracket in b"[{" if (at := piece.find(bracket)) > 0]:
                self._text.unread(piece[min(opened) :])
                piece = piece[: min(opened)]
            found, line_ends = scanner.scan(piece)
            missing = size - len(numbers)
            # A header is one line, or a number to a line.
            if (
                len(line_ends)
                and len(found) > 1
                and (len(found) < missing or (starts_line and numbers))
            ):
                raise ContentError(f"expected {meaning}, found {len(found)} numbers", line)
            numbers += found[:missing].tolist()
            if len(numbers) == size:
                scanner.end_header()
                return numbers, (found[missing:], line_ends - missing), line
        cause = "the file ends" if numbers or self._titles else "the file is empty"
        raise ContentError(f"{cause}; expected {meaning}", self._titles[-1] if self._titles else 1)

    def _layout(self, header: list[int], line: int) -> Layout:
        try:
            return self._kind.layout(header)
        except InstanceError as error:
            raise ContentError(str(error), line) from None

    def _rows(self, scanner: Scanner, table: Table) -> Ints:
        while block := self._text.block():
            block, line = scanner.uncommented(block), self._text.line
            if table.is_empty and block.lstrip()[:1] in (b"[", b"{", b"(", b"x"):
                self._text.unread(block)
                return self._bracketed(table.layout)
            fence = re.search(FENCE, block) if self._fenced else None
            table.add(*scanner.scan(block[: fence.start()] if fence else block), line)
            if fence:
                self._text.unread(block[fence.start() :])
                self._pass_trailer()
        return table.finish()

    def _bracketed(self, layout: Layout) -> Ints:
        rows = self._brackets(layout).table_alone()
        self._pass_trailer()
        return rows

    def _other_form(self, form: str) -> tuple[list[int], Ints]:
        line, brackets = self._text.line, self._brackets(self._kind.unknown)
        getattr(brackets, form)()
        rows, known = brackets.table, brackets.numbers
        if rows is not None:
            known = {"n": len(rows), "m": rows.shape[1], **known}
        elif form != "assignments":
            raise ContentError(
                f"expected the key {' or '.join(map(repr, self._kind.tables))}", line
            )
        if missing := [name for name in self._kind.header if name not in known]:
            refusal = _HalfAHeaderError if rows is None else ContentError
            raise refusal(f"{missing[0]} is not given: {self._kind.name} seems to be missing", line)
        header = [known[name] for name in self._kind.header]
        layout = self._layout(header, line)
        if rows is None:
            return header, self._rows(Scanner(self._text, header=BLANKS), Table(layout, line))
        if rows.shape != (layout.n, layout.m):
            found = f"there are {len(rows)} rows of {rows.shape[1]}"
            raise ContentError(f"n = {layout.n} and m = {layout.m}, but {found}", line)
        self._pass_trailer()
        return header, rows

    def _brackets(self, layout: Layout) -> Brackets:
        from tickets.formats.lenient.brackets import (
            Brackets,  # its patterns would slow every start-up
        )

        names = {name: name for name in self._kind.header} | dict.fromkeys(
            self._kind.tables, "table"
        )
        return Brackets(self._text, names, layout)

    def _pass_trailer(self) -> None:
        """Nothing may follow the numbers but their closing fence, and prose after that."""
        closed = False
        for piece, words in self._lines():
            if re.match(FENCE, piece):
                if closed:
                    raise ContentError("a second fenced block begins; keep just the one to be read")
                closed = True
            elif not (closed and is_title(words)):
                raise ContentError(f"{shown(words[0])} follows the last row")
