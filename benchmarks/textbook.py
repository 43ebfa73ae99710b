"""Small MILPs of the kind that a Hypothesis test draws, written with PuLP."""

import itertools
import random
from collections.abc import Callable
from typing import Any

import pulp


def knapsack(rng: random.Random, top: int) -> Any:
    items = [(rng.randint(1, top), rng.randint(1, top)) for _ in range(rng.randint(3, 10))]
    problem = pulp.LpProblem("knapsack", pulp.LpMaximize)
    take = [problem.add_variable(f"take_{i}", cat="Binary") for i in range(len(items))]
    problem += pulp.lpDot([value for value, _ in items], take)
    weights = [weight for _, weight in items]
    problem += pulp.lpDot(weights, take) <= sum(weights) // 2
    return problem


def deadlines(rng: random.Random, top: int) -> Any:
    count = rng.randint(3, 8)
    jobs = [(rng.randint(1, top), rng.randint(1, 4), rng.randint(2, 12)) for _ in range(count)]
    problem = pulp.LpProblem("deadlines", pulp.LpMaximize)
    runs = [problem.add_variable(f"runs_{i}", cat="Binary") for i in range(count)]
    problem += pulp.lpDot([profit for profit, _, _ in jobs], runs)
    for *_, moment in jobs:
        lengths = [length * (due <= moment) for _, length, due in jobs]
        problem += pulp.lpDot(lengths, runs) <= moment
    return problem


def makespan(rng: random.Random, top: int) -> Any:
    lengths = [rng.randint(1, top) for _ in range(rng.randint(3, 7))]
    problem = pulp.LpProblem("makespan", pulp.LpMinimize)
    end = problem.add_variable("end", 0)
    on = [
        [problem.add_variable(f"on_{machine}_{job}", cat="Binary") for job in range(len(lengths))]
        for machine in range(rng.randint(2, 3))
    ]
    problem += end
    for machine in on:
        problem += pulp.lpDot(lengths, machine) <= end
    for job in zip(*on, strict=True):
        problem += pulp.lpSum(job) == 1
    return problem


def completion_times(rng: random.Random, top: int) -> Any:
    lengths = [rng.randint(1, top) for _ in range(rng.randint(2, 5))]
    problem, big_m = pulp.LpProblem("completion", pulp.LpMinimize), sum(lengths)
    ends = [problem.add_variable(f"end_{i}", length) for i, length in enumerate(lengths)]
    problem += pulp.lpDot([rng.randint(1, 100) for _ in lengths], ends)
    for i, j in itertools.combinations(range(len(lengths)), 2):
        before = problem.add_variable(f"before_{i}_{j}", cat="Binary")
        problem += ends[i] + lengths[j] <= ends[j] + big_m * (1 - before)
        problem += ends[j] + lengths[i] <= ends[i] + big_m * before
    return problem


def set_cover(rng: random.Random, top: int) -> Any:
    problem = pulp.LpProblem("cover", pulp.LpMinimize)
    take = [problem.add_variable(f"take_{i}", cat="Binary") for i in range(rng.randint(4, 10))]
    problem += pulp.lpDot([rng.randint(1, top) for _ in take], take)
    for _ in range(rng.randint(4, 10)):
        problem += pulp.lpSum(rng.sample(take, rng.randint(2, 3))) >= 1
    return problem


PROBLEMS: dict[str, Callable[[random.Random, int], Any]] = {
    "0/1 knapsack": knapsack,
    "deadlines": deadlines,
    "makespan": makespan,
    "completion times (big M)": completion_times,
    "set cover": set_cover,
}
