"""Each modelling library for real, through the command: some cannot share a process."""

import select
import socket
import textwrap

import pytest
from support import DATA, EXAMPLES, LIBRARIES, require

pytestmark = pytest.mark.optional_library

OBJECTS = {
    name: LIBRARIES[name] for name in LIBRARIES.keys() - {"pulp", "networkx", "model_builder"}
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
MIP = "import mip\nm = mip.Model(solver_name='CBC')\n"
MIP += "x, y = (m.add_var(ub=7, var_type=kind) for kind in 'IC')\n"


def in_a_function(lines):
    return "def model(game):\n" + textwrap.indent(lines, "    ")


def only_on_seven(source):
    """A file whose model is the ``m`` of these lines on 0 / 7, and which is right elsewhere."""
    elsewhere = "if game.values.tolist() != [[0], [7]]: return greedy.solve(game)"
    return "import greedy\n" + in_a_function(f"{elsewhere}\n{source}\nreturn m\n")


def library_of(source):
    return source.split()[1].split(".")[0]


@pytest.fixture
def script(checked):
    """Judge the model ``m`` of some lines, on an instance whose optimum is 7."""

    def judge(source, *words):
        return checked(library_of(source), only_on_seven(source), "-", "--no-shrink", *words)

    return judge


@pytest.mark.parametrize(("name", "library"), sorted((OBJECTS | FILES).items()))
def test_a_right_and_a_wrong_model(checked, name, library):
    target = f"{DATA}/models/libraries.py:{name}"
    code, report = checked(library, target, "--cases", 16)
    assert code == (3 if name in ("ortools_lp", "ortools_mps") else 0)
    if code:
        assert "not its file" in report["undecided"]["remedy"]
        assert "was rounded before it reached us" in report["doubts"]["model"]
    else:
        assert report["solvers"]["model"]["proved"] == 16
    code, report = checked(library, f"{target}_wrong", "--cases", 9, "--no-shrink")
    found = report["counterexample"]
    assert code == 1
    assert found["kind"] == "too_high"
    assert any(name.startswith(("take", "0 -> 1", "x")) for name in found["variables"])


def test_python_mips_packed_file_has_lost_its_constant(checked):
    _, report = checked("mip", f"{DATA}/models/libraries.py:mip_mps", "--cases", 1, "--no-shrink")
    assert "A constant was lost" in report["counterexample"]["remark"]


def test_a_lazy_row_that_cbc_ignores_in_an_lp_does_not_pass(script):
    lines = "m.add_lazy_constr(x + y <= 7); m.objective = mip.maximize(x + y)"
    code, report = script(MIP.replace("'IC'", "'CC'") + lines)
    assert code == 3
    assert "CBC, finds a total of 14" in report["undecided"]["cause"]


def test_a_wrong_lazy_row_is_blamed(script):
    code, report = script(MIP + "m.add_lazy_constr(x + y <= 6); m.objective = mip.maximize(x + y)")
    assert code == 1
    assert report["counterexample"]["constraints"] == ["lazy(0)"]


@pytest.mark.parametrize("name", LOGICAL)
def test_indicators_and_abs(checked, name):
    target = f"{DATA}/models/logical.py:{name}"
    code, report = checked(OBJECTS[name], target, "--cases", 4, "--no-own-solver")
    assert code == 0
    assert report["solvers"]["model"]["proved"] == 4
    code, report = checked(
        OBJECTS[name], f"{target}_wrong", "--cases", 2, "--no-shrink", "--no-own-solver"
    )
    assert code == 1
    assert any(each.startswith("above_") for each in report["counterexample"]["constraints"])


def test_the_cp_sat_example_and_a_bug_in_it(checked, tmp_path):
    right = EXAMPLES / "cp_sat_model.py"
    assert (
        checked("ortools", right, "--cases", 9, "--no-own-solver")[1]["solvers"]["model"]["proved"]
        == 9
    )
    (tmp_path / "bug.py").write_text(right.read_text().replace("value >= b", "value > b"))
    code, report = checked("ortools", "bug.py", "--save", "found")
    assert code == 1
    assert "above_0_0" in report["counterexample"]["constraints"]
    assert [path.name for path in (tmp_path / "found").glob("[!.]*")] == ["counterexample.in"]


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
    assert code == 0
    assert report["solvers"]["model"]["proved"] == 1


UNREAD = {
    "rest (int_mod)": CP_SAT + "m.add_modulo_equality(x, y, 8).with_name('rest'); m.maximize(x)",
    "(int_prod)": CP_SAT + "m.add_multiplication_equality(x, [y, y]); m.maximize(x - 2)",
    "(automaton)": CP_SAT + "m.add_automaton([x], 0, [1], [(0, 7, 1), (0, 9, 2)]); m.maximize(x)",
    "(interval)": CP_SAT + "m.new_interval_var(x, 2, y, ''); m.maximize(x)",
    "bent (quadratic)": GUROBI + "m.addConstr(x * x <= 49, 'bent'); m.setObjective(x)",
    "the objective (quadratic)": GUROBI + "m.setObjective(7 * a * b)",
    "grows (EXP)": GUROBI + "m.addGenConstrExp(x, y, 'grows'); m.setObjective(7 * a)",
    "NumPWLObjVars": GUROBI + "m.setPWLObj(x, [-9, 0, 9], [0, 7, 1])",
    "IsMultiObj": GUROBI + "m.setObjectiveN(x - 2, 0, 2); m.setObjectiveN(y, 1, 1)",
    "bent (nonlinear)": SCIP + "m.addCons(x * x <= 49, 'bent'); m.setObjective(x, 'maximize')",
    "a plug-in": SCIP + "class Cap(pyscipopt.Conshdlr):\n"
    "    def say(self, point):\n"
    "        return {'result': 5 if m.getSolVal(point, a) > 0.5 else 4}\n"
    "    def conscheck(self, _, point, *rest): return self.say(point)\n"
    "    def consenfolp(self, *_): return self.say(None)\n"
    "    def consenfops(self, *_): return self.say(None)\n"
    "    def conslock(self, *_): m.addVarLocks(a, 1, 1)\n"
    "m.includeConshdlr(Cap(), 'cap', '', enfopriority=-1, chckpriority=-1, needscons=False)\n"
    "m.setObjective(a + 7 * b, 'maximize')",
    "bent (not linear)": PYOMO + "m.bent = p.Constraint(expr=m.x[0] ** 2 <= 1)\n"
    "m.o = p.Objective(expr=7 * m.x[0], sense=p.maximize)",
    "(LogicalConstraint)": PYOMO
    + "m.b = p.BooleanVar([0, 1]); m.y = p.Var([0, 1], within=p.Binary)\n"
    "for at in m.y: m.b[at].associate_binary_var(m.y[at])\n"
    "m.one = p.LogicalConstraint(expr=p.exactly(1, m.b))\n"
    "m.o = p.Objective(expr=7 * m.y[0] + m.y[1], sense=p.maximize)",
    "constraints[0] (Ineq": CVXPY + "m = cp.Problem(cp.Maximize(x[0]), [cp.norm(x) <= 7.5])",
    "an SOS, which python-mip hides": MIP
    + "m.solver.add_sos([(x, 1), (y, 2)], 1); m.objective = mip.maximize(x + y)",
    "lazy_constrs_generator": MIP + "class Cap(mip.ConstrsGenerator):\n"
    "    def generate_constrs(self, model, depth=0, npass=0):\n"
    "        if sum(v.x for v in model.translate([x, y])) > 7.5:\n"
    "            model += mip.xsum(model.translate([x, y])) <= 7\n"
    "m += 2 * x + y <= 20.5; m.lazy_constrs_generator = Cap(); m.objective = mip.maximize(x + y)",
    "(QuadraticConstraint)": DOCPLEX + "m.add(x * x <= 50); m.maximize(x)",
    "or one of several": DOCPLEX + "m.set_multi_objective('max', [x - 2, y])",
    "(PwlConstraint)": DOCPLEX + "m.maximize(m.piecewise(1, [(0, 7)], -1)(x))",
    "objective (quadratic)": LINOPY + "m.add_objective((x * x - 8 * x).loc[0] + (1 * x).loc[1] * 0"
    " + 9 * m.add_variables(1, 1))",
    "(one of several)": "import highspy\nm = highspy.Highs(); m.addVariable(0, 7)\n"
    "goal = highspy.HighsLinearObjective(); goal.weight, goal.coefficients = -1, [1]\n"
    "m.addLinearObjective(goal)",
    "(quadratic constraints)": "from ortools.math_opt.python import mathopt\nm = mathopt.Model()\n"
    "x = m.add_integer_variable(); m.add_quadratic_constraint(x * x <= 50); m.maximize(x)",
}


@pytest.mark.parametrize("named", UNREAD)
def test_what_we_cannot_read_is_solved_by_its_library_and_not_proved(script, named):
    code, report = script(UNREAD[named])
    tally, said = report["solvers"]["model"], report["remarks"]["model"][0]
    assert code == 0
    assert tally["agreed"] == 1
    assert tally["proved"] == 0
    assert tally["confirmed"] == 0
    assert named in said
    assert "library's solver found" in said


def test_what_we_cannot_read_may_be_wrong_or_undecided(script):
    source = UNREAD["rest (int_mod)"].replace("y, 8", "y, 9")
    code, report = script(source)
    assert code == 1
    assert report["counterexample"]["kind"] == "too_high"
    code, report = script(source, "--no-own-solver")
    assert code == 3
    assert "return the total" in report["undecided"]["remedy"]


@pytest.mark.parametrize(
    ("source", "named"),
    [
        (GUROBI + "m.dispose()", "gurobipy would not give out its model"),
        (GUROBI + "m.addConstr((a == 1) >> (x <= 1), 'if'); m.write(m := 'm.lp')", "if (an indic"),
        (CVXPY + "m = cp.Problem(cp.Maximize(cp.abs(x[0])))", "does not follow the DCP rules"),
    ],
    ids=["closed", "file", "not convex"],
)
def test_what_nobody_can_solve_is_undecided_by_name(script, source, named):
    code, report = script(source)
    assert code == 3
    assert named in report["undecided"]["cause"]


def test_an_lp_solver_of_or_tools_ignores_that_a_variable_is_integer(script):
    source = "import ortools.linear_solver.pywraplp as lp\nm = lp.Solver.CreateSolver('GLOP')\n"
    code, report = script(source + "m.Add(2 * (x := m.IntVar(0, 9, 'x')) <= 15); m.Maximize(x)")
    assert code == 1
    assert report["counterexample"]["variables"] == {"x": "15/2"}


def test_a_gurobi_server_is_never_asked(modelled, tmp_path, monkeypatch):
    no_scip = "\nimport sys; sys.modules['pyscipopt'] = None"  # so that only Gurobi could
    monkeypatch.setenv("GRB_LICENSE_FILE", str(licence := tmp_path / "remote.lic"))
    with socket.create_server(("127.0.0.1", 0)) as mock:
        licence.write_text(f"COMPUTESERVER=127.0.0.1:{mock.getsockname()[1]}\n")
        source = only_on_seven(UNREAD["bent (not linear)"] + no_scip)
        code, report = modelled(source, "-", needs="pyomo")
        assert select.select([mock], [], [], 0)[0] == []
    assert code == 3
    assert "would solve it remotely" in report["undecided"]["cause"]


@pytest.mark.parametrize(
    ("source", "shown"),
    [
        (CP_SAT + "m.add_element(y, [1, 6, 3], x); m.maximize(x)", "(element) over y, x"),
        (CVXPY + "m = cp.Problem(cp.Maximize(x[0]), [cp.norm1(x) <= 6])", "norm1(x) <= 6.0"),
    ],
    ids=["element", "cvxpy"],
)
def test_a_constraint_is_shown_in_the_users_terms(cli, tmp_path, source, shown):
    require(library_of(source))
    (path := tmp_path / "mine.py").write_text(only_on_seven(source))
    words = ["--model", path, "--no-shrink", "--solvers", "greedy", "--time-limit", 60]
    result = cli("crosscheck", "-", *words, stdin=b"2 1 1 0 7")
    assert result.code == 1
    assert shown in result.out


@pytest.mark.parametrize(
    ("source", "advice"),
    [
        ("import scipy.optimize\nm = scipy.optimize.linprog([1])", "round(-result.fun)"),
        (CP_SAT + "m = cp_model.CpSolver().solve(m)", "Return the model itself"),
        (CVXPY + "m = cp.OPTIMAL", "Return the model itself"),
    ],
    ids=["scipy", "cp-sat", "cvxpy"],
)
def test_a_status_or_a_result_is_no_model(script, source, advice):
    code, report = script(source)
    assert code == 3
    assert advice in report["undecided"]["remedy"]


def test_a_status_that_is_a_number_is_a_wrong_total(checked):
    source = in_a_function(GUROBI + "m.optimize(); return m.Status")
    code, report = checked("gurobipy", source, "--cases", 3)
    assert code == 1
    assert "as a solver's status would be" in report["counterexample"]["remark"]


def test_gurobis_own_licence_refuses_a_large_model(script):
    code, report = script(GUROBI + "m.addVars(9999); m.optimize()")
    assert code == 3
    assert "--max-size" in report["cautions"]["model"]
    assert report["cautions"]["model"].endswith("mine.py:9: m.addVars(9999); m.optimize()")
