"""The greedy's threshold, the flow's potentials and the LP's duals: docs/duality.md."""

import math
import subprocess
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given, settings
from support import WORKED, needs

import flowmodel
import greedy
from crosscheck.strategies import instances
from flowmodel.ilp.duals import exact_duals
from tickets import Instance, SolverError, upper_bound


def dual_value(game, duals):
    """Held to the constraints of the ILP itself, as PuLP has them."""
    problem = flowmodel.build_ilp(game).problem
    rows = {row.name: row for row in problem.constraints()}
    assert duals.keys() == rows.keys()
    assert all(type(dual) in (int, Fraction) for dual in duals.values())
    assert all(dual >= 0 for name, dual in duals.items() if name.startswith("once"))
    slack = {variable.name: -int(cost) for variable, cost in problem.objective.items()}
    for name, row in rows.items():
        for variable, weight in row.items():
            slack[variable.name] = slack.get(variable.name, 0) + int(weight) * duals[name]
    assert min(slack.values()) >= 0
    return sum(-int(row.constant) * duals[name] for name, row in rows.items())


def duals_from(game, b, cut_offs):
    duals = {f"balance_{r}": 2 * b for r in range(game.k)}
    for i, (row, d) in enumerate(zip(game.values.tolist(), cut_offs, strict=True)):
        duals |= {f"colour_{i}_round_{r}": d - b for r in range(game.k)}
        duals |= {f"once_{i}_{j}": max(0, abs(x - b) - d) for j, x in enumerate(row)}
    return duals


def ticket_range(distance, cut_off, is_played):
    return (-distance, min(distance, -cut_off)) if is_played else (-cut_off, -distance)


@settings(max_examples=60)
@example(Instance([[0, 5], [3, 9]], 2))
@example(WORKED)
@given(instances(max_n=6, max_m=4, sorted_rows=False))
def test_the_formulas_lead_from_each_view_to_the_next(game):
    working, x, k = greedy.explain(game), game.values.tolist(), game.k
    total, b = working.solution.total, Fraction(working.threshold, 2)

    # From the greedy to the LP, and to the flow, at both ends of each cut-off's range.
    ranked = [[*sorted((abs(value - b) for value in row), reverse=True), -(10**10)] for row in x]
    allocation = working.solution.allocation
    residual = flowmodel.residual_network(game, allocation)
    for cut_offs in ([row[k - 1] for row in ranked], [row[k] for row in ranked]):
        assert dual_value(game, duals_from(game, b, cut_offs)) == total
        for end in (0, 1):
            potentials = {"plus": b, "minus": -b}
            for (i, j), round_ in np.ndenumerate(allocation):
                potentials["colour", i] = -cut_offs[i]
                ends = ticket_range(abs(x[i][j] - b), cut_offs[i], round_ >= 0)
                potentials["ticket", i, j] = ends[end]
            for tail, head, cost in residual.edges(data="weight"):
                assert cost + potentials[tail] - potentials[head] >= 0

    # From the flow to the LP.
    flow = flowmodel.solve_flow(game)
    potentials = flow.potentials
    middle = Fraction(potentials["plus"] + potentials["minus"], 2)
    cut_offs = [middle - potentials["colour", i] for i in range(game.n)]
    assert dual_value(game, duals_from(game, potentials["plus"] - middle, cut_offs)) == total
    for i, d in enumerate(cut_offs):
        distances = [abs(value - potentials["plus"] + middle) for value in x[i]]
        assert [*sorted(distances, reverse=True), -math.inf][k] <= d <= sorted(distances)[-k]
        for j, distance in enumerate(distances):
            low, high = ticket_range(distance, d, flow.allocation[i, j] >= 0)
            assert low <= potentials["ticket", i, j] - middle <= high

    # From the LP to the greedy.
    duals = flowmodel.solve_ilp(game).duals
    assert dual_value(game, duals) == total
    price = Fraction(sum(duals[f"balance_{r}"] for r in range(k)), k)
    assert working.thresholds[0] <= price <= working.thresholds[1]
    assert upper_bound(game, round(price)) == total
    for i, j in np.ndindex(game.values.shape):
        assert duals[f"once_{i}_{j}"] == 0 or not greedy.optima(game).can_be_unused[i, j]


def test_the_sign_of_pulps_duals():
    import pulp

    problem = pulp.LpProblem("one", pulp.LpMaximize)
    problem += (y := problem.add_variable("y", 0))
    problem += y <= 3, "most"
    problem.solve(pulp.HiGHS(msg=False))
    assert [row.pi for row in problem.constraints()] == [-1] or int(pulp.__version__[0]) > 3


def test_duals_that_are_not_exact_are_derived_from_the_price_and_a_false_total_is_refused():
    floats = [0.3] * (4 * 3 + 4 * 2 + 2)
    assert dual_value(WORKED, exact_duals(WORKED, floats, 0, 11, 30)) == 30
    for certificate, total in ((11, 29), (10, 30)):
        with pytest.raises(SolverError, match="do not prove"):
            exact_duals(WORKED, floats, 0, certificate, total)


@needs("dot")
def test_graphviz_reads_the_network(cli):
    text = cli("export", "-", "--format", "dot", stdin=b"2 2 1  0 3  1 2").out
    done = subprocess.run(
        ["dot", "-Tplain"], input=text, capture_output=True, text=True, check=True
    )
    arcs = {tuple(line.split()[1:3]) for line in done.stdout.splitlines() if line[:4] == "edge"}
    assert done.stderr == ""
    assert len(arcs) == 12
    assert {("plus", "ticket_0_1"), ("ticket_1_0", "colour_1")} < arcs
    assert "plus -> ticket_0_1 [cost=-3," in text
