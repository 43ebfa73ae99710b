"""What `solve_exactly` returns, what it refuses, and how it stops."""

import itertools
import os
import random
import signal
import subprocess
import sys
from fractions import Fraction

import networkx as nx
import psutil
import pulp
import pytest
from support import needs, needs_linux, wait_until

from crosscheck import ExactResult, Formulation, solve_exactly
from crosscheck.exact.solvers import equations, limits, scip, unaided
from flowmodel.linear.milp import Column, Milp, Row
from tickets import UndecidedError, UsageError

BIG = 10**18


def lp(goal, *rows, rest=""):
    return "\n".join([goal.replace(" ", "\n ", 1), "subject to", *rows, rest, "end"])


def mps(kind, weight, side, more=""):
    return (
        f"NAME m\nROWS\n N cost\n {kind} r\nCOLUMNS\n x cost 1 r {weight}\nRHS\n b r {side}\n"
        f"{more}ENDATA\n"
    )


def market_split(rows=5, columns=45):
    """A small MILP that no solver settles within minutes."""
    rng = random.Random(0)
    weights = [[rng.randrange(100) for _ in range(columns)] for _ in range(rows)]
    sums = [" + ".join(f"{w} x{j}" for j, w in enumerate(each)) for each in weights]
    lines = [f"{sums[i]} + s{i} = {sum(weights[i]) // 2}" for i in range(rows)]
    goal = " + ".join(f"s{i}" for i in range(rows))
    return lp(f"min {goal}", *lines, rest="binary\n" + " ".join(f"x{j}" for j in range(columns)))


@pytest.mark.parametrize(
    ("model", "status", "optimum", "proof"),
    [
        (
            lp("min x + y + 7", "1009 x + 7 y >= 1", "11 x + 1013 y >= 1"),
            "optimal",
            7 + Fraction(2004, 1022040),
            "certificate",
        ),
        (
            lp("max 5 x + 4 y", "6 x + 4 y <= 24", "x + 2 y <= 6", rest="general\n x y"),
            "optimal",
            20,
            "z3",
        ),
        (lp("max x", "x + y <= 1", "x + y >= 1.000000000001"), "infeasible", None, "z3"),
        (lp("max x", "x + y <= 1", "x + y >= 2"), "infeasible", None, "certificate"),
        (lp("max x", "2 x + 2 y = 1", rest="general\n x y"), "infeasible", None, "z3"),
        (lp("max x + z", "2 x - 2 y = 1", rest="general\n x y"), "infeasible", None, "z3"),
        (lp("max x", "3 x - 7 y <= 1"), "unbounded", None, "certificate"),
        (lp("max x", "3 x - 7 y = 1", rest="general\n x y"), "unbounded", None, "certificate"),
        (lp("min -0.000000000001 x", "x - y <= 1"), "unbounded", None, "certificate"),
        (
            lp("max x", "x + y >= 1", rest="bounds\n 2 <= y <= 5\nsemi\n y"),
            "unbounded",
            None,
            "certificate",
        ),
        (lp("min y", "y >= 1", rest="bounds\n 2 <= y <= 5\nsemi\n y"), "optimal", 2, "z3"),
        (pulp.LpProblem("empty"), "optimal", 0, "certificate"),
    ],
)
def test_status_optimum_and_proof(model, status, optimum, proof):
    result = solve_exactly(model)
    assert result == ExactResult(status, optimum, proof, None)
    assert type(result.optimum) is type(optimum)


@pytest.mark.parametrize(
    ("text", "optimum"),
    [
        (lp(f"max {BIG + 1} x + {BIG} y", "x + y <= 1"), BIG + 1),
        (lp(f"max {BIG} x + {BIG + 1} y", "x + y <= 1"), BIG + 1),
        (lp("max x", f"x <= {BIG + 1}", f"y <= {BIG}"), BIG + 1),
        (lp("max x - y", "x + y >= 0", rest=f"bounds\n {BIG} <= y\n x <= {BIG + 1}"), 1),
        (lp("max x", f"x <= {10**25 + 1}"), 10**25 + 1),
        (lp("max x", f"{BIG + 1}x <= {BIG}"), Fraction(BIG, BIG + 1)),
        (lp("max x", "x <= 0.3333333333333333"), Fraction("0.3333333333333333")),
        (lp("max x", "x <= 0.10000000000000001"), Fraction("0.10000000000000001")),
        (lp("max x", "x <= 3.91509e+06"), 3915090),
        (lp("max x", "0.1 x + 0.2 x + 0.7 <= 1"), 1),
        (lp("max x", f"{BIG} x + x <= 1"), Fraction(1, BIG + 1)),
        (mps("G", 1, BIG + 1), BIG + 1),
        (mps("G", "0.30000000000000001", 1), 1 / Fraction("0.30000000000000001")),
        (mps("L", 1, 0.3, "RANGES\n b r 0.1\n"), Fraction(1, 5)),
        (mps("E", 1, 0.3, "RANGES\n b r -0.1\n"), Fraction(1, 5)),
        (mps("E", 1, 0.3, "RANGES\n b r 0.1\n"), Fraction(3, 10)),
        (mps("G", -1, -0.3, "RANGES\n b r -0.1\n"), Fraction(1, 5)),
        (mps("L", 1, 5, "RANGES\n b r 1e30\n"), 0),
        (mps("L", 1, 5, f"BOUNDS\n LO b x -{BIG + 1}\n"), -BIG - 1),
        (mps("G", 1, 2).replace(" r", f" {BIG + 1}"), 2),
    ],
)
def test_a_files_numbers_are_as_printed(text, optimum, tmp_path):
    path = tmp_path / ("m.mps" if "ROWS" in text else "m.lp")
    path.write_text(text)
    assert solve_exactly(path).optimum == solve_exactly(str(path)).optimum == optimum


@pytest.mark.parametrize(
    ("number", "meant"),
    [
        (0.1 + 0.2, Fraction(3, 10)),
        (1 / 3, Fraction(1, 3)),
        (2**0.5, Fraction("1.4142135623730951")),
    ],
)
def test_a_float_is_a_simple_fraction_or_its_shortest_decimal(number, meant):
    problem = pulp.LpProblem("m", pulp.LpMaximize)
    problem += number * problem.add_variable("x", 0, 1)
    assert solve_exactly(problem).optimum == meant


@pytest.mark.parametrize(
    "wrap", [lambda m: m, lambda m: (m, {}), lambda m: Formulation(m, len), lambda m: lambda: m]
)
def test_values_by_the_users_own_variables(wrap, capfd):
    problem = pulp.LpProblem("m", pulp.LpMinimize)
    x, y = problem.add_variable("x", 0), problem.add_variable("y", 0, cat="Integer")
    problem += x + y
    problem += 3 * x + 4 * y >= 5
    before = str(problem), problem.status
    result = solve_exactly(wrap(problem))
    assert result.value({"x": x, "rest": [y, 3 * x + 1]}) == {"x": Fraction(1, 3), "rest": [1, 2]}
    assert (str(problem), problem.status) == before
    assert x.varValue is None
    assert capfd.readouterr() == ("", "")


def test_there_is_no_value_of_what_is_not_there():
    with pytest.raises(UsageError, match="no variable 'z'"):
        solve_exactly(lp("max x", "x <= 1")).value("z")
    with pytest.raises(UsageError, match="is unbounded"):
        solve_exactly(lp("max x", "x >= 1")).value("x")


def graph(**arc):
    network = nx.DiGraph([("s", "t", arc)])
    nx.set_node_attributes(network, {"s": -2, "t": 2}, "demand")
    return network


def test_a_graphs_optimum_is_its_least_cost():
    result = solve_exactly(graph(weight=BIG + 1, capacity=1e30))
    assert (result.optimum, result.value(("s", "t"))) == (2 * BIG + 2, 2)


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (7, "int is not a model"),
        ("absent.mps", "cannot be read: absent.mps"),
        (lp("max x + [ x ^ 2 ] / 2", "x <= 1"), "quadratic"),
        (mps("G", 1, 1) + "QUADOBJ\n x x 1\n", "a section after ENDATA"),
        (graph(cost=3), "some have `cost`"),
        (graph(weight=3, upper=1), "ignores the arc attribute `upper`"),
        (graph(weight=10**400), "too large for a float"),
    ],
)
def test_what_is_not_read_in_full_is_undecided(model, cause):
    with pytest.raises(UndecidedError, match=cause) as caught:
        solve_exactly(model)
    assert caught.value.remedy


def with_a_lazy_constraint():
    import mip

    def build():
        model = mip.Model(sense=mip.MAXIMIZE, solver_name="CBC")
        model.add_lazy_constr(model.add_var(ub=5, obj=1, var_type=mip.INTEGER) <= 3)
        return model

    with pytest.raises(UndecidedError, match=r"add_lazy_constr.*lambda: build"):
        solve_exactly(build())
    return solve_exactly(build).optimum


@pytest.mark.parametrize("library", ["mip"])
def test_a_library_that_hides_constraints_must_be_watched(in_process_of, library):
    assert in_process_of(library, with_a_lazy_constraint) == 3


@pytest.mark.parametrize("limit", [0, -1, None, "1", float("nan")])
def test_a_limit_is_a_positive_number(limit):
    with pytest.raises(UsageError, match="time_limit"):
        solve_exactly(lp("max x", "x <= 1"), time_limit=limit)


def test_at_its_limit_it_gives_the_bounds_and_says_how_to_get_scip(monkeypatch):
    monkeypatch.setattr(limits, "MOMENT", 0.2)
    monkeypatch.setenv("PATH", "")
    with pytest.raises(UndecidedError) as caught:
        solve_exactly(market_split(), time_limit=3)
    assert "within the time limit" in caught.value.cause
    assert "the optimum is at least 0." in caught.value.cause
    assert "conda-forge" in caught.value.remedy


@needs_linux
@pytest.mark.parametrize(
    "path", ["", pytest.param(os.environ["PATH"], marks=needs("scip"))], ids=["z3", "scip"]
)
def test_ctrl_c_stops_it_and_its_solver(path):
    code = f"import crosscheck; crosscheck.solve_exactly({market_split()!r}, time_limit=600)"
    command = [sys.executable, "-c", code]
    with psutil.Popen(command, env={**os.environ, "PATH": path}, stderr=subprocess.PIPE) as process:
        wait_until(lambda: any(sum(each.cpu_times()[:2]) > 0.3 for each in process.children()))
        solvers = process.children()
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60)[1].endswith(b"KeyboardInterrupt\n")
    assert not any(each.is_running() for each in solvers)


def test_long_solves_go_on_in_a_child(monkeypatch):
    monkeypatch.setattr(limits, "MOMENT", 1e-9)
    monkeypatch.setattr(equations, "_QUICK_UNKNOWNS", 0)
    model = lp("max x + y + z", "3 x + y + z <= 2", "x + 3 y + z <= 3", "x + y + 3 z <= 4")
    assert solve_exactly(model) == ExactResult("optimal", Fraction(9, 5), "certificate", None)


@needs("scip")
@pytest.mark.parametrize(
    ("model", "status", "optimum"),
    [
        (
            lp(
                f"min -{BIG + 1} x - 0.1 y + 5",
                "3 x + 7 y <= 100",
                "3 x - 7 y <= 2.5",
                "2 x <= 31",
                rest="general\n x",
            ),
            "optimal",
            5 - 15 * (BIG + 1) - Fraction(11, 14),
        ),
        (lp("max x", "2 x + 2 y = 1", rest="general\n x y"), "infeasible", None),
    ],
)
def test_scip_settles_what_z3_does_not(monkeypatch, model, status, optimum):
    monkeypatch.setattr(unaided, "MOMENT", 0)
    assert solve_exactly(model) == ExactResult(status, optimum, "scip", None)


@needs("scip")
def test_scip_reads_our_text_as_we_mean_it():
    rng = random.Random(0)
    for _ in range(12):
        number = lambda: Fraction(rng.randint(-9, 9), rng.choice((1, 3)))  # noqa: E731
        columns = [Column("", -rng.randint(0, 2), rng.randint(0, 2), True) for _ in range(3)]
        rows = [Row("", dict(enumerate([number(), number(), number()])), number() - 5, 4)] * 2
        milp = Milp(columns, rows, {0: number(), 2: number()}, number(), maximise=True)
        points = itertools.product(*(range(c.lower, c.upper + 1) for c in columns))
        values = [milp.value_at(point) for point in points if not milp.broken_by(point)]
        *found, word = scip.solve(milp, 60)
        assert word.value == max(values, default=-float("inf"))
        assert [milp.value_at(each.values) for each in found] == [word.value] * bool(values)


@needs_linux
def test_a_scip_without_the_exact_mode_is_not_believed(monkeypatch, tmp_path):
    (old := tmp_path / "scip").write_text("#!/bin/sh\necho 'SCIP Status : solved [infeasible]'\n")
    old.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(unaided, "MOMENT", 0)
    model = lp("max 5 x + 4 y", "6 x + 4 y <= 24", "x + 2 y <= 6", rest="general\n x y")
    assert solve_exactly(model) == ExactResult("optimal", 20, "z3", None)


def test_sparse_equations():
    rng, limit = random.Random(0), limits.ProcessorLimit(9)
    solved = 0
    for size in [1, 2, 3, 5, 8] * 20:
        values = {at: Fraction(rng.randint(-9, 9), 7) for at in range(size)}
        sums = [{at: rng.randint(1, 3) for at in {line, rng.randrange(size)}} for line in values]
        system = [(terms, sum(w * values[at] for at, w in terms.items())) for terms in sums]
        solution = equations.solve(system, limit)
        assert solution in (None, values)
        solved += solution is not None
    assert solved > 80
    assert equations.solve([({0: 1, 1: 1}, 1), ({0: 2, 1: 2}, 2)], limit) is None
    assert equations.solve([({0: 1}, 1), ({0: 2}, 2), ({1: 1, 2: 1}, 1)], limit) is None
