"""Ordinary cases: neither tiny nor extreme, and each with its own mix of features.

The idea is that of swarm testing (Groce and others, 2012). A feature that is in every case can hide
a bug, so each case leaves most features out.
"""

import math
from collections.abc import Iterator

import numpy as np

from crosscheck.cases.case import Case
from crosscheck.cases.families import ORDERS, generate, in_order
from crosscheck.cases.generator import RandomGenerator
from crosscheck.cases.large import Shape
from tickets.contest import MAX_SIDE, Subtask
from tickets.instance import MAX_VALUE, Instance
from tickets.solution import Ints

_STREAM = 2**33  # past the numbers of the cases, which seed their own generators
_VARIED = ("skewed", "nested", "outliers", "steps", "bands", "clusters", "twins", "same_ends")
_TOPS = (MAX_VALUE, MAX_VALUE, 10**6, 999, 999, 99, 20)
_FOLLOWER_EVERY = 12
_BORDER = 3  # numpy prints so many rows and columns at each edge of a large array


def ordinary_cases(
    indices: range, seed: int, limits: Subtask, tickets: tuple[int, int], *, shuffle: bool
) -> Iterator[Case]:
    """Yield cases with so many ``tickets`` on a log scale, the smallest first.

    Some differ from the one before them only in their inner values, which misleads a cache whose
    key sees just a part of the instance.
    """
    rng = RandomGenerator(seed, _STREAM)
    shapes = [limits.fit(*_any_shape(rng, *tickets)) for _ in indices]
    shapes.sort(key=lambda shape: (shape[0] * shape[1], shape[2]))
    before = None
    for index, shape in zip(indices, shapes, strict=True):
        rng = RandomGenerator(seed, index)
        if before and before.m > 2 and index % _FOLLOWER_EVERY == 0:
            kind, game = (
                f"case {index - 1} with other inner values",
                _with_other_inner_values(rng, before),
            )
        else:
            top = min(rng.pick(_TOPS), limits.max_value)
            kind, game = "ordinary", Instance(_mixed_values(rng, shape, top), shape[2])
        before = game
        if shuffle and kind == "ordinary" and not rng.between(0, 3):
            game = Instance(rng.shuffle_rows(game.values), game.k)
        yield Case(f"case {index} ({kind}, {game.n} x {game.m}, k = {game.k})", game, quick=True)


def _any_shape(rng: RandomGenerator, least: int, most: int) -> Shape:
    """Draw a shape. One in five has two colours, for which programs keep code of their own."""
    tickets = _on_a_log_scale(rng, least, most)
    root = math.isqrt(tickets)
    fewest, most_colours = rng.pick(((2, 2), (2, tickets // 2), *[(root // 2 + 1, 2 * root)] * 3))
    n = min(_on_a_log_scale(rng, fewest, most_colours), MAX_SIDE)
    n += n % 2
    m = min(-(-tickets // n), MAX_SIDE)
    any_k = rng.between(1, m)
    k = rng.pick((m, max(m - 1, 1), any_k, any_k, any_k, _on_a_log_scale(rng, 1, m)))
    return n, m, k


def _on_a_log_scale(rng: RandomGenerator, least: int, most: int) -> int:
    """Draw a number in least..most, with each number of binary digits about as likely."""
    while True:
        digits = rng.between(least.bit_length(), most.bit_length())
        number = rng.between(1 << (digits - 1), (1 << digits) - 1)
        if least <= number <= most:
            return number


def _mixed_values(rng: RandomGenerator, shape: Shape, top: int) -> Ints:
    """Start from uniform values, and add each feature with some chance."""
    n = shape[0]

    def of_family(family: str) -> Ints:
        return generate(*shape, family, rng.between(0, 2**62), max_value=top).values

    def happens(one_in: int) -> bool:
        return rng.between(1, one_in) == 1

    values = of_family(rng.pick(_VARIED) if happens(4) else "uniform").astype(np.int64)
    for _ in range(2):
        if happens(5):  # some colours of another kind
            values = np.where(rng.table(2, n), values, of_family(rng.pick(_VARIED)))
    if happens(6):  # each colour with a range of its own
        values = values // (1 + rng.table(3, n))
        values += rng.table(top, n) % (top - values[:, -1:] + 1)
    if happens(8):  # many ties
        values -= values % max(top // rng.between(3, 30), 1)
    if happens(10):  # some colours repeat
        values = values[rng.table(n - 1, n)[:, 0]]
    return in_order(values, rng.pick(ORDERS) if happens(4) else "shuffled")


def _with_other_inner_values(rng: RandomGenerator, game: Instance) -> Instance:
    """Draw all values again but those of the border. The rows stay sorted."""
    rows, columns = (min(_BORDER, (side - 1) // 2) for side in (game.n, game.m))
    columns = max(min(columns, game.k - 1), 1)  # so that some tickets which play are inside
    values = game.values.astype(np.int64)
    inner = values[rows : game.n - rows]
    low, high = inner[:, columns - 1 : columns], inner[:, game.m - columns :][:, :1]
    drawn = low + rng.table(MAX_VALUE, len(inner), game.m - 2 * columns) % (high - low + 1)
    inner[:, columns:-columns] = np.sort(drawn)
    return Instance(values, game.k)
