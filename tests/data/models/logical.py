"""The rules as they read, in each library that can say them: a round pays the sum of |x - b|.

``b`` must be a median: half of the tickets are above it. NAME is right. NAME_wrong wants those to
be strictly above, in the constraints ``above``, and so cannot play equal values.
"""

from functools import partial
from itertools import product
from types import SimpleNamespace


def build(game, step, m):
    """``m`` says each thing in its library's words."""
    x, top, prizes = game.values.tolist(), int(game.values.max()), []
    colours, tickets, rounds = range(game.n), range(game.m), range(game.k)
    plays = {at: m.binary("plays_{}_{}_{}".format(*at)) for at in product(colours, tickets, rounds)}
    for i, j in product(colours, tickets):
        m.row(sum(plays[i, j, r] for r in rounds) <= 1, f"once_{i}_{j}")
    for r in rounds:
        b, high = m.number(f"b_{r}", 0, top), [m.binary(f"high_{i}_{r}") for i in colours]
        m.row(sum(high) == game.n // 2, f"half_{r}")
        for i in colours:
            m.row(sum(plays[i, j, r] for j in tickets) == 1, f"one_{i}_{r}")
            gap = m.number(f"gap_{i}_{r}", -top, top)
            m.row(gap + b - sum(x[i][j] * plays[i, j, r] for j in tickets) == 0, f"value_{i}_{r}")
            m.when(high[i], True, gap >= step, f"above_{i}_{r}")
            m.when(high[i], False, gap <= 0, f"below_{i}_{r}")
            prizes.append(m.size(gap, m.number(f"prize_{i}_{r}", 0, top)))
    return sum(prizes)


def gurobipy(game, step=0):
    import gurobipy as gp

    m = gp.Model()
    words = SimpleNamespace(
        binary=lambda name: m.addVar(vtype="B", name=name),
        number=lambda name, low, high: m.addVar(low, high, name=name),
        row=m.addConstr,
        when=lambda binary, on, row, name: m.addConstr((binary == int(on)) >> row, name),
        size=lambda gap, prize: (m.addConstr(prize == gp.abs_(gap)), prize)[1],
    )
    m.setObjective(build(game, step, words), gp.GRB.MAXIMIZE)
    return m


def docplex(game, step=0):
    from docplex.mp.model import Model

    m = Model()
    words = SimpleNamespace(
        binary=m.binary_var,
        number=lambda name, low, high: m.continuous_var(low, high, name),
        row=m.add_constraint,
        when=lambda binary, on, row, name: m.add_indicator(binary, row, int(on), name),
        size=lambda gap, _: m.abs(gap) if game.k > 1 else m.max(gap, -gap),
    )
    m.maximize(build(game, step, words))
    return m


def pyscipopt(game, step=0):
    import pyscipopt

    def size(gap, up):
        down = m.addVar(f"down_{up.name}")
        m.addCons(gap == up - down)
        m.addConsSOS1([up, down])
        return up + down

    m = pyscipopt.Model()
    words = SimpleNamespace(
        binary=lambda name: m.addVar(name, vtype="B"),
        number=lambda name, low, high: m.addVar(name, lb=low, ub=high),
        row=m.addCons,
        when=lambda binary, on, row, name: m.addConsIndicator(row, binary, on, name),
        size=size,
    )
    m.setObjective(build(game, step, words), "maximize")
    return m


def mathopt(game, step=0):
    from ortools.math_opt.python import mathopt

    def when(binary, on, row, name=""):
        m.add_indicator_constraint(
            indicator=binary, activate_on_zero=not on, implied_constraint=row, name=name
        )

    def size(gap, prize):
        when(sign := m.add_binary_variable(), True, prize - gap <= 0)
        when(sign, False, prize + gap <= 0)
        return prize

    m = mathopt.Model()
    words = SimpleNamespace(
        binary=lambda name: m.add_binary_variable(name=name),
        number=lambda name, low, high: m.add_variable(lb=low, ub=high, name=name),
        row=lambda row, name: m.add_linear_constraint(row, name=name),
        when=when,
        size=size,
    )
    m.maximize(build(game, step, words))
    return m


def pyomo(game, step=0):
    import pyomo.environ as pyo
    from pyomo.gdp import Disjunct

    def added(name, part):
        m.add_component(name, part)
        return part

    def when(binary, on, row, name):
        case = added(name, Disjunct())
        case.row = pyo.Constraint(expr=row)
        chosen = case.binary_indicator_var == (binary if on else 1 - binary)
        added(f"link_{name}", pyo.Constraint(expr=chosen))

    m = pyo.ConcreteModel()
    words = SimpleNamespace(
        binary=lambda name: added(name, pyo.Var(within=pyo.Binary)),
        number=lambda name, low, high: added(name, pyo.Var(bounds=(low, high))),
        row=lambda row, name: added(name, pyo.Constraint(expr=row)),
        when=when,
        size=lambda gap, _: abs(2 * gap) / 2,
    )
    m.total = pyo.Objective(expr=build(game, step, words), sense=pyo.maximize)
    return m


def linopy(game, step=0):
    import linopy

    def size(gap, prize):
        sign = m.add_variables(binary=True)
        m.add_indicator_constraints(sign, 1, prize - gap <= 0)
        m.add_indicator_constraints(sign, 0, prize + gap <= 0)
        return 1 * prize

    m = linopy.Model()
    words = SimpleNamespace(
        binary=lambda name: m.add_variables(binary=True, name=name),
        number=lambda name, low, high: m.add_variables(low, high, name=name),
        row=lambda row, name: m.add_constraints(row, name=name),
        when=lambda b, on, row, name: m.add_indicator_constraints(b, int(on), row, name=name),
        size=size,
    )
    m.add_objective(build(game, step, words), sense="max")
    return m


for function in (gurobipy, docplex, pyscipopt, mathopt, pyomo, linopy):
    globals()[f"{function.__name__}_wrong"] = partial(function, step=1)
