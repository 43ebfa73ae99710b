"""Random integers that are the same on every machine and numpy version."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

from tickets.errors import UsageError, require_integer
from tickets.instance import Instance
from tickets.solution import UNUSED, Ints

T = TypeVar("T")


class RandomGenerator:
    """Draws from PCG64's raw stream: numpy promises to keep that, but not ``Generator``'s."""

    def __init__(self, *seeds: int) -> None:
        for seed in seeds:
            require_integer(seed, "a seed")
        if min(seeds) < 0:
            raise UsageError(f"a seed is 0 or more, not {min(seeds)}")
        self._bits = np.random.PCG64(list(seeds))

    def table(self, high: int, rows: int, columns: int = 1) -> Ints:
        """A table of integers in 0..high."""
        raw = self._bits.random_raw((rows, columns))
        raw %= high + 1
        return raw.view(np.int64)

    def between(self, low: int, high: int) -> int:
        """An integer in low..high."""
        return low + int(self._bits.random_raw()) % (high - low + 1)

    def pick(self, options: Sequence[T]) -> T:
        """One of the options."""
        return options[self.between(0, len(options) - 1)]

    def ranks(self, n: int) -> Ints:
        """A column of 0..n-1 in a random order."""
        return self.shuffle_rows(np.arange(n)[None]).T

    def allocation(self, instance: Instance) -> Ints:
        """Any legal allocation, evenly."""
        row = [*range(instance.k), *[UNUSED] * (instance.m - instance.k)]
        return self.shuffle_rows(np.tile(row, (instance.n, 1)))

    def shuffle_rows(self, table: Ints) -> Ints:
        """The table with each row in a random order."""
        order = self.table(2**62, *table.shape).argsort(axis=1, kind="stable")
        return np.take_along_axis(table, order, axis=1)


Family = Callable[[RandomGenerator, int, int, int, int], Ints]
"""From a random generator, ``n``, ``m``, ``k`` and the largest value allowed, to the values."""
