"""All the allocations of a small instance, and the graph of the exchanges between them."""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from greedy.enumeration import checked_names, exchanges_at
from greedy.exchange import SHAPES, Exchange
from greedy.position import TiedPosition
from tickets.errors import TooLargeError
from tickets.instance import Instance, require_instance
from tickets.rules import as_rounds, referee
from tickets.solution import UNUSED, Ints

if TYPE_CHECKING:
    import networkx as nx
    from numpy.typing import ArrayLike

MAX_LISTED, MAX_NODES, MAX_MOVES = 1_000_000, 50_000, 30_000_000
_MOST_DIGITS = 15  # of a count that we work out exactly

Node = tuple[tuple[int, ...], ...]


def all_allocations(instance: Instance) -> Iterator[Ints]:
    """Yield every legal allocation once, up to the names of the rounds.

    Colour 0 plays its tickets in the order of the rounds. Equal tickets count as different.

    Raises
    ------
    TooLargeError
        At once, if there are over 1,000,000.

    Examples
    --------
    >>> [each.tolist() for each in all_allocations(Instance([[0, 1], [2, 3]], k=2))]
    [[[0, 1], [0, 1]], [[0, 1], [1, 0]]]
    """
    _count(instance, MAX_LISTED)
    return map(np.array, _nodes(instance))


def node_of(instance: Instance, allocation: ArrayLike) -> Node:
    """Give the node of `exchange_graph` that is this allocation, up to the names of the rounds.

    Raises
    ------
    IllegalAllocationError
        If the allocation is not legal.

    Examples
    --------
    >>> node_of(Instance([[0, 1, 4], [2, 3, 5]], k=2), [[1, -1, 0], [0, 1, -1]])
    ((0, -1, 1), (1, 0, -1))
    """
    require_instance(instance)
    rounds = as_rounds(instance, allocation)
    referee(instance, rounds)
    return _named_by_colour_0(rounds.tolist())


def exchange_graph(
    instance: Instance, *, shapes: Iterable[str] = SHAPES, neutral: bool = False
) -> nx.DiGraph[Node]:
    """The graph on `all_allocations`, with an arc for each improving exchange.

    An exchange counts under any signing of the rounds by halves, and with any colour that may be
    dealt again. So the graph does not depend on the order of the colours.

    Parameters
    ----------
    instance : Instance
    shapes : iterable of str
        Keep only these of ``"raise_plus"``, ``"lower_minus"``, ``"cross"`` and ``"move"``.
    neutral : bool
        Add the exchanges that gain nothing, if they lead to another allocation.

    Returns
    -------
    networkx.DiGraph
        A node is an allocation as a tuple of tuples, and has its ``total`` and its ``allocation``
        as an array. An arc has the ``shape`` and the ``gain`` of the best exchange that leads
        there. The total rises by at least that gain.

    Raises
    ------
    TooLargeError
        At once, past 50,000 allocations, or if they may have over 30,000,000 moves between them.
    UsageError
        If a shape is unknown.

    Examples
    --------
    >>> graph = exchange_graph(Instance([[0, 1], [2, 3]], k=1))
    >>> [graph.nodes[node]["total"] for node in graph if not graph.out_degree(node)]
    [3]
    """
    import networkx as nx

    count, shapes = _count(instance, MAX_NODES), checked_names(shapes, SHAPES)
    if (moves := count * _most_moves(instance)) > MAX_MOVES:
        raise TooLargeError(
            f"its {count:,} allocations may have {moves:,} moves, and the limit is {MAX_MOVES:,}"
        )
    graph: nx.DiGraph[Node] = nx.DiGraph()
    nodes = {node: node for node in _nodes(instance)}  # so that all arcs share one copy of each
    graph.add_nodes_from(nodes)
    for node in nodes:
        position = TiedPosition(instance, np.array(node))
        graph.add_node(node, total=position.total, allocation=position.allocation)
        best: dict[Node, Exchange] = {}
        for exchange in exchanges_at(position, shapes, least_gain=0 if neutral else 1):
            head = nodes[_after(node, exchange)]
            if head != node and (head not in best or exchange.gain > best[head].gain):
                best[head] = exchange
        for head, exchange in best.items():
            graph.add_edge(node, head, shape=exchange.shape, gain=exchange.gain)
    return graph


def _most_moves(instance: Instance) -> int:
    """Bound the moves of one allocation. A ticket that is in a tie may have both signs."""
    n, m, k, rows = instance.n, instance.m, instance.k, instance.values.tolist()
    colours_with = Counter(value for row in rows for value in set(row))
    tied = sum(min(k, sum(colours_with[value] > 1 for value in row)) for row in rows)
    dealt = 1 if k == 1 else min(n, n // 2 + 1 + tied)
    sign_changes = min(n * k, n * k // 2 + tied) * (m - k + 1)
    return sign_changes**2 * dealt


def _count(instance: Instance, limit: int) -> int:
    """The number of allocations. Raises TooLargeError past the limit."""
    require_instance(instance)
    n, m, k = instance.n, instance.m, instance.k
    digits = (n * (math.lgamma(m + 1) - math.lgamma(m - k + 1)) - math.lgamma(k + 1)) / math.log(10)
    if digits > _MOST_DIGITS:
        shown = f"about 10^{digits:.0f}"
    else:
        count: int = math.comb(m, k) * math.perm(m, k) ** (n - 1)
        if count <= limit:
            return count
        shown = f"{count:,}"
    raise TooLargeError(f"this instance has {shown} allocations, and the limit is {limit:,}")


def _nodes(instance: Instance) -> Iterator[Node]:
    def row(tickets: tuple[int, ...]) -> tuple[int, ...]:
        return tuple(tickets.index(j) if j in tickets else UNUSED for j in range(instance.m))

    first = map(row, itertools.combinations(range(instance.m), instance.k))
    other = list(map(row, itertools.permutations(range(instance.m), instance.k)))
    return itertools.product(first, *[other] * (instance.n - 1))


def _after(node: Node, exchange: Exchange) -> Node:
    rows = list(map(list, node))
    for colour, ticket, round_ in exchange.plays:
        rows[colour][ticket] = round_
    return _named_by_colour_0(rows)


def _named_by_colour_0(rows: list[list[int]]) -> Node:
    """Rename the rounds, so that colour 0 plays its tickets in their order."""
    order = [round_ for round_ in rows[0] if round_ != UNUSED]
    if order != sorted(order):
        names = {old: new for new, old in enumerate(order)} | {UNUSED: UNUSED}
        rows = [[names[round_] for round_ in row] for row in rows]
    return tuple(map(tuple, rows))
