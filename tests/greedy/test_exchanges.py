"""Exchanges as data, held to an enumeration and to the flow; pivot rules; the result on moves."""

import dataclasses
import itertools
import random
import re

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import WORKED, played

import greedy
from crosscheck import generate
from crosscheck.strategies import instances
from flowmodel import residual_network
from flowmodel.flow.residual import signs_of
from tickets import IllegalAllocationError, Instance, UsageError, referee

POOR = [[0, 1, -1]] * 4


def enumerated(game, allocation, signs):
    """The shape, the gain and the changed signs of each improving exchange, and the colour that it
    deals again."""
    found, gives, takes = [], [], []
    for i, row in enumerate(signs):
        pluses, minuses, unused = ([(i, j) for j in np.flatnonzero(row == s)] for s in (1, -1, 0))
        found += [("raise_plus", {u: 0, v: 1}) for u in pluses for v in unused]
        found += [("lower_minus", {u: 0, v: -1}) for u in minuses for v in unused]
        found += [("cross", {u: -1, v: 1}) for u in pluses for v in minuses]
        gives += [(i, {u: 0} | {v: -1}) for u in pluses for v in (u, *unused)]
        takes += [(i, {u: 0} | {v: 1}) for u in minuses for v in (u, *unused)]
    found += [("move", given | taken) for i, given in gives for j, taken in takes if i != j]
    for shape, change in found:
        gain = sum(int(game.values[at]) * int(sign - signs[at]) for at, sign in change.items())
        if gain > 0:
            for dealt in dealt_again(allocation, signs, change) if shape == "move" else [()]:
                yield shape, gain, sorted(change), dealt


def dealt_again(allocation, signs, change):
    allocation = np.asarray(allocation)
    by_round = np.column_stack([signs[allocation == r] for r in range(allocation.max() + 1)])
    rounds = {int(signs[at]): allocation[at] for at in change if signs[at]}
    for at in change:
        by_round[at[0], allocation[at]] *= -1 if signs[at] else 1
    if rounds[1] == rounds[-1]:
        return [()]
    return [(i,) for i, row in enumerate(by_round) if row[rounds[1]] < 0 < row[rounds[-1]]]


@settings(max_examples=150)
@given(played(max_n=4, max_m=4))
def test_every_improving_exchange_is_yielded_once(start):
    game, allocation = start
    signs, total = signs_of(game, allocation), referee(game, allocation)
    network, found = residual_network(game, allocation), list(greedy.exchanges(game, allocation))
    listed = [
        (e.shape, e.gain, sorted(n[1:] for n in e.cycle if n[0] == "ticket"), e.colours[2:])
        for e in found
    ]
    assert sorted(listed) == sorted(enumerated(game, allocation, signs))
    assert (found == []) == (total == greedy.solve(game).total)
    for exchange in found:
        assert nx.path_weight(network, list(exchange.cycle), "weight") == -exchange.gain
        assert exchange.cycle[0] == exchange.cycle[-1]
        assert referee(game, exchange.result()) >= total + exchange.gain


@pytest.mark.parametrize(
    ("shape", "values", "allocation"),
    [
        ("raise_plus", [[0, 0], [1, 2]], [[0, -1], [0, -1]]),
        ("lower_minus", [[0, 1], [0, 2]], [[-1, 0], [-1, 0]]),
        ("cross", [[1, 2], [0, 3]], [[0, 1], [0, 1]]),
        ("move", [[2, 3], [0, 4]], [[0, -1], [-1, 0]]),
    ],
)
def test_each_shape_is_the_only_one_somewhere(shape, values, allocation):
    game = Instance(values, 1 + np.max(allocation))
    assert {exchange.shape for exchange in greedy.exchanges(game, allocation)} == {shape}
    mirrored = Instance(values[::-1], game.k)  # which would sign any tie the other way
    assert {each.shape for each in greedy.exchanges(mirrored, allocation[::-1])} == {shape}


def test_exchanges_are_frozen_lazy_and_checked_at_once():
    game = generate(300, 300, 150)
    first = next(greedy.exchanges(game, [[*range(150), *[-1] * 150]] * 300))
    with pytest.raises(dataclasses.FrozenInstanceError):
        first.gain = 0
    assert first.result() is not first.result()
    with pytest.raises(IllegalAllocationError):
        greedy.exchanges(WORKED, [[0, 0, -1]] * 4)


@settings(max_examples=50)
@given(played(max_n=6, max_m=4), st.sampled_from(["swap", "move", ("swap", "move")]))
def test_any_rule_makes_the_exchanges_that_it_chooses(start, kinds):
    game, allocation = start
    chosen, rng = [], random.Random(0)

    def rule(exchanges):
        chosen.append(rng.choice(list(exchanges)))
        return chosen[-1]

    walk = greedy.improve(game, allocation, None, kinds=kinds, choose=rule)
    assert [step.cycle for step in walk.steps] == [exchange.cycle for exchange in chosen]
    assert [step.total for step in walk.steps] == [referee(game, e.result()) for e in chosen]
    assert all(step.kind in kinds for step in walk.steps)
    assert (walk.certificate is not None) == (walk.total == greedy.solve(game).total)
    assert walk.certificate is not None or isinstance(kinds, str)


@settings(max_examples=50)
@given(played(max_n=6, max_m=4))
def test_the_default_step_is_among_the_exchanges(start):
    for step in greedy.improve(*start, 1).steps:
        assert (step.cycle, step.description) in {
            (e.cycle, e.description) for e in greedy.exchanges(*start)
        }


def test_a_rule_may_stop_the_walk():
    walk = greedy.improve(WORKED, POOR, choose=lambda exchanges: None)
    assert (walk.steps, walk.total, walk.certificate) == ((), 13, None)


def test_a_rule_must_return_one_of_its_own_exchanges():
    kept = []

    def stale(exchanges):
        kept.append(next(exchanges))
        return kept[0]

    for rule in (list, lambda _: 0, lambda _: False, stale, "best"):
        with pytest.raises(UsageError, match="choose"):
            greedy.improve(WORKED, POOR, choose=rule)


def value_in(game, allocation, colour, round_):
    return int(game.values[colour][np.asarray(allocation)[colour] == round_][0])


@settings(max_examples=100)
@given(played(max_n=4, max_m=4))
def test_a_description_names_the_values_that_its_rounds_hold(start):
    game, before = start
    for exchange in greedy.exchanges(game, before):
        after, (colour, *others) = exchange.result(), exchange.colours
        numbers = [int(number) for number in re.findall(r"\d+", exchange.description)]
        if exchange.shape != "move":
            first, *second = exchange.rounds
            old, new = (value_in(game, each, colour, first) for each in (before, after))
            assert numbers == [colour, old, first, new, *second]
            continue
        sides = numbers[:4], numbers[4:8]
        for mover, was_in, (named, old, new, is_in) in zip(
            (colour, others[0]), (exchange.rounds[0], exchange.rounds[-1]), sides, strict=True
        ):
            assert (named, old) == (mover, value_in(game, before, mover, was_in))
            assert new == value_in(game, after, mover, is_in)
        if len(exchange.rounds) == 2 and others[1] in (colour, others[0]):
            dealt, value, round_ = numbers[8:]
            assert (dealt, value) == (others[1], value_in(game, after, dealt, round_))
        else:
            assert numbers[8:] == others[1:]


def test_a_move_is_worded_by_where_its_tickets_end_up():
    walk = greedy.improve(WORKED, POOR)
    assert (
        "+12 in round 0), and deal again: colour 1 plays its 0 in round 1"
        in walk.steps[4].description
    )
    assert walk.allocation[1].tolist() == [1, -1, 0]


def by_counts(game):
    """The signed total of all counts of pluses, with each colour playing its extremes."""
    x, (m, k) = np.sort(game.values).tolist(), (game.m, game.k)
    return {
        counts: sum(sum(row[m - p :]) - sum(row[: k - p]) for row, p in zip(x, counts, strict=True))
        for counts in itertools.product(range(k + 1), repeat=game.n)
        if 2 * sum(counts) == game.n * k
    }


def distance(p, q):
    return sum(abs(a - b) for a, b in zip(p, q, strict=True))


@settings(max_examples=40)
@given(instances(max_n=4, max_m=4))
def test_every_best_move_comes_two_nearer_to_the_optima(game):
    totals = by_counts(game)
    optima = [counts for counts in totals if totals[counts] == max(totals.values())]
    to_go = {counts: min(distance(counts, best) for best in optima) for counts in totals}
    for counts in totals.keys() - optima:
        moves = [other for other in totals if distance(counts, other) == 2]
        most = max(totals[other] for other in moves)
        assert most > totals[counts]
        assert {to_go[other] for other in moves if totals[other] == most} == {to_go[counts] - 2}


def test_the_optima_are_not_nested_in_k():
    values = [[5, 8, 8], [5, 5, 7], [0, 2, 11], [0, 2, 11]]
    for k, best in ((1, (1, 1, 0, 0)), (2, (2, 0, 1, 1))):
        totals = by_counts(Instance(values, k))
        assert [counts for counts in totals if totals[counts] == max(totals.values())] == [best]
