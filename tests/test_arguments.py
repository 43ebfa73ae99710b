"""Conventions that hold for every public function, whichever package it is in."""

import inspect
from collections.abc import Iterator

import numpy as np
import pytest
from support import EXAMPLES, FIRST

import crosscheck
import flowmodel
import greedy
import tickets

PACKAGES = tickets, greedy, flowmodel, crosscheck, crosscheck.gallery, crosscheck.strategies
FUNCTIONS = [
    item
    for package in PACKAGES
    for name in package.__all__
    if inspect.isfunction(item := getattr(package, name))
]
INTEGERS = "n", "m", "max_value", "max_steps", "max_size", "seed", "count", "jobs", "subtask"
BEST = greedy.solve(FIRST)


def taking(*names):
    chosen = [f for f in FUNCTIONS if set(names) & inspect.signature(f).parameters.keys()]
    return pytest.mark.parametrize("function", chosen, ids=lambda function: function.__name__)


def call(function, /, **given):
    """With None for every other argument that it needs."""
    parameters = inspect.signature(function).parameters.values()
    needed = {each.name: None for each in parameters if each.default is each.empty}
    names = {each.name for each in parameters}
    return function(**needed | {name: given[name] for name in given.keys() & names})


@taking("instance")
def test_anything_but_an_instance_is_a_usage_error(function):
    for other in (FIRST.values, FIRST.values.tolist(), "worked.in", None):
        with pytest.raises(tickets.UsageError, match=r"tickets\.Instance\(values, k\)"):
            call(function, instance=other)


@pytest.mark.parametrize(
    ("function", "name"),
    [
        (function, name)
        for name in INTEGERS
        for function in FUNCTIONS
        if name in inspect.signature(function).parameters
    ],
    ids=lambda each: getattr(each, "__name__", each),
)
def test_a_float_is_no_integer(function, name):
    given = {"instance": FIRST, "allocation": BEST.allocation, "function": greedy.solve}
    given |= {"source": EXAMPLES / "worked.in"}
    given |= {"n": 2, "m": 2, "k": 1, "count": 3, "cases": [FIRST] if name != "seed" else 3}

    def use():
        result = call(function, **given | {name: 1e3})
        return list(result) if isinstance(result, Iterator) else getattr(result, "validate", int)()

    with pytest.raises(tickets.UsageError, match="must be an integer, not 1000"):
        use()


@pytest.mark.parametrize("check", [crosscheck.assert_optimal, crosscheck.check_model])
def test_a_float_is_no_number_of_cases(check):
    with pytest.raises(tickets.UsageError, match="cases must be an integer, not 100"):
        check(greedy.solve, cases=1e2)


def test_a_campaign_says_so_too():
    for route in (crosscheck.run_campaign, crosscheck.SOLVERS["flow"].solve):
        with pytest.raises(tickets.UsageError, match=r"tickets\.Instance\(values, k\)"):
            route(np.zeros((2, 2), dtype=int))


@taking("allocation", "answer", "solution")
def test_a_pair_does_what_a_solution_does(function):
    def result(answer):
        return repr(
            call(function, instance=FIRST, allocation=answer, answer=answer, solution=answer)
        )

    plain = tickets.Solution(BEST.total, BEST.allocation)
    shown = [result(each).partition(" at 0x")[0] for each in (plain, (7, BEST.allocation.tolist()))]
    assert shown[0] == shown[1]


def test_the_total_of_a_pair_is_checked():
    assert crosscheck.check_answer(FIRST, (8, BEST.allocation)).verdict == "wrong_total"
