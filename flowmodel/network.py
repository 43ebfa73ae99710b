"""The game as a min-cost flow. It takes lemmas 1 and 4 on trust, and knows nothing of order."""

from __future__ import annotations

from collections.abc import Hashable

import networkx as nx
import numpy as np

from tickets.errors import TooLargeError
from tickets.instance import Instance
from tickets.solution import UNUSED, Solution

MAX_FLOW_TICKETS = 6400
PLUS, MINUS = "plus", "minus"


def build_network(instance: Instance) -> nx.DiGraph[Hashable]:
    """Build the network whose least cost is minus the optimum.

    Returns
    -------
    networkx.DiGraph
        Nodes ``"plus"``, ``"minus"``, ``("ticket", i, j)`` and ``("colour", i)`` have a
        ``demand``; arcs have a ``capacity`` and a ``weight``. All are Python ints.

    Examples
    --------
    >>> network = build_network(Instance([[0, 2, 5], [1, 1, 3]], k=2))
    >>> network["plus"]["ticket", 0, 2]
    {'capacity': 1, 'weight': -5}
    """
    network: nx.DiGraph[Hashable] = nx.DiGraph()
    network.add_nodes_from((PLUS, MINUS), demand=-(instance.n * instance.k // 2))
    for i, row in enumerate(instance.values.tolist()):
        network.add_node(("colour", i), demand=instance.k)
        for j, value in enumerate(row):
            ticket = ("ticket", i, j)
            network.add_node(ticket, demand=0)
            network.add_edge(PLUS, ticket, capacity=1, weight=-value)
            network.add_edge(MINUS, ticket, capacity=1, weight=value)
            network.add_edge(ticket, ("colour", i), capacity=1, weight=0)
    return network


def solve_flow(instance: Instance) -> Solution:
    """Solve the network with networkx's network simplex, in exact integers.

    Raises
    ------
    TooLargeError
        Past 6,400 tickets (80 x 80).

    Examples
    --------
    >>> solve_flow(Instance([[0, 2, 5], [1, 1, 3]], k=2)).total
    7
    """
    if instance.values.size > MAX_FLOW_TICKETS:
        raise TooLargeError(
            f"the flow model takes up to {MAX_FLOW_TICKETS:,} tickets, not "
            f"{instance.values.size:,}; use the greedy, whose certificate works at any size"
        )
    cost, flow = nx.network_simplex(build_network(instance))
    allocation = np.full((instance.n, instance.m), UNUSED, dtype=np.int32)
    pluses_in_round = [0] * instance.k
    for i in range(instance.n):
        plus, minus = (
            [j for j in range(instance.m) if flow[source]["ticket", i, j]]
            for source in (PLUS, MINUS)
        )
        # Pluses go to the rounds that have fewest, so no two rounds ever differ by more than one.
        rounds = sorted(range(instance.k), key=pluses_in_round.__getitem__)
        allocation[i, plus + minus] = rounds
        for round_ in rounds[: len(plus)]:
            pluses_in_round[round_] += 1
    return Solution(-int(cost), allocation)
