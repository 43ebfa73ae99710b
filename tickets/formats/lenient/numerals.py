"""What one word of a file means: a whole number, or the reason that it is not one."""

import re

from tickets.formats.source import ContentError, shown

MAX_DIGITS = 40

# Patterns compile on first use, through re's cache: a clean file never needs them.
_NUMBER = r"(-?)([0-9]+)(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]{1,4}))?"
_GROUPED = r"-?[1-9][0-9]{0,2}(?:[.,'_\u2019\s][0-9]{3})+(?:[.,][0-9]+)?"
_ROUNDED_DECIMALS = 5  # what %g and spreadsheets keep of a number too long to show


def looks_grouped(text: str) -> bool:
    """Whether the text could be one number with thousands separators."""
    return re.fullmatch(_GROUPED, text) is not None


def whole_number(word: str) -> int:
    """The exact value of ``12``, ``"12"``, ``12.0`` or ``1.2e+01``; never by way of a float."""
    if word.isascii() and word.isdigit() and len(word) <= MAX_DIGITS:
        return int(word)
    bare = word[1:-1].strip() if len(word) > 1 and word[0] == word[-1] == '"' else word
    if "e" not in bare and looks_grouped(bare):
        raise ContentError(
            f"{shown(word)} is ambiguous: it may hold a thousands separator; write plain digits"
        )
    match = re.fullmatch(_NUMBER, bare)
    if not match:
        raise ContentError(f"{shown(word)} is not a number")
    sign, whole, decimals, exponent = match.groups(default="")
    digits = (whole + decimals).lstrip("0")
    if not digits:
        if sign:
            raise ContentError(f"{shown(word)} has a stray sign")
        return 0
    significant = digits.rstrip("0")
    unwritten = int(exponent or 0) - len(decimals)
    zeros = unwritten + len(digits) - len(significant)
    if zeros < 0:
        raise ContentError(f"{shown(word)} is a fraction, not a whole number")
    if len(significant) + zeros > MAX_DIGITS:
        raise ContentError(f"{shown(word)} is far too large")
    if unwritten > 0 and len(decimals.rstrip("0")) >= _ROUNDED_DECIMALS:
        raise ContentError(f"{shown(word)} looks rounded; save the file with all digits")
    return int(sign + significant + "0" * zeros)
