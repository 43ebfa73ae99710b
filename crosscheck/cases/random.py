"""Small random cases from the families."""

from collections.abc import Iterator

from crosscheck.cases.case import Case
from crosscheck.cases.families import FAMILIES
from crosscheck.cases.generator import RandomGenerator
from crosscheck.cases.large import Plan
from tickets.contest import Subtask, subtask_numbered
from tickets.errors import require_integer
from tickets.instance import MAX_VALUE, Instance

MEDIUM_EVERY = 49  # coprime to the length of the rota, so that every family gets its turn

# The families that catch round-by-round play most often come up more than once.
_FAMILY_CYCLE = (*FAMILIES, "outliers", "steps", "nested", "steps")
# Wrong strategies fail most away from the edges, which have the rest of the cases.
_SHAPES = (*["1<k<m"] * 6, "k=m", "k=m", "n=2", "k=1", "m=1")


def random_cases(count: int, seed: int = 0, subtask: int | None = None) -> Iterator[Case]:
    """Cases up to 8 x 6, and every 49th up to 20 x 10 with large values.

    Case ``i`` depends only on ``seed``, ``i`` and ``subtask``. With a subtask, every case
    belongs to it (7 is any contest-legal one); with none, a quarter have shuffled rows.

    Examples
    --------
    >>> [case.label for case in random_cases(2, seed=5)]
    ['case 0 (uniform, 1<k<m)', 'case 1 (binary, 1<k<m)']
    """
    require_integer(count, "the number of cases")
    limits = subtask_numbered(7 if subtask is None else subtask)
    return (random_case(seed, index, limits, shuffle=subtask is None) for index in range(count))


def random_case(seed: int, index: int, limits: Subtask, *, shuffle: bool) -> Case:
    """One small case within the limits, whose rows may be shuffled if that is allowed."""
    rng = RandomGenerator(seed, index)
    family = _FAMILY_CYCLE[index % len(_FAMILY_CYCLE)]
    if index % MEDIUM_EVERY == MEDIUM_EVERY - 1:
        # Past 16 colours, where std::sort stops being an insertion sort and is unstable.
        shape, n, m, top = "medium", rng.pick((18, 20)), rng.between(6, 10), MAX_VALUE
    else:
        shape, n, m = rng.pick(_SHAPES), rng.pick((4, 4, 4, 6, 6, 8)), rng.between(3, 6)
        top = rng.pick((MAX_VALUE, MAX_VALUE, 99, 9))
    k = rng.between(max(2, m // 2), m - 1)
    edges = {
        "n=2": (2, m, rng.between(1, m)),
        "k=1": (n, rng.between(2, m), 1),
        "k=m": (n, k, k),
        "m=1": (n, 1, 1),
    }
    n, m, k = edges.get(shape, (n, m, k))
    if limits.fit(n, m, k) != (n, m, k):
        shape = "cut to size" if n > limits.max_n or m > limits.max_m > 1 else limits.restriction
    (n, m, k), top = limits.fit(n, m, k), min(top, limits.max_value)
    instance = draw(rng, Plan(family, (n, m, k), top), shuffle=shuffle)
    return Case(f"case {index} ({family}, {shape})", instance)


def draw(rng: RandomGenerator, plan: Plan, *, shuffle: bool) -> Instance:
    """An instance as planned. With ``shuffle``, one in four has its rows shuffled."""
    instance = plan.make(rng.between(0, 2**62))
    if shuffle and not rng.between(0, 3):
        return Instance(rng.shuffle_rows(instance.values), instance.k)
    return instance
