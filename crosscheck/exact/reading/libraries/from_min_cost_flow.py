"""OR-Tools' ``SimpleMinCostFlow``. An arc goes by its number."""

import weakref
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import networkx as nx
import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from crosscheck.exact.reading.building import within_limits
from crosscheck.exact.reading.libraries import from_networkx
from crosscheck.exact.reading.model import Assignment, Model
from crosscheck.exact.reading.patches import watch
from crosscheck.exact.reading.solved import SolverResult, solved

_SOLVED, _UNSOLVED = weakref.WeakSet[Any](), weakref.WeakSet[Any]()
_KEEP_CONSTANT = (
    "To give the flow a constant cost, add an arc with that cost and a capacity of 1, from a new "
    "node with the supply 1 to a new node with the supply -1."
)
_STATUSES = {
    "OPTIMAL": "optimal",
    "INFEASIBLE": "infeasible",
    "UNBALANCED": "infeasible",
    "BAD_COST_RANGE": "invalid",
    "BAD_CAPACITY_RANGE": "invalid",
    "BAD_RESULT": "invalid",
}


def convert(flow: Any) -> Model:
    watch(SimpleMinCostFlow, **_WRAPPERS)
    if flow not in _SOLVED:
        _UNSOLVED.add(flow)
    within_limits(flow.num_arcs(), flow.num_nodes())
    graph: Any = nx.MultiDiGraph()
    graph.add_nodes_from((node, {"demand": -flow.supply(node)}) for node in range(flow.num_nodes()))
    for arc in range(flow.num_arcs()):
        data = {"capacity": flow.capacity(arc), "weight": flow.unit_cost(arc)}
        graph.add_edge(flow.tail(arc), flow.head(arc), f"arc {arc}", **data)
    model = from_networkx.convert(graph)
    places = {int(key.split()[1]): at for at, (_, _, key) in enumerate(graph.edges)}
    return replace(model, places=places, loses_constant=_KEEP_CONSTANT, omission="")


def solve(flow: Any, seconds: float, presolve: bool) -> SolverResult:
    copy = type(flow)()
    for arc in range(flow.num_arcs()):
        ends = flow.tail(arc), flow.head(arc)
        copy.add_arc_with_capacity_and_unit_cost(*ends, flow.capacity(arc), flow.unit_cost(arc))
    for node in range(flow.num_nodes()):
        copy.set_node_supply(node, flow.supply(node))
    status = copy.solve().name
    return solved(
        "OR-Tools",
        status,
        _STATUSES.get(status),
        lambda: (copy.optimal_cost(), ()),
        maximise=False,
        exact=True,
    )


def coefficients(theirs: Any) -> Iterable[float | None]:
    """Its solver works in integers, so the size of none matters."""
    return ()


def value(theirs: Any, item: Any, solution: Assignment) -> Any:
    """An integer is an arc's number, and a pair of them stands for all arcs between two nodes."""
    if isinstance(item, int | np.integer):
        return solution[item]
    if not (isinstance(item, tuple) and len(item) == 2 and isinstance(item[0], int | np.integer)):
        return NotImplemented
    between = [at for at in range(theirs.num_arcs()) if (theirs.tail(at), theirs.head(at)) == item]
    if not between:
        raise KeyError(item)
    return sum(solution[at] for at in between)


def is_solved(theirs: Any) -> bool | None:
    return theirs in _SOLVED


def _noting(method: Callable[..., Any]) -> Callable[..., Any]:
    def wrapper(flow: Any) -> Any:
        _SOLVED.add(flow)
        _UNSOLVED.discard(flow)
        return method(flow)

    return wrapper


def _guarded(method: Callable[..., Any]) -> Callable[..., Any]:
    """OR-Tools crashes the process if it is asked for a flow before it has solved."""

    def wrapper(flow: Any, *arguments: Any, **options: Any) -> Any:
        if flow in _UNSOLVED:
            raise RuntimeError("the flow has not been solved")
        return method(flow, *arguments, **options)

    return wrapper


_WRAPPERS = {
    "solve": _noting(SimpleMinCostFlow.solve),
    "solve_max_flow_with_min_cost": _noting(SimpleMinCostFlow.solve_max_flow_with_min_cost),
    "flow": _guarded(SimpleMinCostFlow.flow),
    "flows": _guarded(SimpleMinCostFlow.flows),
}
