"""The cases that a function or a program gets."""

import itertools

import numpy as np
import pytest

from crosscheck import generate
from crosscheck.cases.covering import cover
from crosscheck.cases.generator import RandomGenerator
from crosscheck.cases.large import further_plans, growing_plans
from crosscheck.cases.schedule import CONTEST_CASES, contest_cases, model_cases, room_for_growing
from tickets.contest import SUBTASKS, subtask_numbered


def test_some_cases_follow_one_that_a_cache_could_take_them_for():
    games = [case.instance for case in contest_cases(100, 0, 7, None)]
    pairs = [(a, b) for a, b in itertools.pairwise(games) if a.values.shape == b.values.shape]
    assert sum(a.k != b.k and (a.values == b.values).all() for a, b in pairs) >= 4
    assert sum(a.k == b.k and (a.values != b.values).any() for a, b in pairs) >= 4


@pytest.mark.parametrize("subtask", SUBTASKS, ids=lambda subtask: subtask.number)
def test_every_kind_of_case_stays_in_its_subtask(subtask):
    cases = list(contest_cases(700, 1, subtask.number, 12))
    assert len(cases) == 700
    assert all(subtask.admits(case.instance) for case in cases)


@pytest.mark.parametrize("seed", range(3))
def test_the_default_count_has_room_for_every_growing_case(seed):
    limits = subtask_numbered(7)
    plans = growing_plans(RandomGenerator(seed), limits, cover(limits))
    assert len(plans) <= room_for_growing(CONTEST_CASES)
    in_long_rows = {k for _, m, k in (plan.shape for plan in plans) if m == 1500}
    assert in_long_rows >= {1, 2, 16, 38, 128, 256, 512, 1024, 1499, 1500}


def test_more_cases_bring_new_shapes_of_every_size():
    shapes = [plan.shape for plan in further_plans(RandomGenerator(0), subtask_numbered(7), 750)]
    for side in zip(*shapes, strict=True):
        assert len(set(side)) > 150
        assert max(side) > 1300
    assert {len(str(n * m)) for n, m, _ in shapes} == set(range(1, 8))

    def large(count):
        games = (case.instance for case in contest_cases(count, 0, 7, 60))
        return {(game.n, game.m, game.k) for game in games if game.values.size > 200}

    assert len(large(1000) - large(500)) > 40


@pytest.mark.parametrize("top", [0, 1, 9, 10**9])
@pytest.mark.parametrize("m", [1, 2, 5])
def test_colours_that_are_almost_alike(top, m):
    ends, sums = (generate(8, m, 1, f, max_value=top).values for f in ("same_ends", "same_sum"))
    assert len({(row[0], row[-1]) for row in ends.tolist()}) == 1
    assert len(set(sums.sum(axis=1, dtype=np.int64))) == 1
    assert min(ends.min(), sums.min()) >= 0
    assert max(ends.max(), sums.max()) <= top
    if top > 1 and m == 5:
        assert min(len(np.unique(each, axis=0)) for each in (ends, sums)) > 2


@pytest.mark.parametrize("cases", [contest_cases(100, 0, 7, None), model_cases(200, 0, 7, 8)])
def test_functions_and_models_get_such_colours(cases):
    labels = [case.label for case in cases]
    assert min(sum(name in each for each in labels) for name in ("same_ends", "same_sum")) >= 5
