"""The fast path: plain decimal numbers between blanks, a block at a time, all in numpy.

It reports no errors. A block with anything unusual is left to the careful path.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from tickets.solution import Ints

_LONGEST = 16
_SPACE, _TAB, _NEWLINE, _MINUS, _ZERO, _NINE = b" \t\n-09"
# "-1" folds as if the minus sign were the digit 13, its low four bits.
_FOLDED_MINUS_ONE = 131

# Row j keeps the low four bits, which are the digit, of the last j of 16 bytes.
_DIGIT_MASKS = np.array(
    [[0] * (_LONGEST - j) + [0x0F] * j for j in range(_LONGEST + 1)], dtype=np.uint8
)


def scan_clean(block: bytes) -> tuple[Ints, Ints] | None:
    """The block's numbers, and how many of them precede each line end; None if not clean.

    Clean means spaces, tabs, line ends, ``-1``, and runs of up to 16 digits.
    """
    padded = b"".join((b" " * _LONGEST, block, b" "))
    text = np.frombuffer(padded, dtype=np.uint8, offset=_LONGEST)
    if text.max() > _NINE:
        return None
    ends = np.flatnonzero(text < _MINUS)
    gaps = text.take(ends)
    line_ends = np.flatnonzero(gaps == _NEWLINE)
    if len(line_ends) + np.count_nonzero((gaps == _SPACE) | (gaps == _TAB)) != len(gaps):
        return None
    marks = np.count_nonzero(text < _ZERO) - len(gaps)  # minus signs, dots and slashes

    if block.endswith(b"\n"):
        ends = ends[:-1]
    lengths = np.empty_like(ends)
    lengths[0] = ends[0]
    np.subtract(ends[1:], ends[:-1], out=lengths[1:])
    lengths[1:] -= 1
    if lengths.min() == 0:  # some gaps are longer than one byte
        words = np.flatnonzero(lengths != 0)
        line_ends = words.searchsorted(line_ends, side="right")
        ends, lengths = ends.take(words), lengths.take(words)
    else:
        line_ends += 1
    longest = int(lengths.max(initial=1))
    if longest > _LONGEST:
        return None

    values = _fold_digits(padded, ends, lengths, longest)
    if marks:
        minus_ones = (values == _FOLDED_MINUS_ONE) & (lengths == 2)
        if np.count_nonzero(minus_ones) != marks:
            return None
        np.copyto(values, -1, where=minus_ones)
    return values, line_ends


def _fold_digits(padded: bytes, ends: Ints, lengths: Ints, longest: int) -> Ints:
    """Read every word as a decimal number, without a loop over words or digits."""
    if longest == 1:
        return np.frombuffer(padded, np.int8, offset=_LONGEST - 1).take(ends) & 0x0F
    # Fetch the `width` bytes that end each word, and blank those that precede it.
    width = 1 << (longest - 1).bit_length()
    window = np.dtype(f"V{width}")
    windows = np.ndarray(len(padded) - _LONGEST, window, padded, _LONGEST - width, strides=1)
    masks = _DIGIT_MASKS[:, -width:].copy().view(window).ravel()
    digits = windows[ends].view(np.uint8)
    digits &= masks.take(lengths).view(np.uint8)
    # Join neighbours into numbers of 2, 4 and 8 digits. In a little-endian lane that holds
    # (a, b), multiplying by (base << half) + 1 leaves a * base + b in the upper half.
    for size in (2, 4, 8)[: width.bit_length() - 1]:
        lanes, half = digits.view(f"<u{size}"), size * 4
        lanes *= (10 ** (size // 2) << half) + 1
        lanes >>= half
    values = digits.view(f"<i{min(width, 8)}")
    return values if width < _LONGEST else values[0::2] * 10**8 + values[1::2]
