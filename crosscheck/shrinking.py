"""Make a failing instance as small as a bounded effort can."""

import itertools
import time
from collections.abc import Callable, Iterator

import numpy as np

from crosscheck.cases.dice import Dice
from crosscheck.cases.families import FAMILIES, generate
from tickets.instance import Instance
from tickets.solution import Ints

MAX_ATTEMPTS = 3000
MAX_SECONDS = 30.0

_Candidates = Iterator[tuple[Ints, int]]
_RESTART_SHAPES = ((2, 2), (2, 3), (4, 2), (2, 4), (2, 5), (2, 6), (4, 3), (6, 2))


def shrink(instance: Instance, still_fails: Callable[[Instance], bool]) -> Instance:
    """The smallest instance found that still fails: fewer tickets, then rounds, then values.

    Sorted rows stay sorted. It ends when no candidate fails, or when the effort is spent.
    """
    deadline = time.monotonic() + MAX_SECONDS
    tried: set[int] = set()
    passes = (_fewer_colours, _fewer_tickets, _fewer_rounds, _restarts, _lower_values)
    while True:
        for values, k in itertools.chain.from_iterable(make(instance) for make in passes):
            if len(tried) >= MAX_ATTEMPTS or time.monotonic() > deadline:
                return instance
            candidate = Instance(np.sort(values) if instance.rows_sorted else values, k)
            if _size(candidate) < _size(instance) and hash(candidate) not in tried:
                tried.add(hash(candidate))
                if still_fails(candidate):
                    instance = candidate
                    break
        else:
            return instance


def _size(instance: Instance) -> tuple[int, int, bool, int]:
    values = instance.values
    return values.size, instance.k, not instance.rows_sorted, int(values.sum(dtype=np.int64))


def _stretches(length: int, unit: int) -> Iterator[range]:
    """Stretches to cut out, long ones first, each a multiple of ``unit`` long."""
    size = length // unit // 2
    while size:
        for start in range(0, length - size * unit + 1, size * unit):
            yield range(start, start + size * unit)
        size //= 2


def _fewer_colours(instance: Instance) -> _Candidates:
    pairs = itertools.combinations(range(instance.n), 2) if 2 < instance.n <= 12 else ()
    for colours in itertools.chain(_stretches(instance.n, 2), pairs):
        yield np.delete(instance.values, colours, axis=0), instance.k


def _fewer_tickets(instance: Instance) -> _Candidates:
    for tickets in _stretches(instance.m, 1):
        values = np.delete(instance.values, tickets, axis=1)
        yield values, max(instance.k - len(tickets), 1)
        yield values, min(instance.k, values.shape[1])


def _fewer_rounds(instance: Instance) -> _Candidates:
    for k in (1, instance.k // 2, instance.k - 1):
        yield instance.values, max(k, 1)


def _restarts(instance: Instance) -> _Candidates:
    """Fresh tiny instances. Cutting alone often sticks where no single cut keeps the failure."""
    dice, top = Dice(0), int(instance.values.max())
    for n, m in _RESTART_SHAPES:
        if n * m < instance.values.size:
            for seed in range(n * m * n * 3):
                family, k = dice.pick(list(FAMILIES)), max(dice.between(1, m), dice.between(1, m))
                yield generate(n, m, k, family, seed, max_value=top).values, k


def _lower_values(instance: Instance) -> _Candidates:
    values, k = instance.values, instance.k
    distinct, ranks = np.unique(values, return_inverse=True)
    yield np.zeros_like(values), k
    yield np.sort(values), k
    yield ranks.reshape(values.shape), k
    yield values - distinct[0], k
    for divisor in (10**8, 10**7, 10**6, 1000, 10, 2):
        yield values // divisor, k
    for value in distinct[(distinct > 0) & (distinct < 100)]:  # narrow one gap, keep the others
        yield values - (values >= value), k
    for place, value in np.ndenumerate(values):
        # Zero, or the next round number down: steps of 1 would crawl through nine digits.
        unit = 10 ** (len(str(value - 1)) - 1)
        for lower in (0, (value - 1) // unit * unit) if value else ():
            changed = values.copy()
            changed[place] = lower
            yield changed, k
