"""Count the ways in which the colours can pick their tied tickets, with so many pluses in all."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tickets.errors import TooLargeError

_MOST_STEPS = 6e9  # products of two 30-bit digits, which is a few seconds
_STEPS_A_PRODUCT = 60  # that Python needs for even the smallest


class Choice(NamedTuple):
    """A colour plays ``picks`` of its tied tickets, of which ``least`` to ``most`` are pluses.

    They are ``highs`` above ``b`` and ``lows`` below it; or else all ``at_b``, with either sign.
    """

    picks: int
    highs: int
    lows: int
    at_b: int
    least: int
    most: int

    def binomials(self, pluses: int) -> list[tuple[int, int]]:
        return [(self.highs, pluses), (self.lows, self.picks - pluses)]


def count_ways(choices: Sequence[Choice], pluses: int) -> int:
    """Raises TooLargeError before any long work."""
    factors: Counter[tuple[int, int]] = Counter()
    flexible, free = [], 0  # tickets at b share their pluses out freely, across colours too
    for choice in choices:
        if choice.at_b:
            factors[choice.at_b, choice.picks] += 1
            free += choice.picks
            continue
        pluses -= choice.least
        if choice.least == choice.most:
            factors.update(choice.binomials(choice.least))
        else:
            flexible.append(choice)
    if _steps(factors, flexible, free, pluses) > _MOST_STEPS:
        raise TooLargeError("there are too many optimal signings to count them within seconds")
    ways = np.ones(1, dtype=object)  # by the number of pluses beyond the least
    for choice in flexible:
        counts = range(choice.least, choice.most + 1)
        own = [math.prod(math.comb(*pair) for pair in choice.binomials(each)) for each in counts]
        ways = np.convolve(ways, np.array(own, dtype=object))[: pluses + 1]
    shared = sum(
        ways[used] * math.comb(free, pluses - used) for used in _shares(len(ways), free, pluses)
    )
    return _product([shared, *(math.comb(*pair) ** times for pair, times in factors.items())])


def _shares(count: int, free: int, pluses: int) -> range:
    """How many pluses the flexible colours can take, if the free tickets are to take the rest."""
    return range(max(pluses - free, 0), min(count, pluses + 1))


def _product(numbers: list[int]) -> int:
    """By halves, since long numbers multiply quickest with their like."""
    half = len(numbers) // 2
    return _product(numbers[:half]) * _product(numbers[half:]) if half else numbers[0]


def _steps(
    factors: Counter[tuple[int, int]], flexible: Sequence[Choice], free: int, pluses: int
) -> float:
    steps, length, digits = 0.0, 1, 1.0
    for choice in flexible:
        width, own = (
            choice.most - choice.least + 1,
            _digits(choice.highs + choice.lows, choice.picks),
        )
        steps += width * (length * (_STEPS_A_PRODUCT + digits * own) + 20 * own**2)
        length, digits = min(length + width - 1, pluses + 1), digits + own
    share = _digits(free, min(pluses, free // 2) if flexible else pluses)
    steps += len(_shares(length, free, pluses)) * share * (10 * share + digits)
    steps += sum(10 * _digits(*pair) ** 2 for pair in factors)
    total = digits + share + sum(_digits(*pair) * times for pair, times in factors.items())
    return steps + 10 * math.pow(total, 1.585)


def _digits(things: int, taken: int) -> float:
    """The 30-bit digits of a binomial coefficient."""
    logarithm = math.lgamma(things + 1) - math.lgamma(taken + 1) - math.lgamma(things - taken + 1)
    return logarithm / math.log(2**30)
