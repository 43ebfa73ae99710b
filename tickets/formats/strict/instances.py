"""The problem setter's check: the contest's exact format and limits, byte for byte."""

import io
import re

import numpy as np

from tickets.contest import MAX_SIDE, contest_breach, subtask_numbered
from tickets.errors import FormatError
from tickets.formats.lenient.reading import read_instance
from tickets.formats.source import Source, first_bytes, name_of, packing_of, shown
from tickets.formats.writing import instance_chunks
from tickets.instance import Instance

_LARGEST_FILE = len("1500 1500 1500\n") + MAX_SIDE**2 * len("1000000000 ")


def validate(source: Source, subtask: int | None = None) -> Instance:
    """Read an instance only if it could be a contest test exactly as it stands.

    That is ASCII, single spaces, a line feed after every line, plain numbers, ``n`` and ``m``
    up to 1500, and sorted rows. With a ``subtask``, it must also belong to that.

    Raises
    ------
    FormatError
        With the line and the cause.
    FileError
        If the file cannot be read at all.

    Examples
    --------
    >>> validate(io.BytesIO(b"2 1 1\\n3 \\n4\\n"))
    Traceback (most recent call last):
    tickets.errors.FormatError: input: line 2: column 2: expected a line feed, found a space
    """
    name = name_of(source)
    data = first_bytes(source, _LARGEST_FILE + 1)
    if packing := packing_of(data):
        packed = "gzipped" if packing == "gzip" else f"packed with {packing}"
        raise FormatError(name, 1, f"the file is {packed}; a contest test is plain text")
    if len(data) > _LARGEST_FILE:
        raise FormatError(name, 1, f"the file is larger than any {MAX_SIDE} x {MAX_SIDE} test")
    try:
        instance = read_instance(io.BytesIO(data))
    except FormatError as error:
        raise FormatError(name, error.line, error.cause) from None
    exact = b"".join(instance_chunks(instance))
    if data != exact:
        raise FormatError(name, *_first_difference(data, exact))
    if breach := contest_breach(instance):
        colour, cause = breach
        raise FormatError(name, 1 if colour is None else colour + 2, cause)
    if subtask is not None and not (limits := subtask_numbered(subtask)).admits(instance):
        too_high = instance.values[:, -1] > limits.max_value
        line = int(too_high.argmax()) + 2 if too_high.any() else 1
        raise FormatError(name, line, f"subtask {subtask} needs {limits.restriction}")
    return instance


def _first_difference(data: bytes, exact: bytes) -> tuple[int, str]:
    shared = min(len(data), len(exact))
    differs = np.frombuffer(data, np.uint8, shared) != np.frombuffer(exact, np.uint8, shared)
    at = int(differs.argmax()) if differs.any() else shared
    column = at - data.rfind(b"\n", 0, at)
    cause = f"column {column}: expected {_describe(exact, at)}, found {_describe(data, at)}"
    return data.count(b"\n", 0, at) + 1, cause


def _describe(text: bytes, at: int) -> str:
    names = {
        b" ": "a space",
        b"\t": "a tab",
        b"\n": "a line feed",
        b"\r": "a carriage return",
        b"\xef\xbb\xbf": "a byte-order mark",
        b"\xff\xfe": "a byte-order mark",
        b"\xfe\xff": "a byte-order mark",
    }
    if at == len(text):
        return "the end of the file"
    for start, name in names.items():
        if text.startswith(start, at):
            return name
    return shown(re.split(rb"[ \t\r\n]", text[at : at + 40])[0].decode("utf-8", "replace"))
