"""OR-Tools' ``SimpleMinCostFlow``."""

from typing import Any

import networkx as nx


def convert(flow: Any) -> Any:
    graph: Any = nx.MultiDiGraph()
    graph.add_nodes_from((node, {"demand": -flow.supply(node)}) for node in range(flow.num_nodes()))
    for arc in range(flow.num_arcs()):
        data = {"capacity": flow.capacity(arc), "weight": flow.unit_cost(arc)}
        graph.add_edge(flow.tail(arc), flow.head(arc), f"arc {arc}", **data)
    return graph
