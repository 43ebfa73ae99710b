"""Min-cost flows, which networkx solves in exact numbers."""

import math
from typing import Any

import networkx as nx

from flowmodel.linear.program import LinearProgram, Number


def best_flow(model: LinearProgram) -> list[Number] | None:
    """An optimal flow, or None if there is no flow. Arcs without a capacity get an ample one."""
    if not model.rows:
        return []
    capacities = [column.upper for column in model.columns]
    ample = sum(abs(row.lower) for row in model.rows) + sum(filter(math.isfinite, capacities))
    graph = _graph(model)
    for _, _, at, data in graph.edges(keys=True, data=True):
        data["capacity"] = min(capacities[at], ample)
    try:
        _, flows = nx.network_simplex(graph)
    except nx.NetworkXUnfeasible:
        return None
    by_arc = {at: flows[tail][head][at] for tail, head, at in graph.edges(keys=True)}
    return [by_arc[at] for at in range(len(capacities))]


def endless_cycle(model: LinearProgram) -> list[Number] | None:
    """A unit of flow round a cycle that gains and has no capacity, if there is one."""
    free = [column._replace(upper=int(column.upper == math.inf)) for column in model.columns]
    if not any(column.upper for column in free):
        return None
    rows = [row._replace(lower=0, upper=0) for row in model.rows]
    circulations = LinearProgram(free, rows, model.objective, 0, maximise=True)
    flow = best_flow(circulations)
    return flow if flow and circulations.value_at(flow) > 0 else None


def _graph(model: LinearProgram) -> Any:
    """Nodes are rows, and each arc's key is its column. A loop may as well be at node 0."""
    graph: Any = nx.MultiDiGraph()
    ends = [[0, 0] for _ in model.columns]
    for node, row in enumerate(model.rows):
        graph.add_node(node, demand=row.lower)
        for at, sign in row.terms.items():
            ends[at][sign > 0] = node
    for at, (tail, head) in enumerate(ends):
        graph.add_edge(tail, head, at, weight=-model.objective[at])
    return graph
