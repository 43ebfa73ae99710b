import shutil
import subprocess
import sys

import networkx as nx
import pytest
from hypothesis import given
from support import DATA, EXAMPLES, TOTALS, WORKED

from crosscheck import generate, solve_brute
from crosscheck.strategies import instances
from flowmodel import build_network, export_model, solve_flow
from flowmodel.flow import networkx_engine
from greedy import solve
from tickets import (
    Instance,
    MissingExtraError,
    SolverError,
    TooLargeError,
    UsageError,
    is_certified,
    read_instance,
    referee,
)

NAMES = ["half-integer-threshold.in", "equal-4x3-k2.in", "top-6x5-k5.in", "poles-6x5-k5.in"]


@pytest.mark.parametrize("limited", [solve_flow, solve_brute, lambda x: export_model(x, "lp")])
def test_size_limits_name_what_to_use(limited):
    with pytest.raises(TooLargeError, match=r"use .*greedy"):
        limited(generate(1500, 1500, 750))


@pytest.mark.parametrize("name", TOTALS)
def test_ortools_gives_the_jury_totals(name):
    instance = read_instance(DATA / "cases" / name)
    solution = solve_flow(instance, engine="ortools")
    assert type(solution.total) is int
    assert solution.total == TOTALS[name] == referee(instance, solution.allocation)


def test_ortools_in_a_process_of_its_own():
    instance = generate(200, 150, 99, "clusters")
    solution = solve_flow(instance, "ortools")
    assert solution.total == solve(instance).total == referee(instance, solution.allocation)


def test_the_engines_state_their_limits():
    with pytest.raises(TooLargeError, match="2,500,000 tickets with ortools"):
        solve_flow(generate(1600, 1600, 1), "ortools")
    with pytest.raises(UsageError, match="networkx, ortools"):
        solve_flow(generate(2, 1, 1), "lemon")


@pytest.mark.parametrize("first", ["highspy", "ortools.graph.python.min_cost_flow"])
def test_ortools_and_highs_share_a_process(first):
    script = f"""
import {first}, flowmodel, tickets
game = tickets.Instance([[0, 2, 5], [1, 1, 3]], 2)
print(flowmodel.solve_flow(game, "ortools").total, flowmodel.solve_ilp(game).total)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "7 7\n"


@pytest.mark.parametrize(
    ("broken", "advice"),
    [("ortools", "pip install ortools"), ("ortools.graph.python", "OR-Tools cannot be loaded")],
)
def test_ortools_that_cannot_be_loaded_says_what_to_do(monkeypatch, broken, advice):
    monkeypatch.setitem(sys.modules, broken, None)
    with pytest.raises(MissingExtraError, match=advice):
        solve_flow(generate(2, 1, 1), "ortools")


def read_dimacs(text):
    graph = nx.DiGraph()
    for kind, *words in map(str.split, text.splitlines()):
        if kind == "p":
            size = int(words[1]), int(words[2])
        elif kind == "n":
            graph.add_node(words[0], demand=-int(words[1]))
        elif kind == "a":
            graph.add_edge(*words[:2], capacity=int(words[3]), weight=int(words[4]))
    assert size == (len(graph), graph.number_of_edges())
    return graph


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(("kind", "read"), [("dimacs", read_dimacs), ("graphml", nx.parse_graphml)])
def test_networks_read_back(name, kind, read):
    graph = read(export_model(read_instance(DATA / "cases" / name), kind))
    assert nx.capacity_scaling(graph)[0] == -TOTALS[name]


@pytest.mark.skipif(not shutil.which("glpsol"), reason="GLPK is not installed")
@pytest.mark.parametrize(
    ("kind", "flag", "optimum"),
    [
        ("lp", "--lp", " 30 (MAXimum)"),
        ("mps", "--freemps", " -30 (MINimum)"),
        ("dimacs", "--mincost", " -30 (MINimum)"),
    ],
)
def test_glpk_agrees(cli, tmp_path, kind, flag, optimum):
    model, report = tmp_path / "model", tmp_path / "report"
    assert cli("export", EXAMPLES / "worked.in", "--format", kind, "-o", model).code == 0
    subprocess.run(["glpsol", flag, model, "-o", report], check=True, capture_output=True)
    assert optimum in report.read_text()


@pytest.mark.parametrize("engine", ["networkx", "ortools"])
@given(instances(sorted_rows=False))
def test_complementary_slackness_on_every_arc(engine, instance):
    best = solve_flow(instance, engine)
    assert is_certified(instance, best)
    network, price = build_network(instance), best.potentials
    assert list(price) == list(network)
    assert price["plus"] - price["minus"] == best.certificate
    # Optimal potentials suit every optimal flow, so take one that owes nothing to these.
    flow = nx.capacity_scaling(network)[1]
    for tail, head, weight in network.edges(data="weight"):
        reduced = weight + price[tail] - price[head]
        assert reduced <= 0 if flow[tail][head] else reduced >= 0


def test_a_flow_that_is_not_optimal_is_never_returned(monkeypatch):
    other = networkx_engine.least_cost(Instance(WORKED.values[::-1], WORKED.k))
    monkeypatch.setattr(networkx_engine, "least_cost", lambda _: other)
    with pytest.raises(SolverError, match="slackness"):
        solve_flow(WORKED)


@pytest.mark.parametrize("solver", ["flow", "ortools", "ilp"])
def test_verify_uses_the_models_own_certificate(cli, monkeypatch, solver):
    monkeypatch.setattr("greedy.solve", None)
    result = cli("solve", EXAMPLES / "worked.in", "--solver", solver, "--verify")
    assert result.code == 0
    assert "certificate 2b = 11" in result.err
