"""Families with a chosen kind of tie at the threshold."""

import numpy as np

from crosscheck.cases.generator import RandomGenerator
from tickets.solution import Ints

_LEAST_TOP = 3  # the least top that leaves a value on each side of the middle one


def long_tie(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """one colour's gains all equal the threshold, and nine in ten of them are taken"""
    middle, rank = top // 2, rng.ranks(n) - (n // 2 - 1)  # 0 has the run, and 1 what it leaves
    from_top = np.arange(m)[::-1]
    if top < _LEAST_TOP:
        ones = np.select([rank < 0, rank == 0, rank == 1], [m, k, 1])
        return (from_top < ones) * np.int64(top)
    noise = rng.table(middle - 1, n, m)
    rest = np.where(from_top < max(k // 10, 1), top, middle - 1)
    return np.select([rank < 0, rank == 0, rank == 1], [top - noise, middle, rest], noise)


def spread_tie(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """every colour has a gain that equals the threshold, and up to nine in ten are taken"""
    half = rng.table(k - 1, n // 2)
    above = np.concatenate([half, k - 1 - half])[rng.ranks(n)[:, 0]]  # gains, of each colour
    above[np.flatnonzero(above)[: 2 * n // 5]] -= 1  # or only half of the ties would be needed
    place = np.arange(m)
    if top < _LEAST_TOP:
        ones = above + 1 + rng.table(max(m - k - 1, 0), n)
        return (place >= m - ones) * np.int64(top)
    # The tied gain is that of the tickets at these two places.
    first, last = k - 1 - above, m - 1 - above
    reach = rng.table(top // 2 - 1 if k < m else 0, n)
    low, high, noise = top // 2 - reach, top // 2 + reach, rng.table(top, n, m)
    return np.select(
        [place < first, place == first, place < last, place == last],
        [noise % low, low, low + noise % (2 * reach + 1), high],
        high + 1 + noise % (top - high),
    )


def mass_tie(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """most gains of every colour equal the threshold, and about half of them are taken"""
    return np.where(rng.table(15, n, m), top // 2, rng.table(top, n, m))
