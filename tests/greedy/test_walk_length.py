"""How long a walk can be: the bounds and the witnesses of docs/proof.md."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from support import DATA, played

from crosscheck import generate
from flowmodel.flow.residual import signs_of
from greedy import improve
from tickets import Instance, read_instance

LONG = read_instance(DATA / "long-walk.in"), [[0, 1, 2, 3, -1, -1, -1, -1]] * 10


def test_a_long_walk():
    assert len(improve(*LONG, None).steps) == 75


def test_the_colour_that_is_dealt_again_can_be_the_giver_or_the_taker():
    games = (generate(4, 3, 3, seed=seed, max_value=99) for seed in range(99))
    steps = (step for game in games for step in improve(game, [[0, 1, 2]] * 4).steps)
    assert {s.colours.index(s.colours[2]) for s in steps if len(s.colours) == 3} == {0, 1, 2}


def counts(game, allocation):
    """The proof's three, summed over the colours."""
    total = np.zeros(3, int)
    for row, signs in zip(game.values.tolist(), signs_of(game, allocation).tolist(), strict=True):
        ranked = [sign for _, sign in sorted(zip(row, signs, strict=True))]
        p, in_play = ranked.count(1), [sign for sign in ranked if sign]
        outside = ranked[: game.m - p], ranked[game.k - p :], in_play[: game.k - p]
        total += [part.count(sign) for part, sign in zip(outside, (1, -1, 1), strict=True)]
    return total


@given(played(max_n=4, max_m=7))
@example(LONG)
def test_the_best_swap_lowers_a_count_and_raises_none(start):
    game, allocation = start
    while (walk := improve(game, allocation, 1, kinds=["swap"])).steps:
        change = counts(game, walk.allocation) - counts(game, allocation)
        assert change.max() <= 0 > change.min()
        allocation = walk.allocation
    assert not counts(game, allocation).any()


@pytest.mark.parametrize("half", [1, 2, 9])
def test_one_round_can_take_three_halves_of_n(half):
    game = Instance([[5, 0, 6]] * half + [[4, 3, 9]] * half, 1)
    assert len(improve(game, [[0, -1, -1]] * game.n, None).steps) == 3 * half


@settings(max_examples=300)
@given(played(max_n=8, max_m=7))
@example(LONG)
def test_at_most_five_swaps_follow_a_move(start):
    game, allocation = start
    kinds = "".join(step.kind[0] for step in improve(game, allocation, None).steps)
    first, *later = map(len, kinds.split("m"))
    nk = game.n * game.k
    assert first <= (game.n if game.k == 1 else 3 * nk / 2)
    assert len(later) <= nk / 2
    assert max(later, default=0) <= (0 if game.k == 1 else 5)
