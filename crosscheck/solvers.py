"""The solvers by name. Each loads its libraries only when it is called."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import TYPE_CHECKING

import flowmodel
import greedy

if TYPE_CHECKING:
    from tickets import Instance, Solution


@dataclass(frozen=True)
class Solver:
    """A name, and a function from an instance to a solution.

    The function raises ``TooLargeError`` to skip a case. To run in several jobs it must be
    picklable.
    """

    name: str
    solve: Callable[[Instance], Solution]


def _greedy(instance: Instance) -> Solution:
    return greedy.solve(instance)


def _flow(instance: Instance) -> Solution:
    return flowmodel.solve_flow(instance)


def _ilp(instance: Instance) -> Solution:
    return flowmodel.solve_ilp(instance)


def _brute(instance: Instance) -> Solution:
    from crosscheck.brute import solve_brute

    return solve_brute(instance)


SOLVERS: Mapping[str, Solver] = MappingProxyType(
    {
        "greedy": Solver("greedy", _greedy),
        "flow": Solver("flow", _flow),
        "ilp": Solver("ilp", _ilp),
        "brute": Solver("brute", _brute),
    }
)
