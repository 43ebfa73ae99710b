"""The ticket network as arrays: the one description behind both engines and the exports."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from tickets.instance import Instance
from tickets.solution import Ints, Mask

PLUS, MINUS, FIRST_COLOUR = 0, 1, 2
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
    nodes = node_numbers(instance)
    colours, tickets, x = nodes[:, 0], nodes[:, 1:].ravel(), instance.values.ravel()
    supplies = np.zeros(FIRST_COLOUR + nodes.size, dtype=np.int64)
    supplies[[PLUS, MINUS]] = n * k // 2
    supplies[colours] = -k
    return Arcs(
        supplies,
        tails=np.concatenate([np.full_like(x, PLUS), np.full_like(x, MINUS), tickets]),
        heads=np.concatenate([tickets, tickets, colours.repeat(m)]),
        costs=np.concatenate([-x, x, np.zeros_like(x)]),
    )


def flow_of(signs: Ints) -> Mask:
    """Which arcs carry flow, if each ticket has this sign: 1, -1, or 0 for unused."""
    return np.concatenate([signs > 0, signs < 0, signs != 0], axis=None)


def node_numbers(instance: Instance) -> Ints:
    """A row for each colour: its own node, and then those of its tickets."""
    end = colour_node(instance.n, instance.m)
    return np.arange(FIRST_COLOUR, end, dtype=np.int32).reshape(instance.n, -1)


def colour_node(colour: int, m: int) -> int:
    return FIRST_COLOUR + colour * (m + 1)


def name_of(node: int, m: int) -> Hashable:
    """What `build_network` calls the node of this number."""
    if node < FIRST_COLOUR:
        return ("plus", "minus")[node]
    colour, place = divmod(node - FIRST_COLOUR, m + 1)
    return ("ticket", colour, place - 1) if place else ("colour", colour)


def node_names(instance: Instance) -> list[Hashable]:
    """A name for each node, in the order of their numbers."""
    return [name_of(node, instance.m) for node in range(colour_node(instance.n, instance.m))]
