"""A min-cost flow from networkx, with the node potentials that prove it optimal."""

import math
from typing import Any

from crosscheck.verdicts.evidence import Candidate, Multipliers
from flowmodel.linear.milp import Milp, Vector


def best_flow(milp: Milp) -> Candidate | None:
    """A min-cost flow, or None if there is no flow. Arcs without a capacity get an ample one."""
    import networkx as nx

    if not milp.rows:
        return Candidate([])
    capacities = [column.upper for column in milp.columns]
    ample = sum(abs(row.lower) for row in milp.rows) + sum(filter(math.isfinite, capacities))
    graph: Any = nx.MultiDiGraph()
    graph.add_nodes_from((node, {"demand": row.lower}) for node, row in enumerate(milp.rows))
    for at, (tail, head) in enumerate(ends := _ends(milp)):
        capacity = min(capacities[at], ample)
        graph.add_edge(tail, head, at, weight=-milp.objective[at], capacity=capacity)
    try:
        _, flows = nx.network_simplex(graph)
    except nx.NetworkXUnfeasible:
        return None
    return Candidate([flows[tail][head][at] for at, (tail, head) in enumerate(ends)])


def potentials(milp: Milp, flow: Vector) -> Multipliers | None:
    """Potentials from shortest paths in the residual network; None if it has a negative cycle."""
    import networkx as nx

    costs = {(-1, node): 0 for node in range(len(milp.rows))}
    for at, (tail, head) in enumerate(_ends(milp)):
        cost = -milp.objective[at]
        if flow[at] < milp.columns[at].upper:
            costs[tail, head] = min(cost, costs.get((tail, head), cost))
        if flow[at] > 0:
            costs[head, tail] = min(-cost, costs.get((head, tail), -cost))
    residual: Any = nx.DiGraph()
    residual.add_node(-1)
    residual.add_weighted_edges_from((*arc, cost) for arc, cost in costs.items())
    try:
        distances = nx.single_source_bellman_ford_path_length(residual, -1)
    except nx.NetworkXUnbounded:
        return None
    return Multipliers([-distances[node] for node in range(len(milp.rows))], 1)


def _ends(milp: Milp) -> list[list[int]]:
    """Each arc's tail and head.

    Nodes are rows and arcs are columns, and a loop is put at node 0.
    """
    ends = [[0, 0] for _ in milp.columns]
    for node, row in enumerate(milp.rows):
        for at, sign in row.terms.items():
            ends[at][sign > 0] = node
    return ends
