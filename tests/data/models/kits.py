"""Each library's own words for the same few things, so that one table of cases can try them all.

A kit has ``variable(lower, upper)`` for an integer variable, ``add(constraint)``, and
``maximise(expression)``, which gives the model. ``solve(model)`` solves it as its user would, and
``read(variable)`` is the library's own accessor. ``loosen(model)`` sets a wide absolute gap.
"""

import itertools
from types import SimpleNamespace

NAMES = (f"v{at}" for at in itertools.count())
WIDE_GAP = 1e6


def kit(model, variable, add, objective, solve, read, loosen=None):
    def maximise(expression):
        objective(expression)
        return model

    return SimpleNamespace(
        variable=variable, add=add, maximise=maximise, solve=solve, read=read, loosen=loosen
    )


def pulp():
    import pulp

    m = pulp.LpProblem("kit", pulp.LpMaximize)
    return kit(
        m,
        lambda lower, upper: m.add_variable(next(NAMES), lower, upper, "Integer"),
        m.addConstraint,
        m.setObjective,
        lambda m: m.solve(pulp.HiGHS(msg=False)),
        pulp.value,
    )


def pyomo():
    import pyomo.environ as pyo

    m = pyo.ConcreteModel()
    m.rows = pyo.ConstraintList()

    def variable(lower, upper):
        v = pyo.Var(bounds=(lower, upper), within=pyo.Integers, initialize=lower)
        m.add_component(next(NAMES), v)
        return v

    return kit(
        m,
        variable,
        m.rows.add,
        lambda goal: m.add_component("goal", pyo.Objective(expr=goal, sense=pyo.maximize)),
        lambda m: pyo.SolverFactory("appsi_highs").solve(m),
        pyo.value,
    )


def pywraplp():
    from ortools.linear_solver import pywraplp

    m = pywraplp.Solver.CreateSolver("SCIP")
    return kit(
        m,
        lambda lower, upper: m.IntVar(lower, upper, next(NAMES)),
        m.Add,
        m.Maximize,
        lambda m: m.Solve(),
        lambda v: v.solution_value(),
    )


def model_builder():
    from ortools.linear_solver.python import model_builder

    m, solver = model_builder.Model(), model_builder.Solver("scip")
    return kit(
        m,
        lambda lower, upper: m.new_int_var(lower, upper, next(NAMES)),
        m.add,
        m.maximize,
        solver.solve,
        lambda v: int(solver.value(v)),
    )


def mathopt():
    from ortools.math_opt.python import mathopt

    m, results = mathopt.Model(), []
    return kit(
        m,
        lambda lower, upper: m.add_integer_variable(lb=lower, ub=upper, name=next(NAMES)),
        m.add_linear_constraint,
        m.maximize,
        lambda m: results.append(mathopt.solve(m, mathopt.SolverType.GSCIP)),
        lambda v: results[0].variable_values(v),
    )


def cp_sat():
    from ortools.sat.python import cp_model

    m, solver = cp_model.CpModel(), cp_model.CpSolver()
    return kit(
        m,
        lambda lower, upper: m.new_int_var(lower, upper, next(NAMES)),
        m.add,
        m.maximize,
        solver.solve,
        solver.value,
    )


def gurobipy():
    import gurobipy as gp

    m = gp.Model()
    return kit(
        m,
        lambda lower, upper: m.addVar(lower, upper, vtype="I", name=next(NAMES)),
        m.addConstr,
        lambda goal: m.setObjective(goal, gp.GRB.MAXIMIZE),
        lambda m: m.optimize(),
        lambda v: v.X,
        lambda m: m.setParam("MIPGapAbs", WIDE_GAP),
    )


def cvxpy():
    import cvxpy as cp

    rows = []
    words = kit(
        None,
        lambda lower, upper: cp.Variable(integer=True, bounds=[lower, upper], name=next(NAMES)),
        rows.append,
        None,
        lambda m: m.solve(cp.HIGHS),
        lambda v: float(v.value),
    )
    words.maximise = lambda goal: cp.Problem(cp.Maximize(goal), rows)
    return words


def highspy():
    import highspy

    m = highspy.Highs()
    return kit(
        m,
        lambda lower, upper: m.addIntegral(lower, upper, name=next(NAMES)),
        m.addConstr,
        lambda goal: m.setObjective(goal, highspy.ObjSense.kMaximize),
        lambda m: m.run(),
        m.val,
        lambda m: m.setOptionValue("mip_abs_gap", WIDE_GAP),
    )


def pyscipopt():
    import pyscipopt

    m = pyscipopt.Model()
    return kit(
        m,
        lambda lower, upper: m.addVar(next(NAMES), "I", lower, upper),
        m.addCons,
        lambda goal: m.setObjective(goal, "maximize"),
        lambda m: m.optimize(),
        m.getVal,
        lambda m: m.setParam("limits/absgap", WIDE_GAP),
    )


def mip():
    import mip

    m = mip.Model(solver_name="CBC")
    return kit(
        m,
        lambda lower, upper: m.add_var(next(NAMES), lower, upper, var_type="I"),
        m.add_constr,
        lambda goal: setattr(m, "objective", mip.maximize(goal)),
        lambda m: m.optimize(),
        lambda v: v.x,
        lambda m: setattr(m, "max_mip_gap_abs", WIDE_GAP),
    )


def docplex():
    from docplex.mp.model import Model

    m = Model()
    return kit(
        m,
        lambda lower, upper: m.integer_var(lower, upper, next(NAMES)),
        m.add,
        m.maximize,
        lambda m: m.solve(),
        lambda v: v.solution_value,
        lambda m: m.parameters.mip.tolerances.absmipgap.set(WIDE_GAP),
    )


def linopy():
    import linopy

    m = linopy.Model()
    return kit(
        m,
        lambda lower, upper: m.add_variables(lower, upper, integer=True, name=next(NAMES)),
        m.add_constraints,
        lambda goal: m.add_objective(goal, sense="max"),
        lambda m: m.solve("highs"),
        lambda v: v.solution.item(),
    )


def networkx():
    """A kit for flows has ``arc(tail, head, capacity, cost)``, and ``finish(supply)``."""
    import networkx as nx

    graph, flows = nx.DiGraph(), {}

    def arc(tail, head, capacity, cost):
        graph.add_edge(tail, head, capacity=capacity, weight=cost)
        return tail, head

    def finish(supply):
        graph.add_nodes_from([(0, {"demand": -supply}), (1, {"demand": supply})])
        return graph

    return SimpleNamespace(
        arc=arc,
        finish=finish,
        solve=lambda graph: flows.update(nx.min_cost_flow(graph)),
        read=lambda arc: flows[arc[0]][arc[1]],
    )


def min_cost_flow():
    from ortools.graph.python import min_cost_flow

    flow = min_cost_flow.SimpleMinCostFlow()

    def finish(supply):
        flow.set_nodes_supplies([0, 1], [supply, -supply])
        return flow

    return SimpleNamespace(
        arc=flow.add_arc_with_capacity_and_unit_cost,
        finish=finish,
        solve=lambda flow: flow.solve(),
        read=lambda arc: flow.flow(arc),
    )
