"""Our solvers by name. Each loads its libraries only when it is called."""

from __future__ import annotations

import importlib.util
from collections.abc import Mapping
from functools import partial
from types import MappingProxyType
from typing import TYPE_CHECKING

import flowmodel
import greedy
from crosscheck.protocol.solver import Solver
from tickets.errors import UsageError
from tickets.extras import require_extra

if TYPE_CHECKING:
    from tickets import Instance, Solution


def _greedy(instance: Instance) -> Solution:
    return greedy.solve(instance)


def _flow(instance: Instance) -> Solution:
    return flowmodel.solve_flow(instance)


def _ortools(instance: Instance) -> Solution:
    return flowmodel.solve_flow(instance, engine="ortools")


def _ilp(instance: Instance) -> Solution:
    return flowmodel.solve_ilp(instance)


def _brute(instance: Instance) -> Solution:
    from crosscheck.brute import solve_brute

    return solve_brute(instance)


def _few_tickets(most: int, instance: Instance) -> bool:
    return instance.values.size <= most


def _few_binaries(instance: Instance) -> bool:
    return 2 * instance.values.size * instance.k <= 4000


KNOWN = {
    solver.name: solver
    for solver in (
        Solver("greedy", _greedy),
        Solver("flow", _flow, partial(_few_tickets, 500)),
        Solver("ilp", _ilp, _few_binaries),
        Solver("brute", _brute, partial(_few_tickets, 200)),
        Solver("ortools", _ortools, partial(_few_tickets, 10_000)),
    )
}
SOLVERS: Mapping[str, Solver] = MappingProxyType(
    {
        name: solver
        for name, solver in KNOWN.items()
        if name != "ortools" or importlib.util.find_spec("ortools")
    }
)


def is_ours(solver: Solver) -> bool:
    """Whether it is one of the project's solvers, under whatever name."""
    return any(solver.solve is known.solve for known in KNOWN.values())


def solver_named(name: str) -> Solver:
    """One of ours, if it is there and its extra is installed."""
    if name not in KNOWN:
        raise UsageError(f"there is no solver {name!r}; choose from {', '.join(KNOWN)}")
    if name == "ortools":
        require_extra("ortools", "ortools", "ortools")
    return KNOWN[name]
