"""The second opinion. A misreading is put into the PuLP reader on purpose."""

import json
import subprocess
import sys
from dataclasses import replace

import pulp
import pytest
from support import DATA, EXAMPLES, LIBRARIES, ROOT, WORKED, require

from crosscheck import check_model, generate
from crosscheck.models.hosting.loading import ModelFile
from crosscheck.models.reading.errors import unsupported
from crosscheck.models.reading.libraries import from_pulp

RIGHT, WRONG = (ModelFile(str(EXAMPLES / f"{name}_model.py")) for name in ("right", "wrong"))
LARGE = [generate(4, 2, 2, "top")]


def misreading(monkeypatch, dropped):
    def convert(problem, plain=from_pulp.convert):
        linear = (model := plain(problem)).linear
        rows = [row for row in linear.rows if not row.name.startswith(dropped)]
        return replace(model, linear=replace(linear, rows=rows))

    monkeypatch.setattr(from_pulp, "convert", convert)


def with_a_cap(game):
    problem = RIGHT(game)
    problem += problem.objective <= 1, "cap"
    return problem


@pytest.mark.parametrize(
    ("model", "dropped", "cases", "trusting"),
    [
        (with_a_cap, "cap", 3, "agreed"),
        (RIGHT, "balance", 3, "disagreed"),
        (RIGHT, "balance", LARGE, "disagreed"),
    ],
)
def test_a_misreading_neither_passes_nor_accuses(monkeypatch, model, dropped, cases, trusting):
    misreading(monkeypatch, dropped)
    report = check_model(model, cases=cases)
    assert report.verdict == "undecided"
    assert "we may have misread" in str(report)
    assert "own solver, HiGHS, finds a total of" in report.undecided.cause
    assert check_model(model, cases=cases, own_solver=False).verdict == trusting


def test_with_no_solver_the_verdict_stays_and_says_so(monkeypatch):
    monkeypatch.delattr(pulp, "HiGHS")
    for model, verdict in ((RIGHT, "agreed"), (WRONG, "disagreed")):
        report = check_model(model, cases=[WORKED])
        assert report.verdict == verdict
        assert report.tallies["model"].confirmed == 0
        assert "our reading was not confirmed" in str(report)


def test_a_reader_that_fails_leaves_the_model_to_its_library(monkeypatch):
    monkeypatch.setattr(from_pulp, "convert", lambda problem: problem.only_in_a_later_version())
    report = check_model(RIGHT, cases=20)
    tally = report.tallies["model"]
    assert report.verdict == "agreed"
    assert tally.agreed == 20
    assert tally.proved == 0


def test_what_we_cannot_read_is_said_once(monkeypatch):
    def convert(problem):
        raise unsupported(f"row {problem.numConstraints()}", "bent")

    monkeypatch.setattr(from_pulp, "convert", convert)
    assert len(check_model(RIGHT, cases=9).remarks["model"]) == 1


def test_a_big_m_of_a_billion_is_no_misreading(tmp_path):
    source = (ROOT / "benchmarks/bugs/models/big_m.py").read_text()
    (path := tmp_path / "big.py").write_text(source.replace("2 * max(map(max, x))", "10**9"))
    cases = [generate(4, 2, 2, seed=seed, max_value=99) for seed in range(6)]
    assert check_model(ModelFile(str(path)), cases=cases).verdict == "agreed"


def test_the_flag_turns_it_off_and_is_replayed(modelled):
    for words, confirmed in (([], 1), (["--no-own-solver"], 0)):
        _, report = modelled(EXAMPLES / "right_model.py", "-", *words)
        assert report["solvers"]["model"]["confirmed"] == confirmed
    _, report = modelled(EXAMPLES / "wrong_model.py", "--no-own-solver", "--no-shrink")
    assert "--no-own-solver" in report["counterexample"]["replay"]


KEPT = """
import json, runpy, sys
from crosscheck import check_model, generate
from crosscheck.models.reading.forms import read_model

game = generate(4, 2, 2, max_value=99)
kept = runpy.run_path(sys.argv[1])[sys.argv[2]](game)
before = read_model(kept.model, None).model.linear
report = check_model(lambda _: kept, cases=[game] * 3, time_limit=60)
same = read_model(kept.model, None).model.linear == before
open("result.json", "w").write(json.dumps([report.tallies["model"].confirmed, same]))
"""


@pytest.mark.parametrize("library", [name for name in LIBRARIES.values() if name != "ortools"])
def test_a_model_that_the_function_keeps_is_not_spoilt(tmp_path, library):
    require(library)
    command = [sys.executable, "-c", KEPT, DATA / "models/decoded.py", library]
    subprocess.run(command, cwd=tmp_path, check=True)
    assert json.loads((tmp_path / "result.json").read_text()) == [3, True]


def test_a_kept_problem_has_no_values_of_ours():
    problem = RIGHT(WORKED)
    check_model(lambda _: problem, cases=[generate(2, 1, 1), WORKED])
    assert {variable.varValue for variable in problem.variables()} == {None}
