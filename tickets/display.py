"""Results as text: safe characters, columns, and a ``repr`` that stays short."""

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

_MOST_ENTRIES = 48
_FIELD_WIDTH, _MOST_BITS = 100, 128
_EXCERPT_LINES, _EXCERPT_WIDTH = 10, 160


def printable(text: str) -> str:
    """The text with control characters spelt out, so that a terminal shows and does not obey."""
    return "".join(
        char if char.isprintable() or char in "\n\t" else repr(char)[1:-1] for char in text
    )


def one_line(text: str) -> str:
    """The same, with line ends and tabs spelt out too."""
    return printable(text).replace("\n", "\\n").replace("\t", "\\t")


def excerpt(printed: bytes) -> str:
    """The first and the last lines of what was printed, indented."""
    lines = printed.decode(errors="replace").strip().splitlines()
    if (left_out := len(lines) - 2 * _EXCERPT_LINES) > 1:
        lines[_EXCERPT_LINES:-_EXCERPT_LINES] = [f"({left_out} more lines)"]
    cut = (line if len(line) <= _EXCERPT_WIDTH else f"{line[:_EXCERPT_WIDTH]}..." for line in lines)
    return "\n".join(f"  {line}" for line in cut)


def table(rows: Sequence[Sequence[object]], align: str) -> list[str]:
    """Rows in columns, each aligned by its ``<`` or ``>`` in ``align``."""
    cells = [[str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return [
        "  ".join(
            f"{cell:{side}{width}}" for cell, side, width in zip(row, align, widths, strict=True)
        ).rstrip()
        for row in cells
    ]


def spaced(numbers: Iterable[object]) -> str:
    """Numbers in one cell of a table."""
    return " ".join(map(str, numbers)) or "-"


def counted(count: int, noun: str) -> str:
    """Such as ``1 case`` and ``2 cases``."""
    return f"{count} {noun}{'s' * (count != 1)}"


def short_integer(number: int) -> str:
    """Write an integer, or only its size if it is long. Python refuses to write a very long one."""
    bits = number.bit_length()
    return str(number) if bits <= _MOST_BITS else f"<an integer of {bits} bits>"


def halved(twice_b: int) -> str:
    """``b``, exactly."""
    return f"{twice_b // 2}{'.5' * (twice_b % 2)}"


def brief(result: Any) -> str:
    """A dataclass's ``repr``, with only the size of what is large. Unset fields are left out."""
    parts = []
    for field in dataclasses.fields(result):
        value = getattr(result, field.name)
        if field.repr and not (value is None and field.default is None):
            parts.append(f"{field.name}={_abridged(value)}")
    return f"{type(result).__name__}({', '.join(parts)})"


def _abridged(value: Any) -> str:
    if shape := getattr(value, "shape", None):
        few = hasattr(value, "tolist") and value.size <= _MOST_ENTRIES
        if few and len(text := repr(value.tolist())) <= 2 * _FIELD_WIDTH:
            return text
        return f"<{' x '.join(map(str, shape))} {type(value).__name__}>"
    if isinstance(value, str):
        return repr(value if len(value) <= _FIELD_WIDTH else value[: _FIELD_WIDTH - 3] + "...")
    if isinstance(value, Sequence | Mapping):
        short = len(value) <= _MOST_ENTRIES and len(repr(value)) <= _FIELD_WIDTH
        return repr(value) if short else f"<{counted(len(value), 'item')}>"
    text = repr(value)
    return text if len(text) <= 2 * _FIELD_WIDTH else f"<{type(value).__name__}>"
