"""All the allocations, and the graph of the exchanges."""

import itertools
import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import WORKED, played, signings_by_halves

import greedy
from crosscheck import all_allocations, exchange_graph, generate, node_of, page
from crosscheck.strategies import instances
from flowmodel.flow.residual import signs_of
from greedy.exchange import SHAPES
from tickets import IllegalAllocationError, Instance, TooLargeError, UsageError, referee


def named_by_colour_0(allocation):
    names = {old: new for new, old in enumerate(r for r in allocation[0] if r >= 0)}
    return tuple(tuple(names.get(r, -1) for r in row) for row in allocation)


@pytest.mark.parametrize("shape", [(2, 1, 1), (2, 3, 3), (4, 3, 2), (2, 4, 1)])
def test_each_allocation_comes_once(shape):
    game = generate(*shape, "equal")
    rows = set(itertools.permutations([*range(game.k), *[-1] * (game.m - game.k)]))
    expected = set(map(named_by_colour_0, itertools.product(rows, repeat=game.n)))
    assert sorted(tuple(map(tuple, each.tolist())) for each in all_allocations(game)) == sorted(
        expected
    )


def test_the_worked_instance():
    graph = exchange_graph(WORKED)
    sinks = [graph.nodes[node]["total"] for node in graph if not graph.out_degree(node)]
    assert (len(graph), graph.size(), sinks) == (648, 9066, [30] * 8)
    assert nx.dag_longest_path_length(graph) == 17
    level = exchange_graph(WORKED, neutral=True)
    optima = [node for node, total in level.nodes(data="total") if total == 30]
    assert level.size() == 10835
    assert nx.is_weakly_connected(level.subgraph(optima))


def by_the_definition(game, node):
    """Yield the head, gain and shape of each exchange under each signing, by docs/proof.md."""
    x, rounds = game.values.tolist(), range(game.k)
    ticket = {(i, r): row.index(r) for i, row in enumerate(node) for r in rounds}
    unused = [[j for j, r in enumerate(row) if r < 0] for row in node]

    def head(changes):
        after = ticket | changes
        by_ticket = {(i, j): r for (i, r), j in after.items()}
        rows = [[by_ticket.get((i, j), -1) for j in range(game.m)] for i in range(game.n)]
        return named_by_colour_0(rows)

    for plus in signings_by_halves(game, node):
        for (i, r), u in ticket.items():
            sign, shape = (1, "raise_plus") if plus[i, r] else (-1, "lower_minus")
            for v in unused[i]:
                yield head({(i, r): v}), sign * (x[i][v] - x[i][u]), shape
        for ((i, r), u), ((j, s), v) in itertools.product(ticket.items(), repeat=2):
            if not plus[i, r] or plus[j, s]:
                continue
            if i == j:
                yield head({(i, r): v, (i, s): u}), 2 * (x[i][v] - x[i][u]), "cross"
                continue
            signs = plus.copy()
            signs[i, r], signs[j, s] = False, True
            for new_u, new_v in itertools.product([u, *unused[i]], [v, *unused[j]]):
                gain = x[j][v] + x[j][new_v] - x[i][u] - x[i][new_u]
                now = ticket | {(i, r): new_u, (j, s): new_v}
                for d in range(game.n):
                    if r == s or (signs[d, s] and not signs[d, r]):
                        yield head(now | {(d, r): now[d, s], (d, s): now[d, r]}), gain, "move"


small = instances(max_n=4, max_m=2, sorted_rows=False) | instances(max_n=2, max_m=3)


@settings(max_examples=25)
@given(small, st.sampled_from([SHAPES, ["cross"]]), st.booleans())
def test_an_arc_is_the_best_exchange_that_leads_there(game, shapes, neutral):
    graph = exchange_graph(game, shapes=shapes, neutral=neutral)
    for node, data in graph.nodes(data=True):
        assert data["total"] == referee(game, data["allocation"]) == referee(game, node)
        found = set(by_the_definition(game, node))
        found = {e for e in found if e[0] != node and e[1] >= 1 - neutral and e[2] in shapes}
        assert set(graph[node]) == {head for head, *_ in found}
        for head, arc in graph[node].items():
            assert (head, arc["gain"], arc["shape"]) in found
            assert arc["gain"] == max(gain for there, gain, _ in found if there == head)


@settings(max_examples=25)
@given(small, st.randoms(), st.booleans())
def test_permuting_the_colours_gives_an_isomorphic_graph(game, rng, neutral):
    order = rng.sample(range(game.n), game.n)
    other = Instance(game.values[order], game.k)
    graph = exchange_graph(game, neutral=neutral)
    image = nx.relabel_nodes(graph, lambda node: node_of(other, [node[i] for i in order]))
    assert dict(image.edges) == dict(exchange_graph(other, neutral=neutral).edges)


def test_optima_that_neutral_exchanges_do_not_connect():
    graph = exchange_graph(Instance([[0, 0], [1, 1]], 2), neutral=True)
    assert ([total for _, total in graph.nodes(data="total")], graph.size()) == ([2, 2], 0)


def test_a_walk_is_a_path_of_the_graph():
    allocation = np.array([[1, 0, -1]] * 4)
    path = [node_of(WORKED, allocation)]
    for step in greedy.improve(WORKED, allocation).steps:
        for colour, ticket, round_ in step.plays:
            allocation[colour, ticket] = round_
        path.append(node_of(WORKED, allocation))
    assert len(path) > 2
    assert nx.is_path(exchange_graph(WORKED), path)
    with pytest.raises(IllegalAllocationError):
        node_of(WORKED, [[0, 0, -1]] * 4)


def test_neutral_arcs_are_added_and_lose_nothing():
    game = Instance([[0, 0, 2], [1, 1, 2]], 2)
    plain, graph = exchange_graph(game), exchange_graph(game, neutral=True)
    assert {arc[:2] for arc in graph.edges(data="gain") if arc[2]} == set(plain.edges)
    neutral = [arc for arc in graph.edges(data=True) if not arc[2]["gain"]]
    assert {data["shape"] for *_, data in neutral} == set(SHAPES)
    assert all(graph.nodes[b]["total"] >= graph.nodes[a]["total"] and a != b for a, b, _ in neutral)


@pytest.mark.parametrize("function", [all_allocations, exchange_graph])
def test_a_large_instance_is_refused_at_once_with_its_count(function):
    with pytest.raises(TooLargeError, match=f"{math.comb(5, 3) * 60**5:,} allocations"):
        function(generate(6, 5, 3))
    with pytest.raises(TooLargeError, match=r"about 10\^\d+ allocations"):
        function(generate(300, 300, 150))


def test_the_other_limits_and_bad_shapes():
    with pytest.raises(TooLargeError, match="40,000 allocations may have"):
        exchange_graph(generate(2, 200, 1))
    with pytest.raises(UsageError, match="no exchange 'swap'"):
        exchange_graph(WORKED, shapes=["swap"])


@given(played(max_n=4, max_m=4))
def test_an_exchange_names_the_tickets_that_it_changes(game_and_allocation):
    game, allocation = game_and_allocation
    for exchange in greedy.exchanges(game, allocation):
        moved = set(map(tuple, np.argwhere(exchange.result() != allocation).tolist()))
        assert moved <= set(exchange.tickets)
        for colour, ticket in set(exchange.tickets) - moved:  # it only changes its sign
            assert exchange.shape == "move"
            assert colour in exchange.colours
            assert signs_of(game, allocation)[colour, ticket]


@given(played(max_n=4, max_m=4))
@pytest.mark.parametrize("left_out", SHAPES)
@pytest.mark.parametrize("choose", [None, next])
def test_a_walk_keeps_to_its_shapes_until_none_is_left(left_out, choose, game_and_allocation):
    shapes = set(SHAPES) - {left_out}
    walk = greedy.improve(*game_and_allocation, shapes=shapes, choose=choose)
    assert {step.shape for step in walk.steps} <= shapes
    left = {each.shape for each in greedy.exchanges(game_and_allocation[0], walk.allocation)}
    assert left <= {left_out}
    assert (walk.certificate is None) == bool(left)


def test_a_page_shows_a_walk_by_ones_own_rule():
    poor = [[0, 1, -1]] * 4
    walk = greedy.improve(WORKED, poor, choose=lambda found: min(found, key=lambda e: e.gain))
    shown = page(WORKED, walk)
    assert shown.steps == len(walk.steps) > page(WORKED, poor).steps
    assert walk.steps[-1].description[-40:] in shown.html
    for other in (generate(4, 3, 2), generate(2, 2, 1)):
        with pytest.raises(UsageError, match="on this instance"):
            page(other, walk)
