"""Models that are easy to misread or to pass: `tickets crosscheck --model misread.py:NAME`.

Each docstring gives the right result. In all of them, colour i picks its number p of pluses.
"""

import tempfile

import pulp


def worths(game):
    m, k, rows = game.m, game.k, map(sorted, game.values.tolist())
    return {
        (i, p): sum(row[m - p :]) - sum(row[: k - p])
        for i, row in enumerate(rows)
        for p in range(k + 1)
    }


def parts(game, binary, total=sum):
    """The picks, the objective, and the rows; the last row is the balance."""
    worth = worths(game)
    has = {(i, p): binary(f"has_{i}_{p}") for i, p in worth}
    rows = [total(has[i, p] for p in range(game.k + 1)) == 1 for i in range(game.n)]
    rows.append(total(p * has[i, p] for i, p in has) == game.n * game.k // 2)
    return has, total(worth[at] * has[at] for at in has), rows


def in_pulp(game):
    problem = pulp.LpProblem("picks", pulp.LpMaximize)
    has, goal, rows = parts(game, lambda name: problem.add_variable(name, cat="Binary"), pulp.lpSum)
    for row in (goal, *rows):
        problem += row
    return problem, has


def in_gurobi(game):
    import gurobipy as gp

    model = gp.Model()
    has, goal, rows = parts(game, lambda name: model.addVar(vtype="B", name=name), gp.quicksum)
    model.setObjective(goal, gp.GRB.MAXIMIZE)
    return model, has, rows


def in_mip(game):
    import mip

    model = mip.Model(solver_name="CBC")
    has, goal, rows = parts(game, lambda name: model.add_var(name, var_type="B"), mip.xsum)
    model.objective = mip.maximize(goal)
    return model, has, rows


def in_cp_sat(game):
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    _, goal, rows = parts(game, model.new_bool_var)
    for row in rows:
        model.add(row)
    return model, goal


# What we read is not what the library solves.


def cubic_row(game):
    """Wrong: a row of gurobipy 14 that we drop keeps colour 0 from k pluses. Exit 1 or 3."""
    model, has, rows = in_gurobi(game)
    last = has[0, game.k]
    for row in (*rows, last * last * last <= 0):
        model.addConstr(row)
    return model


def lower_case_category(game):
    """Wrong by a half: PuLP 3 takes "integer" as continuous. Exit 1."""
    problem, _ = in_pulp(game)
    spare = problem.add_variable("spare", 0, 1, "integer")
    problem += 2 * spare <= 1
    problem.setObjective(problem.objective + spare)
    return problem


def valid_cut(game):
    """Right: after add_cut, python-mip's `constrs` stops one row short. Exit 0."""
    model, has, rows = in_mip(game)
    model.add_cut(has[0, 0] + has[0, 1] <= 1)
    for row in rows:
        model.add_constr(row)
    return model


def invalid_domain(game):
    """CP-SAT calls this MODEL_INVALID. Exit 3, in its words."""
    model, goal = in_cp_sat(game)
    total = model.new_int_var(0, 2**63 - 1, "total")
    model.add(total == goal)
    model.maximize(total)
    return model


def rows_by_callback(game):
    """The balance would come from a callback, which we cannot see. Exit 3."""
    model, _, rows = in_gurobi(game)
    model.Params.LazyConstraints = 1
    for row in rows[:-1]:
        model.addConstr(row)
    return model


def table(game):
    """Right, with a constraint that we cannot read and CP-SAT can solve. Exit 0, nothing proved."""
    from ortools.sat.python import cp_model

    model, worth, counts, wins = cp_model.CpModel(), worths(game), [], []
    for i in range(game.n):
        pairs = [(p, worth[i, p]) for p in range(game.k + 1)]
        counts.append(model.new_int_var(0, game.k, f"pluses_{i}"))
        wins.append(model.new_int_var(pairs[0][1], pairs[-1][1], f"wins_{i}"))
        model.add_allowed_assignments([counts[i], wins[i]], pairs)
    model.add(sum(counts) == game.n * game.k // 2)
    model.maximize(sum(wins))
    return model


# A tolerance, or a case that is missing, lets a wrong model pass.


def hidden_by_a_round_number(game):
    """Wrong: no balance. An unrelated row holds 1000000, which is written 1e+06. Exit 1."""
    from ortools.linear_solver import pywraplp

    solver = pywraplp.Solver.CreateSolver("SCIP")
    _, goal, rows = parts(game, solver.BoolVar)
    spent, left = (solver.NumVar(0, solver.infinity(), name) for name in ("spent", "left"))
    for row in (*rows[:-1], spent + left == 1_000_000):
        solver.Add(row)
    solver.Maximize(goal)
    return solver.ExportModelAsLpFormat(False)


def hidden_by_a_big_m(game):
    """Wrong: 1 too low whenever k > 1. With no Z3, an unrelated big M could hide that. Exit 1."""
    problem, _ = in_pulp(game)
    gap, on = (
        problem.add_variable("gap", 0, None, "Integer"),
        problem.add_variable("on", cat="Binary"),
    )
    problem += 2 * gap <= 1
    problem += problem.add_variable("amount", 0) <= 10**9 * on
    problem.setObjective(problem.objective + 10 * gap - (game.k > 1))
    return problem


def capped_total(game):
    """Wrong: a "safe" cap, which 1500 x 3 with k = 3 can pass. Exit 1."""
    problem, _ = in_pulp(game)
    problem += problem.objective <= 2 * 10**12, "safe"
    return problem


# A right model is accused.


def overflow(game):
    """Right: the bound is true, but it overflows in the int32 that we hand over. Exit 0."""
    problem, _ = in_pulp(game)
    problem += problem.objective <= game.n * game.k // 2 * game.values.max(), "trivial"
    return problem


def with_its_variables(game):
    """Right, and returned as people return it. Exit 0."""
    return in_pulp(game)


def decimals_near_a_billion(game):
    """Right: we take its floats for fractions that they are near only by chance. Exit 0."""
    problem, has = in_pulp(game)
    problem.setObjective(problem.objective + 0.3337 * (pulp.lpSum(has.values()) - game.n))
    return problem


def mip_file(game, minimise=True):
    """Right: CBC writes -4.83657e+7 beside 48365679., and we must see the rounding. Exit 3."""
    model, _, rows = in_mip(game)
    for row in rows:
        model.add_constr(row)
    if minimise:
        model.objective, model.sense = -1 * model.objective, "MIN"
    model.write(path := f"{tempfile.mkdtemp()}/model.mps")
    return path


# The verdict is right, and the report misleads.

_BUILT = {}


def stale_cache(game):
    """Wrong: the key lacks the values. The report must say that it keeps state between calls."""
    return _BUILT.setdefault((game.n, game.m, game.k), in_pulp(game)[0])


def objective_overwritten(game):
    """Wrong: each colour replaces the objective. The report must show it."""
    problem, has = in_pulp(game)
    for i in range(game.n):
        problem.setObjective(
            pulp.lpSum(w * has[at] for at, w in worths(game).items() if at[0] == i)
        )
    return problem


def lost_sense(game):
    """python-mip's MPS file does not say "maximise". The report must say so."""
    return mip_file(game, minimise=False)
