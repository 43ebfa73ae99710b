"""How often Hypothesis finds a bug with plain integers, and with the values of the tutorial.

usage: python benchmarks/drawn_values.py
"""

import itertools
import runpy
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pulp
from hypothesis import Phase, given, seed, settings
from hypothesis import strategies as st
from tables import heading, row

from crosscheck import solve_exactly

TUTORIAL = runpy.run_path(str(Path(__file__).parents[1] / "examples/test_deadlines.py"))
SEEDS, EXAMPLES = 20, 200

Items = list[tuple[int, ...]]


def job(values: st.SearchStrategy[int]) -> st.SearchStrategy[tuple[int, ...]]:
    return st.tuples(values, st.integers(1, 4))


def interval(values: st.SearchStrategy[int]) -> st.SearchStrategy[tuple[int, ...]]:
    """Draw a weight, a start and a length."""
    return st.tuples(values, st.integers(0, 9), st.integers(1, 5))


def in_latest_slots(ordered: Items) -> int:
    profits: dict[int, int] = {}
    for profit, deadline in ordered:
        if free := set(range(1, deadline + 1)) - profits.keys():
            profits[max(free)] = profit
    return sum(profits.values())


def overlap(one: tuple[int, ...], other: tuple[int, ...]) -> bool:
    return one[1] < other[1] + other[2] and other[1] < one[1] + one[2]


def heaviest_first(intervals: Items) -> int:
    taken: Items = []
    for each in sorted(intervals, reverse=True):
        if not any(overlap(each, other) for other in taken):
            taken.append(each)
    return sum(weight for weight, *_ in taken)


def intervals_model(intervals: Items) -> Any:
    problem = pulp.LpProblem("intervals", pulp.LpMaximize)
    take = [problem.add_variable(f"take_{at}", cat="Binary") for at in range(len(intervals))]
    problem += pulp.lpDot([weight for weight, *_ in intervals], take)
    for i, j in itertools.combinations(range(len(intervals)), 2):
        if overlap(intervals[i], intervals[j]):
            problem += take[i] + take[j] <= 1
    return problem


JOB_BUGS: dict[str, Callable[[Items], int]] = {
    "the earliest free slot": lambda jobs: TUTORIAL["greedy"](jobs, min),
    "equal jobs merge in a set": lambda jobs: in_latest_slots(sorted(set(jobs), reverse=True)),
    "profits are compared as float32": lambda jobs: in_latest_slots(
        sorted(jobs, key=lambda each: -np.float32(each[0]))
    ),
    "a profit of 0 ends the input": lambda jobs: in_latest_slots(
        sorted(itertools.takewhile(lambda each: each[0], jobs), reverse=True)
    ),
}


def finds(greedy: Callable[[Items], int], model: Any, lists: Any, number: int) -> bool:
    @seed(number)
    @settings(deadline=None, database=None, max_examples=EXAMPLES, phases=[Phase.generate])
    @given(lists)
    def test(items: Items) -> None:
        assert greedy(items) == solve_exactly(model(items)).optimum

    try:
        test()
    except AssertionError:
        return True
    return False


def main() -> None:
    heading("bug", f"plain, of {SEEDS} runs", f"the tutorial's, of {SEEDS} runs")
    bugs = [(name, greedy, TUTORIAL["model"], job) for name, greedy in JOB_BUGS.items()]
    bugs.append(("weighted intervals, heaviest first", heaviest_first, intervals_model, interval))
    for name, greedy, model, item in bugs:
        plain = st.lists(item(st.integers(0, 10**9)), min_size=1, max_size=8)
        counts = [
            sum(finds(greedy, model, lists, number) for number in range(SEEDS))
            for lists in (plain, TUTORIAL["lists_of"](item))
        ]
        row(name, *counts)


if __name__ == "__main__":
    main()
