import pytest

import crosscheck
import greedy
from crosscheck import campaign_cases, generate, random_cases
from tickets import subtasks_of
from tickets.contest import SUBTASKS


def test_a_case_depends_only_on_the_seed_and_its_number():
    assert list(random_cases(20, 3)) == list(random_cases(60, 3))[:20] != list(random_cases(20, 4))


def test_the_cases_cover_the_subtasks_families_and_unsorted_rows():
    cases = list(random_cases(400))
    assert {number for case in cases for number in subtasks_of(case.instance)} == set(range(1, 8))
    assert all(any(f"({name}," in case.label for case in cases) for name in crosscheck.FAMILIES)
    assert any(not case.instance.rows_sorted for case in cases)


def shapes(cases):
    return [(case.instance.n, case.instance.m, case.instance.k) for case in cases]


def test_the_default_campaign_starts_small_and_reaches_every_size():
    cases = list(campaign_cases())
    seen = shapes(cases)
    assert len(seen) == 3500
    assert max(n * m for n, m, _ in seen[:3000]) <= 200
    for side in (64, 65, 80, 81, 128, 129, 256, 257, 300, 301, 512, 513, 1024, 1025, 1500):
        assert {1, side} < {k for n, m, k in seen if m == side and n <= 10}
        assert any(n == side + side % 2 and m <= 12 for n, m, _ in seen)
        assert any((n, m) == (side + side % 2, side) for n, m, _ in seen)
    assert {(1500, 1500, 1500), (1500, 1500, 1), (1500, 1, 1), (2, 1500, 1)} <= set(seen)
    assert {2**15 - 1, 2**15} <= {k for _, _, k in seen}
    assert any(not case.instance.rows_sorted and case.instance.k >= 64 for case in cases)
    assert max(greedy.solve(case.instance).total for case in cases[-12:]) >= 750 * 1500 * 10**9


@pytest.mark.parametrize("subtask", range(1, 8))
def test_a_subtask_is_kept_and_its_limits_are_reached(subtask):
    cases = list(campaign_cases(500, 1, subtask))
    assert all(subtask in subtasks_of(case.instance) for case in cases)
    assert SUBTASKS[subtask - 1].fit(1500, 1500, 1500) in shapes(cases)


@pytest.mark.parametrize("most", [2, 3, 7, 100, 333])
def test_the_largest_size_is_a_cap_that_is_reached(most):
    n, m, _ = zip(*shapes(campaign_cases(600, max_size=most)), strict=True)
    assert max(n) == most // 2 * 2
    assert max(m) == most


def test_500_cases_reach_the_largest_shapes():
    assert {(1500, 1500, 1500), (1502, 1501, 1501)} <= set(shapes(campaign_cases(500)))


def test_short_campaigns_and_random_cases_stay_small():
    assert max(n * m for n, m, _ in shapes(campaign_cases(200))) <= 3000
    assert max(n * m for n, m, _ in shapes(random_cases(500))) <= 200


def test_extreme_thresholds_come_early():
    thresholds = {greedy.solve(case.instance).certificate for case in campaign_cases(60, subtask=7)}
    assert {0, 1, 2 * 10**9 - 1, 2 * 10**9} <= thresholds


@pytest.mark.parametrize("shape", [(4, 2, 1), (8, 7, 6), (100, 99, 30)])
def test_the_extremes_are_what_they_say(shape):
    best = {name: greedy.solve(generate(*shape, name)) for name in crosscheck.EXTREMES}
    assert best.pop("poles").total == shape[0] * shape[2] // 2 * 10**9
    assert {name: solution.certificate for name, solution in best.items()} == {
        **dict.fromkeys(["zeros", "mostly_zero"], 0),
        **dict.fromkeys(["maximal", "mostly_max"], 2 * 10**9),
        "low_edge": 1,
        "high_edge": 2 * 10**9 - 1,
    }
