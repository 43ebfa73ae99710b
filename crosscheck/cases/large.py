"""Growing shapes, from just past the small cases up to the largest allowed."""

import itertools
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from crosscheck.cases.extreme import ALONE
from crosscheck.cases.families import EXTREMES, FAMILIES, ORDERS, families_in, generate
from crosscheck.cases.generator import RandomGenerator
from tickets.contest import MAX_SIDE, Subtask
from tickets.instance import MAX_VALUE, Instance

Shape = tuple[int, int, int]
"""``n``, ``m`` and ``k``."""


class Plan(NamedTuple):
    """What `generate` needs, but for a seed."""

    family: str
    shape: Shape
    top: int = MAX_VALUE
    order: str = "shuffled"

    def make(self, seed: int) -> Instance:
        return generate(*self.shape, self.family, seed, max_value=self.top, order=self.order)

    def command(self, seed: int) -> str:
        """The command that writes the same."""
        words = "tickets generate -n {} -m {} -k {}".format(*self.shape)
        words += f" --family {self.family} --seed {seed}"
        if self.top != MAX_VALUE:
            words += f" --max-value {self.top}"
        return words if self.order == "shuffled" else f"{words} --order {self.order}"


# Where arrays end, narrow types wrap, and programs change method.
_LANDMARKS = (16, 32, 64, 80, 128, 256, 300, 512, 1024)
_CHEAP_SQUARE = 301
# Round numbers, multiples of a block that are no power of two, and the largest in a byte.
_PARTICULAR_KS = (10, 48, 50, 96, 100, 127, 200, 255, 500, 1000)
# Where most tickets stay unused, programs select in place of sorting, or work in blocks.
_KS_IN_LONG_ROWS = (2, 16, 128, 256, 512, 1024)
_NEAR_FULL_SIZE_EVERY = 16
# Past 16 bits in n and in k; the greedy widens its rounds from k = 2^15.
_BEYOND = (
    (2, 33_000, 2**15 - 1),
    (2, 33_000, 2**15),
    (4, 2**15 - 1, 2**15 - 1),
    (4, 2**15 + 1, 2**15 + 1),
    (6, 70_000, 2**16 + 1),
    (4, 140_000, 2**17 + 1),
    (70_000, 3, 2),
    (140_000, 1, 1),
    (MAX_SIDE + 2, MAX_SIDE + 1, MAX_SIDE + 1),
)


def growing_plans(rng: RandomGenerator, limits: Subtask, more: Iterable[Plan]) -> list[Plan]:
    """The largest ``n``, ``m`` and ``k`` alone, then ever more tickets, with ``more`` too."""
    top = min(max(limits.max_n, limits.max_m), MAX_SIDE)
    shapes = list(_growing_shapes(rng, top))
    if limits.max_m > MAX_SIDE:
        shapes += _BEYOND
    varied = [name for name in FAMILIES if name != "equal"]
    families = itertools.islice(itertools.cycle(varied), rng.between(0, len(varied)), None)
    plans = [*zip(families, shapes, strict=False), *_largest_plans(rng, top)]
    plans += [("uniform", (6, k + k % 3, k)) for k in _PARTICULAR_KS if k + 2 <= top]
    plans += [("uniform", (8, top, k)) for k in _KS_IN_LONG_ROWS if k < top]
    if limits.max_m > MAX_SIDE:  # with colours that are all pluses, and all minuses
        plans += [("bands", shape) for shape in _BEYOND[:-1]]
    rising = sorted([*itertools.starmap(Plan, plans), *more], key=lambda p: p.shape[0] * p.shape[1])
    return [*(Plan("uniform", shape) for shape in ALONE), *rising]


def _growing_shapes(rng: RandomGenerator, top: int) -> Iterator[Shape]:
    """Tall, wide and square, at and just past each landmark, with k = 1, k = m and between."""
    sides = [side + past for side in _LANDMARKS for past in (0, 1) if side + past < top - 1]
    for side in (*sides, top - 1, top):
        even = side + side % 2
        tall, wide = (even, rng.between(3, 12)), (rng.pick((2, 4, 6, 10)), side)
        for n, m in (tall, wide, (even, side)):
            ks = (1, m, _between(rng, m))
            if min(n, m) <= _CHEAP_SQUARE:
                yield from ((n, m, k) for k in ks)
            elif side < top - 1:
                yield n, m, ks[1 + side % 2]


def _largest_plans(rng: RandomGenerator, top: int) -> Iterator[tuple[str, Shape]]:
    """Every extreme where it is cheap, and the few cases that the largest size has time for."""
    side = min(top, _CHEAP_SQUARE)
    for family in EXTREMES:
        yield family, (side + side % 2, side, max(side - rng.between(1, 9), 1))
    # Colours that all take the same count, at every remainder, are the worst case for sampling.
    for k in range(64, 76):
        yield "twins", (side + side % 2, min(k + 1, top), k)
    for family, k in (
        ("poles", top),
        ("uniform", _between(rng, top)),
        ("nested", 1),
        ("uniform", math.isqrt(top)),
        ("binary", _between(rng, top)),
        ("steps", top - 1),
        ("skewed", top),
    ):
        yield family, (top + top % 2, top, k)


def further_plans(rng: RandomGenerator, limits: Subtask, count: int) -> list[Plan]:
    """Cases of every size, whose ``n``, ``m`` and ``k`` are at no landmark, the smallest first."""
    most_n, most_m = min(limits.max_n, MAX_SIDE), min(limits.max_m, MAX_SIDE)
    families, plans = list(families_in()), []
    for at in range(count):
        if at % _NEAR_FULL_SIZE_EVERY:
            n, m = _any_size(rng, most_n), _any_size(rng, most_m)
        else:
            n, m = (rng.between((most + 1) // 2, most) for most in (most_n, most_m))
        k = rng.pick((m, rng.between(1, m), rng.between(1, m), _any_size(rng, m)))
        top, order = rng.pick((MAX_VALUE, MAX_VALUE, 99)), rng.pick(("shuffled", *ORDERS))
        plans.append(Plan(rng.pick(families), (n + n % 2, m, k), top, order))
    return sorted(plans, key=lambda plan: plan.shape[0] * plan.shape[1])


def _any_size(rng: RandomGenerator, most: int) -> int:
    """A number in 1..most, with each number of binary digits as likely as any other."""
    least = 1 << rng.between(0, most.bit_length() - 1)
    return rng.between(least, min(2 * least - 1, most))


def _between(rng: RandomGenerator, m: int) -> int:
    return rng.between(max(m // 3, 1), max(m - 1, 1))
