"""Small models that are easy to misjudge: `tickets crosscheck --model misjudged.py:NAME`.

Each docstring gives the right result. All pick the nk/2 best gains (lemma 3), unless they
say otherwise.
"""

from itertools import permutations, product

import networkx as nx
import pulp


def gains_of(game):
    rows = [sorted(row) for row in game.values.tolist()]
    gains = [row[j] + row[j - game.k] for row in rows for j in range(game.k)]
    return gains, sum(sum(row[: game.k]) for row in rows)


def picking(game, fixed_variable=False):
    gains, lows = gains_of(game)
    problem = pulp.LpProblem("picking", pulp.LpMaximize)
    take = [problem.add_variable(f"take_{at}", cat="Binary") for at in range(len(gains))]
    one = problem.add_variable("one", 1, 1) if fixed_variable else 1
    problem += pulp.lpDot(gains, take) - lows * one
    problem += pulp.lpSum(take) == len(gains) // 2, "half"
    return problem


def as_lp(game, row):
    gains, lows = gains_of(game)
    names = [f"t{at}" for at in range(len(gains))]
    total = " + ".join(f"{gain} {name}" for gain, name in zip(gains, names, strict=True))
    half = row.format(" + ".join(names), len(gains) // 2)
    return (
        f"Maximize\n {total} - {lows}\nSubject To\n half: {half}\nBinary\n {' '.join(names)}\nEnd\n"
    )


def stuck(game):
    """Right, but past 100 tickets it stays in C for hours: exit 3."""
    if game.values.size > 100:
        sum(range(10**13))
    return picking(game)


def never_decided(game):
    """Nonsense that we cannot solve, so it agrees on nothing: exit 3."""
    return "Maximize\n [ 2 a * b ] / 2\nSubject To\n a + b <= 1\nEnd\n"


def whole_float_off(game):
    """A total that is 20 too high when it is large: exit 1 or 3."""
    gains, lows = gains_of(game)
    total = sum(sorted(gains)[len(gains) // 2 :]) - lows
    return float(total + 20 * (total > 5 * 10**8))


def least_bound(game):
    """The dual of picking, whose minimum is the total: exit 0."""
    gains, lows = gains_of(game)
    problem = pulp.LpProblem("least_bound", pulp.LpMinimize)
    price = problem.add_variable("price")
    surplus = [problem.add_variable(f"surplus_{at}", 0) for at in range(len(gains))]
    problem += len(gains) // 2 * price + pulp.lpSum(surplus) - lows
    for gain, extra in zip(gains, surplus, strict=True):
        problem += price + extra >= gain
    return problem


def ortools_object(game):
    """Right: exit 0."""
    from ortools.linear_solver import pywraplp

    gains, lows = gains_of(game)
    solver = pywraplp.Solver.CreateSolver("SCIP")
    take = [solver.BoolVar(f"take_{at}") for at in range(len(gains))]
    solver.Add(sum(take) == len(gains) // 2, "half")
    solver.Maximize(sum(gain * t for gain, t in zip(gains, take, strict=True)) - lows)
    return solver


def ortools_text(game):
    """Right, but written with six digits: exit 3, and 0 on small values."""
    return ortools_object(game).ExportModelAsLpFormat(False)


def lost_constant(game):
    """Right, but PuLP leaves the constant out of the file: exit 1, and that as the likely cause."""
    picking(game).writeLP("picking.lp")
    return "picking.lp"


def pulp_mps(game):
    """Right under PuLP 3 and 4, which write the sense differently: exit 0."""
    picking(game, fixed_variable=True).writeMPS("picking.mps")
    return "picking.mps"


def constant_on_the_left(game):
    """Right as a person reads it. HiGHS drops the constant, so read it or quote the warning."""
    return as_lp(game, "{} - {} = 0")


def cost_for_weight(game):
    """Right, but for an attribute's name: exit 3, saying that no arc has a `weight`."""
    gains, lows = gains_of(game)
    graph = nx.MultiDiGraph(offset=lows)
    graph.add_node("source", demand=-len(gains) // 2)
    graph.add_node("sink", demand=len(gains) // 2)
    graph.add_edges_from(("source", "sink", {"capacity": 1, "cost": -gain}) for gain in gains)
    return graph


def dominance(game):
    """Wrong, on about one in six uniform 8 x 8 instances."""
    x, n, m, k = game.values.tolist(), game.n, game.m, game.k
    problem = pulp.LpProblem("dominance", pulp.LpMaximize)
    plus = [
        [problem.add_variable(f"plus_{i}_{t}", cat="Binary") for t in range(k)] for i in range(n)
    ]
    problem += pulp.lpSum(
        (x[i][t] + x[i][m - k + t]) * plus[i][t] - x[i][t] for i, t in product(range(n), range(k))
    )
    problem += pulp.lpSum(plus) == n * k // 2
    summaries = [(row[0], row[m // 2], row[-1], sum(row)) for row in x]
    for high, low in permutations(range(n), 2):
        if all(a > b for a, b in zip(summaries[high], summaries[low], strict=True)):
            problem += pulp.lpSum(plus[high]) >= pulp.lpSum(plus[low])
    return problem


def big_m_as_a_divisor(game):
    """Right, so exit code 0 or 3. Only SCIP can solve it, and it drops the small coefficient."""
    from pyscipopt import Model, quicksum

    x, n, m, k = game.values.tolist(), game.n, game.m, game.k
    model, slots = Model(), list(product(range(n), range(k)))
    model.hideOutput()
    plus = {slot: model.addVar(vtype="B") for slot in slots}
    share = {slot: model.addVar(ub=1) for slot in slots}
    for slot in slots:
        model.addCons(share[slot] / 10**9 <= plus[slot])
    model.addCons(quicksum(plus.values()) == n * k // 2)
    spare = model.addVar(ub=1)
    model.addCons(spare * spare <= 1)
    gains = quicksum((x[i][t] + x[i][m - k + t]) * share[i, t] - x[i][t] for i, t in slots)
    model.setObjective(gains, "maximize")
    return model


def clipped_in_a_rounded_file(game):
    """Wrong, so exit code 1 or 3."""
    from ortools.linear_solver import pywraplp

    x, n, m, k = game.values.clip(max=999_999_500).tolist(), game.n, game.m, game.k
    solver, slots = pywraplp.Solver.CreateSolver("SCIP"), list(product(range(n), range(k)))
    plus = {(i, t): solver.BoolVar(f"plus_{i}_{t}") for i, t in slots}
    solver.Add(sum(plus.values()) == n * k // 2)
    solver.Maximize(sum((x[i][t] + x[i][m - k + t]) * plus[i, t] - x[i][t] for i, t in slots))
    return solver.ExportModelAsLpFormat(False)
