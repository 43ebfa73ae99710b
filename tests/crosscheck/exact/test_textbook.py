"""Textbook problems, each against another algorithm, with values that are small or near 10^9."""

import itertools
import math
import random
from fractions import Fraction
from functools import partial

import highspy
import networkx as nx
import pulp
import pytest

from crosscheck import assert_agrees


def fractional_knapsack(draw):
    items = [(draw(), draw() + 1) for _ in range(5)]
    room = left = sum(weight for _, weight in items) // 2
    total = 0
    for value, weight in sorted(items, key=lambda item: -Fraction(*item)):
        total += value * Fraction(min(weight, left), weight)
        left -= min(weight, left)
    highs = highspy.Highs()
    shares = [highs.addVariable(0, 1, value) for value, _ in items]
    highs.addConstr(sum(w * x for (_, w), x in zip(items, shares, strict=True)) <= room)
    highs.setMaximize()
    return total, highs


def knapsack_instance(draw):
    values, weights = ([draw() for _ in range(6)] for _ in range(2))
    room, best = sum(weights) // 2, {0: 0}
    for value, weight in zip(values, weights, strict=True):
        for used, total in list(best.items()):
            if used + weight <= room:
                best[used + weight] = max(best.get(used + weight, 0), total + value)
    return values, weights, room, max(best.values())


def knapsack_in_a_file(draw):
    values, weights, room, best = knapsack_instance(draw)
    goal, load = (" + ".join(f"{c} x{i}" for i, c in enumerate(each)) for each in (values, weights))
    return best, f"max\n {goal}\nst\n {load} <= {room}\nbinary\n x0 x1 x2 x3 x4 x5\nend"


def completion_times_with_a_big_m(draw):
    jobs = [(draw() + 1, draw() + 1) for _ in range(4)]
    total = clock = 0
    for length, weight in sorted(jobs, key=lambda job: Fraction(*job)):  # Smith's rule
        clock += length
        total += weight * clock
    problem = pulp.LpProblem("m", pulp.LpMinimize)
    ends = [problem.add_variable(f"end{i}", length) for i, (length, _) in enumerate(jobs)]
    problem += pulp.lpDot([weight for _, weight in jobs], ends)
    for i, j in itertools.combinations(range(len(jobs)), 2):
        before = problem.add_variable(f"before{i}{j}", cat="Binary")
        problem += ends[i] + jobs[j][0] <= ends[j] + clock * (1 - before)
        problem += ends[j] + jobs[i][0] <= ends[i] + clock * before
    return total, problem


def deadlines_as_a_flow(draw):
    jobs, slots = [(draw(), 1 + draw() % 4) for _ in range(6)], {}
    for profit, deadline in sorted(jobs, reverse=True):
        if free := set(range(1, deadline + 1)) - slots.keys():
            slots[max(free)] = profit
    graph = nx.DiGraph()
    graph.add_node("end", demand=len(jobs))
    graph.add_edges_from(((slot, "end") for slot in range(1, 5)), capacity=1, weight=0)
    for at, (profit, deadline) in enumerate(jobs):
        graph.add_node(job := f"job {at}", demand=-1)
        graph.add_edge(job, "end", weight=0)
        graph.add_edges_from(((job, slot) for slot in range(1, deadline + 1)), weight=-profit)
    return -sum(slots.values()), graph


def spanning_tree(draw):
    graph, problem = nx.complete_graph(5), pulp.LpProblem("m", pulp.LpMinimize)
    nx.set_edge_attributes(graph, {edge: draw() for edge in graph.edges}, "weight")
    used = {(u, v): problem.add_variable(f"x{u}{v}", 0, 1) for u, v in graph.edges}
    problem += pulp.lpSum(graph.edges[edge]["weight"] * x for edge, x in used.items())
    problem += pulp.lpSum(used.values()) == 4
    for size in (3, 4):
        for nodes in itertools.combinations(graph, size):
            problem += pulp.lpSum(map(used.get, itertools.combinations(nodes, 2))) <= size - 1
    return sum(data["weight"] for *_, data in nx.minimum_spanning_edges(graph)), problem


def coin_change(draw):
    coins = [draw() + 2 for _ in range(3)]
    amount = 2 * coins[0] + coins[1] + draw() % 2
    counts = itertools.product(*(range(amount // coin + 1) for coin in coins))
    ways = [
        sum(each) for each in counts if sum(map(math.prod, zip(each, coins, strict=True))) == amount
    ]
    problem = pulp.LpProblem("m", pulp.LpMinimize)
    used = [problem.add_variable(f"x{at}", 0, cat="Integer") for at in range(3)]
    problem += pulp.lpSum(used)
    problem += pulp.lpDot(coins, used) == amount
    return min(ways, default=None), problem


def makespan_in_pyomo(draw):
    import pyomo.environ as pyo

    lengths = [draw() for _ in range(6)]
    loads = (sum(itertools.compress(lengths, on)) for on in itertools.product((0, 1), repeat=6))
    model = pyo.ConcreteModel()
    model.on, model.end = pyo.Var(range(6), domain=pyo.Binary), pyo.Var()
    first = sum(length * model.on[at] for at, length in enumerate(lengths))
    model.first = pyo.Constraint(expr=first <= model.end)
    model.second = pyo.Constraint(expr=sum(lengths) - first <= model.end)
    model.goal = pyo.Objective(expr=model.end)
    return min(max(load, sum(lengths) - load) for load in loads), model


def median_in_cvxpy(draw):
    import cvxpy

    points, x = sorted(draw() for _ in range(5)), cvxpy.Variable()
    problem = cvxpy.Problem(cvxpy.Minimize(sum(cvxpy.abs(x - point) for point in points)))
    return sum(abs(point - points[2]) for point in points), problem


def assignment_in_cp_sat(draw):
    from ortools.sat.python import cp_model

    costs, model = [[draw() for _ in range(4)] for _ in range(4)], cp_model.CpModel()
    x = [[model.new_bool_var(f"x{i}{j}") for j in range(4)] for i in range(4)]
    for line in (*x, *zip(*x, strict=True)):
        model.add_exactly_one(line)
    model.minimize(sum(costs[i][j] * x[i][j] for i in range(4) for j in range(4)))
    orders = itertools.permutations(range(4))
    return min(sum(costs[i][j] for i, j in enumerate(order)) for order in orders), model


def knapsack_in_python_mip(draw):
    import mip

    values, weights, room, best = knapsack_instance(draw)

    def build():
        model = mip.Model(sense=mip.MAXIMIZE, solver_name="CBC")
        x = [model.add_var(var_type=mip.BINARY, obj=value) for value in values]
        model += mip.xsum(weight * x[at] for at, weight in enumerate(weights)) <= room
        return model

    return best, build


PROBLEMS = [
    (fractional_knapsack, "highspy"),
    (knapsack_in_a_file, "highspy"),
    (completion_times_with_a_big_m, "pulp"),
    (deadlines_as_a_flow, "networkx"),
    (spanning_tree, "pulp"),
    (coin_change, "pulp"),
    (makespan_in_pyomo, "pyomo"),
    (median_in_cvxpy, "cvxpy"),
    (assignment_in_cp_sat, "ortools"),
    (knapsack_in_python_mip, "mip"),
]
RANGES = [(0, 9), (10**9 - 9, 10**9), (10**8, 10**9)]


def check(name):
    for seed, (least, most) in enumerate(RANGES * 6):
        total, model = globals()[name](partial(random.Random(seed).randint, least, most))
        assert assert_agrees(total, model).optimum == total
        with pytest.raises(AssertionError):
            assert_agrees((total or 0) + (-1) ** seed, model)


@pytest.mark.parametrize(("name", "library"), [(f.__name__, library) for f, library in PROBLEMS])
def test_the_optimum_is_that_of_another_algorithm(in_process_of, name, library):
    in_process_of(library, check, name)
