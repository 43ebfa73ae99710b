"""Read instances and answers as people save them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import numpy as np

from tickets.errors import FormatError, InstanceError
from tickets.formats.blocks import text_blocks
from tickets.formats.scanner import Scanner, exact_array
from tickets.formats.source import ContentError, Source, name_of, opened, utf8_chunks
from tickets.formats.table import Table
from tickets.instance import MAX_VALUE, Instance, check_shape
from tickets.solution import Solution

if TYPE_CHECKING:
    from numpy.typing import NDArray

# Small enough that a block's working arrays stay in the processor's cache.
BLOCK_SIZE = 1 << 18
_WARM_HEAP = 1 << 23

# A round that does not exist is the referee's business, as long as it can be held.
_ROUND_BOUNDS = (-(2**31), 2**31 - 1)


def read_instance(source: Source) -> Instance:
    """Read ``n m k`` and then ``n`` rows of ``m`` values.

    Parameters
    ----------
    source : path or stream
        Plain or gzipped, in any of the forms that ``docs/files.md`` lists.

    Raises
    ------
    FormatError
        With the file, the line and the cause.
    FileError
        If the file cannot be read at all.

    Examples
    --------
    >>> import io
    >>> read_instance(io.StringIO("2 3 2\\n0 2 5\\n1 1 3\\n")).values.tolist()
    [[0, 2, 5], [1, 1, 3]]
    """
    with scanning(source) as scanner:
        return scan_instance(scanner)


def read_answer(source: Source, instance: Instance) -> Solution:
    """Read a total and then an allocation of the instance's shape, without judging them.

    It takes the same sources and raises the same errors as `read_instance`.

    Examples
    --------
    >>> import io
    >>> read_answer(io.StringIO("3\\n0\\n0\\n"), Instance([[1], [4]], k=1)).total
    3
    """
    with scanning(source) as scanner:
        return scan_answer(scanner, instance)


@contextmanager
def scanning(
    source: Source, *, fast: bool = True, block_size: int = BLOCK_SIZE
) -> Iterator[Scanner]:
    """A scanner over the source, whose faults come out as FormatError with their place."""
    # Freeing one large buffer makes glibc keep that much heap. Otherwise it hands the working
    # arrays back to the system after every block, and the page faults are a fifth of the time.
    np.empty(_WARM_HEAP, dtype=np.uint8)
    with opened(source) as stream:
        scanner = Scanner(text_blocks(utf8_chunks(stream, block_size), block_size), fast=fast)
        try:
            yield scanner
        except ContentError as error:
            cause, title = error.cause, scanner.last_title
            if title and (error.line or scanner.line) <= title + 1:
                cause += f" (line {title} was read as a title)"
            raise FormatError(name_of(source), error.line or scanner.line, cause) from None


def scan_instance(scanner: Scanner) -> Instance:
    (n, m, k), more, line = scanner.header(3, "the header 'n m k'")
    try:
        check_shape(n, m, k)
    except InstanceError as error:
        raise ContentError(str(error), line) from None
    return Instance._adopt(_fill(Table(n, m, (0, MAX_VALUE), line), scanner, more, line), k)


def scan_answer(scanner: Scanner, instance: Instance) -> Solution:
    (total,), more, line = scanner.header(1, "the total")
    table = Table(instance.n, instance.m, _ROUND_BOUNDS, line)
    return Solution(total, _fill(table, scanner, more, line))


def _fill(table: Table, scanner: Scanner, more: list[int], line: int) -> NDArray[np.int32]:
    line_ends = np.array([] if scanner.mid_line else [len(more)], dtype=np.intp)
    table.add(exact_array(more), line_ends, line)
    for block in scanner.body():
        table.add(*block)
    return table.finish()
