"""networkx's min-cost flows. An arc goes by its ends, and in a multigraph by its key too."""

import io
import math
import numbers
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import networkx as nx
from networkx.classes.reportviews import OutEdgeDataView, OutEdgeView

from crosscheck.exact.reading.building import within_limits
from crosscheck.exact.reading.errors import invalid
from crosscheck.exact.reading.forms import type_name
from crosscheck.exact.reading.libraries import graph_attributes
from crosscheck.exact.reading.model import Assignment, Model, exact
from crosscheck.exact.reading.solved import SolverResult, refusals
from crosscheck.verdicts.rationals import Rationals
from flowmodel.linear.milp import Column, Milp, Number, Row
from tickets.display import one_line
from tickets.errors import UndecidedError

_ATTRIBUTES = ("demand", "capacity", "weight", "offset")


class _Flows(list[Number]):
    """Of ``G.edges``, which is both a sequence of arcs and a mapping from them. So is this."""

    def __init__(self, arcs: list[Any], flows: list[Number]) -> None:
        super().__init__(flows)
        keys = (arc[:-1] if isinstance(arc[-1], dict) else arc for arc in arcs)
        self._by_arc = by_arc = dict(zip(keys, flows, strict=True))
        self.get, self.items = by_arc.get, by_arc.items
        self.keys, self.values = by_arc.keys, by_arc.values

    def __getitem__(self, at: Any) -> Any:
        return self._by_arc[at] if isinstance(at, tuple) else super().__getitem__(at)


def convert(graph: Any) -> Model:
    if not graph.is_directed():
        cause = f"The model is a {type_name(graph)}, which is undirected."
        raise UndecidedError(cause, "Make it a DiGraph or a MultiDiGraph, as a flow needs.")
    within_limits(graph.number_of_edges(), len(graph))
    graph_attributes.require_weights(graph)
    theirs, ignored = _milp(graph), graph_attributes.ignored(graph)
    if any(row.lower in (-math.inf, math.inf) for row in theirs.rows):
        raise invalid("networkx", "a node has an infinite demand")
    model = exact(theirs, {arc: at for at, arc in enumerate(graph.edges)})
    with_ignored = graph_attributes.in_force(graph, theirs) if ignored else theirs
    keep = 'A networkx graph can carry one in graph["offset"], which is added to the cost.'
    return replace(
        model,
        suffix="graphml",
        text=partial(_text, graph),
        network=True,
        remarks=tuple(f"networkx ignores {each}, and so do we." for each in ignored),
        loses_constant="" if model.linear.offset else keep,
        omission=graph_attributes.omission(graph),
        with_ignored=None
        if with_ignored == theirs
        else (Rationals().maximising(with_ignored), " and ".join(ignored)),
    )


def solve(graph: Any, seconds: float, presolve: bool) -> SolverResult:
    with refusals("networkx"):
        try:
            cost, _ = nx.network_simplex(_in_integers(graph))
        except nx.NetworkXUnfeasible:
            return SolverResult("networkx", "infeasible", maximise=False, exact=True)
        except nx.NetworkXUnbounded:
            return SolverResult("networkx", "unbounded_or_infeasible", maximise=False, exact=True)
    cost += graph.graph.get("offset", 0)
    return SolverResult(
        "networkx", "optimal", False, cost, exact=isinstance(cost, numbers.Rational)
    )


def _in_integers(graph: Any) -> Any:
    """Copy the graph with its whole floats as integers: one float makes networkx use floats."""
    copy = graph.copy()
    for *_, data in (*copy.edges(data=True), *copy.nodes(data=True)):
        for key in data.keys() & _ATTRIBUTES:
            if isinstance(data[key], float) and data[key].is_integer():
                data[key] = int(data[key])
    return copy


def coefficients(theirs: Any) -> Iterable[float | None]:
    """Its solver works in integers, so the size of none matters."""
    return ()


def value(graph: Any, item: Any, solution: Assignment) -> Any:
    """With no key, an arc stands for all that flows from the one node to the other."""
    if isinstance(item, OutEdgeView | OutEdgeDataView):
        arcs: list[Any] = list(item)
        return _Flows(arcs, [value(graph, arc, solution) for arc in arcs])
    if isinstance(item, dict) and not item.keys().isdisjoint(_ATTRIBUTES):
        raise TypeError  # an arc's attributes, which do not say which arc it is
    if not isinstance(item, tuple):
        return NotImplemented
    arc = item[:-1] if item and isinstance(item[-1], dict) else item
    if all(isinstance(part, Hashable) for part in arc) and arc[1:] and graph.has_edge(*arc[:2]):
        if graph.is_multigraph() and len(arc) == 2:
            return sum(solution[*arc, key] for key in graph[arc[0]][arc[1]])
        return solution[arc]
    if all(isinstance(part, tuple | list) for part in item):
        return NotImplemented  # a tuple of arcs
    raise KeyError(item)


def is_solved(theirs: Any) -> bool | None:
    return None


def _milp(graph: Any) -> Milp:
    """A column for each arc and a row for each node, with the defaults that networkx has."""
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
    return Milp(columns, rows, costs, graph.graph.get("offset", 0), maximise=False)


def _text(graph: Any) -> str:
    """The graph as GraphML, with its nodes' names as text."""

    def plain(data: Mapping[str, Any]) -> dict[str, float]:
        kept = {key: data[key] for key in _ATTRIBUTES if key in data and data[key] != math.inf}
        return {k: int(v) if isinstance(v, numbers.Integral) else float(v) for k, v in kept.items()}

    copy: Any = nx.MultiDiGraph() if graph.is_multigraph() else nx.DiGraph()
    copy.graph.update(plain(graph.graph))
    copy.add_nodes_from((one_line(str(node)), plain(data)) for node, data in graph.nodes(data=True))
    arcs = [(one_line(str(u)), one_line(str(v)), plain(d)) for u, v, d in graph.edges(data=True)]
    copy.add_edges_from(arcs)
    stream = io.BytesIO()
    nx.write_graphml_xml(copy, stream)
    return stream.getvalue().decode()
