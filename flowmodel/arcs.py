"""The ticket network as arrays: the one description behind both engines and the exports."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from tickets.instance import Instance
from tickets.solution import Ints

PLUS, MINUS = 0, 1
CAPACITY = 1


@dataclass(frozen=True, eq=False)
class Arcs:
    """Each node's supply, and each arc's ends and cost. Every capacity is `CAPACITY`.

    The nodes are plus, minus, and then each colour followed by its tickets. The arcs come in
    three runs of one for each ticket: from plus, from minus, and to the ticket's colour.
    """

    supplies: Ints
    tails: Ints
    heads: Ints
    costs: Ints

    def listed(self) -> list[list[int]]:
        """Each arc's tail, head and cost, as Python integers."""
        rows: list[list[int]] = np.column_stack([self.tails, self.heads, self.costs]).tolist()
        return rows


def describe(instance: Instance) -> Arcs:
    """The network whose least cost is minus the optimum."""
    n, m, k = instance.n, instance.m, instance.k
    nodes = np.arange(2, 2 + n * (m + 1), dtype=np.int32).reshape(n, m + 1)
    colours, tickets, x = nodes[:, 0], nodes[:, 1:].ravel(), instance.values.ravel()
    supplies = np.zeros(2 + nodes.size, dtype=np.int64)
    supplies[[PLUS, MINUS]] = n * k // 2
    supplies[colours] = -k
    return Arcs(
        supplies,
        tails=np.concatenate([np.full_like(x, PLUS), np.full_like(x, MINUS), tickets]),
        heads=np.concatenate([tickets, tickets, colours.repeat(m)]),
        costs=np.concatenate([-x, x, np.zeros_like(x)]),
    )


def node_names(instance: Instance) -> list[Hashable]:
    """A name for each node, in the order of their numbers."""
    names: list[Hashable] = ["plus", "minus"]
    for i in range(instance.n):
        names += [("colour", i), *(("ticket", i, j) for j in range(instance.m))]
    return names
