"""What a line means, in every dialect, with a precise cause for each refusal."""

import re
from typing import NamedTuple

from tickets.formats.lenient.numerals import looks_grouped, whole_number
from tickets.formats.source import ContentError, shown

BLANKS, COMMAS, SEMICOLONS = "spaces", "commas", "semicolons"
MOST_GROUPS = 4  # of digits, as in 1,000,000,000


class Dialect(NamedTuple):
    """What splits the rows, and what split the header; None until some line has shown it."""

    separator: str | None = None
    header_separator: str | None = None


# \udca0 is a no-break space from a single-byte encoding.
_BLANK = " \t\v\f\xa0\udca0\u2000-\u200b\u202f\u205f\u3000\ufeff"
_WORD = rf'((?:"[^"]*"|[^{_BLANK},;"]+|")+)'
_EMPTY_CELLS = rf'(?<![^{_BLANK},;])""(?![^{_BLANK},;])'
_COMMENT = rf'(?<![^{_BLANK},;\n])"?#(?!N/A|NAME\?|(?:DIV/0|NULL|NUM|REF|VALUE)!)[^\n]*'
_LAST_NUMBER = rf'"?[^{_BLANK},;"]+[{_BLANK},;"]*$'
_GROUPING_GAPS = (",", " ", "\xa0", "\udca0", "\u2009", "\u202f")


def decode(block: bytes) -> str:
    """Text in which bytes that are not UTF-8, as in a legacy title, survive as escapes."""
    return block.decode("utf-8", "surrogateescape")


def without_comments(block: bytes) -> tuple[bytes, bool]:
    """Each line up to a word that starts with ``#``; and whether the last comment goes on."""
    if b"#" not in block:
        return block, False
    text = decode(block)
    goes_on = re.search(_COMMENT, text.rpartition("\n")[2]) is not None
    return re.sub(_COMMENT, "", text).encode("utf-8", "surrogateescape"), goes_on


def last_number(piece: bytes) -> bytes:
    """The end of an unfinished line, from where its last number starts."""
    match = re.search(_LAST_NUMBER, decode(piece[-256:].rpartition(b"\n")[2]))
    return match[0].encode("utf-8", "surrogateescape") if match else b""


def first_separator(block: bytes) -> str | None:
    """The kind of the first gap between two numbers on a line."""
    match = re.search(rb'[0-9.]([ \t\v\f,;"\x80-\xff]++)-?[0-9]', block)
    return _separator_in(decode(match[1])) if match else None


def split_line(line: str) -> tuple[list[str], list[str]]:
    """A line's words, and the gap before each. Empty trailing cells are dropped."""
    if line.replace(" ", "").isdigit() and " ".join(words := line.split()) == line:
        return words, ["", *[" "] * (len(words) - 1)]  # a plain header: no pattern to compile
    if '""' in line:
        line = re.sub(_EMPTY_CELLS, "", line)
    parts = re.split(_WORD, line)
    return parts[1::2], parts[0:-1:2]


def read_line(line: str, dialect: Dialect) -> list[int]:
    """The numbers in a line that has no comment."""
    words, gaps = split_line(line)
    values = [whole_number(word) for word in words]
    if words and _separator_in(gaps.pop(0)) != BLANKS:
        raise ContentError(f"an empty cell comes before {shown(words[0])}")
    for gap in dict.fromkeys(gaps):
        _check_gap(gap, words, gaps, dialect)
    return values


def _check_gap(gap: str, words: list[str], gaps: list[str], dialect: Dialect) -> None:
    def refuse(at: int, cause: str) -> ContentError:
        return ContentError(f"{shown(words[at] + gap + words[at + 1])} {cause}")

    if gap.count(",") + gap.count(";") > 1:
        raise refuse(gaps.index(gap), "has an empty cell between two numbers")
    if (separator := _separator_in(gap)) != dialect.separator:
        raise refuse(
            gaps.index(gap),
            f"is split by {separator}, but earlier numbers by {dialect.separator}; "
            "thousands separators and decimal commas are not read",
        )
    if gap not in _GROUPING_GAPS:
        return
    # 1,500 is two cells in a file whose header has commas too; 1,000 and 1 000 never are.
    foreign = gap == "," and dialect.header_separator == BLANKS and len(words) <= MOST_GROUPS
    whole_line = foreign and looks_grouped(gap.join(words))
    for at in [at for at, word in enumerate(words[1:]) if len(word) == 3]:
        suspect = gaps[at] == gap and (whole_line or words[at + 1][0] == "0")
        if suspect and looks_grouped(f"{words[at]},{words[at + 1]}"):
            raise refuse(at, "is ambiguous: it may hold a thousands separator")


def _separator_in(gap: str) -> str:
    return COMMAS if "," in gap else SEMICOLONS if ";" in gap else BLANKS
