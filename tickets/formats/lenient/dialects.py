"""Turn the common dialects into plain text, a block at a time, for ``digits``.

Each step gives None unless the block is so regular that ``lines`` would say the same.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

import numpy as np

from tickets.formats.digits import scan_clean
from tickets.formats.lenient.lines import BLANKS, COMMAS, MOST_GROUPS, SEMICOLONS, Dialect

if TYPE_CHECKING:
    from tickets.solution import Ints

_MARKS: dict[str | None, bytes] = {COMMAS: b",", SEMICOLONS: b";"}
_SHAPES = bytes.maketrans(b"123456789\t\n", b"000000000  ")
_WHOLE_DIGITS = 10


def scan_regular(block: bytes, dialect: Dialect) -> tuple[Ints, Ints] | None:
    """What `scan_clean` gives, also for cells, quotes and whole floats."""
    text: bytes | None = block
    if dialect.separator in _MARKS:
        text = _without_cells(block, _MARKS[dialect.separator])
    if text and b"." in text:
        closed = text if text.endswith(b"\n") else text + b" "
        text = _without_exponents(closed) if b"e" in text else _without_zeros(closed)
    scanned = scan_clean(text) if text else None
    if scanned and dialect == (COMMAS, BLANKS):
        widths = np.diff(scanned[1], prepend=0, append=len(scanned[0]))
        if ((widths > 1) & (widths <= MOST_GROUPS)).any():
            return None  # such a line may be one number with thousands separators
    return scanned


def _without_cells(text: bytes, mark: bytes) -> bytes | None:
    """``1,2``, ``1, 2`` and ``"1","2"``."""
    if text.startswith(b'"'):
        bare = text.replace(b'"', b"")
        quoted = b'"%b"' % bare.replace(mark, b'"%b"' % mark).replace(b"\n", b'"\n"')
        if quoted.removesuffix(b'""') != text:
            return None
        text = bare
    if b" " in text:
        text = text.replace(mark + b" ", mark)
    codes = np.frombuffer(b"\n" + text, np.uint8)
    after_no_digit = (codes[1:] == mark[0]) & (codes[:-1] - np.uint8(ord("0")) > 9)
    if b" " in text or b"\t" in text or after_no_digit.any():
        return None
    return text.replace(mark, b" ")


def _without_zeros(text: bytes) -> bytes | None:
    """``12.0`` and ``12.000000``; but ``12.000`` may hold a thousands separator."""
    match = re.search(rb"\.0+", text[:100])
    if not match or match[0] == b".000" or b" ." in b" " + text.translate(_SHAPES):
        return None
    return text.replace(match[0] + b"\n", b"\n").replace(match[0] + b" ", b" ")


def _without_exponents(text: bytes) -> bytes | None:
    """``1.200000000000000000e+01``, all of one width. The digits are moved, never multiplied."""
    shapes = text.translate(_SHAPES)
    shape = shapes[: shapes.find(b" ") + 1]
    if not re.fullmatch(rb"0\.0{9,}e\+00 ", shape) or shapes != shape * (len(text) // len(shape)):
        return None
    columns = np.frombuffer(text, np.uint8).reshape(-1, len(shape)).T.copy()
    columns[1] = columns[0]
    digits, (tens, units, gaps) = columns[1:-5], columns[-3:]
    past_the_point = np.arange(len(digits))[:, None] > units - ord("0")
    if (tens != ord("0")).any() or (past_the_point & (digits != ord("0"))).any():
        return None
    kept = digits[:_WHOLE_DIGITS]
    kept -= past_the_point[:_WHOLE_DIGITS].view(np.uint8) * np.uint8(ord("0") - ord(" "))
    return np.vstack([kept, gaps]).T.tobytes()
