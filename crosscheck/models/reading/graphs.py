"""Min-cost flows, which networkx solves in exact numbers."""

from __future__ import annotations

import io
import math
import numbers
from collections.abc import Mapping
from typing import Any

import networkx as nx

from crosscheck.models.reading.numbers import MalformedError
from flowmodel.linear.program import Column, Linear, Number, Row

_ATTRIBUTES = ("demand", "capacity", "weight", "offset")


def from_graph(graph: Any) -> Linear:
    """A column for each arc and a row for each node, with the defaults that networkx has."""
    if not graph.is_directed():
        raise MalformedError("it returned an undirected graph; a flow needs a DiGraph")
    arcs = graph.edges(keys=True, data=True) if graph.is_multigraph() else graph.edges(data=True)
    terms: dict[object, dict[int, Number]] = {node: {} for node in graph}
    columns, costs = [], {}
    for at, (tail, head, *key, data) in enumerate(arcs):
        parallel = graph.number_of_edges(tail, head) > 1
        name = f"{tail} -> {head}" + (f" [{key[0]}]" if parallel else "")
        columns.append(Column(name, 0, data.get("capacity", math.inf), False))
        costs[at] = data.get("weight", 0)
        if tail != head:
            terms[tail][at], terms[head][at] = -1, 1
    demands = graph.nodes(data="demand", default=0)
    rows = [Row(f"demand of {node}", terms[node], demand, demand) for node, demand in demands]
    return Linear(columns, rows, costs, graph.graph.get("offset", 0), maximise=False)


def best_flow(model: Linear) -> list[Number] | None:
    """An optimal flow, or None if there is no flow. Arcs without a capacity get an ample one."""
    if any(math.isinf(row.lower) for row in model.rows):
        raise MalformedError("a node has an infinite demand")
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


def endless_cycle(model: Linear) -> list[Number] | None:
    """A unit of flow round a cycle that gains and has no capacity, if there is one."""
    free = [column._replace(upper=int(column.upper == math.inf)) for column in model.columns]
    if not any(column.upper for column in free):
        return None
    rows = [row._replace(lower=0, upper=0) for row in model.rows]
    circulations = Linear(free, rows, model.objective, 0, maximise=True)
    flow = best_flow(circulations)
    return flow if flow and circulations.value_at(flow) > 0 else None


def text(graph: Any) -> str:
    """The graph as GraphML, with its nodes' names as text."""

    def plain(data: Mapping[str, Any]) -> dict[str, float]:
        kept = {key: data[key] for key in _ATTRIBUTES if key in data and data[key] != math.inf}
        return {k: int(v) if isinstance(v, numbers.Integral) else float(v) for k, v in kept.items()}

    copy: Any = nx.MultiDiGraph() if graph.is_multigraph() else nx.DiGraph()
    copy.graph.update(plain(graph.graph))
    copy.add_nodes_from((str(node), plain(data)) for node, data in graph.nodes(data=True))
    copy.add_edges_from((str(u), str(v), plain(data)) for u, v, data in graph.edges(data=True))
    stream = io.BytesIO()
    nx.write_graphml_xml(copy, stream)
    return stream.getvalue().decode()


def _graph(model: Linear) -> Any:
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
