"""The totals between an allocation's own and the optimum."""

from itertools import permutations, product

import numpy as np
import pytest
from hypothesis import given, settings
from support import played, signings_by_halves

import greedy
from crosscheck import check_answer
from crosscheck.answer_check import ways_to_improve
from greedy.position import Position
from greedy.shortfall import partial_totals
from tickets import Instance, referee


@given(played())
def test_the_totals_lie_between_the_answers_and_the_optimum(game_and_allocation):
    game, allocation = game_and_allocation
    for total in partial_totals(game, Position(game, allocation)):
        assert referee(game, allocation) <= total <= greedy.solve(game).total


@settings(max_examples=400)
@given(played(max_n=4, max_m=3, max_value=4))
def test_against_brute_force(game_and_allocation):
    game, allocation = game_and_allocation
    n, m, k = game.n, game.m, game.k
    rows = game.values[np.array(allocation) >= 0].reshape(n, k).tolist()

    def prize(values):
        return sum(sorted(values)[len(values) // 2 :]) - sum(sorted(values)[: len(values) // 2])

    deals = product([rows[0]], *map(permutations, rows[1:]))
    dealt_again = max(sum(map(prize, zip(*deal, strict=True))) for deal in deals)

    x, total = np.sort(game.values).tolist(), referee(game, allocation)
    with_extremes = {
        sum(sum(row[m - p :]) - sum(row[: k - p]) for row, p in zip(x, counts, strict=True))
        for counts in (plus.sum(axis=1) for plus in signings_by_halves(game, allocation))
    }
    totals = partial_totals(game, Position(game, allocation))
    assert totals.dealt_again == dealt_again
    assert totals.with_extremes in with_extremes
    blames_lemma_2 = any(
        "lemma 2" in line for line in ways_to_improve(check_answer(game, allocation))
    )
    every_signing_needs_it = min(with_extremes) > total
    assert blames_lemma_2 <= every_signing_needs_it
    assert blames_lemma_2 == every_signing_needs_it or dealt_again > total


@pytest.mark.parametrize(
    ("values", "k", "allocation", "lines"),
    [
        ([[0, 1], [0, 2]], 2, [[0, 1], [0, 1]], [("3", "4")]),
        ([[0, 0], [1, 2]], 1, [[0, -1], [0, -1]], [("2", "2")]),
        ([[2, 3], [0, 4]], 1, [[0, -1], [-1, 0]], [("3", "3")]),
        ([[2, 3], [0, 4]], 1, [[0, -1], [0, -1]], [("3", "2")]),
        ([[0, 1, 1], [0, 1, 2]], 2, [[0, 1, -1], [-1, 0, 1]], [("3", "3")]),
        ([[0, 1], [1, 1]], 1, [[-1, 0], [0, -1]], [("1", "3")]),
        ([[1, 1], [0, 1]], 1, [[0, -1], [-1, 0]], [("1", "3")]),
    ],
)
def test_a_line_that_adds_nothing_is_left_out(values, k, allocation, lines):
    _, *shown, _ = ways_to_improve(check_answer(Instance(values, k), allocation))
    assert [(line.split()[0], line[-2]) for line in shown] == lines
