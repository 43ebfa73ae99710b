"""Instances and allocations for Hypothesis, to test conjectures with. Needs the ``study`` extra.

>>> from hypothesis import find
>>> find(instances(), lambda game: game.k > 1)
Instance(values=[[0, 0], [0, 0]], k=2)
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from crosscheck.cases.dice import Dice
from crosscheck.cases.families import EVERY_FAMILY, generate
from tickets.contest import Subtask, subtask_numbered
from tickets.errors import UsageError
from tickets.extras import require_extra
from tickets.instance import MAX_VALUE, Instance
from tickets.solution import UNUSED, Ints

require_extra("study", "hypothesis", "hypothesis")

from hypothesis import strategies as st  # noqa: E402 (so that a missing one gets our message)

__all__ = ["allocations", "instances"]

_MOST_DRAWN = 300  # tickets; Hypothesis has room for few more, so larger tables come from a seed
_SEEDS = st.integers(0, 2**32)
# From values and the largest allowed. Each keeps small values in order, so that it can shrink away.
_LEANINGS: tuple[Callable[[Ints, int], Ints], ...] = (
    lambda values, _: values,
    lambda values, _: values % 21,
    lambda values, _: values % 4,
    lambda values, _: values % 2,
    lambda values, top: values % 2 * top,
    lambda values, top: values % 4 + max(top - 3, 0),
)


def instances(
    *,
    min_n: int = 2,
    max_n: int = 6,
    min_m: int = 1,
    max_m: int = 5,
    min_value: int = 0,
    max_value: int = MAX_VALUE,
    subtask: int | None = None,
    sorted_rows: bool = True,
) -> st.SearchStrategy[Instance]:
    """Instances within these bounds, and within the subtask if one is given.

    They lean to ties, to the extreme values and to ``k = 1`` or ``m``. They shrink to fewer
    tickets, fewer rounds and lower values. With ``sorted_rows=False``, rows have any order.

    Raises
    ------
    UsageError
        If the bounds admit no instance.
    """
    limits = Subtask(0, 0, "", max_n, max_m, max_m)
    if subtask is not None:
        limits, sorted_rows = subtask_numbered(subtask), True
    pairs = range(max((min_n + 1) // 2, 1), min(max_n, limits.max_n) // 2 + 1)
    widths = range(max(min_m, 1), min(max_m, limits.max_m) + 1)
    values = range(max(min_value, 0), min(max_value, limits.max_value) + 1)
    for name, allowed in (("even n", pairs), ("m", widths), ("value", values)):
        if not allowed:
            raise UsageError(f"these bounds admit no {name}")

    @st.composite
    def instance(draw: st.DrawFn) -> Instance:
        n, m = (
            2 * draw(st.integers(pairs[0], pairs[-1])),
            draw(st.integers(widths[0], widths[-1])),
        )
        colours, tickets = _kept(draw, n, 2 * pairs[0]), _kept(draw, m, widths[0])
        colours = colours[: len(colours) // 2 * 2]
        between = st.integers(min(2, m), max(m - 1, min(2, m)))
        k = draw(st.just(1) | between | st.just(m))
        table = values[0] + _table(draw, n, m, len(values) - 1)[np.ix_(colours, tickets)]
        k = limits.fit(len(colours), len(tickets), k)[2]
        return Instance(np.sort(table) if sorted_rows else table, k)

    return instance()


def allocations(instance: Instance) -> st.SearchStrategy[list[list[int]]]:
    """Every legal allocation. They shrink to that which plays ticket ``r`` in round ``r``."""
    if not isinstance(instance, Instance):
        raise UsageError("allocations takes one Instance; draw it first, with flatmap or data()")
    row = [*range(instance.k), *[UNUSED] * (instance.m - instance.k)]
    if instance.values.size <= _MOST_DRAWN:
        return st.lists(st.permutations(row), min_size=instance.n, max_size=instance.n)
    rows = np.tile(row, (instance.n, 1))
    return _SEEDS.map(lambda seed: Dice(seed).shuffle_rows(rows).tolist())


def _kept(draw: st.DrawFn, length: int, least: int) -> list[int]:
    """Nearly all the places. A choice for each lets shrinking drop any, and leave the rest be."""
    if length > _MOST_DRAWN:
        return list(range(length))
    kept = [place for place in range(length) if draw(st.integers(0, 15))]
    return kept if len(kept) >= least else list(range(least))


def _table(draw: st.DrawFn, n: int, m: int, top: int) -> Ints:
    if n * m > _MOST_DRAWN:
        family, seed = draw(st.sampled_from(list(EVERY_FAMILY))), draw(_SEEDS)
        return Dice(seed).shuffle_rows(generate(n, m, 1, family, seed, max_value=top).values)
    lean = draw(st.sampled_from(_LEANINGS))
    values = draw(st.lists(st.integers(0, top), min_size=n * m, max_size=n * m))
    return lean(np.array(values).reshape(n, m), top)
