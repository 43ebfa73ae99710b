import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, FIRST, SECOND, TOTALS

from crosscheck import FAMILIES, SOLVERS, generate
from crosscheck.strategies import instances
from flowmodel import solve_flow
from greedy import find_maximum, solve
from greedy.selection import count_largest
from greedy.solver import gain_terms
from tickets import Instance, TooLargeError, is_certified, read_instance, referee


@pytest.mark.parametrize(("instance", "total"), [(FIRST, 7), (SECOND, 12)])
def test_the_contest_interface(instance, total):
    calls = []
    result = find_maximum(instance.k, instance.values.tolist(), calls.append)
    assert result == total
    assert type(result) is int
    assert len(calls) == 1
    assert type(calls[0][0][0]) is int
    assert referee(instance, calls[0]) == total == find_maximum(instance.k, instance.values)


@pytest.mark.parametrize(("solver", "fitting"), [("greedy", 31), ("flow", 31), ("brute", 12)])
def test_the_jury_totals(solver, fitting):
    solved = 0
    for name, total in TOTALS.items():
        instance = read_instance(DATA / "cases" / name)
        try:
            solution = SOLVERS[solver].solve(instance)
        except TooLargeError:
            continue
        assert solution.total == total == referee(instance, solution.allocation), name
        solved += 1
    assert solved == fitting


@given(instances(sorted_rows=False))
def test_certified_and_equal_to_the_flow(instance):
    assert is_certified(instance, solve(instance))
    assert solve(instance).total == solve_flow(instance).total


@given(instances(sorted_rows=False), st.randoms(use_true_random=False))
def test_symmetries(instance, random):
    x, k, total = instance.values.astype(np.int64), instance.k, solve(instance).total
    scale = 10**9 // max(int(x.max()), 1)
    shuffled = [random.sample(row, len(row)) for row in random.sample(x.tolist(), len(x))]
    for values in (x + 10**9 - x.max(), 10**9 - x, shuffled):
        assert solve(Instance(values, k)).total == total
    assert solve(Instance(x * scale, k)).total == total * scale


@pytest.mark.parametrize("family", FAMILIES)
def test_sampled_selection_equals_a_full_stable_sort(family):
    for seed, (n, m, k) in enumerate([(2, 64, 64), (6, 200, 71), (40, 300, 299), (2, 5000, 3333)]):
        high, low = gain_terms(generate(n, m, k, family, seed).values, k)
        ranked = np.argsort(-(high + low), axis=None, kind="stable") // k
        for wanted in (1, n * k // 2, n * k - 1):
            expected = np.bincount(ranked[:wanted], minlength=n)
            assert count_largest(high, low, wanted).tolist() == expected.tolist()


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(
    "shape",
    [(1500, 1500, 1100), (300, 300, 300), (2, 40000, 32767), (2, 40000, 32768), (70000, 3, 2)],
)
def test_large_instances_are_certified(family, shape):
    instance = generate(*shape, family)
    assert is_certified(instance, solve(instance))


def test_the_largest_total_is_exact():
    values = np.repeat([[0], [10**9]], 750, axis=0).repeat(1500, axis=1)
    assert solve(Instance(values, 1500)).total == 750 * 1500 * 10**9
