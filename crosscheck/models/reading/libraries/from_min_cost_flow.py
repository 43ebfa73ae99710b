"""OR-Tools' ``SimpleMinCostFlow``. An arc goes by its number."""

from dataclasses import replace
from typing import Any

import networkx as nx

from crosscheck.models.reading.building import within_limits
from crosscheck.models.reading.formulation import Assignment
from crosscheck.models.reading.libraries import from_networkx
from crosscheck.models.reading.model import Model
from crosscheck.models.reading.solved import SolverResult, solved
from flowmodel.linear.program import Number


def convert(flow: Any) -> Model:
    within_limits(flow.num_arcs(), flow.num_nodes())
    graph: Any = nx.MultiDiGraph()
    graph.add_nodes_from((node, {"demand": -flow.supply(node)}) for node in range(flow.num_nodes()))
    for arc in range(flow.num_arcs()):
        data = {"capacity": flow.capacity(arc), "weight": flow.unit_cost(arc)}
        graph.add_edge(flow.tail(arc), flow.head(arc), f"arc {arc}", **data)
    model = from_networkx.convert(graph)
    places = {int(key.split()[1]): at for at, (_, _, key) in enumerate(graph.edges)}
    return replace(model, places=places)


def solve(flow: Any, seconds: float) -> SolverResult:
    copy = type(flow)()
    for arc in range(flow.num_arcs()):
        ends = flow.tail(arc), flow.head(arc)
        copy.add_arc_with_capacity_and_unit_cost(*ends, flow.capacity(arc), flow.unit_cost(arc))
    for node in range(flow.num_nodes()):
        copy.set_node_supply(node, flow.supply(node))
    status = copy.solve().name
    return solved("OR-Tools", status, lambda: (copy.optimal_cost(), ()), maximise=False, exact=True)


def value(flow: Any, arc: Any, solution: Assignment) -> Number:
    if not isinstance(arc, tuple):
        return solution[arc]
    between = [at for at in range(flow.num_arcs()) if (flow.tail(at), flow.head(at)) == arc]
    if not between:
        raise KeyError(arc)
    return sum(solution[at] for at in between)
