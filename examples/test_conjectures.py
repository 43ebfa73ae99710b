"""Conjectures about the exchange argument. Copy this file, and add your own.

    pip install ".[study]" pytest
    pytest examples/test_conjectures.py

State a claim under @given, and Hypothesis shows a small counterexample if it finds one. A claim
that passes has only been tested; docs/proof.md has the proofs.
"""

from dataclasses import replace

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
    def has_two(game):
        twice_b = greedy.solve(game).certificate
        return optimum(game) in (upper_bound(game, twice_b - 1), upper_bound(game, twice_b + 1))

    game = find(instances(), has_two, settings=SEARCH)
    assert sorted(game.values.tolist()) == [[0], [1]]


@SEARCH
@given(instances(max_value=9), st.integers(-2, 20))
def test_the_best_2b_are_those_between_the_thresholds(game, twice_b):
    low, high = greedy.explain(game).thresholds
    assert (upper_bound(game, twice_b) == optimum(game)) == (low <= twice_b <= high)


def stuck_with(kind):
    """A start from which this kind of exchange alone stops short of the optimum."""

    def stops_short(start):
        return greedy.improve(*start, kinds=[kind]).total < optimum(start[0])

    return find(starts(), stops_short, settings=SEARCH)


def test_swaps_alone_do_not_reach_the_optimum():
    game, allocation = stuck_with("swap")
    assert (game.values.size, game.values.max()) == (4, 1)
    assert greedy.improve(game, allocation, kinds=["swap"]).certificate is None


def test_nor_do_moves_alone():
    game, _ = stuck_with("move")
    assert (game.values.size, game.values.max()) == (4, 1)


@SEARCH
@given(starts(max_n=8, max_m=8))
def test_the_walk_is_short(start):
    game, allocation = start
    kinds = [step.kind for step in greedy.improve(game, allocation, None).steps]
    nk, moves = game.n * game.k, kinds.count("move")
    target(len(kinds) / nk)  # steers the search towards long walks
    assert moves <= nk / 2
    assert kinds.count("swap") <= 3 * nk / 2 + 12 * moves
