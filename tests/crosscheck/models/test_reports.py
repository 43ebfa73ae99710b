"""A wrong model's report points at the slip."""

import runpy

import networkx as nx
import pulp
import pytest
from support import DATA, WORKED

from crosscheck import check_model, generate, model_solver, run_campaign
from flowmodel import build_network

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
    assert "its objective here: m" in text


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
    assert "these variables are fixed:\n  take_0 = 0\n" in text


def test_a_name_stays_on_one_line_and_in_a_readable_file():
    def model(game):
        graph = build_network(game)
        graph.add_edge("a\nb\x00\x1b[2J", "c", weight=-1, capacity=1)
        graph.add_edge("c", "a\nb\x00\x1b[2J")
        return graph

    found = shown(model, WORKED)
    assert "  a\\nb\\x00\\x1b[2J -> c = 1" in str(found).splitlines()
    assert "c" in nx.parse_graphml(found.blame.text)
