"""A place in a stream of blocks: the line, the limit on padding, and a way back."""

import re
from collections import deque
from collections.abc import Iterator

from tickets.formats.source import ContentError

# Text without numbers must end too, or an endless run of blank lines would never be refused.
MAX_PADDING = 1 << 22
BYTES_PER_NUMBER = 128
LOOKAHEAD = 1 << 12
_MOST_REMEMBERED = 1 << 25
_EMPTY_LINES = re.compile(rb"\n+")


class Cursor:
    """Hands out blocks, lines or matches. ``line`` is that of the next byte."""

    def __init__(self, blocks: Iterator[bytes]) -> None:
        self.line = 1
        self._blocks, self._replay = blocks, deque[bytes]()
        self._block, self._at = b"", 0
        self._read = self._numbers = 0
        self._damage: ContentError | None = None
        self._remembered: list[bytes] | None = None
        self._mark = (0, 0)

    def block(self) -> bytes:
        """The rest of the current block, or the next; empty at the end."""
        self._at, block = 0, self._block[self._at :] or self._pull()
        self._block = b""
        return block

    def piece(self) -> bytes:
        """The next line with its end, or as much of a long one as the block holds."""
        if self._at == len(self._block):
            self._block, self._at = self._pull(), 0
        start = self._at
        self._at = self._block.find(b"\n", start) + 1 or len(self._block)
        return self._block[start : self._at]

    def pass_empty_lines(self) -> None:
        """Pass over those that come next in this block, all at once."""
        if run := _EMPTY_LINES.match(self._block, self._at):
            self._at = run.end()
            self.line += len(run[0])

    def unread(self, text: bytes) -> None:
        """Put a block or a piece back. Neither moves ``line``: whoever reads them does."""
        self._block, self._at = text + self.ahead(), 0

    def ahead(self) -> bytes:
        """What has been read from the source, and not yet handed out."""
        return self._block[self._at :]

    def take(self, pattern: re.Pattern[bytes], *, keep: bool = False) -> bytes:
        """Pass over what the pattern matches here, seeing at least `LOOKAHEAD` bytes.

        With ``keep`` the match is only looked at.
        """
        while len(self._block) - self._at < LOOKAHEAD and (more := self._pull()):
            self._block, self._at = self.ahead() + more, 0
        match = pattern.match(self._block, self._at)
        taken = match[0] if match else b""
        if not keep:
            self._at += len(taken)
            self.line += taken.count(b"\n")
        return taken

    def count(self, numbers: int) -> None:
        """Allow for the text that this many more numbers may need."""
        self._numbers += numbers

    def mark(self) -> None:
        """Remember the text from here on, as long as it is not huge."""
        self._remembered, self._mark = [self.ahead()], (self.line, self._read)

    def rewind(self) -> bool:
        """Go back to the mark, if that is still possible."""
        if self._remembered is None:
            return False
        self._replay.extend(filter(None, self._remembered))
        self._block, self._at, self._remembered, self.line = b"", 0, None, self._mark[0]
        return True

    def _pull(self) -> bytes:
        if self._replay:
            return self._replay.popleft()
        if self._read > MAX_PADDING + BYTES_PER_NUMBER * self._numbers:
            raise ContentError("over 4 MiB of blank lines, comments or padding")
        if self._damage:  # after a rewind, a spent source must not pass for one that ended well
            raise self._damage
        try:
            block = next(self._blocks, b"")
        except ContentError as error:
            self._damage = error
            raise
        self._read += len(block)
        if self._remembered is not None and block:
            self._remembered.append(block)
            if self._read - self._mark[1] > _MOST_REMEMBERED:
                self._remembered = None
        return block
