"""Plans for a model, whose solver may take long on a few dozen tickets."""

import itertools
from collections.abc import Iterator

from crosscheck.cases.dice import Dice
from crosscheck.cases.extreme import EXTREMES
from crosscheck.cases.families import FAMILIES
from crosscheck.cases.large import Plan
from tickets.instance import MAX_VALUE

TINY_TICKETS = 12
_TINY = ((4, 3), (4, 2), (2, 3), (4, 3), (6, 2), (2, 2), (4, 2), (2, 4), (4, 1), (4, 3), (6, 1))
_EDGES = ((2, 1, 1), (4, 2, 2), (4, 3, 2))
_SIDES = (4, 6, 8, 10, 12, 16, 20, 24, 32, 40, 56, 80, 128, 200, 300, 600, 1000, 1500)


def tiny_plans(dice: Dice) -> Iterator[Plan]:
    """Every family at up to 12 tickets, without end; at first every other one is an extreme."""
    extremes = (Plan(family, shape) for shape in _EDGES for family in EXTREMES)
    for family, (n, m) in zip(itertools.cycle(FAMILIES), itertools.cycle(_TINY)):
        k = max(dice.between(1, m), dice.between(1, m))
        yield Plan(family, (n, m, k), dice.pick((MAX_VALUE, MAX_VALUE, 99, 9)))
        yield from itertools.islice(extremes, 1)


def ladder(dice: Dice) -> list[Plan]:
    """Tall, wide and square shapes in small steps, by their ``nmk``, up to the largest."""
    shapes = []
    for side in _SIDES:
        for n, m in ((max(side, 6), 3), (2, max(side, 7)), (side, side)):
            shapes.append((n, m, dice.between((m + 1) // 2, m)))
    shapes.sort(key=lambda shape: shape[0] * shape[1] * shape[2])
    varied = [name for name in FAMILIES if name != "equal"]
    return list(map(Plan, itertools.cycle(varied), shapes))
