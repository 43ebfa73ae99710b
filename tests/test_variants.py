"""The claims of docs/hypotheses.md, with the code of examples/variants.py."""

import runpy
from fractions import Fraction
from itertools import permutations, product
from types import SimpleNamespace

import pytest
from support import EXAMPLES, WORKED

variants = SimpleNamespace(**runpy.run_path(str(EXAMPLES / "variants.py")))


def test_under_the_contests_rules_it_has_the_contests_optimum():
    rows = WORKED.values.tolist()
    assert variants.brute_force(rows, [1, 1]) == variants.weighted_ilp(rows, [1, 1]) == 30
    with pytest.raises(ValueError, match="each round once"):
        variants.referee(rows, [[0, 0, -1]] * 4, [1, 1])


def test_for_an_odd_n_the_greedy_and_one_number_fail():
    assert (variants.greedy_total([[0], [1], [1]], 1), variants.flow_total([[0], [1], [1]], 1)) == (
        0,
        1,
    )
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
