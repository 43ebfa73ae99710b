"""Verify a greedy for another problem: jobs with deadlines. Run it with pytest.

A job is a pair of a profit and a deadline, and takes one slot of time. It earns its profit if it
runs in one of the slots 1 to its deadline. The aim is the largest profit.
"""

import pulp
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crosscheck import assert_agrees


def model(jobs):
    problem = pulp.LpProblem("deadlines", pulp.LpMaximize)
    runs = {
        (job, slot): problem.add_variable(f"job_{job}_in_slot_{slot}", cat="Binary")
        for job, (_, deadline) in enumerate(jobs)
        for slot in range(1, deadline + 1)
    }
    problem += pulp.lpSum(jobs[job][0] * runs[job, slot] for job, slot in runs)
    for job in range(len(jobs)):
        problem += pulp.lpSum(runs[j, s] for j, s in runs if j == job) <= 1, f"job_{job}_once"
    for slot in sorted({slot for _, slot in runs}):
        problem += pulp.lpSum(runs[j, s] for j, s in runs if s == slot) <= 1, f"slot_{slot}_once"
    return problem


def greedy(jobs, choose):
    """Take the jobs by falling profit, and put each into the free slot that ``choose`` picks."""
    profits = {}
    for profit, deadline in sorted(jobs, reverse=True):
        if free := [slot for slot in range(1, deadline + 1) if slot not in profits]:
            profits[choose(free)] = profit
    return sum(profits.values())


def lists_of(item, most=8):
    """Lists of ``item(values)``. The values of one list are any, all small, or all near 10^9."""
    kinds = [st.integers(0, 10**9), st.integers(0, 3), st.integers(10**9 - 3, 10**9)]
    sizes = st.integers(1, most)
    return st.tuples(st.sampled_from(kinds), sizes).flatmap(
        lambda drawn: st.lists(item(drawn[0]), min_size=drawn[1], max_size=drawn[1])
    )


job_lists = lists_of(lambda profits: st.tuples(profits, st.integers(1, 4)))


@pytest.mark.xfail(raises=AssertionError, strict=True, reason="the earliest slot is a wrong choice")
@settings(deadline=None, max_examples=200)
@given(job_lists)
def test_the_earliest_free_slot(jobs):
    assert_agrees(greedy(jobs, min), model(jobs))


@settings(deadline=None, max_examples=200)
@given(job_lists)
def test_the_latest_free_slot(jobs):
    assert_agrees(greedy(jobs, max), model(jobs))
