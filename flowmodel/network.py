"""The game as a min-cost flow. It takes lemmas 1 and 4 on trust, and knows nothing of order."""

from __future__ import annotations

import numpy as np

from tickets.errors import TooLargeError, UsageError
from tickets.instance import Instance
from tickets.solution import UNUSED, Ints, Solution

MAX_TICKETS = {"networkx": 6400, "ortools": 2_500_000}


def solve_flow(instance: Instance, engine: str = "networkx") -> Solution:
    """Solve the network in exact integers, and deal the tickets that it signs.

    Parameters
    ----------
    instance : Instance
    engine : str
        ``"networkx"``, or ``"ortools"``, which needs the extra of that name.

    Raises
    ------
    TooLargeError
        Past 6,400 tickets (80 x 80) for networkx, or 2,500,000 for OR-Tools.
    MissingExtraError
        If OR-Tools is asked for and cannot be loaded.

    Examples
    --------
    >>> solve_flow(Instance([[0, 2, 5], [1, 1, 3]], k=2)).total
    7
    """
    if engine not in MAX_TICKETS:
        raise UsageError(f"there is no engine {engine!r}; choose from {', '.join(MAX_TICKETS)}")
    if instance.values.size > MAX_TICKETS[engine]:
        larger = "the ortools solver, or " * (instance.values.size <= MAX_TICKETS["ortools"])
        raise TooLargeError(
            f"the flow model takes up to {MAX_TICKETS[engine]:,} tickets with {engine}, not "
            f"{instance.values.size:,}; use {larger}the greedy, whose certificate works at any size"
        )
    if engine == "networkx":
        from flowmodel.simplex import least_cost
    else:
        from flowmodel.scaling import least_cost
    cost, flows = least_cost(instance)
    plus, minus = flows.reshape(2, instance.n, instance.m)
    return Solution(-cost, _deal(plus, minus, instance.k))


def _deal(plus: Ints, minus: Ints, k: int) -> Ints:
    """Pluses go to the rounds that have fewest, so no two rounds ever differ by more than one."""
    allocation = np.full(plus.shape, UNUSED, dtype=np.int32)
    pluses_in_round = np.zeros(k, dtype=int)
    for row, high, low in zip(allocation, plus > 0, minus > 0, strict=True):
        rounds, count = pluses_in_round.argsort(kind="stable"), np.count_nonzero(high)
        row[high], row[low] = rounds[:count], rounds[count:]
        pluses_in_round[rounds[:count]] += 1
    return allocation
