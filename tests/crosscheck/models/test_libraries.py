"""Each modelling library for real, through the command: some cannot share a process."""

import importlib.util
import json

import pytest
from support import DATA, EXAMPLES

OBJECTS = {
    **dict.fromkeys(("pywraplp", "mathopt", "cp_sat", "min_cost_flow"), "ortools"),
    **{name: name for name in ("pyomo", "gurobipy", "cvxpy", "highspy", "pyscipopt")},
    **{name: name for name in ("mip", "docplex", "linopy")},
}
FILES = {"gurobi_lp": "gurobipy", "gurobi_mps": "gurobipy", "ortools_lp": "ortools"}
FILES |= {"ortools_mps": "ortools", "scip_lp": "pyscipopt", "scip_mps": "pyscipopt"}
FILES |= {
    "highs_lp": "highspy",
    "highs_mps": "highspy",
    "docplex_lp": "docplex",
    "linopy_lp": "linopy",
}
LOGICAL = ("gurobipy", "docplex", "pyscipopt", "mathopt", "pyomo", "linopy")
CP_SAT = "from ortools.sat.python import cp_model\nm = cp_model.CpModel()\n"
CP_SAT += "a, b, c = map(m.new_bool_var, 'abc')\nx, y = (m.new_int_var(-9, 9, n) for n in 'xy')\n"
GUROBI = "import gurobipy as gp\nm = gp.Model()\nx, y = (m.addVar(-9, 9, name=n) for n in 'xy')\n"
GUROBI += "a, b, c = (m.addVar(vtype='B', name=n) for n in 'abc')\nm.ModelSense = -1\n"
SCIP = "import pyscipopt\nm = pyscipopt.Model()\nx, y = (m.addVar(n, lb=-9, ub=9) for n in 'xy')\n"
SCIP += "a, b, c = (m.addVar(n, vtype='B') for n in 'abc')\n"
DOCPLEX = "from docplex.mp.model import Model\nm = Model()\nx, y = m.integer_var_list(2, -9, 9)\n"
PYOMO = "import pyomo.environ as p\nm = p.ConcreteModel()\nm.x = p.Var([0, 1, 2], bounds=(0, 7))\n"
CVXPY = "import cvxpy as cp\nx = cp.Variable(2, integer=True, bounds=[-9, 9], name='x')\n"
LINOPY = "import linopy\nm = linopy.Model()\nx = m.add_variables(0, 7, {'i': [0, 1]}, name='x')\n"
MIP = "import mip\nm = mip.Model(solver_name='CBC')\nx, y = m.add_var(ub=7), m.add_var(ub=7)\n"


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def crosscheck(library, target, *words):
        if not importlib.util.find_spec(library):
            pytest.skip(f"{library} is not installed")
        words = ["--model", target, "--json", "--solvers", "greedy", "--time-limit", 60, *words]
        result = cli("crosscheck", *words, stdin=b"2 1 1 0 7")
        return result.code, json.loads(result.out)

    return crosscheck


@pytest.fixture
def script(run, tmp_path):
    """Judge the model ``m`` of some lines, on an instance whose optimum is 7."""

    def judge(source):
        body = source.replace("\n", "\n    ")
        (tmp_path / "mine.py").write_text(f"def model(game):\n    {body}\n    return m\n")
        return run(source.split()[1].split(".")[0], "mine.py", "-", "--no-shrink")

    return judge


@pytest.mark.parametrize(("name", "library"), [*OBJECTS.items(), *FILES.items()])
def test_a_right_and_a_wrong_model(run, name, library):
    target = f"{DATA}/models/libraries.py:{name}"
    code, report = run(library, target, "--cases", 16)
    assert code == 0
    if name in ("ortools_lp", "ortools_mps"):
        assert "was rounded before it reached us" in report["doubts"]["model"]
    else:
        assert report["solvers"]["model"]["proved"] == 16
    code, report = run(library, f"{target}_wrong", "--cases", 9)
    found = report["counterexample"]
    assert (code, found["kind"]) == (1, "too_high")
    assert any(name.startswith(("take", "0 -> 1", "x")) for name in found["variables"])


def test_python_mips_packed_file_has_lost_its_constant(run):
    _, report = run("mip", f"{DATA}/models/libraries.py:mip_mps", "--cases", 1, "--no-shrink")
    assert "a constant was lost" in report["counterexample"]["remark"]


def test_a_wrong_lazy_row_is_blamed(script):
    code, report = script(MIP + "m.add_lazy_constr(x + y <= 6); m.objective = mip.maximize(x + y)")
    assert (code, report["counterexample"]["constraints"]) == (1, ["lazy(0)"])


@pytest.mark.parametrize("name", LOGICAL)
def test_indicators_and_abs(run, name):
    target = f"{DATA}/models/logical.py:{name}"
    code, report = run(OBJECTS[name], target, "--cases", 4)
    assert (code, report["solvers"]["model"]["proved"]) == (0, 4)
    code, report = run(OBJECTS[name], f"{target}_wrong", "--cases", 2, "--no-shrink")
    assert code == 1
    assert any(each.startswith("above_") for each in report["counterexample"]["constraints"])


def test_the_cp_sat_example_and_a_slip_in_it(run, tmp_path):
    right = EXAMPLES / "cp_sat_model.py"
    assert run("ortools", right, "--cases", 9)[1]["solvers"]["model"]["proved"] == 9
    (tmp_path / "slip.py").write_text(right.read_text().replace("value >= b", "value > b"))
    code, report = run("ortools", "slip.py", "--save", "found")
    assert (code, "above_0_0" in report["counterexample"]["constraints"]) == (1, True)
    assert [path.name for path in (tmp_path / "found").iterdir()] == ["counterexample.in"]


@pytest.mark.parametrize(
    "source",
    [
        CP_SAT + "m.add_bool_or([~a, ~b]); m.add_implication(c, a); m.maximize(5*b + 4*c + 3*a)",
        CP_SAT + "m.add_bool_xor([a, b]); m.add_bool_and([b]).only_enforce_if(c); "
        "m.maximize(6*a + 2*b + 5*c)",
        CP_SAT + "m.add(x != 9); m.add_all_different([x, y + 0]); m.add(y == 8); m.maximize(x)",
        CP_SAT + "z = m.new_int_var_from_domain(cp_model.Domain.from_values([1, 7, 20]), 'z'); "
        "m.add(z <= 19); m.maximize(z)",
        CP_SAT + "m.add_min_equality(x, [y - 2, 8]); m.minimize(-x)",
        CP_SAT + "m.add_element(y, [1, 7, 3], x); m.maximize(x)",
        CP_SAT + "m.add_multiplication_equality(x, [a, y - 3]); m.maximize(x + a)",
        CP_SAT + "m.add_assumption(~a); m.maximize(0.5 * x + 2.5 + a)",
        GUROBI + "m.addConstr(x == gp.min_(y, constant=7)); m.setObjective(x)",
        GUROBI + "m.addConstr(x == gp.max_(y, a)); m.setObjective(7 - x)",
        GUROBI + "m.addConstr(c == gp.and_(a, b)); m.setObjective(7*a + 6*b - 9*c)",
        GUROBI + "m.addConstr(c == gp.or_(a, b)); m.setObjective(9*a - 2*c - b)",
        GUROBI + "m.addSOS(1, [x, y]); m.setObjective(x + y - 2)",
        GUROBI + "m.setObjective(7 - m.addVar(3, 5, vtype='S'))",
        SCIP + "m.addConsAnd([a, b], c); m.setObjective(7*a + 6*b - 9*c, 'maximize')",
        SCIP + "m.addConsOr([a, b], c); m.setObjective(9*a - 2*c - b, 'maximize')",
        SCIP + "m.addCons(x <= abs(2 * y - 3) / 3); m.setObjective(x, 'maximize')",
        SCIP + "m.addConsIndicator(y <= 1, a); m.addCons(-1 <= (abs(x - 2) - a <= 4)); "
        "m.setObjective(x, 'maximize')",
        DOCPLEX + "m.add(x != 9); m.add(m.if_then(x >= 8, y >= 99)); m.maximize(x)",
        DOCPLEX + "m.add_range(-1, x + y, 7); m.add(m.min(x, y) >= -9); m.maximize(x + y)",
        PYOMO + "m.s = p.SOSConstraint(var=m.x, sos=1)\n"
        "m.o = p.Objective(expr=sum(m.x.values()), sense=p.maximize)",
        PYOMO + "m.s = p.SOSConstraint(var=m.x, sos=2)\n"
        "m.o = p.Objective(expr=m.x[0] + m.x[2], sense=p.maximize)",
        PYOMO + "from pyomo.gdp import Disjunction\n"
        "m.d = Disjunction(expr=[[m.x[0] == 0], [m.x[1] == 0]])\n"
        "m.o = p.Objective(expr=m.x[0] + m.x[1], sense=p.maximize)",
        PYOMO + "from pyomo.core.expr.numeric_expr import MaxExpression as most\n"
        "m.o = p.Objective(expr=-most((m.x[0], m.x[1] - 1)))",
        MIP + "m.add_sos([(x, 1), (y, 2)], 1); m.objective = mip.maximize(x + y)",
        MIP + "m.add_lazy_constr(x + y - 1 <= 6); m.objective = mip.maximize(x + y)",
        DOCPLEX + "m.add_equivalence(b := m.binary_var(), x >= 8); m.maximize(x - 5 * b)",
        DOCPLEX + "m.maximize(7 - m.semicontinuous_var(3, 5))",
        LINOPY + "m.add_sos_constraints(x, 1, 'i'); m.add_objective(x.sum(), sense='max')",
        LINOPY + "y = m.add_variables(3, 5, semi_continuous=True); "
        "m.add_objective(x.loc[0] - y, sense='max')",
        "import ortools.linear_solver.pywraplp as lp\n"
        "from ortools.linear_solver.linear_solver_pb2 import MPModelProto\n"
        "p = MPModelProto(maximize=True); m = lp.Solver.CreateSolver('SCIP')\n"
        "p.variable.add(lower_bound=0, upper_bound=5, objective_coefficient=1)\n"
        "p.variable.add(lower_bound=0, upper_bound=1, objective_coefficient=6, is_integer=True)\n"
        "row = dict(var_index=[0], coefficient=[1], upper_bound=1)\n"
        "rule = dict(var_index=1, var_value=1, constraint=row)\n"
        "p.general_constraint.add(indicator_constraint=rule)\n"
        "m.LoadModelFromProto(p)",
        CVXPY + "m = cp.Problem(cp.Maximize(cp.min(x) - cp.abs(x[0] - 7.25) + 0.25), [x[1] <= 7])",
    ],
    ids=lambda source: source.splitlines()[-1][:40],
)
def test_each_kind_of_constraint_has_its_meaning(script, source):
    code, report = script(source)
    assert (code, report["solvers"]["model"]["proved"]) == (0, 1)


@pytest.mark.parametrize(
    ("source", "named"),
    [
        (CP_SAT + "m.add_modulo_equality(x, y, 3).with_name('rest')", "rest (int_mod)"),
        (GUROBI + "m.addConstr(x * y <= 1, 'bent')", "bent (quadratic)"),
        (GUROBI + "m.addGenConstrExp(x, y, 'grows')", "grows (EXP)"),
        (GUROBI + "m.dispose()", "gurobipy would not give out its model"),
        (GUROBI + "m.addConstr((a == 1) >> (x <= 1), 'if'); m.write(m := 'm.lp')", "if (an indic"),
        (SCIP + "m.addCons(x * y <= 1, 'bent')", "bent (nonlinear)"),
        (PYOMO + "m.bent = p.Constraint(expr=m.x[0] ** 2 <= 1)", "bent (not linear)"),
        (CVXPY + "m = cp.Problem(cp.Maximize(x[0]), [cp.norm(x) <= 1])", "constraints[0] (Ineq"),
        (MIP + "m.solver.add_sos([(x, 1), (y, 2)], 1)", "an SOS, which python-mip hides"),
    ],
    ids=lambda text: text.splitlines()[-1][:20],
)
def test_what_we_cannot_take_is_undecided_by_name(script, source, named):
    code, report = script(source)
    assert (code, named in report["undecided"]["cause"]) == (3, True)


@pytest.mark.parametrize(
    ("source", "advice"),
    [
        ("import scipy.optimize\nm = scipy.optimize.linprog([1])", "round(-result.fun)"),
        (CP_SAT + "m = cp_model.CpSolver().solve(m)", "return the model itself"),
        (CVXPY + "m = cp.OPTIMAL", "return the model itself"),
        (GUROBI + "m.optimize(); m = m.Status", "as a solver's status would be"),
    ],
    ids=["scipy", "cp-sat", "cvxpy", "gurobipy"],
)
def test_a_status_or_a_result_is_no_model(script, source, advice):
    found = script(source)[1]["counterexample"]
    assert advice in f"{found['cause']} {found['remark']}"


def test_gurobis_own_licence_refuses_a_large_model(script):
    code, report = script(GUROBI + "m.addVars(9999); m.optimize()")
    assert (code, "--max-size" in report["cautions"]["model"]) == (3, True)
    assert report["cautions"]["model"].endswith("mine.py:7: m.addVars(9999); m.optimize()")
