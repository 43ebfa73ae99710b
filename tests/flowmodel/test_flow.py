import shutil
import subprocess

import networkx as nx
import pytest
from support import DATA, EXAMPLES, TOTALS

from crosscheck import generate, solve_brute
from flowmodel import export_model, solve_flow
from tickets import TooLargeError, read_instance

NAMES = ["half-integer-threshold.in", "equal-4x3-k2.in", "top-6x5-k5.in", "poles-6x5-k5.in"]


@pytest.mark.parametrize("solve", [solve_flow, solve_brute, lambda x: export_model(x, "lp")])
def test_size_limits_name_what_to_use(solve):
    with pytest.raises(TooLargeError, match=r"use .*greedy"):
        solve(generate(1500, 1500, 750))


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
