"""One table of cases for ``value``, ``decode`` and the library's solver, in each library for real.

Each case runs in its library's process, on a model whose optimum is x = 3, y = 2, for a total of 7.
"""

import gc
import os
import random
import runpy
import signal
import subprocess
from fractions import Fraction
from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest
from support import DATA, LIBRARIES

import greedy
from crosscheck import Formulation, check_model
from crosscheck.exact.reading.libraries import library_of
from crosscheck.exact.reading.patches import BuildAgainError
from crosscheck.hosting.capture import silence
from crosscheck.hosting.local import LocalCaller
from crosscheck.models.caller import ModelCaller
from crosscheck.models.options import ModelOptions
from crosscheck.models.returned import ReturnedModel, read_model
from tickets import Instance

KITS = runpy.run_path(DATA / "models/kits.py")
SEVEN, OPTIMAL, ILLEGAL = Instance([[0], [7]], 1), [[0], [0]], [[0], [-1]]
FLOWS = ["networkx", "min_cost_flow"]
ALGEBRAIC = [name for name in LIBRARIES if name not in FLOWS]
WITH_A_GAP = ["gurobipy", "highspy", "pyscipopt", "mip", "docplex"]


def build(name):
    kit = KITS[name]()
    if name in FLOWS:
        x, y = kit.arc(0, 1, 3, -1), kit.arc(0, 2, 2, -2)
        kit.arc(2, 1, 9, 0)
        return SimpleNamespace(kit=kit, model=kit.finish(5), x=x, y=y)
    spare, x, y = kit.variable(-3, 1), kit.variable(0, 4), kit.variable(0, 2)
    kit.add(x + y <= 5)
    kit.add(x + 3 * y >= 1)
    return SimpleNamespace(kit=kit, model=kit.maximise(x + 2 * y), x=x, y=y, spare=spare)


def check(name, decode, *, solved=False):
    """``decode`` gets ``value`` and what was built."""

    def model(_):
        built = build(name)
        if solved:
            built.kit.solve(built.model)
        return Formulation(built.model, lambda value: decode(value, built))

    return check_model(model, cases=[SEVEN], time_limit=60)


def seen(name, ask):
    """What ``ask(value, built)`` gives, at each solution that is refereed."""
    answers = []
    report = check(name, lambda value, built: answers.append(ask(value, built)) or OPTIMAL)
    assert report.verdict == "agreed", report
    assert report.tallies["model"].refereed == len(answers) > 0
    return answers


def value_takes_expressions_and_is_exact(name):
    def ask(value, b):
        return value([2 * b.x - b.y + 1, 0.1 * b.x, 10**15 * b.x + 1, b.x - b.x, 0.5])

    values = seen(name, ask)[0]
    assert values == [5, Fraction(3, 10), 3 * 10**15 + 1, 0, Fraction(1, 2)]
    assert list(map(type, values)) == [int, Fraction, int, int, Fraction]


def value_takes_plain_numbers(name):
    numbers = [0, 4, np.int64(5), 6.0, sum([])]
    assert seen(name, lambda value, _: value(numbers))[0] == [0, 4, 5, 6, 0]


def value_takes_any_collection(name):
    def ask(value, b):
        named = {"x": b.x, "y": b.y}
        return value(named), value(named.values()), value(v for v in [[b.x], iter([b.y])])

    assert seen(name, ask)[0] == ({"x": 3, "y": 2}, [3, 2], [[3], [2]])


def value_takes_an_arc_as_two_nodes(name):
    assert seen(name, lambda value, _: (value(0, 2), value((0, 1))))[0] == (2, 3)


def an_unused_variable_is_left_at_rest(name):
    rest = -3 if name == "pyomo" else 0  # its initial value, which no solver changes
    assert set(seen(name, lambda value, b: value(b.spare))) == {rest}


def what_value_cannot_evaluate_is_undecided(name):
    for given in (lambda _: None, lambda b: b.model if name not in FLOWS else (7, 8)):
        undecided = check(name, lambda value, b, given=given: value(given(b))).undecided
        assert "value cannot evaluate" in undecided.cause
        assert "test_every_library.py:" in undecided.cause
        assert undecided.remedy.startswith("Pass an arc" if name in FLOWS else "Pass a variable")


def by_its_accessor(_, b):
    return OPTIMAL if round(b.kit.read(b.x)) == 3 else ILLEGAL


def an_unsolved_model_must_be_read_through_value(name):
    report = check(name, by_its_accessor)
    assert report.verdict == "undecided", report
    assert "through value" in report.undecided.remedy


def a_solved_model_has_one_allocation(name):
    report = check(name, by_its_accessor, solved=True)
    assert report.verdict == "agreed", report
    assert report.tallies["model"].refereed == 1
    assert check(name, lambda *_: ILLEGAL, solved=True).counterexample.fault.kind == "illegal"


def a_decode_that_raises_is_shown_its_solution(name):
    found = check(name, lambda value, b: 1 // (value(b.x) - 3) if value(b.y) else OPTIMAL)
    assert found.counterexample.fault.kind == "exception"
    assert "ZeroDivisionError" in found.counterexample.fault.cause
    assert {2, 3} <= set(found.counterexample.blame.variables.values())


def market_split(name, rows):
    """It takes any solver long, and has a solution at once. Its maximum is not above 0."""
    kit, rng = KITS[name](), random.Random(1)
    x, slacks = [kit.variable(0, 1) for _ in range(9 * rows - 9)], []
    for _ in range(rows):
        weights = [rng.randint(1, 99) for _ in x]
        slacks.append(slack := kit.variable(0, 9999))
        kit.add(
            sum((w * v for w, v in zip(weights, x, strict=True)), 1 * slack) == sum(weights) // 2
        )
    return kit, kit.maximise(-1 * sum(slacks[1:], 1 * slacks[0]))


def as_read(model):
    try:
        return read_model(model, None)
    except BuildAgainError:
        return as_read(model)


def a_time_out_gives_the_incumbent(name):
    solve = as_read(market_split(name, 6)[1]).solve
    with silence():
        results = (solve(seconds) for seconds in (0.3, 1, 3, 10))
        result = next(each for each in results if each.objective is not None)
    assert result.status == "timed_out"
    assert result.objective <= 0
    assert len(result.values) == 51


def press_ctrl_c_soon():
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a solve by CP-SAT removes it
    return subprocess.Popen(f"sleep 0.3; kill -INT {os.getpid()}", shell=True)


def ctrl_c_interrupts_its_own_solver(name):
    model, caller = (
        as_read(market_split(name, 6)[1]),
        ModelCaller(LocalCaller(id), ModelOptions(0.75, None)),
    )
    with silence():
        model.solve(0.01)  # so that its imports are done
    with pytest.raises(KeyboardInterrupt), press_ctrl_c_soon():
        caller.solve(model)


def the_users_absolute_gap_is_set_aside(name):
    def optimum(*, is_loose):
        kit, model = market_split(name, 3)
        if is_loose:
            kit.loosen(model)
        with silence():
            return round(as_read(model).solve(60).objective)

    assert optimum(is_loose=True) == optimum(is_loose=False)


def a_lost_constant_gets_advice_for_its_library(name):
    def model(game):
        kit, lows = KITS[name](), int(game.values[:, : game.k].sum())
        best = greedy.solve(game).total + lows
        kit.arc(0, 1, 1, -best)
        return kit.finish(1)

    remark = check_model(model, cases=3).counterexample.blame.remark
    assert "A constant was lost" in remark
    assert ('graph["offset"]' in remark) == (name == "networkx")


def the_spread_is_seen_wherever_it_stands(name):
    for place in range(-1, 4):
        bound, weight, side, cost = (50_000 if place == at else 5 for at in range(4))
        kit = KITS[name]()
        x, y = kit.variable(0, bound), kit.variable(0, 2)
        kit.add(x - weight * y <= side)
        model = kit.maximise(x + cost * y)
        found = ReturnedModel(model, library_of(model), None).spread()
        assert found < 100 if place < 0 else found == 50_000


def the_spread_sees_a_divisor_a_product_and_a_huge_coefficient(name):
    def spread(constraint):
        kit = KITS[name]()
        x, y = kit.variable(0, 5), kit.variable(0, 2)
        kit.add(constraint(x, y))
        model = kit.maximise(x + y)
        return ReturnedModel(model, library_of(model), None).spread()

    assert spread(lambda x, y: x * (1 / 10**5) <= y) > 10**5
    assert spread(lambda x, y: x * (1 / 1000) <= 1000 * y) > 10**5
    assert spread(lambda x, y: x <= 1000 * (x + 1000 * y)) > 10**5
    if name in ("pulp", "pyomo", "cvxpy", "gurobipy", "pywraplp"):  # the others refuse it
        assert spread(lambda x, y: x <= 1e20 * y) >= 1e20


def a_large_number_is_seen_beside_an_infinite_one(name):
    import cvxpy
    from scipy import sparse

    x = cvxpy.Variable(2)
    rows = [7 * sparse.eye(2) @ x <= np.array([np.inf, 1e9])]
    model = cvxpy.Problem(
        cvxpy.Minimize(cvxpy.Parameter(value=5.0, nonneg=True) * cvxpy.norm(x)), rows
    )
    assert ReturnedModel(model, library_of(model), None).spread() == 1e9


CASES = {
    the_spread_sees_a_divisor_a_product_and_a_huge_coefficient: [
        n for n in ALGEBRAIC if n != "cp_sat"
    ],
    a_large_number_is_seen_beside_an_infinite_one: ["cvxpy"],
    the_spread_is_seen_wherever_it_stands: [name for name in ALGEBRAIC if name != "cp_sat"],
    value_takes_expressions_and_is_exact: ALGEBRAIC,
    value_takes_plain_numbers: [n for n in LIBRARIES if n not in ("highspy", "min_cost_flow")],
    value_takes_any_collection: LIBRARIES,
    value_takes_an_arc_as_two_nodes: FLOWS,
    an_unused_variable_is_left_at_rest: ALGEBRAIC,
    what_value_cannot_evaluate_is_undecided: LIBRARIES,
    an_unsolved_model_must_be_read_through_value: LIBRARIES,
    a_solved_model_has_one_allocation: LIBRARIES,
    a_decode_that_raises_is_shown_its_solution: LIBRARIES,
    a_time_out_gives_the_incumbent: ALGEBRAIC,
    ctrl_c_interrupts_its_own_solver: ALGEBRAIC,
    the_users_absolute_gap_is_set_aside: WITH_A_GAP,
    a_lost_constant_gets_advice_for_its_library: FLOWS,
}


def for_libraries(*names):
    def register(case):
        CASES[case] = names
        return case

    return register


@for_libraries("networkx")
def the_edges_of_a_graph_are_a_sequence_and_a_mapping(name):
    for edges in (lambda g: g.edges, lambda g: g.edges(), lambda g: g.edges(data=True)):
        flows = seen(name, lambda value, b, edges=edges: value(edges(b.model)))[0]
        assert list(flows) == [3, 2, 2]
        assert dict(flows) == {(0, 1): 3, (0, 2): 2, (2, 1): 2}
        assert flows[0, 2] == 2
    assert check(name, lambda value, b: value(b.model[0][1]) > 0).verdict == "undecided"


@for_libraries("min_cost_flow")
def a_range_of_arc_numbers(name):
    assert seen(name, lambda value, _: value(range(3)))[0] == [3, 2, 2]


@for_libraries("gurobipy")
def a_tupledict_keeps_select_and_matrices_their_shape(name):
    import gurobipy as gp

    def ask(value, b):
        matrix = np.array([[1, 1], [2, 0]]) @ gp.MVar.fromlist([b.x, b.y]) + 1
        return value(gp.tupledict({(0, 0): b.x, (1, 0): b.y})), value(matrix)

    values, sums = seen(name, ask)[0]
    assert values.select(1, "*") == [2]
    assert sums.tolist() == [6, 7]


@for_libraries("gurobipy")
def ctrl_c_in_the_users_own_solve_interrupts_the_campaign(name):
    def model(_):
        kit, hard = market_split(name, 7)
        with press_ctrl_c_soon():
            kit.solve(hard)
        return hard.ObjVal

    assert check_model(model, cases=[SEVEN], time_limit=60).interrupted


@for_libraries("docplex")
def an_abort_by_the_users_listener_is_no_ctrl_c(name):
    from docplex.mp.progress import ProgressClock, ProgressListener

    class Abort(ProgressListener):
        def notify_progress(self, data):
            self.abort()

    _, hard = market_split(name, 6)
    hard.add_progress_listener(Abort(ProgressClock.All))
    assert (
        ModelCaller(LocalCaller(id), ModelOptions(60, None))
        .solve(as_read(hard))
        .status.startswith('"aborted')
    )


@for_libraries("linopy")
def linopy_keeps_its_labels(name):
    import linopy

    def model(_):
        m = linopy.Model()
        z = m.add_variables(0, 1, {"i": list("abcdefg"), "j": [5]}, name="z", integer=True)
        m.add_objective(z.sum(), sense="max")

        def decode(value):
            assert value(z).sel(i="b", j=5) == 1
            assert value(2 * z.sum("i") + 1).sel(j=5) == 15
            assert value(z).to_series()["g", 5] == 1
            assert value(z).values.tolist() == [[1]] * 7
            assert value(z)[0, 0] == 1
            return OPTIMAL

        return Formulation(m, decode)

    report = check_model(model, cases=[SEVEN], time_limit=60, own_solver=False)
    assert report.verdict == "agreed", report


@for_libraries("cvxpy")
def cvxpy_takes_sums_along_an_axis(name):
    import cvxpy as cp

    def ask(value, b):
        table = cp.vstack([cp.hstack([b.x, b.y]), cp.hstack([b.y / 3, 0])])
        return value(cp.sum(table, axis=0)).tolist(), value(table[0] @ np.array([1, 2]))

    assert seen(name, ask)[0] == ([Fraction(11, 3), 2], 7)


@for_libraries("pyomo")
def pyomos_boolean_variables(name):
    import pyomo.environ as pyo

    def model(_, is_readable):
        b = build(name)
        b.model.on, b.model.idle = pyo.BooleanVar([0, 1]), pyo.BooleanVar()
        b.model.logic = pyo.LogicalConstraint(expr=pyo.atleast(1, b.model.on[0]))
        b.model.more = pyo.LogicalConstraint(expr=pyo.atmost(0, b.model.on[1]))
        if is_readable:
            pyo.TransformationFactory("core.logical_to_linear").apply_to(b.model)

        def decode(value):
            assert value([b.model.on, b.model.idle, b.x]) == [{0: 1, 1: 0}, 0, 3]
            return OPTIMAL

        return Formulation(b.model, decode)

    for is_readable in (False, True):
        report = check_model(partial(model, is_readable=is_readable), cases=[SEVEN], time_limit=60)
        assert report.tallies["model"].refereed > 0, report
        assert report.tallies["model"].proved == is_readable


@for_libraries("pyscipopt")
def scips_variables_are_matched_by_identity(name):
    import pyscipopt

    m, rng = pyscipopt.Model(), random.Random(0)
    x = [m.addVar("same", rng.choice("CI"), 0, at + 2) for at in range(12)]
    x += [m.addVar("same", "B") for _ in range(3)]
    m.chgVarType(x[0], "I")
    m.setObjective(pyscipopt.quicksum(x), "maximize")
    values = as_read(m).solve(60).values
    assert [values[v.ptr()] for v in x] == [v.getUbOriginal() for v in x]


@for_libraries("mip")
def no_old_model_is_freed_during_a_solve(name):
    model, was_collecting = build(name).model, []

    def optimize(solve=model.optimize, **options):
        was_collecting.append(gc.isenabled())
        return solve(**options)

    model.optimize = optimize
    assert as_read(model).solve(60).objective == 7
    assert [*was_collecting, gc.isenabled()] == [False, True]


@for_libraries("mip", "min_cost_flow")
def the_library_is_left_as_it_was(name):
    kind = type(build(name).model)
    before = dict(vars(kind))
    seen(name, lambda value, b: value(b.x))
    assert dict(vars(kind)) == before


@pytest.mark.parametrize(
    ("case", "name", "library"),
    [
        pytest.param(case, name, LIBRARIES[name], id=f"{name}: {case.__name__}")
        for name in LIBRARIES
        for case, names in CASES.items()
        if name in names
    ],
)
def test_in_each_library(in_process_of, case, name, library):
    in_process_of(library, case, name)
