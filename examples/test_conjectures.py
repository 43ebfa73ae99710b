"""Conjectures about the exchange argument. Copy this file, and add your own.

    pip install ".[study]" pytest
    pytest examples/test_conjectures.py

State a claim under @given, and Hypothesis shows a small counterexample if it finds one. A claim
that passes has only been tested; docs/proof.md has the proofs.
"""

from dataclasses import replace

import pytest
from hypothesis import find, given, settings, target
from hypothesis import strategies as st

import greedy
from crosscheck.strategies import allocations, instances
from tickets import upper_bound

SEARCH = settings(max_examples=300, derandomize=True, deadline=None, database=None)


@st.composite
def starts(draw, **bounds):
    """An instance, and an allocation to start from."""
    game = draw(instances(**bounds))
    return game, draw(allocations(game))


def optimum(game):
    return greedy.solve(game).total


@SEARCH
@given(instances(min_m=3, max_m=7))
def test_the_optimum_is_concave_in_k(game):
    totals = [0] + [optimum(replace(game, k=k)) for k in range(1, game.m + 1)]
    for k in range(1, game.m):
        assert totals[k] - totals[k - 1] >= totals[k + 1] - totals[k]


def test_the_best_b_is_not_unique():
    game = find(instances(), lambda x: len(set(greedy.explain(x).thresholds)) > 1, settings=SEARCH)
    assert sorted(game.values.tolist()) == [[0], [1]]


@SEARCH
@given(instances(max_value=9), st.integers(-2, 20))
def test_the_best_2b_are_those_between_the_thresholds(game, twice_b):
    low, high = greedy.explain(game).thresholds
    assert (upper_bound(game, twice_b) == optimum(game)) == (low <= twice_b <= high)


def test_distinct_values_do_not_make_the_optimum_unique():
    # Narrow bounds make equal sums likely. With wide ones, 300 examples often miss them.
    games = instances(distinct=True, max_n=2, min_m=2, max_m=2, max_k=1, max_value=5)
    game = find(games, lambda game: not greedy.optima(game).unique, settings=SEARCH)
    assert greedy.optima(game).count() > 1


@pytest.mark.parametrize("kind", ["swap", "move"])
def test_one_kind_of_exchange_does_not_reach_the_optimum(kind):
    def stops_short(start):
        return greedy.improve(*start, kinds=[kind]).total < optimum(start[0])

    found = find(starts(max_n=2, max_m=2, max_value=9), stops_short, settings=SEARCH)
    assert greedy.improve(*found, kinds=[kind]).certificate is None
    assert greedy.improve(*found).certificate is not None


@SEARCH
@given(starts(max_n=8, max_m=8))
def test_the_walk_is_short(start):
    game, allocation = start
    kinds = [step.kind for step in greedy.improve(game, allocation, None).steps]
    nk, moves = game.n * game.k, kinds.count("move")
    # This only nudges the search, and misses extreme cases: it may leave `round_by_round` at
    # 0.9999 of the optimum, where the plain hill climb in own_exchange.py reaches 2/3.
    target(len(kinds) / nk)
    assert moves <= nk / 2
    assert kinds.count("swap") <= 3 * nk / 2 + 5 * moves
