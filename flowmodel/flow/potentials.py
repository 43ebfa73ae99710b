"""The flow's dual: a potential for each node, and complementary slackness."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from typing import Any

from flowmodel.flow.arcs import colour_node, describe, flow_of, node_names
from tickets.errors import SolverError
from tickets.instance import Instance
from tickets.solution import Ints


class Potentials(Mapping[Hashable, int]):
    """Each node's potential, by its name in `build_network`. Names are made only if asked for."""

    def __init__(self, instance: Instance, by_number: Ints) -> None:
        self._instance, self._by_number = instance, by_number

    def __getitem__(self, name: Hashable) -> int:
        n, m = self._instance.n, self._instance.m
        parts: Any = name
        match parts:
            case "plus" | "minus":
                return int(self._by_number[int(name == "minus")])
            case ("colour", i) if i in range(n):
                return int(self._by_number[colour_node(i, m)])
            case ("ticket", i, j) if i in range(n) and j in range(m):
                return int(self._by_number[colour_node(i, m) + 1 + j])
        raise KeyError(name)

    def __iter__(self) -> Iterator[Hashable]:
        return iter(node_names(self._instance))

    def __len__(self) -> int:
        return len(self._by_number)

    def __repr__(self) -> str:
        return f"Potentials(plus={self['plus']}, minus={self['minus']}, <{len(self) - 2} more>)"


def check_slackness(instance: Instance, signs: Ints, potentials: Ints) -> None:
    """Raise if an empty arc has a negative reduced cost, or a full one a positive."""
    arcs = describe(instance)
    reduced = potentials[arcs.tails]
    reduced -= potentials[arcs.heads]
    reduced += arcs.costs
    full = flow_of(signs)
    if ((reduced > 0) & full).any() or ((reduced < 0) & ~full).any():
        raise SolverError("the flow is not optimal: its potentials break complementary slackness")
