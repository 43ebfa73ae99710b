"""The claims of docs/hypotheses.md, with the code of examples/variants.py."""

import random
import runpy
from fractions import Fraction
from itertools import combinations_with_replacement, permutations, product
from operator import ne
from types import SimpleNamespace

import pytest
from support import EXAMPLES, WORKED, signings_by_halves

from tickets import Instance

variants = SimpleNamespace(**runpy.run_path(str(EXAMPLES / "variants.py")))


def test_under_the_contests_rules_it_has_the_contests_optimum():
    rows = WORKED.values.tolist()
    assert variants.brute_force(rows, [1, 1]) == variants.weighted_ilp(rows, [1, 1]) == 30
    with pytest.raises(ValueError, match="each round once"):
        variants.referee(rows, [[0, 0, -1]] * 4, [1, 1])


def test_for_an_odd_n_the_greedy_and_one_number_fail():
    rows = [[0, 0], [0, 3], [2, 2]]
    assert variants.greedy_pluses(rows, 1) == [0, 0, 1]
    assert (variants.greedy_total(rows, 1), variants.brute_force(rows, [1])) == (2, 3)
    rows = [[0, 1]] * 3
    assert min(variants.odd_bound(rows, 2, Fraction(t, 4), 0) for t in range(-4, 9)) == 3
    assert variants.least_odd_bound(rows, 2) == variants.brute_force(rows, [1, 1]) == 2


def best_signed_totals(rows, played, is_allowed):
    """For each best signing of one round, the most that an allowed change makes of it."""
    for signs in permutations((-1, 0, 1)):
        if sum(s * x for s, x in zip(signs, played, strict=True)) == variants.prize(played):
            yield max(
                sum(s * x for s, x in zip(new_signs, values, strict=True))
                for new_signs, values in product(permutations(signs), product(*rows))
                if is_allowed(signs, played, new_signs, values)
            )


def test_for_an_odd_n_the_four_shapes_are_not_enough():
    def keeps_the_median(signs, played, new_signs, values):
        return new_signs.index(0) == signs.index(0)

    def keeps_one_sign(signs, played, new_signs, values):
        return any(a == b for a, b in zip(signs, new_signs, strict=True))

    rows = [[0, 1], [0, 3], [1, 2]]
    assert set(best_signed_totals(rows, [1, 0, 2], keeps_the_median)) == {2}
    assert set(best_signed_totals(rows, [1, 0, 2], keeps_one_sign)) == {2}
    assert variants.brute_force(rows, [1]) == 3


def test_with_weights_no_optimum_of_the_plain_game_is_best():
    rows = [[2, 2], [0, 3], [0, 3], [3, 3]]
    totals = [
        (variants.referee(rows, each, [1, 1]), variants.referee(rows, each, [4, 1]))
        for each in variants.allocations(rows, 2)
    ]
    assert max(totals) == (8, 20)
    assert max(weighted for _, weighted in totals) == variants.weighted_ilp(rows, [4, 1]) == 21
    assert variants.weighted_flow_total(rows, [1, 4]) == 21
    assert min(variants.weighted_bound(rows, [4, 1], Fraction(t, 4)) for t in range(-4, 17)) == 23


def weighted_games(count):
    rng = random.Random(0)
    for _ in range(count):
        n, k = rng.choice([(2, 1), (2, 2), (2, 3), (4, 1), (4, 2)])
        yield variants.random_rows(rng, n, k), rng.choices(range(1, 6), k=k)


def test_the_weighted_flow_is_exact_and_the_weighted_bound_holds():
    for rows, weights in weighted_games(150):
        optimum = variants.brute_force(rows, weights)
        assert variants.weighted_flow_total(rows, weights) == optimum
        assert all(variants.weighted_bound(rows, weights, t / 2) >= optimum for t in range(13))


def test_with_weights_every_optimum_plays_its_extremes():
    for rows, weights in weighted_games(40):
        k, optimum = len(weights), variants.brute_force(rows, weights)
        for each in variants.allocations(rows, k):
            if variants.referee(rows, each, weights) < optimum:
                continue
            played = [
                [row[rounds.index(r)] for r in range(k)]
                for row, rounds in zip(rows, each, strict=True)
            ]
            game = Instance(played, k)
            for plus in signings_by_halves(game, [range(k)] * len(rows)):
                for row, values, signs in zip(rows, played, plus.tolist(), strict=True):
                    signed = sum(v if s else -v for v, s in zip(values, signs, strict=True))
                    assert signed == variants.adds(row, sum(signs), k - sum(signs))


def test_with_three_signs_a_colour_that_can_gain_by_itself_has_an_improving_swap():
    """A sign of None is an unused ticket. A swap trades the roles of two tickets."""
    for row in combinations_with_replacement(range(4), 4):

        def total(roles, row=row):
            return sum((role or 0) * value for role, value in zip(roles, row, strict=True))

        for roles in product((1, 0, -1, None), repeat=4):
            swapped = [each for each in permutations(roles) if sum(map(ne, each, roles)) == 2]
            if max(map(total, permutations(roles))) > total(roles):
                assert max(map(total, swapped)) > total(roles)
