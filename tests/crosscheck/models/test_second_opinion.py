"""The second opinion. A misreading is put into the PuLP reader on purpose."""

from dataclasses import replace

import highspy
import pulp
import pytest
from support import DATA, EXAMPLES, LIBRARIES, ROOT, WORKED

from crosscheck import check_model, generate
from crosscheck.exact.reading.errors import unsupported
from crosscheck.exact.reading.libraries import from_pulp
from crosscheck.exact.reading.patches import patched
from crosscheck.hosting.capture import silence
from crosscheck.hosting.loading import FunctionFile
from crosscheck.models.returned import read_model
from flowmodel.linear.highs import separate_threads

RIGHT, WRONG = (FunctionFile(str(EXAMPLES / f"{name}_model.py")) for name in ("right", "wrong"))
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
    assert "library's solver, HiGHS, finds a total of" in report.undecided.cause
    assert check_model(model, cases=cases, own_solver=False).verdict == trusting


def test_with_no_solver_the_verdict_stays_and_says_so(monkeypatch):
    monkeypatch.delattr(pulp, "HiGHS")
    for model, verdict in ((RIGHT, "agreed"), (WRONG, "disagreed")):
        report = check_model(model, cases=[WORKED])
        assert report.verdict == verdict
        assert report.tallies["model"].confirmed == 0
        assert "our reading was not confirmed" in report.remarks["model"][0]


@pytest.mark.parametrize("function", ["convert", "solve"])
@pytest.mark.parametrize("bug", [lambda *_: {}["key"], lambda problem, *_: problem.misspelt()])
def test_a_bug_in_our_reader_is_reported_as_ours(monkeypatch, function, bug):
    monkeypatch.setattr(from_pulp, function, bug)
    report = check_model(RIGHT, cases=2)
    assert report.verdict == "undecided"
    assert "a bug of ours" in report.undecided.cause
    assert "test_second_opinion.py:" in report.undecided.cause


def test_a_library_that_is_older_than_our_reader_solves_its_model(monkeypatch):
    monkeypatch.setattr(from_pulp, "convert", lambda problem: problem.only_in_a_later_version())
    monkeypatch.setattr("importlib.metadata.version", lambda _: "3.2.9")
    report = check_model(RIGHT, cases=5)
    assert report.verdict == "agreed"
    assert report.tallies["model"].proved == 0
    assert "pulp would not give out its model" in report.remarks["model"][0]


@pytest.mark.parametrize("before", [None, 2])
def test_the_callers_next_solve_may_use_any_number_of_threads(before):
    def status(threads):
        highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("threads", threads)
        highs.maximize(highs.addIntegral(0, 7))
        return highs.getModelStatus().name

    with separate_threads():
        assert before is None or status(before) == "kOptimal"
        assert check_model(RIGHT, cases=2).tallies["model"].confirmed == 2
        assert status(2) == "kOptimal"


def test_what_we_cannot_read_is_said_once(monkeypatch):
    def convert(problem):
        raise unsupported(f"row {problem.numConstraints()}", "bent")

    monkeypatch.setattr(from_pulp, "convert", convert)
    assert len(check_model(RIGHT, cases=9).remarks["model"]) == 1


def test_a_big_m_of_a_billion_is_no_misreading(tmp_path):
    source = (ROOT / "benchmarks/bugs/models/big_m.py").read_text()
    (path := tmp_path / "big.py").write_text(source.replace("2 * max(map(max, x))", "10**9"))
    cases = [generate(4, 2, 2, seed=seed, max_value=99) for seed in range(6)]
    assert check_model(FunctionFile(str(path)), cases=cases).verdict == "agreed"


def test_the_flag_turns_it_off_and_is_replayed(modelled):
    for words, confirmed in (([], 1), (["--no-own-solver"], 0)):
        _, report = modelled(EXAMPLES / "right_model.py", "-", *words)
        assert report["solvers"]["model"]["confirmed"] == confirmed
    _, report = modelled(EXAMPLES / "wrong_model.py", "--no-own-solver", "--no-shrink")
    assert "--no-own-solver" in report["counterexample"]["replay"]


def check_a_kept_model(name):
    game, build = generate(4, 2, 2, max_value=99), FunctionFile(f"{DATA}/models/decoded.py:{name}")
    check_model(build, cases=[game], time_limit=60, own_solver=False)  # some must be watched
    before = read_model((kept := build(game)).model, None).model.linear
    report = check_model(lambda _: kept, cases=[game] * 3, time_limit=60)
    assert report.tallies["model"].confirmed == 3
    assert read_model(kept.model, None).model.linear == before


@pytest.mark.parametrize("library", [name for name in LIBRARIES.values() if name != "ortools"])
def test_a_model_that_the_function_keeps_is_not_spoilt(in_process_of, library):
    in_process_of(library, check_a_kept_model, library)


def test_a_kept_problem_has_no_values_of_ours():
    problem = RIGHT(WORKED)
    check_model(lambda _: problem, cases=[generate(2, 1, 1), WORKED])
    assert {variable.varValue for variable in problem.variables()} == {None}


TROUBLED = DATA / "models/troubled.py"


@pytest.mark.parametrize("library", ["gurobipy"])
@pytest.mark.parametrize(
    "rows", ["0 600000000  0 1000000000", "700000000 1000000000  0 1000000000"]
)
def test_an_optimum_that_presolve_loses_is_found_without_it(checked, tmp_path, library, rows):
    (tmp_path / "lost.in").write_text(f"2 2 2  {rows}")
    code, report = checked(library, f"{TROUBLED}:piecewise", "lost.in")
    assert code == 0
    assert report["solvers"]["model"]["agreed"] == 1


def test_the_second_run_is_without_presolve_and_gets_a_note(monkeypatch):
    def convert(problem):
        raise unsupported("a row", "bent")

    def solve(problem, seconds, presolve, real=from_pulp.solve):
        result = real(problem, seconds, presolve)
        return replace(result, objective=result.objective - 5 * presolve)

    monkeypatch.setattr(from_pulp, "convert", convert)
    monkeypatch.setattr(from_pulp, "solve", solve)
    assert (
        "when we turned its presolve off" in check_model(RIGHT, cases=[WORKED]).remarks["model"][-1]
    )
    assert check_model(with_a_cap, cases=[WORKED]).counterexample.fault.kind in (
        "too_low",
        "infeasible",
    )


def solves_without_presolve(name):
    game = generate(4, 2, 2, max_value=99)
    build = FunctionFile(f"{DATA}/models/decoded.py:{name}")
    check_model(build, cases=[game], time_limit=60, own_solver=False)  # some must be patched
    with patched():
        model = build(game).model
    with silence():
        results = [read_model(model, None).solve(60, presolve=each) for each in (True, False)]
    assert [result.status for result in results] == ["optimal"] * 2
    assert results[0].objective == pytest.approx(results[1].objective)


@pytest.mark.parametrize(("name", "library"), LIBRARIES.items())
def test_each_library_solves_without_presolve(in_process_of, name, library):
    in_process_of(library, solves_without_presolve, name)


@pytest.mark.parametrize("library", ["docplex"])
def test_a_status_that_is_in_no_table_is_given_in_its_own_words(checked, library):
    code, report = checked(library, f"{TROUBLED}:stops_at_first_solution", "--cases", 1)
    assert code == 3
    assert '"multi-objective non-optimal"' in report["undecided"]["cause"]
