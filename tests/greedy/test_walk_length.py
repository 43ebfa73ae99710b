"""How long a walk can be: the family and the bounds of docs/proof.md."""

import numpy as np
import pytest
from hypothesis import example, given, settings
from support import played

from greedy import improve
from tickets import Instance


def long_start(t, j):
    """``4t + 2`` colours and ``2j`` rounds. Each row has its played tickets first."""
    dealer, lower, higher = ([base + 1, base + 3, base, base + 4] for base in (60, 50, 70))
    giver, taker = [1, 80, 0, 81], [1, 200, 0, 201]
    game = Instance(
        np.repeat([dealer, giver, *[lower, higher, giver, taker] * t], j, axis=1), 2 * j
    )
    return game, [[*range(game.k), *[-1] * game.k]] * game.n


@pytest.mark.parametrize("t", [0, 1, 2, 3, 25])
@pytest.mark.parametrize("j", [1, 2, 7])
def test_a_family_of_long_walks(t, j):
    game, start = long_start(t, j)
    assert 4 * len(improve(game, start, None).steps) == (7 * game.n - 2) * game.k


@pytest.mark.parametrize("half", [1, 2, 9])
def test_one_round_can_take_three_halves_of_n(half):
    game = Instance([[5, 0, 6]] * half + [[4, 3, 9]] * half, 1)
    assert len(improve(game, [[0, -1, -1]] * game.n, None).steps) == 3 * half


@settings(max_examples=300)
@given(played(max_n=8, max_m=7))
@example(long_start(2, 2))
def test_at_most_five_swaps_follow_a_move(start):
    game, allocation = start
    kinds = "".join(step.kind[0] for step in improve(game, allocation, None).steps)
    first, *later = map(len, kinds.split("m"))
    nk = game.n * game.k
    assert first <= (game.n if game.k == 1 else 3 * nk / 2)
    assert len(later) <= nk / 2
    assert max(later, default=0) <= (0 if game.k == 1 else 5)
