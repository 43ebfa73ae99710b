"""Shortest paths in the residual network of a flow: its potentials, or a negative cycle.

A ticket has just one residual arc out, so a path only passes through it, from one hub (plus, minus
or a colour) to another. Of the tickets between the same two hubs only the cheapest matters, and
Bellman and Ford's method runs on the hubs alone.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from flowmodel.flow.arcs import FIRST_COLOUR, MINUS, PLUS, node_numbers
from tickets.instance import Instance
from tickets.solution import Ints

# No two colours are neighbours, so a path that repeats no hub has at most four links.
_MOST_LINKS = 4
_CLOSED = np.iinfo(np.int32).max


class _Links(NamedTuple):
    """Ways between hubs: plus, minus, and then the colours. ``via`` is the ticket's node."""

    tails: Ints
    heads: Ints
    costs: Ints
    via: Ints


def distances(instance: Instance, signs: Ints) -> Ints:
    """For each node, the least cost of a residual path that ends there, if the flow is optimal."""
    hubs, _ = _bellman_ford(_links(instance, signs), instance.n)
    x, colours = instance.values, hubs[FIRST_COLOUR:, None]
    # Each ticket is reached from two of its three neighbours.
    from_plus = np.where(signs > 0, colours, hubs[PLUS] - x)
    from_minus = np.where(signs < 0, colours, hubs[MINUS] + x)
    tickets = np.minimum(np.minimum(from_plus, from_minus), 0)
    return np.concatenate([hubs[:FIRST_COLOUR], np.hstack([colours, tickets]).ravel()])


def find_cycle(instance: Instance, signs: Ints) -> list[int] | None:
    """The nodes of a negative cycle, with the first repeated last, if there is one."""
    links = _links(instance, signs)
    _, rounds = _bellman_ford(links, instance.n)
    if len(rounds) <= _MOST_LINKS:
        return None
    # This walk beats all with fewer links and repeats a hub, so the loop in it is negative.
    hubs, taken = [int(rounds[-1].argmax())], []
    while hubs[-1] not in hubs[:-1]:
        taken.append(rounds.pop()[hubs[-1]])
        hubs.append(int(links.tails[taken[-1]]))
    hub_nodes = np.concatenate([[PLUS, MINUS], node_numbers(instance)[:, 0]])
    cycle = []
    for link in reversed(taken[hubs.index(hubs[-1]) :]):
        cycle += [int(hub_nodes[links.tails[link]]), int(links.via[link])]
    return [*cycle, cycle[0]]


def _bellman_ford(links: _Links, n: int) -> tuple[Ints, list[Ints]]:
    """The hubs' distances; and for each round, the link that brought a hub nearer, or -1."""
    distance = np.zeros(FIRST_COLOUR + n, dtype=np.int64)
    rounds: list[Ints] = []
    while len(rounds) <= _MOST_LINKS:
        offers = distance[links.tails] + links.costs
        better = np.flatnonzero(offers < distance[links.heads])
        if not len(better):
            break
        heads, offers = links.heads[better], offers[better]
        np.minimum.at(distance, heads, offers)
        best = offers == distance[heads]
        rounds.append(np.full(len(distance), -1))
        rounds[-1][heads[best]] = better[best]
    return distance, rounds


def _links(instance: Instance, signs: Ints) -> _Links:
    n, x = instance.n, instance.values
    colour, plus, minus = FIRST_COLOUR + np.arange(n), np.full(n, PLUS), np.full(n, MINUS)
    # The two hubs; the sign that the ticket between them has; the cost for each unit of its value.
    tails, heads, sign, rate = zip(
        (plus, colour, 0, -1),
        (minus, colour, 0, 1),
        (colour, plus, 1, 1),
        (colour, minus, -1, -1),
        (minus, plus, 1, 2),
        (plus, minus, -1, -2),
        strict=True,
    )
    is_open = signs == np.array(sign, dtype=np.int8)[:, None, None]
    costs = np.where(is_open, np.array(rate, dtype=np.int32)[:, None, None] * x, _CLOSED)
    least, via = costs.min(axis=2).ravel(), node_numbers(instance)[:, 1] + costs.argmin(axis=2)
    fields = np.concatenate(tails), np.concatenate(heads), least, via.ravel()
    return _Links(*np.array(fields)[:, least != _CLOSED])
