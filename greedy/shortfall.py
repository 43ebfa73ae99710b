"""Where a legal allocation loses its total: in the dealing, in the tickets, or in the counts."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from greedy.position import Position, upper_halves
from greedy.solver import signed_total, sort_rows

if TYPE_CHECKING:
    from tickets.instance import Instance
    from tickets.solution import Ints


class PartialTotals(NamedTuple):
    """Two totals between an allocation's own and the optimum.

    Attributes
    ----------
    dealt_again : int
        The upper half of its played tickets less their lower half. Lemma 4 deals them into rounds
        that win just that.
    with_extremes : int
        The signed total if each colour keeps the count of pluses that it has in the allocation,
        and plays its extremes (lemma 2).
    """

    dealt_again: int
    with_extremes: int


def partial_totals(instance: Instance, position: Position) -> PartialTotals:
    """Work out both totals for the allocation that the position holds."""
    half = position.value.size // 2
    halves = np.partition(position.value, half, axis=None)
    upper, lower = halves[half:].sum(dtype=np.int64), halves[:half].sum(dtype=np.int64)
    x, _ = sort_rows(instance)
    return PartialTotals(int(upper - lower), signed_total(x, instance.k, _counts(position)))


def _counts(at: Position) -> Ints:
    """Count each colour's tickets in the upper halves of the rounds.

    Ties are signed in the allocation's favour: if any signing leaves no unused ticket above a plus
    or below a minus, then this one does.
    """
    rank = 3 * at.value.astype(np.uint32) + 1
    rank += at.least_unused[:, None] < at.value  # it would be a poor minus
    rank -= at.most_unused[:, None] > at.value  # it would be a poor plus
    lower_medians = np.sort(rank, axis=0)[len(rank) // 2 - 1]
    counts: Ints = upper_halves(rank, lower_medians).sum(axis=1)
    return counts
