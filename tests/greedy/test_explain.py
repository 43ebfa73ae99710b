import json
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from support import EXAMPLES, WORKED, played

from crosscheck import generate
from crosscheck.strategies import instances
from greedy import explain, improve, solve
from tickets import Solution, UsageError, format_instance, is_certified, referee
from tickets_cli.plotting import draw_figure

FILES = (EXAMPLES / "worked.in", EXAMPLES / "worked-poor.out")


@settings(max_examples=300)
@given(played(max_n=8, max_m=6))
def test_every_step_is_one_exchange_that_raises_the_refereed_total(game):
    instance, allocation = game
    walk = improve(instance, allocation, None)
    before, total = np.array(allocation), referee(instance, allocation)
    assert walk.start == total
    for count, step in enumerate(walk.steps, start=1):
        after = improve(instance, allocation, count).allocation
        assert referee(instance, after) == step.total > total
        changed = before != after
        assert changed.sum() <= {"swap": 2, "move": 6}[step.kind]
        assert set(np.flatnonzero(changed.any(axis=1))) <= set(step.colours)
        assert {*before[changed], *after[changed]} <= {-1, *step.rounds}
        before, total = after, step.total
    assert walk.total == total == solve(instance).total
    assert is_certified(instance, Solution(total, walk.allocation, walk.certificate))


@pytest.mark.parametrize("family", ["uniform", "ties", "steps"])
def test_a_long_walk_ends_certified(family):
    instance = generate(40, 30, 20, family)
    start = np.tile([*range(20), *[-1] * 10], (40, 1))
    walk = improve(instance, start, None)
    assert is_certified(instance, Solution(walk.total, walk.allocation, walk.certificate))
    assert referee(instance, start) == walk.start


@given(instances(sorted_rows=False))
def test_the_working_adds_up(instance):
    working = explain(instance)
    signed = int((instance.values.astype(np.int64) * working.roles).sum())
    assert signed == working.prizes.sum() == working.bound == working.solution.total
    assert ((working.roles != 0) == (working.solution.allocation >= 0)).all()


@pytest.mark.parametrize(("steps", "finished"), [(0, False), (4, False), (5, True)])
def test_a_stopped_walk_says_so(cli, steps, finished):
    report = json.loads(cli("explain", *FILES, "--steps", steps, "--json").out)
    assert len(report["steps"]) == steps
    assert report["finished"] == finished
    assert referee(WORKED, report["allocation"]) == report["total"]
    assert ("stopped after" in cli("explain", *FILES, "--steps", steps).out) != finished


@pytest.mark.parametrize("answer", [b"junk", b"0\n" + b"0 0 0\n" * 4])
def test_a_walk_needs_a_legal_answer(cli, answer):
    result = cli("explain", FILES[0], "-", stdin=answer)
    assert result.code == 1
    assert result.out == ""
    assert bool(result.err)


def test_a_large_instance_gets_one_screen(cli):
    lines = cli("explain", "-", stdin=format_instance(generate(300, 300, 99)).encode()).out
    assert 10 < len(lines.splitlines()) <= 24


@pytest.mark.parametrize(
    ("kind", "magic"), [("png", b"\x89PNG"), ("SVG", b"<?xml"), ("pdf", b"%PDF")]
)
def test_plots(cli, tmp_path, kind, magic):
    assert cli("explain", *FILES, "--plot", tmp_path / f"a.{kind}").code == 0
    assert (tmp_path / f"a.{kind}").read_bytes().startswith(magic)


def test_the_figure_draws_the_working():
    walk = improve(WORKED, [[0, 1, -1]] * 4)
    grid, gains, bound, climb = draw_figure(WORKED, explain(WORKED), walk).axes
    assert grid.images[0].get_array().tolist() == [[-1, -1, 0], [-1, 0, 1], [0, 1, 1], [-1, 0, 1]]
    assert gains.lines[0].get_ydata().tolist() == [15, 14, 13, 11]
    assert min(bound.lines[0].get_ydata()) == 30
    assert list(climb.lines[0].get_ydata()) == [13, 20, 23, 25, 27, 30]


def test_a_missing_extra_names_the_install_command(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    result = cli("explain", FILES[0], "--plot", "x.png")
    assert result.code == 2
    assert result.out == ""
    assert "pip install matplotlib" in result.err


def test_an_unknown_kind_of_exchange():
    with pytest.raises(UsageError, match="choose from swap, move"):
        improve(WORKED, [[0, 1, -1]] * 4, kinds=["swaps"])


@pytest.mark.parametrize(
    ("steps", "title", "labels"),
    [
        (9, "Where the walk ends", ["-1", "-3", "8"]),
        (0, "Where the walk stopped", ["+1", "-3", "8"]),
    ],
)
def test_the_figure_beside_a_walk_shows_where_that_walk_ended(steps, title, labels):
    walk = improve(WORKED, [[0, 1, -1]] * 4, steps)
    panel = draw_figure(WORKED, explain(WORKED), walk).axes[0]
    assert panel.get_title("left").startswith(title)
    assert [text.get_text().replace("\N{MINUS SIGN}", "-") for text in panel.texts[:3]] == labels
