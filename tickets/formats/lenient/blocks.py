"""Cut text into blocks of bounded size, with every kind of line end turned into ``\\n``."""

from collections.abc import Iterable, Iterator

from tickets.formats.source import ContentError

MAX_UNBROKEN = 1 << 20

_GAP_BYTES = b" \t,;"
_NO_BREAK_SPACES = (b"\xc2\xa0", b"\xe2\x80\xaf")
_OTHER_LINE_ENDS = (b"\xc2\x85", b"\xe2\x80\xa8", b"\xe2\x80\xa9")


def text_blocks(chunks: Iterable[bytes], size: int) -> Iterator[bytes]:
    """Blocks that end at a line end; the last one does too.

    Only a line longer than ``size`` is split, and then just after a word, so that neither a
    number nor the gap between two numbers is ever cut.
    """
    rest = b""
    for chunk in chunks:
        if cut := chunk.rfind(b"\n") + 1:  # the usual case, with one copy instead of two
            yield _unify_line_ends(b"".join((rest, memoryview(chunk)[:cut])))
            rest = chunk[cut:]
            continue
        text = _unify_line_ends(rest + chunk)
        cut = text.rfind(b"\n") + 1
        if not cut and len(text) > size:
            cut = _last_gap(text)
        if cut:
            yield text[:cut]
        rest = text[cut:]
        if len(rest) > size + MAX_UNBROKEN and not cut:
            raise ContentError("over 1 MiB of one word or one gap; this is not a list of numbers")
    yield _unify_line_ends(rest.rstrip(b"\r\x1a") + b"\n")  # DOS ends a file with Ctrl-Z


def _unify_line_ends(text: bytes) -> bytes:
    if b"\r" in text:
        # A final \r waits for the next chunk, which may begin with its \n.
        held = b"\r" if text.endswith(b"\r") else b""
        text = text.removesuffix(held).replace(b"\r\n", b"\n").replace(b"\r", b"\n") + held
    if not text.isascii():
        for line_end in _OTHER_LINE_ENDS:
            text = text.replace(line_end, b"\n")
    return text


def _last_gap(text: bytes) -> int:
    """Where the last gap between words begins, or 0."""
    at = max(text.rfind(byte) for byte in _GAP_BYTES)
    if at < 0:
        at = max(text.rfind(space) for space in _NO_BREAK_SPACES)
    return len(text[: max(at, 0)].rstrip(_GAP_BYTES))
