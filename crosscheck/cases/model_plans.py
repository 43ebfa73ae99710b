"""Plans for a model, whose solver may take long on a few dozen tickets."""

import itertools
from collections.abc import Iterator

from crosscheck.cases.families import EXTREMES, FAMILIES, families_in
from crosscheck.cases.generator import RandomGenerator
from crosscheck.cases.large import Plan
from crosscheck.verdicts.tolerances import TINY_TICKETS
from tickets.instance import MAX_VALUE

TALL_M = 3
"""A tall case has at most so many tickets of each colour."""

_TINY = ((4, 3), (4, 2), (2, 3), (4, 3), (6, 2), (2, 2), (4, 2), (2, 4), (4, 1), (4, 3), (6, 1))
_EDGES = ((2, 1, 1), (4, 2, 2), (4, 3, 2))
# In bands a colour is all pluses or all minuses, which a bug that caps a count does not allow.
_NARROW = (
    Plan("bands", (2, 5, 5), 99),
    Plan("uniform", (8, 1, 1)),
    Plan("bands", (2, 6, 6), 99),
    Plan("uniform", (12, 1, 1), 999),
    Plan("uniform", (2, 8, 2), 999),
    Plan("uniform", (8, 2, 1), 999),
    Plan("nested", (2, 7, 4), 999),
    Plan("bands", (10, 1, 1)),
    Plan("bands", (2, 8, 8), 99),
    Plan("bands", (12, 2, 1), 999),
)
_ALIKE_SHAPES = ((4, 3, 2), (2, 4, 3), (4, 3, 3), (2, 5, 3))
LARGEST_TOTAL = "poles"
_FURTHEST = ((4, 3, 3), (6, 2, 2), (12, 2, 1), (2, 8, 8))  # of the tiny and the narrow shapes
_SIDES = (4, 6, 8, 10, 12, 16, 20, 24, 32, 40, 56, 80, 128, 200, 300, 600, 1000, 1500)


def first_plans(rng: RandomGenerator) -> Iterator[Plan]:
    """Tiny cases without end. Among the first 60, narrow ones go further in one direction."""
    tiny = _tiny_plans(rng)
    for narrow in _NARROW:
        yield from itertools.islice(tiny, 5)
        yield narrow
    yield from (Plan(LARGEST_TOTAL, shape) for shape in _FURTHEST)
    for shape, top in itertools.product(_ALIKE_SHAPES, (99, 999)):
        yield from (Plan(family, shape, top) for family in families_in("alike"))
    yield from tiny


def _tiny_plans(rng: RandomGenerator) -> Iterator[Plan]:
    """Every family at up to 12 tickets, without end; at first every other one is an extreme."""
    extremes = (Plan(family, shape) for shape in _EDGES for family in EXTREMES)
    for at, (family, (n, m)) in enumerate(zip(itertools.cycle(FAMILIES), itertools.cycle(_TINY))):
        k = max(rng.between(1, m), rng.between(1, m))
        if k == m and n * m == TINY_TICKETS and at >= 2 * len(_TINY):
            k = max(m - 1, 1)  # playing all twelve takes the longest to prove, and shows no more
        yield Plan(family, (n, m, k), rng.pick((MAX_VALUE, MAX_VALUE, 99, 9)))
        yield from itertools.islice(extremes, 1)


def growing_model_plans(rng: RandomGenerator) -> list[Plan]:
    """Tall, wide and square shapes in small steps, by their ``nmk``, up to the largest.

    Each comes twice, first with the largest total that it allows: so a model that reaches a size
    has met that total.
    """
    shapes = []
    for side in _SIDES:
        for n, m in ((max(side, 6), TALL_M), (2, max(side, 7)), (side, side)):
            shapes.append((n, m, rng.between((m + 1) // 2, m)))
    shapes.sort(key=lambda shape: shape[0] * shape[1] * shape[2])
    varied = [name for name in FAMILIES if name != "equal"]
    # Small values leave a big M no way to hide a bug within a solver's tolerance.
    tops = itertools.cycle((MAX_VALUE, 999))
    plans = []
    for plan in map(Plan, itertools.cycle(varied), shapes, tops):
        n, m, k = plan.shape
        plans += [Plan(LARGEST_TOTAL, (n, m, k if m > TALL_M else m)), plan]
    return plans
