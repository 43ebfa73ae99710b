"""Families whose colours are almost alike, so that it is tempting to treat them as the same."""

import numpy as np

from crosscheck.cases.generator import RandomGenerator
from tickets.solution import Ints


def same_ends(rng: RandomGenerator, n: int, m: int, top: int) -> Ints:
    """every colour has the same smallest and largest ticket, and other tickets between"""
    low, high = rng.between(0, top // 4), top - rng.between(0, top // 4)
    values = low + rng.table(high - low, n, m)
    values[:, 0], values[:, -1] = low, high
    return values


def same_sum(rng: RandomGenerator, n: int, m: int, top: int) -> Ints:
    """every colour has the same sum, which it spreads over its tickets in its own way"""
    # Each ticket gives some amount to the next one, and the last gives to the first.
    given = rng.table(top // 2, n, m)
    return top // 2 + given - np.roll(given, 1, axis=1)


ALIKE = {family.__name__: family for family in (same_ends, same_sum)}
