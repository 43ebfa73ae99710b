"""The flow's second engine: OR-Tools' cost scaling, in 64-bit integers."""

from __future__ import annotations

from typing import Any

import numpy as np

from flowmodel.child_process import run_in_child
from flowmodel.flow.arcs import CAPACITY, describe
from tickets.errors import MissingExtraError, SolverError
from tickets.extras import require_extra
from tickets.instance import Instance
from tickets.solution import Ints

_MOST_TICKETS_IN_PROCESS = 20_000


def least_cost(instance: Instance) -> tuple[int, Ints]:
    """The least cost, and the flow from plus to each ticket and then from minus to each."""
    _library()
    return (
        _solve(instance)
        if instance.values.size <= _MOST_TICKETS_IN_PROCESS
        else run_in_child(_solve, instance)
    )


def _solve(instance: Instance) -> tuple[int, Ints]:
    solver = _loaded(instance)
    # It multiplies costs by the number of nodes, and answers BAD_COST_RANGE if that might wrap.
    status = solver.solve()
    if status != solver.OPTIMAL:
        raise SolverError(f"OR-Tools proved no optimum: its status is {status.name}")
    signing_arcs = np.arange(2 * instance.values.size, dtype=np.int32)
    return int(solver.optimal_cost()), solver.flows(signing_arcs)


def _loaded(instance: Instance) -> Any:
    """A solver that holds the network, so that our own copy can be freed before it runs."""
    solver, arcs = _library().SimpleMinCostFlow(), describe(instance)
    capacities = np.full(len(arcs.costs), CAPACITY)
    solver.add_arcs_with_capacity_and_unit_cost(arcs.tails, arcs.heads, capacities, arcs.costs)
    solver.set_nodes_supplies(np.arange(len(arcs.supplies), dtype=np.int32), arcs.supplies)
    return solver


def _library() -> Any:
    require_extra("ortools", "ortools", "ortools")
    try:
        # Each brings a HiGHS. Where they clash, the one imported first works: let it be the ILP's.
        import highspy  # noqa: F401
        from ortools.graph.python import min_cost_flow
    except ImportError as error:
        raise MissingExtraError(
            f"OR-Tools cannot be loaded ({error}). Upgrade both ortools and highspy."
        ) from None
    return min_cost_flow
