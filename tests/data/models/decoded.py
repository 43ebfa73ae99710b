"""The signed model in each library, with its way back to an allocation.

NAME is right. NAME_overall balances the signs over all rounds, and NAME_at_most lets a colour sit
a round out: both keep the optimum. Variables are unnamed, or share a name, wherever that is
allowed; they come as the library's own array where it has one; and the last is in no row.
"""

import tempfile
from functools import partial

import numpy as np

from crosscheck import Formulation


def shape_of(game):
    return game.n, game.m, game.k, 2


def count_of(game):
    return 2 * game.n * game.m * game.k + 1


def signed(game, bug, variables, add, total=sum):
    """Adds the rows, and gives the objective."""
    y = np.empty(count_of(game) - 1, object)
    for at in range(y.size):
        y[at] = variables[at]
    y = y.reshape(shape_of(game))
    for i in range(game.n):
        for j in range(game.m):
            add(total(y[i, j].flat) <= 1)
        for r in range(game.k):
            plays = total(y[i, :, r].flat)
            add(plays <= 1 if bug == "at_most" else plays == 1)
    for part in [y] if bug == "overall" else [y[:, :, r] for r in range(game.k)]:
        add(total(part[..., 0].flat) - total(part[..., 1].flat) == 0)
    x = game.values.tolist()
    return total((1 - 2 * s) * x[i][j] * y[i, j, r, s] for i, j, r, s in np.ndindex(y.shape))


def decoding(game, model, variables):
    def decode(value):
        values = value(variables)
        values = values.to_numpy() if hasattr(values, "sel") else values  # linopy's has labels
        *played, spare = values.values() if isinstance(values, dict) else values
        assert spare in (0, 1)
        assert all(isinstance(each, int | np.integer) for each in played)
        rounds = np.reshape(played, shape_of(game)).sum(axis=3)
        return np.where(rounds.any(axis=2), rounds.argmax(axis=2), -1)

    return Formulation(model, decode)


def pulp(game, bug=""):
    import pulp

    m = pulp.LpProblem("signed", pulp.LpMaximize)
    y = [m.add_variable(f"y{at}", cat="Binary") for at in range(count_of(game))]
    m += signed(game, bug, y, m.addConstraint, pulp.lpSum)
    return decoding(game, m, y)


def lp_file(game, bug=""):
    pulp(game, bug).model.writeLP(path := f"{tempfile.mkdtemp()}/model.lp")
    return decoding(game, path, [f"y{at}" for at in range(count_of(game))])


def pyomo(game, bug=""):
    import pyomo.environ as pyo

    m = pyo.ConcreteModel()
    m.y, m.rows = pyo.Var(range(count_of(game)), within=pyo.Binary), pyo.ConstraintList()
    m.total = pyo.Objective(expr=signed(game, bug, m.y, m.rows.add), sense=pyo.maximize)
    return decoding(game, m, m.y)


def pywraplp(game, bug=""):
    from ortools.linear_solver import pywraplp

    m = pywraplp.Solver.CreateSolver("SCIP")
    y = [m.BoolVar("y") for _ in range(count_of(game))]
    m.Maximize(signed(game, bug, y, m.Add))
    return decoding(game, m, y)


def model_builder(game, bug=""):
    import pandas as pd
    from ortools.linear_solver.python import model_builder

    m = model_builder.Model()
    y = m.new_bool_var_series("y", pd.RangeIndex(count_of(game)))
    m.maximize(signed(game, bug, y, m.add))
    return decoding(game, m, y)


def mathopt(game, bug=""):
    from ortools.math_opt.python import mathopt

    m = mathopt.Model()
    y = [m.add_binary_variable() for _ in range(count_of(game))]
    m.maximize(signed(game, bug, y, m.add_linear_constraint))
    return decoding(game, m, y)


def cp_sat(game, bug=""):
    from ortools.sat.python import cp_model

    m = cp_model.CpModel()
    y = [~m.new_bool_var("") for _ in range(count_of(game))]
    m.maximize(signed(game, bug, y, m.add))
    return decoding(game, m, y)


def gurobipy(game, bug=""):
    import gurobipy as gp

    m = gp.Model()
    y = m.addMVar(count_of(game), vtype="B")
    m.setObjective(signed(game, bug, y.tolist(), m.addConstr), gp.GRB.MAXIMIZE)
    return decoding(game, m, y)


def cvxpy(game, bug=""):
    import cvxpy as cp

    y, rows = cp.Variable(count_of(game) + 1, boolean=True), []
    goal = cp.Maximize(signed(game, bug, y, rows.append))
    return decoding(game, cp.Problem(goal, rows), y[:-1])


def highspy(game, bug=""):
    import highspy

    m = highspy.Highs()
    y = m.addBinaries(count_of(game))
    m.setObjective(signed(game, bug, y, m.addConstr), highspy.ObjSense.kMaximize)
    return decoding(game, m, y)


def pyscipopt(game, bug=""):
    import pyscipopt

    m = pyscipopt.Model()
    y = m.addMatrixVar(count_of(game), vtype="B")
    m.setObjective(signed(game, bug, y, m.addCons), "maximize")
    return decoding(game, m, y)


def mip(game, bug=""):
    import mip

    m = mip.Model(solver_name="CBC")
    y = m.add_var_tensor((count_of(game),), "y", var_type=mip.BINARY)
    m.objective = mip.maximize(signed(game, bug, y, m.add_constr, mip.xsum))
    return decoding(game, m, y)


def docplex(game, bug=""):
    from docplex.mp.model import Model

    m = Model()
    y = m.binary_var_dict(range(count_of(game)))
    m.maximize(signed(game, bug, y, m.add))
    return decoding(game, m, y)


def linopy(game, bug=""):
    import linopy

    m = linopy.Model()
    y = m.add_variables(binary=True, coords={"at": range(count_of(game))})
    linear = [y.at[at] for at in range(count_of(game))]

    def total(terms):
        terms = list(terms)
        return sum(terms[1:], 1 * terms[0]).to_linexpr()

    m.add_objective(signed(game, bug, linear, m.add_constraints, total), sense="max")
    return decoding(game, m, y)


def flowing(game, bug, model, add_arc):
    """A unit through a colour's arc turns one more of its tickets into a plus."""
    x, m, k = game.values.tolist(), game.m, game.k
    arcs = [
        [add_arc(i, -x[i][m - 1 - p] - x[i][k - 1 - p]) for p in range(k)] for i in range(game.n)
    ]

    def decode(value):
        rounds, start = [], 0
        for pluses in map(sum, value(arcs)):
            order = [(start + at) % k for at in range(k)]
            rounds.append(order[pluses:] + [-1] * (m - k) + order[:pluses])
            start += 0 if bug == "overall" else pluses
            if bug == "at_most" and not pluses:
                rounds[-1][0] = -1
        return rounds

    return Formulation(model, decode)


def networkx(game, bug=""):
    import networkx as nx

    graph, half = nx.MultiDiGraph(offset=int(game.values[:, : game.k].sum())), game.n * game.k // 2
    graph.add_nodes_from([("from", {"demand": -half}), ("to", {"demand": half})])
    graph.add_edges_from((i, "to") for i in range(game.n))
    add = partial(graph.add_edge, "from", capacity=1)
    return flowing(game, bug, graph, lambda i, cost: ("from", i, add(i, weight=cost)))


def min_cost_flow(game, bug=""):
    from ortools.graph.python import min_cost_flow

    flow, half = min_cost_flow.SimpleMinCostFlow(), game.n * game.k // 2
    add = flow.add_arc_with_capacity_and_unit_cost
    add(2, 3, 1, int(game.values[:, : game.k].sum()))
    flow.set_nodes_supplies([0, 1, 2, 3], [half, -half, 1, -1])
    return flowing(game, bug, flow, lambda _, cost: add(0, 1, 1, cost))


for name, function in list(globals().items()):
    if getattr(function, "__defaults__", None) == ("",):
        for bug in ("overall", "at_most"):
            globals()[f"{name}_{bug}"] = partial(function, bug=bug)
