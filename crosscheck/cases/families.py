"""Families of instances, each named after the hard spot that it aims at."""

from collections.abc import Mapping
from types import MappingProxyType

import numpy as np

from crosscheck.cases import extreme, tied
from crosscheck.cases.generator import Family, RandomGenerator
from tickets.errors import UsageError, require_integer
from tickets.instance import MAX_VALUE, Instance, check_shape
from tickets.solution import Ints


def uniform(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """any value, evenly"""
    return rng.table(top, n, m)


def binary(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """0 and 1, in a different proportion for each colour"""
    return (np.arange(m) >= rng.table(m, n)) * np.int64(min(top, 1))


def ties(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """0 to 3, so that many gains equal the threshold"""
    return rng.table(min(top, 3), n, m)


def equal(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """one value everywhere"""
    return np.full((n, m), rng.between(0, top))


def top_values(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """within 9 of 10^9, where floats lose the differences"""
    return top - rng.table(min(top, 9), n, m)


def clusters(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """near 0 or near 10^9, for the largest totals"""
    near = rng.table(min(top // 2, 9), n, m)
    return np.where(rng.table(1, n, m), top - near, near)


def bands(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """each colour in a band of its own, so that it is all pluses or all minuses"""
    band = rng.ranks(n)
    return band * (top + 1) // n + rng.table(max((top + 1) // n - 1, 0), n, m)


def skewed(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """rows crowded at one end with a few far tickets, so that row sums mislead"""
    tail = rng.table(top, n, m) >> rng.table(min(7, top.bit_length()), n, m)
    return np.where(rng.table(1, n), top - tail, tail)


def nested(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """wide and narrow rows about the middle, so that spread matters and position does not"""
    spread = (top + 1) >> rng.table(min(5, top.bit_length() - 1 if top else 0), n)
    values: Ints = (top + 1 - spread) // 2 + rng.table(top, n, m) * spread // (top + 1)
    return values


def twins(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """the same row for every colour, so that every gain is tied across colours"""
    return np.repeat(rng.table(top, 1, m), n, axis=0)


def outliers(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """flat rows with a few strays: the tickets that are tempting to spend too early"""
    return np.where(rng.table(2, n, m), rng.table(top, n), rng.table(top, n, m))


def steps(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """a low and a high value for each colour, so that a plus spent early is missed later"""
    low, high = rng.table(top // 4, n), top - rng.table(top // 4, n)
    return np.where(np.arange(m) > rng.table(max(m - 2, 0), n), high, low)


def same_ends(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """every colour has the same smallest and largest ticket, and other tickets between"""
    low, high = rng.between(0, top // 4), top - rng.between(0, top // 4)
    values = low + rng.table(high - low, n, m)
    values[:, 0], values[:, -1] = low, high
    return values


def same_sum(rng: RandomGenerator, n: int, m: int, k: int, top: int) -> Ints:
    """every colour has the same sum, which it spreads over its tickets in its own way"""
    # Each ticket gives some amount to the next one, and the last gives to the first.
    given = rng.table(top // 2, n, m)
    return top // 2 + given - np.roll(given, 1, axis=1)


# Each family has its name, its group and its function. `random_cases` and the judge's suite go
# through the groups "random" and "extreme" in order, so those two must not change.
_TABLE: tuple[tuple[str, str, Family], ...] = (
    ("uniform", "random", uniform),
    ("binary", "random", binary),
    ("ties", "random", ties),
    ("equal", "random", equal),
    ("top", "random", top_values),
    ("clusters", "random", clusters),
    ("bands", "random", bands),
    ("skewed", "random", skewed),
    ("nested", "random", nested),
    ("twins", "random", twins),
    ("outliers", "random", outliers),
    ("steps", "random", steps),
    ("zeros", "extreme", extreme.zeros),
    ("maximal", "extreme", extreme.maximal),
    ("mostly_zero", "extreme", extreme.mostly_zero),
    ("mostly_max", "extreme", extreme.mostly_max),
    ("low_edge", "extreme", extreme.low_edge),
    ("high_edge", "extreme", extreme.high_edge),
    ("poles", "extreme", extreme.poles),
    ("same_ends", "alike", same_ends),
    ("same_sum", "alike", same_sum),
    ("long_tie", "tied", tied.long_tie),
    ("spread_tie", "tied", tied.spread_tie),
    ("mass_tie", "tied", tied.mass_tie),
)


def families_in(*groups: str) -> Mapping[str, Family]:
    """Give the families of these groups by name; with no group, all of them."""
    chosen = {name: draw for name, group, draw in _TABLE if group in groups or not groups}
    return MappingProxyType(chosen)


FAMILIES, EXTREMES = families_in("random"), families_in("extreme")
ORDERS = ("shuffled", "rising", "falling", "peak")


def generate(
    n: int,
    m: int,
    k: int,
    family: str = "uniform",
    seed: int = 0,
    *,
    max_value: int = MAX_VALUE,
    order: str = "shuffled",
) -> Instance:
    """Make an instance with sorted rows. The same arguments always give the same one.

    Parameters
    ----------
    n, m, k : int
        Colours, tickets of each colour, and rounds.
    family : str
        A key of ``FAMILIES`` or of ``EXTREMES``, or another that ``tickets generate --help`` lists.
    seed : int
        0 or more.
    max_value : int
        The family is scaled to 0..max_value.
    order : str
        Of the colours, by their sums: ``"shuffled"``, ``"rising"``, ``"falling"``, or ``"peak"``
        for rising and then falling.

    Raises
    ------
    InstanceError
        If the shape is not an instance's.
    UsageError
        If ``n`` or ``m`` is no integer, or the family, the seed, ``max_value`` or the order is not
        one of those allowed.

    Examples
    --------
    >>> generate(2, 4, 2, "ties", seed=1).values.tolist()
    [[1, 2, 2, 3], [0, 0, 1, 2]]
    """
    require_integer(n, "n")
    require_integer(m, "m")
    check_shape(n, m, k)
    if family not in (families := families_in()):
        raise UsageError(f"there is no family {family!r}; choose from {', '.join(families)}")
    check_max_value(max_value)
    if order not in ORDERS:
        raise UsageError(f"there is no order {order!r}; choose from {', '.join(ORDERS)}")
    drawn = families[family](RandomGenerator(seed), n, m, k, max_value)
    values = drawn.astype(np.int32)
    values.sort(axis=1)
    return Instance(in_order(values, order), k)


def check_max_value(max_value: int) -> None:
    require_integer(max_value, "the largest value")
    if not 0 <= max_value <= MAX_VALUE:
        raise UsageError(f"the largest value must be in 0..10^9, not {max_value}")


def in_order(values: Ints, order: str) -> Ints:
    if order == "shuffled":
        return values
    rising: Ints = values[values.sum(axis=1, dtype=np.int64).argsort(kind="stable")]
    if order == "peak":
        return np.concatenate([rising[::2], rising[::-2]])
    return rising if order == "rising" else rising[::-1]
