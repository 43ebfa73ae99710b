"""A `Formulation`: its optimal solutions are decoded, and go before the referee."""

import runpy
import time
from fractions import Fraction

import networkx as nx
import pulp
import pytest
from support import DATA, EXAMPLES, FIRST, LIBRARIES, WORKED

import greedy
from crosscheck import Formulation, check_model
from crosscheck.hosting.loading import FunctionFile
from tickets import UsageError

DECODED = DATA / "models/decoded.py"


@pytest.mark.parametrize(("name", "library"), [*LIBRARIES.items(), ("lp_file", "pulp")])
def test_a_right_and_a_wrong_one_in_each_library(checked, name, library):
    code, report = checked(library, f"{DECODED}:{name}", "--cases", 6)
    tally = report["solvers"]["model"]
    assert code == 0
    assert tally["proved"] == 6
    assert tally["unrefereed"] == 0
    assert tally["refereed"] > 6
    code, report = checked(library, f"{DECODED}:{name}_overall", "--no-shrink")
    assert code == 1
    assert report["counterexample"]["kind"] == "suboptimal"


def test_the_report_shows_the_solution_the_allocation_and_the_rounds():
    found = check_model(FunctionFile(f"{DECODED}:pulp_overall")).counterexample
    assert found.instance.values.tolist() == [[0, 1], [0, 1]]
    assert found.fault.won == 0
    for part in (
        "total of 2 is right",
        "nonzero in that solution:\n  y",
        "the allocation of model:",
        "prize",
    ):
        assert part in str(found)


def test_a_bug_that_hides_in_ties_is_illegal_in_the_referees_words():
    fault = check_model(FunctionFile(f"{DECODED}:pulp_at_most")).counterexample.fault
    assert fault.kind == "illegal"
    assert "plays no ticket in round 0" in fault.cause


def test_the_example_passes_and_claims_no_more_than_it_saw():
    text = str(check_model(FunctionFile(str(EXAMPLES / "decoded_model.py")), cases=9))
    assert "passed the referee" in text
    assert "the model may have others" in text


def recording(build, seed=0):
    """What ``value`` gives at each solution, for a model of FIRST's total and some variables."""
    model, variables = build()
    seen = []

    def decode(value):
        seen.append(value(variables))
        return greedy.solve(FIRST).allocation

    report = check_model(lambda _: Formulation(model, decode), cases=[FIRST], seed=seed)
    assert report.verdict == "agreed"
    assert report.tallies["model"].refereed == len(seen)
    return seen


def a_face():
    problem = pulp.LpProblem("face", pulp.LpMaximize)
    shares = [problem.add_variable(f"share_{at}", 0) for at in range(9)]
    problem += 21 * pulp.lpSum(shares)
    problem += 3 * pulp.lpSum(shares) <= 1
    return problem, [*shares, problem.add_variable("unused", 2, 5)]


def test_solutions_are_exact_vertices_and_follow_the_seed():
    solutions = recording(a_face)
    assert len(solutions) > 1
    for *shares, unused in solutions:
        assert sorted(shares) == [0] * 8 + [Fraction(1, 3)]
        assert unused == 2
    assert {type(value) for value in solutions[0]} == {int, Fraction}
    assert recording(a_face) == solutions != recording(a_face, seed=1)


def test_an_arc_goes_by_its_ends_or_by_its_key():
    graph = nx.MultiDiGraph()
    graph.add_nodes_from([("a", {"demand": -3}), ("b", {"demand": 3})])
    graph.add_edges_from([("a", "b", {"weight": -3, "capacity": 1}), ("a", "b", {"weight": -2})])
    assert recording(lambda: (graph, [("a", "b", 0), ("a", "b", 1), ("a", "b")])) == [[1, 2, 3]]


@pytest.mark.parametrize(
    ("decode", "kind", "said"),
    [
        (lambda value: 1 / value(0), "exception", "test_solutions.py:"),
        (lambda value: value([]) or None, "illegal", "decode is wrong"),
        (lambda value: [[value(0), 1]], "illegal", "decode is wrong"),
    ],
)
def test_a_decode_that_fails(decode, kind, said):
    found = check_model(lambda _: Formulation(a_face()[0], decode), cases=[FIRST]).counterexample
    assert found.fault.kind == kind
    assert said in str(found)


def test_decode_has_the_time_limit_and_must_be_a_function():
    right = runpy.run_path(str(DECODED))["pulp"]

    def slow(game):
        return Formulation(right(game).model, lambda _: time.sleep(99))

    report = check_model(slow, cases=[FIRST], time_limit=0.3)
    assert report.verdict == "undecided"
    assert "decode had not ended" in str(report)
    with pytest.raises(UsageError, match="decode is a function"):
        Formulation(WORKED, [])


@pytest.mark.parametrize(("bug", "code"), [("", 0), ("at_most", 1)])
@pytest.mark.optional_library
def test_a_model_that_we_cannot_read_has_its_own_solvers_solution_refereed(checked, bug, code):
    source = (
        f"import runpy\nsigned = runpy.run_path({str(DECODED)!r})['cp_sat']\n"
        f"def model(game):\n    m = (both := signed(game, {bug!r})).model\n"
        "    m.add_allowed_assignments([m.new_bool_var('')], [[1]])\n    return both\n"
    )
    exit_code, report = checked("ortools", source, "--cases", 9, "--no-shrink")
    assert exit_code == code
    assert report["solvers"]["model"]["proved"] == 0
    assert code or report["solvers"]["model"]["refereed"] == 9
