import subprocess
import sys

import numpy as np
import pytest
from hypothesis import assume, find, given, settings
from hypothesis import strategies as st

import crosscheck
import greedy
from crosscheck.strategies import allocations, instances
from tickets import Instance, UsageError, referee, subtasks_of


@given(instances(min_n=3, max_n=7, min_m=2, max_m=3, min_value=5, max_value=7))
def test_bounds(game):
    assert game.n in (4, 6)
    assert game.m in (2, 3)
    assert game.rows_sorted is True
    assert set(game.values.flat) <= {5, 6, 7}


@settings(max_examples=20)
@pytest.mark.parametrize("subtask", range(1, 8))
@given(data=st.data())
def test_subtasks_and_legal_allocations_at_any_size(subtask, data):
    game = data.draw(instances(max_n=100, max_m=100, subtask=subtask, sorted_rows=False))
    assert subtask in subtasks_of(game)
    assert referee(game, data.draw(allocations(game))) <= greedy.solve(game).total


@pytest.mark.thorough
def test_they_lean_to_the_hard_spots():
    seen = []
    settings(max_examples=2000)(given(instances(min_m=4, min_n=4))(lambda x: seen.append(x)))()
    for trait in (
        lambda game: game.k == 1,
        lambda game: game.k == game.m,
        lambda game: 1 < game.k < game.m,
        lambda game: game.values.max() == 10**9,
        lambda game: np.ptp(game.values, axis=1).max() <= 2 and np.ptp(game.values) > 20,
        lambda game: len(set(greedy.explain(game).thresholds)) == 1,
        lambda game: len(set(greedy.explain(game).thresholds)) == 2,
    ):
        assert sum(map(trait, seen)) >= len(seen) / 20


def has_ties(game):
    return len(set(game.values.flat)) < game.values.size


@pytest.mark.thorough
def test_a_fifth_are_generic_and_a_third_have_ties():
    seen = []
    settings(max_examples=500)(given(instances())(lambda x: seen.append(x)))()
    assert sum(not has_ties(x) and 1 < x.k < x.m and x.n >= 4 for x in seen) >= len(seen) / 5
    assert sum(map(has_ties, seen)) >= len(seen) / 3


@given(instances())
def test_ties_can_be_assumed_away_without_failing_a_health_check(game):
    assume(not has_ties(game))
    assert greedy.solve(game).total > 0


@given(instances(distinct=True, min_value=3, max_value=14, min_k=2, max_k=3, max_m=9))
def test_distinct_values_and_bounds_on_k(game):
    assert not (has_ties(game))
    assert game.k in (2, 3)
    assert set(game.values.flat) <= set(range(3, 15))


@settings(max_examples=20)
@given(instances(distinct=True, min_n=20, max_n=30, min_m=16, max_m=30, subtask=4, max_k=20))
def test_distinct_values_in_large_tables_and_a_subtask(game):
    assert not (has_ties(game))
    assert game.k == game.m <= 20


@pytest.mark.thorough
def test_a_claim_that_is_false_only_without_ties_shrinks_too():
    game = find(instances(), lambda game: game.m > 1 and not has_ties(game))
    assert sorted(game.values.flat) == [0, 1, 2, 3]
    assert game.k == 1


def test_a_falsifying_instance_can_be_pasted_back():
    game = crosscheck.generate(10, 10, 3)
    assert eval(repr(game), {"Instance": type(game)}) == game


def test_the_gallery_is_public_and_does_not_mind_the_order_of_a_row():
    rows = [[0, 5, 9], [1, 2, 7], [3, 3, 8], [0, 4, 6]]
    game, turned = Instance(rows, 2), Instance([row[::-1] for row in rows], 2)
    assert set(crosscheck.gallery.__all__) == {"GALLERY", *crosscheck.gallery.GALLERY}
    for strategy in crosscheck.gallery.GALLERY.values():
        won = referee(game, strategy(game).allocation)
        assert referee(turned, strategy(turned).allocation) == won


def test_they_shrink_to_the_fewest_tickets_and_lowest_values():
    game = find(instances(max_n=10, max_m=10), lambda game: greedy.solve(game).total > 0)
    assert sorted(game.values.tolist()) == [[0], [1]]


@pytest.mark.parametrize(
    "bounds",
    [
        {"min_n": 3, "max_n": 3},
        {"min_m": 2, "subtask": 1},
        {"min_value": 2, "subtask": 3},
        {"min_k": 6},
        {"max_k": 0},
        {"min_k": 2, "subtask": 2},
        {"distinct": True, "max_value": 0},
    ],
)
def test_bounds_that_admit_nothing(bounds):
    with pytest.raises(UsageError, match="admit no"):
        instances(**bounds)


def test_without_hypothesis():
    script = "import sys, crosscheck; sys.modules['hypothesis'] = None; crosscheck.strategies"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "pip install hypothesis" in done.stderr
