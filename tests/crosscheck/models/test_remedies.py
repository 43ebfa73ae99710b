"""Each remedy that a report prints is followed here, and must then give a verdict."""

from pathlib import Path

import pytest
from support import DATA

HEAD = f"""
import runpy, time, greedy, networkx, pulp, flowmodel
from crosscheck import Formulation
from crosscheck.exact.solvers import smt
misjudged = runpy.run_path({str(DATA / "models/misjudged.py")!r})
def total(game): return greedy.solve(game).total
def picking(game): return misjudged["picking"](game)
def flow(game, **more):
    graph = misjudged["cost_for_weight"](game)
    for *_, data in graph.edges(data=True): data.update(weight=data.pop("cost"), **more)
    return graph
def lp(rows, objective="x"):
    return f"Maximize\\n {{objective}}\\nSubject To\\n {{rows}}\\nEnd\\n"
def decoded(game, read):
    problem = picking(game)
    best = greedy.solve(game).allocation
    return Formulation(problem, lambda value: [read(value, problem.variables()[0]), best][1])
def model(game):
"""
TOTAL, ONE = "return total(game)", ["-"]  # that instance is 0 / 7
# A part of the remedy; the model and its flags; and the same after following the remedy.
REMEDIES = [
    (
        "--time-limit 1",
        f"time.sleep(0.3); {TOTAL}",
        ["-", "--time-limit", 0.1],
        None,
        ["-", "--time-limit", 1],
    ),
    (
        "--max-size 3",
        f"time.sleep(99 * (game.values.size > 6)); {TOTAL}",
        ["--cases", 1, "--time-limit", 0.1],
        None,
        ["--cases", 1, "--max-size", 3],
    ),
    ("as `weight`", "return misjudged['cost_for_weight'](game)", ONE, "return flow(game)", ONE),
    (
        "--memory-limit",
        f"b'x' * int(game.values.max() // 2); {TOTAL}",
        ["--cases", 1, "--seed", 2, "--memory-limit", 200],
        None,
        ["--cases", 1, "--seed", 2, "--memory-limit", 2000, "--time-limit", 60],
    ),
    ("return the total as an int", "return total(game) * 1.00005", ONE, TOTAL, ONE),
    ("Solve the model in your function", "return lp('x <= 7', '[ x * x ] / 2')", ONE, TOTAL, ONE),
    ("Return the model itself", "return 'optimal'", ONE, "return picking(game)", ONE),
    ("just one model", "return picking(game), flow(game)", ONE, "return flow(game), 1", ONE),
    ("Make it a DiGraph", "return flow(game).to_undirected()", ONE, "return flow(game)", ONE),
    ("only demand, capacity", "return flow(game, upper=0)", ONE, "return flow(game)", ONE),
    ("Correct that part", "return lp('x + 1e-14 y <= 7')", ONE, "return lp('x <= 7')", ONE),
    (
        "all its digits",
        "return lp(f'x <= {total(game):g}')",
        ["--cases", 1, "--seed", 2],
        "return lp(f'x <= {total(game)}')",
        ["--cases", 1, "--seed", 2],
    ),
    (
        "Scale the model",
        "p = pulp.LpProblem('t', -1); t, one = p.add_variable('t'), p.add_variable('one', 1, 1); "
        "c = 2**43 - 1 - 2**-10; p += 1 * t; p += t + c * one <= total(game) + c; return p",
        ["--cases", 1, "--seed", 2],
        "return picking(game)",
        ["--cases", 1, "--seed", 2],
    ),
    (
        "through value",
        "return decoded(game, lambda value, x: x.varValue)",
        ONE,
        "return decoded(game, lambda value, x: value(x))",
        ONE,
    ),
    (
        "Pass a variable",
        "return decoded(game, lambda value, x: value(x.name))",
        ONE,
        "return decoded(game, lambda value, x: value(x))",
        ONE,
    ),
    (
        "Use smaller instances (--max-size)",
        "smt._MOST_TERMS = 99; return lp(f'x <= {total(game)}\\n'"
        " + ''.join(f' y{i} <= 1\\n' for i in range(game.values.size ** 2))"
        " + 'Bounds\\n 3 <= y0 <= 5\\nSemi-continuous\\n y0')",
        ["--cases", 1],
        None,
        ["--cases", 1, "--max-size", 2],
    ),
]
GUROBI = f"m = runpy.run_path({str(DATA / 'models/borderline.py')!r})['quadratic'](game); "
CALLBACK = f"runpy.run_path({str(DATA / 'models/misread.py')!r})['rows_by_callback'](game)"
LICENSED = GUROBI + "m.addVars(99 * game.values.size); return m"
BIG_M = f"""source = open({str(DATA / "models/borderline.py")!r}).read().replace("2e9", "BIG")
    exec(source, names := {{}}); return names["quadratic_with_a_big_m"](game)"""
SMALL_M = BIG_M.replace("BIG", "2 * int(game.values.max())")
OF_GUROBI = [
    (
        "take a big M from the instance",
        BIG_M.replace("BIG", "2e9"),
        ["small.in"],
        SMALL_M,
        ["small.in"],
    ),
    ("Leave out --no-own-solver", f"{GUROBI}return m", ["-", "--no-own-solver"], None, ONE),
    (
        "--max-size",
        LICENSED.replace("99", "40"),
        ["--cases", 1],
        None,
        ["--cases", 1, "--max-size", 2],
    ),
    ("Add those constraints", f"return {CALLBACK}", ["--cases", 1], f"{GUROBI}return m", ONE),
]


@pytest.mark.parametrize(
    ("library", "remedy", "body", "words", "new_body", "new_words"),
    [*(("pulp", *row) for row in REMEDIES), *(("gurobipy", *row) for row in OF_GUROBI)],
    ids=[row[0] for row in (*REMEDIES, *OF_GUROBI)],
)
def test_following_it_works(modelled, checked, library, remedy, body, words, new_body, new_words):
    def run(lines, flags):
        if "--memory-limit" in flags or "smt" in lines:  # these need a process of their own
            return modelled(f"{HEAD}    {lines}\n", *flags)
        return checked(library, f"{HEAD}    {lines}\n", *flags)

    Path("small.in").write_text("4 2 2  0 1  1 2  0 5  0 4")
    code, report = run(body, words)
    assert code == 3
    assert remedy in report["undecided"]["remedy"]
    assert run(new_body or body, new_words)[0] == 0
