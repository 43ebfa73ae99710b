"""Plain decimal numbers between blanks, a block at a time, all in numpy.

It reports no errors. A block with anything unusual is left to a slower reader.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from tickets.solution import Ints

_LONGEST = 10
_SPACE, _NEWLINE, _MINUS, _ZERO, _NINE = b" \n-09"
# A digit is its byte's low four bits. That makes the minus sign 13, and "-1" 131.
_FOLDED_MINUS_ONE = 131


def scan_clean(block: bytes) -> tuple[Ints, Ints] | None:
    """The block's numbers, and how many of them precede each line end; None if not clean.

    Clean means spaces, tabs, line ends, ``-1``, and up to ten digits that fit 32 bits.
    """
    closed = block if block.endswith(b"\n") else block + b" "
    text = np.frombuffer(closed.replace(b"\t", b" ") if b"\t" in closed else closed, np.uint8)
    if text.max() > _NINE:
        return None
    signed = b"-" in block
    ends = (text < (_MINUS if signed else _ZERO)).nonzero()[0]
    gaps = text.take(ends, mode="wrap")  # "wrap" only because it is the quickest mode
    line_ends = (gaps != _SPACE).nonzero()[0]
    if (gaps[line_ends] != _NEWLINE).any():
        return None

    # Zeros before the text and in its gaps let a number's window reach past its first digit.
    digits = np.empty(_LONGEST + len(text), dtype=np.uint8)
    digits[:_LONGEST] = 0
    np.bitwise_and(text, 0x0F, out=digits[_LONGEST:])
    digits[_LONGEST + ends[line_ends]] = 0

    lengths = _lengths(ends)
    longest = int(lengths.max())
    if longest > _LONGEST:
        return None
    lengths = lengths.astype(np.uint8)
    if lengths.all():
        line_ends += 1
    else:  # some gaps are longer than one byte
        words = (lengths != 0).nonzero()[0]
        line_ends = words.searchsorted(line_ends, side="right")
        ends, lengths = ends.take(words), lengths.take(words)

    values = _fold(digits, ends, lengths, longest)
    if values is None:
        return None
    threes = lengths == 3
    if threes.any() and (threes & (values < 100)).any():
        return None  # 050 may be the end of 1 050
    if signed:
        marks = np.count_nonzero(text < _ZERO) - len(gaps)  # minus signs, dots and slashes
        minus_ones = (values == _FOLDED_MINUS_ONE) & (lengths == 2)
        if np.count_nonzero(minus_ones) != marks:
            return None
        np.copyto(values, -1, where=minus_ones)
    return values, line_ends


def _lengths(ends: Ints) -> Ints:
    narrow = ends.astype(np.int32)
    lengths = narrow.copy()
    lengths[1:] -= narrow[:-1]
    lengths[1:] -= 1
    return lengths


def _fold(digits: NDArray[np.uint8], ends: Ints, lengths: Ints, longest: int) -> Ints | None:
    """Read all words at once by Horner's rule, two digits a step. None if one might wrap."""
    pairs = digits[:-1] * np.uint8(10)
    pairs += digits[1:]
    values = None
    for later in reversed(range(0, max(longest, 1), 2)):
        # The pair of digits that has `later` more after it, or 0 if the word is too short.
        pair = pairs[_LONGEST - 2 - later :].take(ends, mode="wrap")
        if later:
            pair *= (lengths > later).view(np.uint8)
        if values is None:
            if later == 8 and pair.max() > 20:
                return None
            values = pair.astype(np.int32)
        else:
            values *= 100
            values += pair
    return values
