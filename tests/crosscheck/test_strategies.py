import subprocess
import sys

import pytest
from hypothesis import find, given, settings
from hypothesis import strategies as st

import greedy
from crosscheck.strategies import allocations, instances
from tickets import UsageError, referee, subtasks_of


@given(instances(min_n=3, max_n=7, min_m=2, max_m=3, min_value=5, max_value=7))
def test_bounds(game):
    assert (game.n in (4, 6), game.m in (2, 3), game.rows_sorted) == (True, True, True)
    assert set(game.values.flat) <= {5, 6, 7}


@settings(max_examples=20)
@pytest.mark.parametrize("subtask", range(1, 8))
@given(data=st.data())
def test_subtasks_and_legal_allocations_at_any_size(subtask, data):
    game = data.draw(instances(max_n=100, max_m=100, subtask=subtask, sorted_rows=False))
    assert subtask in subtasks_of(game)
    assert referee(game, data.draw(allocations(game))) <= greedy.solve(game).total


def test_they_lean_to_the_hard_spots():
    seen = []
    settings(max_examples=300)(given(instances(min_m=4, min_n=4))(lambda x: seen.append(x)))()
    for trait in (
        lambda game: game.k == 1,
        lambda game: game.k == game.m,
        lambda game: 1 < game.k < game.m,
        lambda game: game.values.max() == 10**9,
        lambda game: len(set(greedy.explain(game).thresholds)) == 1,
        lambda game: len(set(greedy.explain(game).thresholds)) == 2,
    ):
        assert sum(map(trait, seen)) >= 15


def test_they_shrink_to_the_fewest_tickets_and_lowest_values():
    game = find(instances(max_n=10, max_m=10), lambda game: greedy.solve(game).total > 0)
    assert sorted(game.values.tolist()) == [[0], [1]]


@pytest.mark.parametrize(
    "bounds", [{"min_n": 3, "max_n": 3}, {"min_m": 2, "subtask": 1}, {"min_value": 2, "subtask": 3}]
)
def test_bounds_that_admit_nothing(bounds):
    with pytest.raises(UsageError, match="admit no"):
        instances(**bounds)


def test_without_hypothesis():
    script = "import sys, crosscheck; sys.modules['hypothesis'] = None; crosscheck.strategies"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert 'pip install ".[study]"' in done.stderr
