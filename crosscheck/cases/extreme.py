"""Values and shapes at the very ends of what is allowed, where bounds and sentinels go wrong."""

import numpy as np

from crosscheck.cases.generator import RandomGenerator
from tickets.contest import MAX_SIDE
from tickets.solution import Ints

# The largest n, m and k, each with the others as small as it allows.
ALONE = ((MAX_SIDE, 1, 1), (2, MAX_SIDE, 1), (2, MAX_SIDE, MAX_SIDE))
# The least instance, k = 1, k = m and between.
EDGE_SHAPES = ((2, 1, 1), (4, 3, 1), (4, 4, 4), (8, 6, 3))


def zeros(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """all 0, so that the threshold is 0"""
    return np.zeros((n, m), dtype=np.int64)


def maximal(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """all 10^9, so that the threshold is 2 * 10^9"""
    return np.full((n, m), top)


def mostly_zero(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """0, but for a few tickets in a quarter of the colours"""
    strays = (rng.ranks(n) < max(n // 4, 1)) & (rng.table(2, n, m) == 0)
    values: Ints = strays * rng.table(top, n, m)
    return values


def mostly_max(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """10^9, but for a few tickets in a quarter of the colours"""
    return top - mostly_zero(rng, n, m, k, top)


def low_edge(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """every row half 0 and half 1, so that the threshold is 1 if k < m"""
    return np.tile((np.arange(m) >= (m + 1) // 2) * min(top, 1), (n, 1))


def high_edge(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """the same just below 10^9, so that the threshold is 2 * 10^9 - 1"""
    return max(top - 1, 0) + low_edge(rng, n, m, k, top)


def poles(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """half of the colours all 0 and half all 10^9: the largest possible total"""
    return np.repeat((rng.ranks(n) < n // 2) * top, m, axis=1)
