"""What may stand round the numbers: titles, Markdown fences, and the openings of other forms."""

import re

from tickets.formats.lenient.lines import decode, split_line, without_comments

FENCE = rb"(?m)^[ \t\xef\xbb\xbf]*(?:```|~~~)"
_OPENINGS = {
    "object": rb"""[\s\xef\xbb\xbf]*\{\s*(?:["']|\Z)""",
    "call": rb".*?find_maximum\s*(?:\(|\Z)",
    "assignments": rb"(?i)[\s\xef\xbb\xbf]*(?:([nmk]|total)\s*[=:]\s*-?\d"
    rb"|(x\s*=\s*)?[\[{][\s\[{(]*(-?\d|\Z))",
}


def words_of(piece: bytes) -> list[str]:
    """A line's words, short of any comment."""
    return split_line(decode(without_comments(piece)[0]).removesuffix("\n"))[0]


def form_of(title: bytes) -> str | None:
    """The method of `Brackets` that reads what this line seems to open."""
    line = without_comments(title)[0]
    return next((form for form, opening in _OPENINGS.items() if re.match(opening, line)), None)


def even_width(start: bytes) -> int | None:
    """How many numbers the first lines each have, if they look like a table with no header."""
    rows = [words for line in start.split(b"\n", 200)[:-1] if (words := words_of(line))]
    ends_odd = len(rows) % 2 and len(start) < 4096  # a table has an even number of rows
    alike = len({len(words) for words in rows}) == 1 and len(rows) > 1 and not ends_odd
    return len(rows[0]) if alike and len(rows[0]) > 1 else None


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
