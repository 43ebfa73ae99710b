"""Gather a file's numbers into ``n`` rows of ``m``, holding them to a range and a layout."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from tickets.formats.source import ContentError

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from tickets.solution import Ints


class Layout(NamedTuple):
    """``n`` rows of ``m``, each 0 if it is not known yet, and the least and largest value."""

    n: int
    m: int
    bounds: tuple[int, int]


def outside(
    value: int, bounds: tuple[int, int], colour: int, ticket: int, line: int
) -> ContentError:
    span = "{}..{}".format(*bounds).replace("1000000000", "10^9")
    return ContentError(f"{value} is outside {span} (colour {colour}, ticket {ticket})", line)


class Table:
    """Filled a block at a time. Lines hold a row each, a number each, or all the numbers."""

    def __init__(self, layout: Layout, header_line: int) -> None:
        self.layout = layout
        self._n, self._m, self._bounds = layout
        self._cells = np.empty(layout.n * layout.m, dtype=np.int32)
        self._header_line = self._last_line = header_line
        self._count = 0
        self._line_start = 0  # the count when the current line began
        self._width = 0  # of the first line that had numbers
        self._first_line = 0

    @property
    def is_empty(self) -> bool:
        return not self._count

    def add(self, values: Ints, line_ends: Ints, line: int) -> None:
        """Take a block that starts on ``line``, with the count of values before each line end."""

        def line_of(index: int) -> int:
            return line + int(line_ends.searchsorted(index, side="right"))

        low, high = self._bounds
        if len(values) and (values.min() < low or values.max() > high):
            at = int(((values < low) | (values > high)).argmax())
            colour, ticket = divmod(self._count + at, self._m)
            raise outside(values[at], self._bounds, colour, ticket, line_of(at))
        cells_left = len(self._cells) - self._count
        if len(values) > cells_left:
            # A wrong row that ends by the line of the excess is the better explanation.
            self._check_lines(line_ends[: line_of(cells_left) - line + 1], line)
            raise self._too_many(line_of(cells_left))
        self._check_lines(line_ends, line)
        if len(values):
            self._cells[self._count : self._count + len(values)] = values
            self._count += len(values)
            self._last_line = line_of(len(values) - 1)

    def finish(self) -> NDArray[np.int32]:
        """The full table."""
        if self._count == len(self._cells):
            return self._cells.reshape(self._n, self._m)
        if self._count == self._n and self._width == 1:
            raise self._wrong_width(1, self._first_line)
        raise ContentError(
            f"too few values: the file ends after {self._count} of {len(self._cells)} "
            f"({self._shape})",
            self._last_line,
        )

    @property
    def _shape(self) -> str:
        return f"{self._n} rows of {self._m}"

    def _check_lines(self, line_ends: Ints, line: int) -> None:
        if not len(line_ends):
            return
        widths = line_ends.copy()
        widths[1:] -= line_ends[:-1]
        widths[0] += self._count - self._line_start
        self._line_start = self._count + int(line_ends[-1])
        if not self._width and widths.any():
            first = int((widths != 0).argmax())
            self._set_width(int(widths[first]), line + first)
        wrong = (widths != self._width) & (widths != 0)
        if wrong.any():
            at = int(wrong.argmax())
            if self._width == 1 != self._m:
                raise self._wrong_width(1, self._first_line)
            if self._width == self._m:
                raise self._wrong_width(int(widths[at]), line + at)
            raise self._too_many(line + at)

    def _set_width(self, width: int, line: int) -> None:
        self._width, self._first_line = width, line
        if width > len(self._cells) and line == self._header_line:
            raise self._too_many(line)
        if line == self._header_line and width != len(self._cells):
            raise ContentError(
                f"{_values(width)} after the header on its line; expected none, "
                f"or all {len(self._cells)} ({self._shape})",
                line,
            )
        if width not in (1, self._m, len(self._cells)):
            raise self._wrong_width(width, line)

    def _too_many(self, line: int) -> ContentError:
        return ContentError(f"too many values: expected {self._shape}", line)

    def _wrong_width(self, width: int, line: int) -> ContentError:
        swapped = width == self._n and line == self._first_line
        hint = "; are n and m swapped?" if swapped else ""
        return ContentError(f"a row of {_values(width)}, but m = {self._m}{hint}", line)


def _values(count: int) -> str:
    return "1 value" if count == 1 else f"{count} values"
