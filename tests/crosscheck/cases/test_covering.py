"""Every two traits meet in the largest cases. They are read off the instances, not the labels."""

import itertools

import numpy as np
import pytest

import greedy
from crosscheck import campaign_cases, generate
from crosscheck.cases.schedule import CONTEST_CASES
from crosscheck.judging.suite import standard_suite
from tickets import format_instance, subtasks_of
from tickets.contest import SUBTASKS

TRAITS = (
    {"tall", "wide", "square"},
    {"k = 1", "between", "m - 1", "k = m"},
    {"binary", "small", "full"},
    {"no tie", "spread", "run"},
    {"shuffled", "rising", "falling", "peak"},
)
# What a subtask's restriction rules out: single traits, and pairs.
BARRED = {
    1: ["wide", "square", "between", "m - 1", "run", *(("spread", order) for order in TRAITS[4])],
    2: ["between", "m - 1", "k = m", "run"],
    3: ["small", "full", ("run", "m - 1"), ("run", "k = m")],
    4: ["k = 1", "between", "m - 1", ("run", "binary")],
}


def traits_of(game):
    n, m, k, top = game.n, game.m, game.k, game.values.max()
    working = greedy.explain(game)
    tied = (working.gains == working.threshold).sum(axis=1)
    is_tie = len(set(working.thresholds)) == 1
    rises = np.sign(np.diff(game.values.sum(axis=1, dtype=np.int64)))
    turns = [sign for sign, _ in itertools.groupby(rises[rises != 0])]
    facts = {
        "tall": n > 5 * m,
        "wide": m > 5 * n,
        "square": n == m,
        "k = 1": k == 1,
        "between": m / 4 < k < m - 1,
        "m - 1": 1 < k == m - 1,
        "k = m": k == m,
        "binary": top == 1,
        "small": 1 < top <= 1000,
        "full": top >= 10**9 // 2,
        "no tie": not is_tie,
        "spread": is_tie and tied.min() > 0,
        "run": is_tie and tied.max() > max(k / 2, 1) and tied.max() > 0.8 * tied.sum(),
        "most": is_tie and tied.sum() > 0.9 * n * k,
        "shuffled": len(turns) > 2,
        "rising": turns == [1],
        "falling": turns == [-1],
        "peak": turns == [1, -1],
    }
    return {name for name, holds in facts.items() if holds}


def assert_covered(seen, number):
    """``seen`` has each instance's shape and traits."""
    limit = SUBTASKS[number - 1].max_n
    largest = [traits for (n, m), traits in seen if max(n, m) == limit]
    barred = [{bar} if isinstance(bar, str) else set(bar) for bar in BARRED.get(number, ())]
    barred.append({"run", "k = 1"})
    for first, second in itertools.combinations(TRAITS, 2):
        for pair in map(set, itertools.product(first, second)):
            if number >= 5 and not pair & TRAITS[0]:
                pair.add("square")
            if not any(bar <= pair for bar in barred):
                assert any(pair <= traits for traits in largest), (number, pair)
    if number >= 5:
        assert any({"square", "m - 1", "small", "most"} <= traits for traits in largest), number
        for wanted in itertools.product(TRAITS[0], ("spread", "run"), ["between"], ["full"]):
            assert any(set(wanted) <= traits for traits in largest), (number, wanted)


@pytest.mark.thorough
def test_in_each_subtask_of_the_judge():
    seen = {subtask.number: [] for subtask in SUBTASKS}
    for test in standard_suite():
        game = test.load()
        assert sorted(test.subtasks) == subtasks_of(game)
        assert test.tickets == game.values.size
        facts = game.values.shape, traits_of(game)
        for number in test.subtasks:
            seen[number].append(facts)
    for number, facts in seen.items():
        assert_covered(facts, number)


@pytest.mark.parametrize(("seed", "number"), [(0, 7), (1, 1), (2, 5), (3, 6)])
@pytest.mark.thorough
def test_in_a_programs_campaign(seed, number):
    games = (case.instance for case in campaign_cases(CONTEST_CASES, seed, number))
    assert_covered([(game.values.shape, traits_of(game)) for game in games], number)


def test_generate_makes_each_test(cli):
    for test in standard_suite(80 * 80)[-40:]:
        assert cli(*test.origin.split()[1:]).out == format_instance(test.load())


@pytest.mark.parametrize("family", ["long_tie", "spread_tie", "mass_tie"])
def test_the_tied_families_take_any_arguments(family):
    for n, m, top in itertools.product((2, 4, 6), (1, 2, 3, 7), (0, 1, 2, 3, 4, 5, 10**9)):
        for k in range(1, m + 1):
            assert generate(n, m, k, family, max_value=top, order="peak").values.max() <= top
