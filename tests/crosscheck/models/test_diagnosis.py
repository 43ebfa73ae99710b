"""A wrong model's report points at the bug."""

import runpy

import networkx as nx
import pulp
import pytest
from support import DATA, ROOT, WORKED

import greedy
from crosscheck import check_model, generate, model_solver, run_campaign
from flowmodel import build_network
from tickets import Instance

PICKING = runpy.run_path(DATA / "models/misjudged.py")["picking"]


def with_objective(change, sense=pulp.LpMaximize):
    def model(game):
        problem = PICKING(game)
        problem.setObjective(change(problem.objective, game))
        problem.sense = sense
        return problem

    return model


@pytest.mark.parametrize(
    ("model", "cause"),
    [
        (with_objective(lambda total, _: total / 1000), "the optimum divided by 1000"),
        (with_objective(lambda total, _: total * 2), "the optimum times 2"),
        (with_objective(lambda total, _: total, pulp.LpMinimize), "maximising would give"),
        (with_objective(lambda total, _: total - 2 * total.constant), "constant is wrong"),
        (with_objective(lambda total, game: total + game.n * game.k), "constant is wrong"),
    ],
)
def test_a_likely_cause_is_named(model, cause):
    text = str(check_model(model, cases=9).counterexample)
    assert cause in text
    assert "The objective here is: m" in text


def shown(model, game):
    return run_campaign(game, model_solver(model), shrink=False).counterexample


def test_the_objective_has_its_constant_and_rows_are_not_cut_short():
    def model(game):
        problem = PICKING(game)
        problem.variables()[0].upBound = 0
        problem += pulp.lpSum(problem.variables()) <= 5, "few"
        return problem

    game = generate(4, 3, 3, max_value=99)
    text = str(shown(model, game))
    assert f"take_11 - {game.values.sum()}\n" in text
    assert "more)" not in text
    assert "These variables are fixed:\n  take_0 = 0\n" in text


def test_a_name_stays_on_one_line_and_in_a_readable_file():
    def model(game):
        graph = build_network(game)
        graph.add_edge("a\nb\x00\x1b[2J", "c", weight=-1, capacity=1)
        graph.add_edge("c", "a\nb\x00\x1b[2J")
        return graph

    found = shown(model, WORKED)
    assert "  a\\nb\\x00\\x1b[2J -> c = 1" in str(found).splitlines()
    assert "c" in nx.parse_graphml(found.blame.text)


def block(function, **options):
    lines = str(check_model(function, **options)).splitlines()
    assert lines.pop(3).startswith("model is ")
    assert max(map(len, lines)) <= 80
    assert lines[-1].split(": ")[1].startswith("no disagreement")
    return lines[4:-2]


def test_a_pass_is_a_short_block():
    assert block(PICKING, cases=[WORKED, generate(2, 5, 4, "poles")]) == [
        "model: agreed on 2 cases",
        "  proved      2 in exact arithmetic",
        "  reading     confirmed by the library's solver on 1 case",
        "  reached     n = 4, m = 5, k = 4 (not together); values up to 10^9",
        "              totals up to 4000000000",
        "  rows        sorted, as in the contest",
        "  solutions   not checked; return Formulation(model, decode)",
        "  relaxation  its LP had no gap on any of 2 cases",
    ]


def test_a_bare_total_is_not_said_to_be_proved_or_refereed():
    assert block(lambda _: 30, cases=[WORKED]) == [
        "model: agreed on 1 case",
        "  totals      equalled the optimum on 1 case; we saw no model",
        "  reached     n = 4, m = 3, k = 2; values up to 12",
        "              totals up to 30",
        "  rows        sorted, as in the contest",
        "  solutions   not checked; return (total, allocation)",
    ]


def as_text(constant):
    def model(game):
        total = greedy.solve(game).total - constant(game)
        return f"Maximize\n x\nSubject To\n x <= {total:g}\nBounds\n x free\nEnd\n"

    return model


def test_a_rounded_file_passes_only_up_to_the_first_values_that_differ():
    cases = [*[WORKED] * 8, Instance([[0], [123456789]], 1), Instance([[0], [10**9]], 1)]
    text = " ".join(" ".join(block(as_text(lambda _: 0), cases=cases)).split())
    assert "agreed on 9 cases; 1 was unconfirmed" in text
    assert "values up to 12 with larger values, not every case agreed" in text
    assert "Write each number with all its digits" in text
    assert "library" not in text


def test_text_that_the_function_wrote_is_not_told_of_a_library():
    remark = shown(as_text(lambda game: int(game.values.sum())), WORKED).blame.remark
    assert "A constant was lost" in remark
    assert "library" not in remark


@pytest.mark.parametrize("negated", [False, True])
def test_what_a_right_symmetric_model_would_show_too_is_no_hint(negated):
    source = (ROOT / "benchmarks/mccormick.py").read_text()
    exec(source.replace("problem += both[i, j, r] <= plays[i, j, r]", ""), names := {})

    def model(game):
        problem = names["model"](game)
        if negated:
            problem.setObjective(-problem.objective)
            problem.sense = pulp.LpMinimize
        return problem

    found = shown(model, Instance([[0, 3], [1, 2]], 1))
    assert found.fault.kind == "too_high"
    assert "likely cause" not in str(found)


def test_a_dual_that_maximises_is_told_to_minimise():
    def model(game):
        problem = runpy.run_path(ROOT / "examples/dual_model.py")["model"](game)
        problem.sense = pulp.LpMaximize
        return problem

    assert "minimising would give the optimum on" in shown(model, WORKED).blame.remark
