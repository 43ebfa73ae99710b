"""One model in each library: pick the nk/2 best gains, and take away the lowest tickets.

Each function takes how many ``more`` gains it picks than it should, in the constraint ``half``.
So NAME is right, and ``NAME_wrong`` is too high, or else infeasible.
"""

from functools import partial


def gains_of(game):
    rows = [sorted(row) for row in game.values.tolist()]
    gains = [row[j] + row[j - game.k] for row in rows for j in range(game.k)]
    return gains, sum(sum(row[: game.k]) for row in rows), len(gains) // 2


def dot(gains, take):
    return sum(gain * take[at] for at, gain in enumerate(gains))


def pyomo(game, more=0):
    import pyomo.environ as pyo

    gains, lows, half = gains_of(game)
    m = pyo.ConcreteModel()
    m.take = pyo.Var(range(len(gains)), within=pyo.Binary)
    m.one = pyo.Var(bounds=(0, 9))
    m.one.fix(1)
    m.count = pyo.Param(initialize=half + more, mutable=True)
    m.inner = pyo.Block()
    m.inner.half = pyo.Constraint(expr=sum(m.take.values()) == m.count)
    m.off = pyo.Block()
    m.off.nothing = pyo.Constraint(expr=sum(m.take.values()) == 0)
    m.other = pyo.Objective(expr=m.take[0] ** 2)
    m.off.deactivate()
    m.other.deactivate()
    m.total = pyo.Objective(expr=dot(gains, m.take) - lows * m.one, sense=pyo.maximize)
    return m


def pywraplp(game, more=0):
    from ortools.linear_solver import pywraplp

    gains, lows, half = gains_of(game)
    solver = pywraplp.Solver.CreateSolver("SCIP")
    take = [solver.BoolVar(f"take_{at}") for at in range(len(gains))]
    solver.Add(sum(take) == half + more, "half")
    solver.Maximize(dot(gains, take) - lows)
    return solver


def mathopt(game, more=0):
    from ortools.math_opt.python import mathopt

    gains, lows, half = gains_of(game)
    m = mathopt.Model()
    m.delete_variable(m.add_variable())
    take = [m.add_binary_variable(name=f"take_{at}") for at in range(len(gains))]
    m.add_linear_constraint(sum(take) == half + more, name="half")
    m.maximize(dot(gains, take) - lows)
    return m


def cp_sat(game, more=0):
    from ortools.sat.python import cp_model

    gains, lows, half = gains_of(game)
    m = cp_model.CpModel()
    take = [m.new_bool_var(f"take_{at}") for at in range(len(gains))]
    m.add(sum(~each for each in take) == half - more).with_name("half")
    m.maximize(dot(gains, take) - lows)
    return m


def min_cost_flow(game, more=0):
    from ortools.graph.python import min_cost_flow

    gains, lows, half = gains_of(game)
    flow = min_cost_flow.SimpleMinCostFlow()
    for gain in gains:
        flow.add_arc_with_capacity_and_unit_cost(0, 1, 1, -gain)
    flow.add_arc_with_capacity_and_unit_cost(2, 3, 1, lows)
    for node, supply in enumerate((half + more, -half - more, 1, -1)):
        flow.set_node_supply(node, supply)
    return flow


def gurobipy(game, more=0):
    import gurobipy as gp

    gains, lows, half = gains_of(game)
    m = gp.Model()
    take = m.addVars(len(gains), 1, vtype="B", name="take")
    row = m.addConstr(take.sum() == 0, name="half")
    m.setObjective(dot(gains, take.select()) - lows, gp.GRB.MAXIMIZE)
    m.update()
    row.RHS = half + more  # pending
    return m


def cvxpy(game, more=0):
    import cvxpy as cp
    import numpy as np

    gains, lows, half = gains_of(game)
    take = cp.Variable((game.n, game.k), boolean=True, name="take")
    total = cp.sum(cp.multiply(np.reshape(gains, take.shape), take)) - lows
    spare = cp.Variable(name="spare")
    rows = [cp.abs(spare) <= 1, (cp.sum(take) == half + more).set_label("half")]
    return cp.Problem(cp.Maximize(total - cp.abs(spare - 1)), rows)


def highspy(game, more=0):
    import highspy

    gains, lows, half = gains_of(game)
    h = highspy.Highs()
    take = [h.addBinary(name=f"take_{at}") for at in range(len(gains))]
    h.addConstr(sum(take) == half + more, name="half")
    h.setObjective(dot(gains, take) - lows, highspy.ObjSense.kMaximize)
    return h


def pyscipopt(game, more=0):
    import pyscipopt

    gains, lows, half = gains_of(game)
    m = pyscipopt.Model()
    take = [m.addVar(f"take_{at}", vtype="B") for at in range(len(gains))]
    m.addCons(pyscipopt.quicksum(take) == half + more, name="half")
    m.setObjective(dot(gains, take) - lows, "maximize")
    return m


def mip(game, more=0):
    import mip

    gains, lows, half = gains_of(game)
    m = mip.Model(solver_name="CBC")
    take = [m.add_var(f"take_{at}", var_type=mip.BINARY) for at in range(len(gains))]
    m += mip.xsum(take) == half + more, "half"
    m.objective = mip.maximize(mip.xsum(g * t for g, t in zip(gains, take, strict=True)) - lows)
    return m


def docplex(game, more=0):
    from docplex.mp.model import Model

    gains, lows, half = gains_of(game)
    m = Model()
    take = m.binary_var_list(len(gains), name="take")
    m.add_constraint(m.sum(take) == half + more, "half")
    m.maximize(m.dot(take, gains) - lows)
    return m


def linopy(game, more=0):
    import linopy
    import pandas as pd

    gains, lows, half = gains_of(game)
    m, places = linopy.Model(), pd.RangeIndex(len(gains) + 1, name="at")
    real = pd.Series(places < len(gains), places)
    take = m.add_variables(binary=True, coords=[places], name="take", mask=real)
    one = m.add_variables(1, 1, name="one")
    m.add_constraints(take.sum() == half + more, name="half")
    m.add_objective((take * pd.Series([*gains, 99], places)).sum() - lows * one, sense="max")
    return m


def written(library, write, path):
    def model(game, more=0):
        write(library(game, more), path)
        return path

    return model


gurobi_lp = written(gurobipy, lambda m, path: m.write(path), "gurobi.lp")
gurobi_mps = written(gurobipy, lambda m, path: m.write(path), "gurobi.mps.gz")
scip_lp = written(pyscipopt, lambda m, path: m.writeProblem(path), "scip.lp")
scip_mps = written(pyscipopt, lambda m, path: m.writeProblem(path), "scip.mps")
highs_lp = written(highspy, lambda m, path: m.writeModel(path), "highs.lp")
highs_mps = written(highspy, lambda m, path: m.writeModel(path), "highs.mps")
docplex_lp = written(docplex, lambda m, path: m.export_as_lp(path), "docplex.lp")
linopy_lp = written(linopy, lambda m, path: m.to_file(path, progress=False), "linopy.lp")
mip_mps = written(mip, lambda m, path: m.write(path), "mip.mps")


def ortools_lp(game, more=0):
    return pywraplp(game, more).ExportModelAsLpFormat(False)


def ortools_mps(game, more=0):
    return pywraplp(game, more).ExportModelAsMpsFormat(False, False)


for name, function in list(globals().items()):
    if getattr(function, "__defaults__", None) == (0,):
        globals()[f"{name}_wrong"] = partial(function, more=1)
