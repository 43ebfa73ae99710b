"""Instances and allocations for Hypothesis, to test conjectures with. Needs the ``study`` extra.

>>> from hypothesis import find
>>> find(instances(), lambda game: game.k > 1)
Instance(values=[[0, 0], [0, 0]], k=2)
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from crosscheck.cases.families import families_in, generate
from crosscheck.cases.generator import RandomGenerator
from tickets.contest import Subtask, subtask_numbered
from tickets.errors import UsageError, require_integer
from tickets.extras import require_extra
from tickets.instance import MAX_TICKETS, MAX_VALUE, Instance, require_instance
from tickets.solution import UNUSED, Ints

require_extra("study", "hypothesis", "hypothesis")

from hypothesis import strategies as st  # noqa: E402 (so that a missing one gets our message)

__all__ = ["allocations", "instances"]

_MOST_DRAWN = 300  # tickets; Hypothesis has room for few more, so larger tables come from a seed
_SEEDS = st.integers(0, 2**32)
# Whether no two values are equal; the least m; whether 1 < k < m and n >= 4. Repeats are weights.
_STYLES = (
    *[(False, 1, False)] * 2,
    (True, 1, False),
    *[(False, 3, False)] * 8,
    *[(True, 4, False)] * 8,
    *[(True, 3, True)] * 24,
)
# From values and the largest allowed. Most keep small values in order, and so can shrink away.
# Repeats are weights.
_BIASES: tuple[Callable[[Ints, int], Ints], ...] = (
    lambda values, _: values,
    lambda values, _: values % 21,
    lambda values, _: values % 4,
    lambda values, _: values % 3,
    lambda values, _: values % 2,
    lambda values, top: values % 2 * top,
    lambda values, top: values % 4 + max(top - 3, 0),
    *[lambda values, _: np.broadcast_to(values[:, :1], values.shape)] * 3,  # one value to a colour
    *[lambda values, _: np.maximum(values[:, :1] - values % 3, 0)] * 3,  # or nearly so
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
    distinct: bool = False,
    min_k: int = 1,
    max_k: int | None = None,
) -> st.SearchStrategy[Instance]:
    """Instances within these bounds, and within the subtask if one is given.

    Where the bounds allow it, a fifth or more are generic: no two values are equal, ``1 < k < m``
    and ``n >= 4``. Others favour ties, the extreme values and ``k = 1`` or ``m``. All shrink
    to fewer tickets, fewer rounds and lower values. With ``distinct``, no two values are ever
    equal. With ``sorted_rows=False``, rows have any order.

    Raises
    ------
    UsageError
        If the bounds admit no instance.
    """
    for bound in (min_n, max_n, min_m, max_m, min_value, max_value, min_k, max_k or 0):
        require_integer(bound, "each bound")
    limits = Subtask(0, 0, "", max_n, max_m, max_m)
    if subtask is not None:
        limits, sorted_rows = subtask_numbered(subtask), True
    pairs = range(max((min_n + 1) // 2, 1), min(max_n, limits.max_n) // 2 + 1)
    widths = range(max(min_m, 1), min(max_m, limits.max_m) + 1)
    values = range(max(min_value, 0), min(max_value, limits.max_value) + 1)
    rounds = range(max(min_k, 1), min(max_m if max_k is None else max_k, limits.max_k) + 1)
    _require(("even n", pairs), ("m", widths), ("value", values), ("k", rounds))
    widest = rounds[-1] if limits.all_tickets_play else widths[-1]
    widths = _up_to(range(max(widths[0], rounds[0]), widths.stop), widest)
    _require(("k", widths))
    most = len(values) if distinct else MAX_TICKETS
    pairs = _up_to(pairs, most // (2 * widths[0]))
    _require(("instance with distinct values", pairs))

    @st.composite
    def instance(draw: st.DrawFn) -> Instance:
        # Each style makes the same choices in the same order, so that shrinking can leave it.
        untied, least_m, roomy = draw(st.sampled_from(_STYLES))
        halves = _from(pairs, 2 if roomy else 1)
        n = 2 * draw(st.integers(halves[0], halves[-1]))
        sides = _from(_up_to(widths, most // n), least_m)
        m = draw(st.integers(sides[0], sides[-1]))
        colours, tickets = _kept(draw, n, 2 * pairs[0]), _kept(draw, m, widths[0])
        colours = colours[: len(colours) // 2 * 2]
        k = min(max(_rounds(draw, len(tickets), roomy=roomy), rounds[0]), rounds[-1])
        untied = untied or distinct
        table = _table(draw, n, m, len(values) - 1, untied=untied)[np.ix_(colours, tickets)]
        if untied and table.size <= len(values):
            table = _untied(table, len(values) - 1)
        k = limits.fit(len(colours), len(tickets), k)[2]
        return Instance(values[0] + (np.sort(table) if sorted_rows else table), k)

    return instance()


def allocations(instance: Instance) -> st.SearchStrategy[list[list[int]]]:
    """Every legal allocation. They shrink to that which plays ticket ``r`` in round ``r``."""
    if isinstance(instance, st.SearchStrategy):
        raise UsageError("allocations takes one Instance; draw it first, with flatmap or data()")
    require_instance(instance)
    if instance.values.size > _MOST_DRAWN:
        return _SEEDS.map(lambda seed: RandomGenerator(seed).allocation(instance).tolist())
    row = [*range(instance.k), *[UNUSED] * (instance.m - instance.k)]
    return st.lists(st.permutations(row), min_size=instance.n, max_size=instance.n)


def _kept(draw: st.DrawFn, length: int, least: int) -> list[int]:
    """Nearly all the places. A choice for each lets shrinking drop any, and leave the rest be."""
    if length > _MOST_DRAWN:
        return list(range(length))
    kept = [place for place in range(length) if draw(st.integers(0, 63))]
    return kept if len(kept) >= least else list(range(least))


def _rounds(draw: st.DrawFn, m: int, *, roomy: bool) -> int:
    """1, or ``m``, or between them."""
    way = draw(st.integers(1, 1) if roomy else st.integers(0, 2))
    between = draw(st.integers(min(2, m), max(m - 1, min(2, m))))
    return (1, between, m)[way]


def _table(draw: st.DrawFn, n: int, m: int, top: int, *, untied: bool) -> Ints:
    if n * m > _MOST_DRAWN:
        family, seed = draw(st.sampled_from(list(families_in()))), draw(_SEEDS)
        return RandomGenerator(seed).shuffle_rows(
            generate(n, m, 1, family, seed, max_value=top).values
        )
    if untied and top > (crowded := 2 * n * m):  # where distinct values often have equal sums
        # Drawn apart, not pushed apart: shrinking can then leave the style and keep the values.
        # Without `builds`, Hypothesis would draw from a short range by place, not by value.
        numbers = st.builds(int, st.integers(0, draw(st.sampled_from((top, crowded)))))
        values = draw(st.lists(numbers, min_size=n * m, max_size=n * m, unique=True))
        return np.array(values).reshape(n, m)
    bias = draw(st.sampled_from(_BIASES[:1] if untied else _BIASES))
    values = draw(st.lists(st.integers(0, top), min_size=n * m, max_size=n * m))
    return bias(np.array(values).reshape(n, m), top)


def _untied(table: Ints, top: int) -> Ints:
    """With each value raised just past its equals, or lowered where it would pass the top."""
    order, steps = np.argsort(table, axis=None, kind="stable"), np.arange(table.size)
    lowest = np.maximum.accumulate(table.ravel()[order] - steps)
    spread = np.empty(table.size, dtype=np.int64)
    spread[order] = np.minimum(lowest, top + 1 - table.size) + steps
    return spread.reshape(table.shape)


def _from(allowed: range, least: int) -> range:
    """Those from ``least`` on, if there are any."""
    return range(max(allowed.start, least), allowed.stop) or allowed


def _up_to(allowed: range, most: int) -> range:
    return range(allowed.start, min(allowed.stop, most + 1))


def _require(*bounds: tuple[str, range]) -> None:
    for name, allowed in bounds:
        if not allowed:
            raise UsageError(f"these bounds admit no {name}")
