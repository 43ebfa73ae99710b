"""Everything else that a model's function may return, or do."""

import itertools
import json
import re
import time
from fractions import Fraction

import networkx as nx
import numpy as np
import pulp
import pytest
from support import FIRST, ROOT, WORKED

import greedy
from crosscheck import Solver, check_model, model_solver, random_cases, run_campaign
from crosscheck.cases.schedule import model_cases
from crosscheck.hosting.loading import FunctionFile
from flowmodel import build_network, export_model
from tickets import Instance, UsageError, format_instance, referee

MODELS = ROOT / "benchmarks/bugs/models"
PYOMO = """
import pyomo.environ as pyo

def model(game):
    x, cells = game.values.tolist(), [(i, j) for i in range(game.n) for j in range(game.m)]
    m = pyo.ConcreteModel()
    m.plus, m.minus = pyo.Var(cells, within=pyo.Binary), pyo.Var(cells, within=pyo.Binary)
    total = sum(x[i][j] * (m.plus[i, j] - m.minus[i, j]) for i, j in cells)
    m.total = pyo.Objective(expr=total + OFFSET, sense=pyo.maximize)
    m.once = pyo.Constraint(cells, rule=lambda m, i, j: m.plus[i, j] + m.minus[i, j] <= 1)
    plays = lambda m, i: sum(m.plus[i, j] + m.minus[i, j] for j in range(game.m)) == game.k
    m.plays = pyo.Constraint(range(game.n), rule=plays)
    m.balance = pyo.Constraint(expr=sum(m.plus.values()) == game.n * game.k // 2)
    m.write("model.SUFFIX", io_options={"symbolic_solver_labels": True})
    return "model.SUFFIX"
"""


def campaign(function, cases=None, **options):
    cases = random_cases(20, subtask=7) if cases is None else cases
    return run_campaign(cases, [model_solver(function, **options)])


@pytest.mark.parametrize(
    "function",
    [
        build_network,
        FunctionFile(str(MODELS / "gains_flow.py")),
        FunctionFile(str(MODELS / "counts_lp.py")),
        lambda game: export_model(game, "mps"),
        lambda game: greedy.solve(game).total,
        lambda game: float(greedy.solve(game).total),
        lambda game: [{"x": 1}, build_network(game)],
        lambda game: {"model": export_model(game, "lp"), "name": "mine"},
    ],
    ids=["digraph", "multigraph", "lp text", "mps text", "int", "float", "list", "dict"],
)
def test_each_form_agrees(function):
    tally = campaign(function).tallies["model"]
    assert tally.agreed == 20
    assert tally.unrefereed == 20


def test_an_allocation_is_refereed():
    def pair(game):
        return (best := greedy.solve(game)).total, best.allocation.tolist()

    for function in (greedy.solve, pair):
        tally = campaign(function).tallies["model"]
        assert tally.agreed == 20
        assert tally.unrefereed == 0
    found = campaign(lambda game: (pair(game)[0], -np.ones(game.values.shape, int))).counterexample
    assert found.fault.kind == "illegal"


@pytest.mark.parametrize(("suffix", "jobs"), [("lp", 2), ("mps", 1)])
@pytest.mark.optional_library
def test_pyomo_though_workers_share_its_file(cli, tmp_path, monkeypatch, suffix, jobs):
    pytest.importorskip("pyomo")
    monkeypatch.chdir(tmp_path)
    source = PYOMO.replace("SUFFIX", suffix)
    (tmp_path / "right.py").write_text(source.replace("OFFSET", "0"))
    (tmp_path / "wrong.py").write_text(source.replace("OFFSET", "1"))
    result = cli("crosscheck", "--model", "right.py", "--cases", 40, "--jobs", jobs, "--json")
    assert json.loads(result.out)["solvers"]["model"]["agreed"] == 40
    result = cli("crosscheck", "--model", "wrong.py", "--jobs", 1, "--json")
    assert json.loads(result.out)["counterexample"]["kind"] == "too_high"


def lost_capacity(network):
    for _, _, data in network.edges(data=True):
        del data["capacity"]


def endless(network):
    network.add_weighted_edges_from([("a", "b", -1), ("b", "a", 0)])


def lost_arc(network):
    network.remove_edge(("ticket", 0, 0), ("colour", 0))


@pytest.mark.parametrize(
    ("bug", "kind", "named"),
    [
        (lost_capacity, "too_high", "plus -> ('ticket', "),
        (endless, "unbounded", "a -> b"),
        (lost_arc, "infeasible", "demand of ('colour', 0)"),
        (lambda network: network.graph.update(offset=1), "too_low", "cut the optimum off"),
    ],
)
def test_a_wrong_network(bug, kind, named):
    def model(game):
        bug(network := build_network(game))
        return network

    cases = [WORKED] if kind != "infeasible" else [type(WORKED)(WORKED.values, 3)]
    found = run_campaign(cases, model_solver(model), shrink=False).counterexample
    assert found.fault.kind == kind
    assert named in str(found)
    assert nx.parse_graphml(found.blame.text).number_of_edges() > 30


@pytest.mark.parametrize(
    ("returned", "cause"),
    [
        (None, "The function returned a NoneType"),
        (Fraction, "The function returned a abc.ABCMeta"),
        (nx.Graph(), "networkx.classes.graph.Graph, which is undirected"),
        ((nx.DiGraph(), nx.DiGraph()), "The function returned a tuple"),
        ("absent.lp", "The model's file cannot be read: absent.lp"),
        ("not\na model", "HiGHS cannot read"),
        (" \n", "is empty"),
    ],
)
def test_what_is_no_model_shows_no_fault(returned, cause):
    report = campaign(lambda _: returned)
    assert report.verdict == "undecided"
    assert cause in report.undecided.cause
    assert re.search("(?i)return|Make it a DiGraph", report.undecided.remedy)


def test_a_total_that_is_no_number_is_a_fault():
    fault = campaign(lambda _: float("nan")).counterexample.fault
    assert fault.kind == "malformed"
    assert "the total is nan" in fault.cause


def test_the_function_gets_wide_values_that_it_cannot_change():
    def model(game):
        assert game.values.dtype == np.int64
        assert game.values.flags.writeable is False
        assert (np.diff(game.values) >= 0).all()
        same, best = Instance(game.values, game.k), greedy.solve(game)
        assert game == same
        assert hash(game) == hash(same)
        assert referee(game, best.allocation) == best.total
        assert format_instance(game) == format_instance(same)
        return best

    assert check_model(model, cases=100).tallies["model"].agreed == 100
    assert FIRST.values.dtype == np.int32


def test_one_call_runs_the_commands_cases():
    seen = []
    report = check_model(
        lambda game: seen.append(game) or greedy.solve(game).total, cases=9, seed=4
    )
    assert report.verdict == "agreed"
    assert seen == [c.instance for c in model_cases(9, 4, 7, None)]
    assert check_model(lambda game: 7, cases=[FIRST]).tallies["model"].agreed == 1
    with pytest.raises(UsageError, match="1 or more"):
        check_model(build_network, cases=0)


@pytest.mark.filterwarnings("default")
@pytest.mark.parametrize("solver", [model_solver, lambda function: Solver("mine", function)])
def test_a_failure_shows_the_users_warnings(solver):
    def overflowing(game):
        return int(np.int32(2**31 - 1) + np.int32(1))

    found = run_campaign(FIRST, solver(overflowing)).counterexample
    assert re.search(r"warning: .*test_model_forms.py:\d+: RuntimeWarning: overflow", str(found))


def test_a_float_within_a_solvers_tolerance_is_not_wrong():
    cases = [type(FIRST)([[0], [10**9]], 1)]
    report = campaign(lambda game: greedy.solve(game).total * (1 + 4e-9), cases)
    assert report.verdict == "undecided"
    assert report.tallies["model"].agreed == 0


def test_a_function_that_times_out_has_not_agreed_and_is_not_wrong():
    report = campaign(lambda _: time.sleep(3600), [FIRST], time_limit=0.05)
    assert report.counterexample is None
    assert report.tallies["model"].timed_out == 1
    assert report.verdict == "undecided"
    assert "nothing was shown, but model timed out on 1" in str(report)


def test_printing_spoils_nothing_and_an_exception_shows_the_users_line(cli, tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(
        "import os, greedy\nprint('loading')\ndef build(game):\n    print('a'); os.write(1, b'b')\n"
        "    assert game.k < 2, 'mine'\n    return greedy.solve(game).total\n"
    )
    result = cli("crosscheck", "--model", f"{path}:build", "--json", "--save", tmp_path)
    found = json.loads(result.out)["counterexample"]
    assert found["cause"] == f"AssertionError: mine\n  {path}:5: assert game.k < 2, 'mine'"
    assert (tmp_path / "counterexample.err").read_text() == "a\nb"


@pytest.mark.parametrize(
    ("name", "source", "message"),
    [
        ("a.py", "def build(game): ...", "has no function 'model'; name one of build"),
        ("a.py", "def model(n, m, k): ...", "must take one argument"),
        ("a.py", "def model(:", "cannot be loaded: SyntaxError"),
        ("a.py", "import sys\nsys.exit(3)", "a.py:2"),
        ("a.lp", "Maximize", "a function in a .py file"),
    ],
)
def test_a_file_that_cannot_be_used(cli, tmp_path, name, source, message):
    (tmp_path / name).write_text(source)
    result = cli("crosscheck", "--model", tmp_path / name, "--jobs", 1)
    assert result.code == 2
    assert result.out == ""
    assert message in result.err


def test_a_model_is_a_function():
    with pytest.raises(UsageError, match="a function that takes an Instance"):
        model_solver(build_network(FIRST))
    with pytest.raises(UsageError, match="'total' or 'minus'"):
        model_solver(build_network, optimum="max")


def test_a_total_can_be_minus_the_total():
    assert campaign(lambda game: -greedy.solve(game).total, optimum="minus").verdict == "agreed"


def test_the_users_own_words_excuse_no_exception():
    def model(game):
        raise ValueError("out of memory, and size-limited")

    assert campaign(model, [FIRST]).verdict == "disagreed"


def test_a_size_limited_licence_is_a_skip_that_points_at_the_users_line():
    def model(game):
        if game.values.size > 6:
            raise pulp.PulpSolverError("Model too large for size-limited license; visit us")
        return greedy.solve(game).total

    report = campaign(model, [FIRST, WORKED])
    assert report.verdict == "agreed"
    assert report.tallies["model"].skipped == 1
    assert "--max-size" in report.cautions["model"]
    assert "test_model_forms.py:" in report.cautions["model"]


def test_the_first_sixty_cases_reach_far_in_each_direction():
    games = [case.instance for case in model_cases(60, 0, 7, None)]
    assert [max(getattr(game, side) for game in games) for side in "nmk"] == [12, 8, 8]


def test_each_size_comes_after_a_case_with_its_largest_total():
    largest = 0
    for at, case in enumerate(itertools.islice(model_cases(200, 0, 7, None), 180)):
        largest = max(largest, greedy.solve(game := case.instance).total)
        assert at < 64 or largest >= game.n * game.k // 2 * 10**9
