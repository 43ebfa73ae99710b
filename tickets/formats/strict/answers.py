"""A judge's reading of an answer: plain integers between whitespace, and nothing else."""

from __future__ import annotations

import re

import numpy as np

from tickets.errors import FormatError
from tickets.formats.digits import scan_clean
from tickets.formats.source import Source, first_bytes, name_of, shown
from tickets.instance import Instance
from tickets.solution import Ints, Solution

MAX_DIGITS = 40
_BLOCK = 1 << 18

# The contest's grader prints a secret in the form of a UUID, and then OK.
_MARKERS = re.compile(
    rb"(?:\s*[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}[ \t\r]*\n)?(?:\s*OK[ \t\r]*\n)?"
)
_KNOWN = dict(zip(b" \t\n\r\v\f-0123456789", b"      -0111111111", strict=True))
_CLASSES = bytes(_KNOWN.get(byte, ord("x")) for byte in range(256))
# In terms of those classes: a stray byte, a leading zero, or a misplaced minus.
_FLAWS = (b"x", b" 00", b" 01", b"-0", b"- ", b"--", b"0-", b"1-")


def most_answer_bytes(instance: Instance) -> int:
    """The size past which an answer is refused unread."""
    return (1 << 20) + 32 * instance.values.size


def read_strict_answer(source: Source, instance: Instance) -> Solution:
    """Read ``1 + nm`` plain integers, in any layout, after at most an archive's marker lines.

    Raises FormatError, with the line and the cause, or FileError.
    """
    most = most_answer_bytes(instance)
    data = first_bytes(source, most + 1)

    def refuse(at: int, cause: str) -> FormatError:
        return FormatError(name_of(source), data.count(b"\n", 0, at) + 1, cause)

    if len(data) > most:
        raise refuse(0, f"over {most:,} bytes, which is far more than an answer needs")
    markers = _MARKERS.match(data)
    start = markers.end() if markers else 0
    total, rest = [*data[start:].split(None, 1), b"", b""][:2]
    rounds = _usual_rounds(rest)
    unchecked = data[start : len(data) if rounds is None else len(data) - len(rest)]
    classes = b" " + unchecked.translate(_CLASSES) + b" "
    if flaws := [at for flaw in _FLAWS if (at := classes.find(flaw)) >= 0]:
        at = start + classes.rfind(b" ", 0, min(flaws) + 1)
        word = data[at : at + 40].split()[0].decode(errors="replace")
        raise refuse(at, f"{shown(word)} is not a plain integer")

    if rounds is None:
        rounds = np.fromstring(rest, dtype=np.int64, sep=" ")  # it saturates, and never wraps
    found, wanted = bool(total) + len(rounds), 1 + instance.values.size
    if found != wanted:
        raise refuse(
            len(data.rstrip()),
            f"too {'few' if found < wanted else 'many'} numbers: {found}, but the total and "
            f"{instance.n} rows of {instance.m} make {wanted}",
        )
    if len(total.lstrip(b"-")) > MAX_DIGITS:
        raise refuse(data.index(total), "the total is far too large")
    allocation = rounds.astype(np.int32)
    if (wrapped := allocation != rounds).any():
        tail = rest.split(None, int(wrapped.argmax()))[-1]
        word = tail[:40].split()[0].decode()
        raise refuse(len(data) - len(tail), f"{shown(word)} is far too large for a round")
    return Solution(int(total), allocation.reshape(instance.values.shape))


def _usual_rounds(text: bytes) -> Ints | None:
    """The numbers if none is in any way odd, several times as fast as by the general way."""
    parts, start = [], 0
    while start < len(text):
        end = text.find(b"\n", start + _BLOCK) + 1 or len(text)
        codes = np.frombuffer(b" " + text[start:end], np.uint8)
        padded = (codes[:-2] <= ord(" ")) & (codes[1:-1] == ord("0")) & (codes[2:] > ord(" "))
        if padded.any() or not (scanned := scan_clean(text[start:end])):
            return None
        parts.append(scanned[0])
        start = end
    return np.concatenate(parts) if parts else None
