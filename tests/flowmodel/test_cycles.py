"""The greedy's exchanges are the flow's negative cycles, though neither knows of the other."""

import itertools
import json

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from support import EXAMPLES, WORKED, played

import greedy
from crosscheck import generate
from crosscheck.gallery import fixed_halves
from flowmodel import build_network, negative_cycle, residual_network
from flowmodel.flow.residual import signs_of
from tickets import IllegalAllocationError, referee


def cost(network, cycle):
    assert cycle[0] == cycle[-1]
    assert len(set(cycle)) == len(cycle) - 1
    return nx.path_weight(network, list(cycle), "weight")


@settings(max_examples=200)
@given(played())
def test_there_is_a_negative_cycle_exactly_when_the_allocation_is_not_optimal(game):
    instance, allocation = game
    network, cycle = residual_network(*game), negative_cycle(*game)
    assert list(network) == list(build_network(instance))
    optimal = referee(instance, allocation) == greedy.solve(instance).total
    assert optimal == (cycle is None) != nx.negative_edge_cycle(network)
    assert optimal or cost(network, cycle) < 0


@pytest.mark.parametrize("kinds", [("swap", "move"), ("swap",), ("move",)])
@given(played(max_n=8))
def test_every_exchange_is_a_cycle_that_costs_minus_its_signed_gain(kinds, game):
    instance, allocation = game
    while (walk := greedy.improve(instance, allocation, 1, kinds=kinds)).steps:
        (step,), signs = walk.steps, signs_of(instance, allocation)
        for tail, head in itertools.pairwise(step.cycle):
            for source, sign in (("plus", 1), ("minus", -1)):
                if source in (tail, head):
                    ticket = head if source == tail else tail
                    signs[ticket[1:]] += sign if source == tail else -sign
        gain = int((signs * instance.values.astype(np.int64)).sum()) - walk.start
        assert cost(residual_network(instance, allocation), step.cycle) == -gain < 0
        assert ((signs != 0) == (walk.allocation >= 0)).all()
        assert all(signs[walk.allocation == r].sum() == 0 for r in range(instance.k))
        assert step.kind in kinds
        assert walk.start + gain <= step.total == referee(instance, walk.allocation)
        allocation = walk.allocation
    assert (walk.certificate is None) == (negative_cycle(instance, allocation) is not None)


def test_at_a_size_that_networkx_cannot_reach():
    instance = generate(300, 300, 200)
    assert negative_cycle(instance, greedy.solve(instance).allocation) is None
    assert negative_cycle(instance, fixed_halves(instance).allocation)


@pytest.mark.parametrize("function", [negative_cycle, residual_network])
def test_an_illegal_allocation(function):
    with pytest.raises(IllegalAllocationError):
        function(WORKED, [[0, 0, -1]] * 4)


def test_explain_gives_each_cycle_and_the_thresholds(cli):
    files = EXAMPLES / "worked.in", EXAMPLES / "worked-poor.out"
    cycle = json.loads(cli("explain", *files, "--json").out)["steps"][0]["cycle"]
    assert cycle == ["plus", ["ticket", 0, 2], ["colour", 0], ["ticket", 0, 0], "plus"]
    report = json.loads(cli("explain", EXAMPLES / "example-1.in", "--json").out)
    assert report["thresholds"] == [2, 4]
