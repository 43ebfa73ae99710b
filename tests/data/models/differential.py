"""Small random models over every feature that we read: our optimum against their own solver's.

`python differential.py LIBRARY COUNT` prints what it found as JSON. Each library is a function
that yields its words for a variable, a row and the objective, and then its features by name.
"""

import itertools
import json
import operator
import random
import sys
from collections import Counter
from types import SimpleNamespace

from crosscheck import solve_exactly
from crosscheck.exact.reading.errors import NoSolverError
from crosscheck.exact.reading.patches import BuildAgainError, patched
from crosscheck.exact.solvers.rounding import nearest
from crosscheck.hosting.capture import silence
from crosscheck.models.consulting import consult
from crosscheck.models.returned import read_model
from crosscheck.verdicts.decision import Target
from crosscheck.verdicts.results import Proved, Wrong

SENSES = (operator.le, operator.le, operator.ge, operator.ge, operator.eq)


class Draw(random.Random):
    """Binaries ``a``, ``b``, ``c``; numbers ``x``, ``y``, ``z``; and sums and rows of them."""

    def start(self, variable, kinds="IC"):
        self.names, self.variable = (f"v{at}" for at in itertools.count()), variable
        self.a, self.b, self.c = self.binaries = [self.new("B", 0, 1) for _ in range(3)]
        ends = [(self.randint(-6, 0), self.randint(1, 6)) for _ in range(3)]
        self.x, self.y, self.z = self.numbers = [self.new(self.choice(kinds), *e) for e in ends]
        self.priced = [*self.binaries, *self.numbers]

    def new(self, kind, lower, upper):
        return self.variable(next(self.names), kind, lower, upper)

    def more(self, kind="I", lower=-40, upper=40):
        """One more variable that has a cost."""
        self.priced.append(self.new(kind, lower, upper))
        return self.priced[-1]

    def sum(self, among=None):
        among = among or self.sample([*self.binaries, *self.numbers], 3)
        return sum(self.choice((-3, -2, -1, 1, 2, 3)) * v for v in among) + self.randint(-2, 2)

    def row(self, among=None):
        return self.choice(SENSES)(self.sum(among), self.randint(-2, 2))

    def flip(self):
        return self.random() < 0.5

    def members(self):
        """For an ordered set, with weights in no order."""
        return [self.more("C", 0, self.randint(1, 5)) for _ in range(4)], self.sample(
            range(1, 9), 4
        )


def finish(d, features, add, objective):
    """Two rows, up to two features, and the objective. Gives the features' names."""
    for _ in range(2):
        add(d.row())
    used = d.sample(sorted(features), min(len(features), d.randint(1, 2)))
    for name in used:
        features[name]()
    objective(d.sum(d.priced), d.flip())
    return used, sorted(features)


def pulp(d):
    import pulp

    m, cats = pulp.LpProblem("m"), {"B": "Binary", "I": "Integer", "C": "Continuous"}
    d.start(lambda name, kind, low, high: m.add_variable(name, low, high, cats[kind]))

    def objective(total, maximise):
        m.sense = pulp.LpMaximize if maximise else pulp.LpMinimize
        m.setObjective(total)

    def odd_category():
        if pulp.__version__.startswith("3"):
            d.priced.append(v := m.add_variable("odd", 0, 3, d.choice(["integer", "binary"])))
            m.addConstraint(2 * v <= 3)

    features = {
        "category": odd_category,
        "fixed": lambda: (d.x.setInitialValue(1), d.x.fixValue()),
        "half bound": lambda: d.more("I", -2.5, 1.5),
        "free": lambda: m.addConstraint(d.more("C", None, None) == d.sum()),
    }
    return m, finish(d, features, m.addConstraint, objective)


def pyomo(d):
    import pyomo.environ as p
    from pyomo.core.expr.numeric_expr import MaxExpression, MinExpression
    from pyomo.gdp import Disjunct, Disjunction

    m, domains = p.ConcreteModel(), {"B": p.Binary, "I": p.Integers, "C": p.Reals}

    def put(part, block=m):
        block.add_component(next(d.names), part)
        return part

    def add(row, block=m):
        return put(p.Constraint(expr=row), block)

    def disjunction(block=m, stored=m):
        cases = [put(Disjunct(), stored) for _ in range(2)]
        for case in cases:
            add(d.row(), case)
        put(Disjunction(expr=cases, xor=block is not m or d.flip()), block)
        if block is m:  # in a disjunct that is off, Pyomo's transformations differ on these
            d.priced.append(cases[1].binary_indicator_var)
        return cases[0]

    def nested():
        outer = disjunction()
        disjunction(outer, d.choice([m, outer]))

    def ordered_set(order):
        weights = dict(enumerate(d.sample(range(1, 9), 4)))
        d.priced += (v := put(p.Var(range(4), bounds=(0, 3)))).values()
        put(p.SOSConstraint(var=v, sos=order, weights=weights))

    def extreme(kind, pick, first, second):
        """Where no solver takes one of these, a twin has it written out."""
        result = d.more()
        if not d.plain:
            return add(result == kind((first, second)))
        ways = [
            [result == one, pick(one, other)] for one, other in ((first, second), (second, first))
        ]
        put(Disjunction(expr=ways))

    d.start(lambda _, kind, low, high: put(p.Var(within=domains[kind], bounds=(low, high))))
    features = {
        "abs": lambda: extreme(lambda pair: abs(pair[0]), operator.ge, s := d.sum(), -s),
        "min": lambda: extreme(MinExpression, operator.le, d.sum(), d.sum()),
        "max": lambda: extreme(MaxExpression, operator.ge, d.sum(), d.sum()),
        "SOS1": lambda: ordered_set(1),
        "SOS2": lambda: ordered_set(2),
        "disjunction": disjunction,
        "nested": nested,
        "stored inside": lambda: disjunction(m, put(p.Block())),
        "inactive": lambda: add(d.row()).deactivate(),
        "fixed": lambda: d.x.fix(1),
        "range": lambda: add((-1, d.sum(), 3)),
    }
    return m, finish(
        d, features, add, lambda t, up: put(p.Objective(expr=t, sense=-1 if up else 1))
    )


def pywraplp(d):
    from ortools.linear_solver import pywraplp

    name = d.choice(["SCIP", "GLOP", "CLP", "CBC", "SAT"])
    m = pywraplp.Solver.CreateSolver(name)
    d.start(
        lambda n, kind, low, high: m.Var(low, high, kind != "C", n), "I" if name == "SAT" else "IC"
    )
    features = {"range": lambda: m.RowConstraint(-1, 2).SetCoefficient(d.x, 2)}
    return m, finish(d, features, m.Add, lambda t, up: (m.Maximize if up else m.Minimize)(t))


def model_builder(d):
    from ortools.linear_solver.python import model_builder

    m = model_builder.Model()
    d.start(lambda name, kind, low, high: m.new_var(low, high, kind != "C", name))
    features = {
        "indicator": lambda: m.add_enforced(d.row(d.numbers), d.a, d.flip()),
        "range": lambda: m.add_linear_constraint(d.sum(), -1, 3),
    }
    return m, finish(d, features, m.add, lambda t, up: (m.maximize if up else m.minimize)(t))


def mathopt(d):
    from ortools.math_opt.python import mathopt

    m = mathopt.Model()
    d.start(lambda n, kind, low, high: m.add_variable(lb=low, ub=high, is_integer=kind != "C"))
    features = {
        "indicator": lambda: m.add_indicator_constraint(
            indicator=d.a, activate_on_zero=d.flip(), implied_constraint=d.sum(d.numbers) <= 0
        ),
        "range": lambda: m.add_linear_constraint(lb=-1, ub=3, expr=d.sum()),
        "deleted": lambda: m.delete_linear_constraint(m.add_linear_constraint(d.row())),
    }
    goal = lambda total, up: m.set_objective(total, is_maximize=up)  # noqa: E731
    return m, finish(d, features, m.add_linear_constraint, goal)


def cp_sat(d):
    from ortools.sat.python import cp_model

    m = cp_model.CpModel()
    d.start(lambda n, k, low, high: m.new_bool_var(n) if k == "B" else m.new_int_var(low, high, n))

    def literals(count=3):
        return [v if d.flip() else ~v for v in d.sample(d.binaries, count)]

    def objective(total, maximise):
        (m.maximize if maximise else m.minimize)(0.5 * total if d.flip() else total)

    holes = cp_model.Domain.from_values([-3, 0, 1, 4])
    features = {
        "enforced": lambda: m.add(d.row()).only_enforce_if(literals(d.randint(1, 2))),
        "or": lambda: m.add_bool_or(literals()),
        "and": lambda: m.add_bool_and(literals(2)).only_enforce_if(literals(1)),
        "xor": lambda: m.add_bool_xor(literals()),
        "at most one": lambda: m.add_at_most_one(literals()),
        "exactly one": lambda: m.add_exactly_one(literals()),
        "not equal": lambda: m.add(d.sum() != 0),
        "domain": lambda: m.add(d.sum() == m.new_int_var_from_domain(holes, "holes")),
        "abs": lambda: m.add_abs_equality(d.more(), d.sum()),
        "min": lambda: m.add_min_equality(d.more(), [d.sum(), d.sum()]),
        "max": lambda: m.add_max_equality(d.more(), [d.sum(), d.sum(), 1]),
        "all different": lambda: m.add_all_different([d.x, d.y + 1, -d.z]),
        "element": lambda: m.add_element(d.x, [d.y, 3, -d.z], d.more()),
        "product": lambda: m.add_multiplication_equality(d.more(), [*literals(1), d.y]),
        "assumption": lambda: m.add_assumption(*literals(1)),
    }
    return m, finish(d, features, m.add, objective)


def gurobipy(d):
    import gurobipy as gp

    m = gp.Model()
    d.start(lambda name, kind, low, high: m.addVar(low, high, vtype=kind, name=name))
    features = {
        "indicator": lambda: m.addConstr((d.a == int(d.flip())) >> d.row(d.numbers)),
        "abs": lambda: m.addConstr(d.more("C") == gp.abs_(d.x)),
        "min": lambda: m.addConstr(d.more("C") == gp.min_(d.x, d.y, constant=1)),
        "max": lambda: m.addConstr(d.more("C") == gp.max_(d.x, d.y)),
        "and": lambda: m.addConstr(d.more("B", 0, 1) == gp.and_(d.a, d.b)),
        "or": lambda: m.addConstr(d.more("B", 0, 1) == gp.or_(d.a, d.b)),
        "SOS1": lambda: m.addSOS(1, *d.members()),
        "SOS2": lambda: m.addSOS(2, *d.members()),
        "semi": lambda: m.addConstr(d.more(d.choice("SN"), 2, 5) <= d.x + 1.5),
        "range": lambda: m.addRange(d.sum(), -1, 3),
        "wide binary": lambda: d.more("B", -3, 10),
        "lazy": lambda: m.addConstr(d.row()).setAttr("Lazy", 1),
    }
    return m, finish(d, features, m.addConstr, lambda t, up: m.setObjective(t, -1 if up else 1))


def cvxpy(d):
    import cvxpy as cp
    import numpy as np

    def variable(name, kind, low, high):
        if kind == "B":
            return cp.Variable(name=name, boolean=True)
        return cp.Variable(name=name, integer=kind == "I", bounds=[low, high])

    def matrix():
        v = cp.Variable((2, 3), nonneg=True)
        rows.extend([v <= np.arange(6).reshape(2, 3), cp.sum(v, axis=0) <= 4 + d.x])
        d.priced += [v[0, 1], v[1, 0], v[1, 2]]

    def objective(total, maximise):
        bent = cp.abs(d.x - 1) * d.flip()
        goals.append(cp.Maximize(total - bent) if maximise else cp.Minimize(total + bent))

    rows, goals = [], []
    d.start(variable)
    features = {
        "abs": lambda: rows.append(cp.abs(d.sum()) <= 3),
        "min": lambda: rows.append(cp.minimum(d.sum(), d.y) >= d.more()),
        "max": lambda: rows.append(cp.max(cp.hstack([d.sum(), d.y])) <= d.more()),
        "matrix": matrix,
    }
    used = finish(d, features, rows.append, objective)
    return cp.Problem(*goals, rows), used


def highspy(d):
    import highspy

    m, types = highspy.Highs(), highspy.HighsVarType
    kinds = {"C": types.kContinuous, "S": types.kSemiContinuous, "N": types.kSemiInteger}
    d.start(
        lambda _, kind, low, high: m.addVariable(low, high, type=kinds.get(kind, types.kInteger))
    )
    features = {
        "semi": lambda: m.addConstr(d.more(d.choice("SN"), 2, 5) <= d.x + 1.5),
        "range": lambda: m.addRow(-1, 2, 2, [3, 4], [2, -1]),
    }
    senses = highspy.ObjSense.kMinimize, highspy.ObjSense.kMaximize
    return m, finish(d, features, m.addConstr, lambda t, up: m.setObjective(t, senses[up]))


def pyscipopt(d):
    import pyscipopt

    m = pyscipopt.Model()
    d.start(lambda name, kind, low, high: m.addVar(name, kind, low, high))
    features = {
        "indicator": lambda: m.addConsIndicator(d.sum(d.numbers) <= 0, d.a, d.flip()),
        "abs": lambda: m.addCons(d.more("C") == abs(d.sum())),
        "and": lambda: m.addConsAnd([d.a, d.b], d.more("B", 0, 1)),
        "or": lambda: m.addConsOr([d.a, d.b], d.more("B", 0, 1)),
        "SOS1": lambda: m.addConsSOS1(*d.members()),
        "SOS2": lambda: m.addConsSOS2(*d.members()),
        "range": lambda: m.addCons(-1 <= (d.sum() <= 3)),  # noqa: SIM300
    }
    senses = "minimize", "maximize"
    return m, finish(d, features, m.addCons, lambda t, up: m.setObjective(t, senses[up]))


def mip(d):
    import mip

    def objective(total, maximise):
        m.objective = (mip.maximize if maximise else mip.minimize)(total)

    m = mip.Model(solver_name="CBC")
    d.start(lambda name, kind, low, high: m.add_var(name, low, high, var_type=kind))
    features = {
        "lazy": lambda: m.add_lazy_constr(d.row()),
        "cut": lambda: m.add_cut(d.a + d.b <= 2),
        "SOS1": lambda: m.add_sos(list(zip(*d.members(), strict=True)), 1),
        "SOS2": lambda: m.add_sos(list(zip(*d.members(), strict=True)), 2),
    }
    return m, finish(d, features, m.add_constr, objective)


def docplex(d):
    from docplex.mp.model import Model

    m = Model()
    makers = {"I": m.integer_var, "C": m.continuous_var}
    makers |= {"S": m.semicontinuous_var, "N": m.semiinteger_var}
    d.start(lambda n, k, low, high: m.binary_var(n) if k == "B" else makers[k](low, high, n), "I")
    features = {
        "indicator": lambda: m.add_indicator(d.a, d.row(d.numbers), int(d.flip())),
        "if then": lambda: m.add(m.if_then(d.row(), d.row())),
        "equivalence": lambda: m.add_equivalence(d.a, d.row(d.numbers), int(d.flip())),
        "not equal": lambda: m.add(d.sum() != 0),
        "abs": lambda: m.add(d.more("C") == m.abs(d.sum())),
        "min": lambda: m.add(d.more("C") == m.min(d.x, d.sum())),
        "max": lambda: m.add(d.more("C") == m.max(d.x, d.sum())),
        "SOS1": lambda: m.add_sos1(d.members()[0]),
        "SOS2": lambda: m.add_sos2(d.members()[0]),
        "semi": lambda: m.add(d.more(d.choice("SN"), 2, 5) <= d.x + 1.5),
        "range": lambda: m.add_range(-1, d.sum(), 3),
        "lazy": lambda: m.add_lazy_constraint(d.row()),
    }
    return m, finish(d, features, m.add, lambda t, up: (m.maximize if up else m.minimize)(t))


def linopy(d):
    import linopy

    def variable(name, kind, low, high):
        if kind == "B":
            return m.add_variables(binary=True, name=name)
        return m.add_variables(
            low, high, name=name, integer=kind == "I", semi_continuous=kind == "S"
        )

    def ordered_set(order):
        labels = d.sample(range(1, 9), 4)
        m.add_sos_constraints(v := m.add_variables(0, 3, {f"i{order}": labels}), order, f"i{order}")
        d.priced += [v.at[label].to_linexpr() for label in labels]

    def objective(total, maximise):
        m.add_objective(total - total.const, sense="max" if maximise else "min")

    m = linopy.Model()
    d.start(variable)
    features = {
        "indicator": lambda: m.add_indicator_constraints(d.a, int(d.flip()), d.row(d.numbers)),
        "SOS1": lambda: ordered_set(1),
        "SOS2": lambda: ordered_set(2),
        "semi": lambda: m.add_constraints(d.more("S", 2, 5) - d.x <= 1.5),
    }
    return m, finish(d, features, m.add_constraints, objective)


def arcs(d):
    ends = [(d.randrange(4), d.randrange(4)) for _ in range(12)]
    return [(u, v, d.randint(0, 4), d.randint(-3, 5)) for u, v in ends], d.randint(0, 3)


def networkx(d):
    import networkx as nx

    (all_arcs, supply), graph = arcs(d), d.choice([nx.DiGraph, nx.MultiDiGraph])(offset=3)
    graph.add_nodes_from([(0, {"demand": -supply}), (3, {"demand": supply})])
    for u, v, capacity, weight in all_arcs:
        graph.add_edge(u, v, weight=weight, **({"capacity": capacity} if d.random() < 0.8 else {}))
    return graph, ([], [])


def min_cost_flow(d):
    from ortools.graph.python import min_cost_flow

    (all_arcs, supply), flow = arcs(d), min_cost_flow.SimpleMinCostFlow()
    for arc in all_arcs:
        flow.add_arc_with_capacity_and_unit_cost(*arc)
    flow.set_node_supply(0, supply)
    flow.set_node_supply(3, -supply)
    return flow, ([], [])


def draw(library, seed, *, plain):
    d = Draw(seed)
    d.plain = plain
    with patched():
        theirs, (used, features) = library(d)
    try:
        return SimpleNamespace(built=read_model(theirs, None), used=used, features=features)
    except BuildAgainError:
        return draw(library, seed, plain=plain)


def compare(library, count):
    optima, differences, features = Counter(), [], []
    for seed in range(count):
        ours = draw(library, seed, plain=False)
        if not ours.built.model:
            differences.append(f"seed {seed}, {ours.used}: {ours.built.unread}")
            continue
        try:
            solved = ours.built.solve(60)
        except NoSolverError:
            solved = draw(library, seed, plain=True).built.solve(60)
        best = nearest(solved.objective) if solved.status == "optimal" else 0
        target = Target(best if solved.maximise else -best, 1, 1e-6, 1, True, True)
        result = consult(ours.built.model, target, 60)
        if solved.status == "optimal" and isinstance(result, Proved):
            optima.update(["all", *ours.used])
        elif not (
            isinstance(result, Wrong) and result.difference.kind in solved.status.split("_or_")
        ):
            differences.append(f"seed {seed}, {ours.used}: {solved.status} {best}; {result}")
        exact = solve_exactly(ours.built.theirs)
        if exact.status not in solved.status.split("_or_") or exact.optimum not in (None, best):
            differences.append(f"seed {seed}, {ours.used}: {solved.status} {best}; {exact}")
        features = ours.features
    return {"differences": differences, "optima": {f: optima[f] for f in ["all", *features]}}


if __name__ == "__main__":
    with silence():
        found = compare(globals()[sys.argv[1]], int(sys.argv[2]))
    print(json.dumps(found))
