"""The careful path: one line at a time, every dialect, and a precise cause for each refusal."""

import re

from tickets.formats.source import ContentError
from tickets.formats.words import looks_grouped, shown, whole_number

BLANKS = "spaces"

# \udca0 is a no-break space from a single-byte encoding.
_BLANK = " \t\v\f\xa0\udca0\u2000-\u200b\u202f\u205f\u3000\ufeff"
_WORD = rf'((?:"[^"]*"|[^{_BLANK},;"]+|")+)'
_EMPTY_CELLS = rf'(?<![^{_BLANK},;])""(?![^{_BLANK},;])'
_COMMENT = rf'(?<![^{_BLANK},;])"?#(?!N/A|NAME\?|(?:DIV/0|NULL|NUM|REF|VALUE)!)'
_GROUPING_GAPS = (",", " ", "\xa0", "\udca0", "\u2009", "\u202f")


def decode(block: bytes) -> str:
    """Text in which bytes that are not UTF-8, as in a legacy title, survive as escapes."""
    return block.decode("utf-8", "surrogateescape")


def without_comment(line: str) -> str:
    """The line up to a word that starts with ``#`` and is not a spreadsheet's error value."""
    comment = re.search(_COMMENT, line) if "#" in line else None
    return line[: comment.start()] if comment else line


def split_line(line: str) -> tuple[list[str], list[str]]:
    """A line's words, and the gap before each. Empty trailing cells are dropped."""
    if line.replace(" ", "").isdigit() and " ".join(words := line.split()) == line:
        return words, ["", *[" "] * (len(words) - 1)]  # a plain header: no pattern to compile
    if '""' in line:
        line = re.sub(_EMPTY_CELLS, "", line)
    parts = re.split(_WORD, line)
    return parts[1::2], parts[0:-1:2]


def is_title(words: list[str]) -> bool:
    """Whether a line above the header is a title, or the marker of a contest archive.

    Skipping the true header by mistake cannot give a wrong instance: it would leave an even
    count of numbers, and an instance has an odd one.
    """
    number = r'"?[-+]?[0-9.]+([eE][-+]?[0-9]+)?"?'
    if all(word.isdigit() or re.fullmatch(number, word) for word in words[:3]):
        return False
    if not re.match(r'"?[-+]?[0-9]', words[0]):
        return True
    prose_date_or_uuid = r"[A-Za-z]{3}|[^\x00-\x7f]|[0-9a-fA-F]{2}[-/:][0-9a-fA-F]{2}"
    return re.search(prose_date_or_uuid, " ".join(words)) is not None


class CarefulScanner:
    """Reads lines, or the pieces of a long one, and holds them to one kind of separator."""

    def __init__(self) -> None:
        self.separator: str | None = None  # of the rows, once one of them has shown it
        self.header_separator: str | None = None
        self.in_comment = False
        self.last_word = ""  # of the line so far

    def end_line(self) -> None:
        self.in_comment, self.last_word = False, ""

    def end_header(self) -> None:
        """Let the rows choose their own separator, as they do in numpy's ``savetxt``."""
        self.header_separator = self.separator
        if not self.last_word:
            self.separator = None

    def scan(self, piece: str) -> list[int]:
        """The numbers in a line, or in the next piece of it."""
        if self.in_comment:
            return []
        data = without_comment(piece)
        self.in_comment = data != piece
        words, gaps = split_line(data)
        if not words:
            return []
        values = [whole_number(word) for word in words]
        if self.last_word:
            words.insert(0, self.last_word)
        elif _separator_in(gaps.pop(0)) != BLANKS:
            raise ContentError(f"an empty cell comes before {shown(words[0])}")
        self.last_word = words[-1]
        for gap in dict.fromkeys(gaps):
            self._check_gap(gap, words, gaps)
        return values

    def _check_gap(self, gap: str, words: list[str], gaps: list[str]) -> None:
        def refuse(at: int, cause: str) -> ContentError:
            return ContentError(f"{shown(words[at] + gap + words[at + 1])} {cause}")

        if gap.count(",") + gap.count(";") > 1:
            raise refuse(gaps.index(gap), "has an empty cell between two numbers")
        separator = _separator_in(gap)
        self.separator = self.separator or separator
        if separator != self.separator:
            raise refuse(
                gaps.index(gap),
                f"is split by {separator}, but earlier numbers by {self.separator}; "
                "thousands separators and decimal commas are not read",
            )
        if gap not in _GROUPING_GAPS:
            return
        # 1,500 is two cells in a file whose header has commas too; 1,000 and 1 000 never are.
        foreign = gap == "," and self.header_separator == BLANKS and len(words) <= 4
        whole_line = foreign and looks_grouped(gap.join(words))
        for at in [at for at, word in enumerate(words[1:]) if len(word) == 3]:
            suspect = gaps[at] == gap and (whole_line or words[at + 1][0] == "0")
            if suspect and looks_grouped(f"{words[at]},{words[at + 1]}"):
                raise refuse(at, "is ambiguous: it may hold a thousands separator")


def _separator_in(gap: str) -> str:
    return "commas" if "," in gap else "semicolons" if ";" in gap else BLANKS
