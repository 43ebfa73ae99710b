"""Verdicts on PuLP models. CI runs this file under PuLP 3 and PuLP 4."""

import json
import re
import shlex

import pulp
import pytest
from support import DATA, EXAMPLES, FIRST, ROOT, WORKED

import greedy
from crosscheck import check_model, generate, model_solver, run_campaign
from crosscheck.cases.schedule import model_cases
from crosscheck.exact.solvers import highs, smt
from crosscheck.hosting.loading import FunctionFile
from flowmodel.linear.highs import HighsResult
from tickets import Instance

RIGHT = (EXAMPLES / "right_model.py").read_text()
BIG_M = (ROOT / "benchmarks/bugs/models/big_m.py").read_text()


@pytest.fixture
def with_bug(tmp_path):
    def write(source, old="", new=""):
        assert old in source
        path = tmp_path / "my model.py"
        path.write_text(source.replace(old, new) if old else source)
        return path

    return write


def campaign(function, cases=None, **options):
    cases = model_cases(60, 0, 7, None) if cases is None else cases
    return run_campaign(cases, [model_solver(function)], subtask=7, **options)


def misleading(monkeypatch, value, solution=(), least_columns=0):
    """Have HiGHS call this value optimal, with no duals."""

    def solve(program, seconds, real=highs.solve):
        if len(program.columns) < least_columns:
            return real(program, seconds)
        result = HighsResult("optimal", value, list(solution), [], [])
        return highs.HighsRun(result, result._replace(status="kUnknown"))

    def candidates(program, floats, seconds, real=highs.candidates):
        return real(program, floats, seconds) if floats else ()

    monkeypatch.setattr(highs, "solve", solve)
    monkeypatch.setattr(highs, "candidates", candidates)


def one_variable(*rows, integer=False):
    """A model that maximises t, whose rows are functions of t and the optimum."""

    def model(game):
        problem = pulp.LpProblem("t", pulp.LpMaximize)
        t = problem.add_variable("t", None, None, "Integer" if integer else "Continuous")
        problem += 1 * t
        for at, row in enumerate(rows):
            problem += row(t, greedy.solve(game).total), f"row_{at}"
        return problem

    return model


def test_the_right_example_agrees_and_the_report_says_how_far():
    text = str(check_model(FunctionFile(str(EXAMPLES / "right_model.py")), cases=104))
    assert "model: agreed on 104 cases\n  proved      104 in exact arithmetic" in text
    assert "confirmed by the library's solver on 30 cases" in text
    assert "n = 12, m = 8, k = 8 (not together); values up to 10^9" in text
    assert re.findall(r"(?m)^(\w+) +\d+ +\d+ +0 ", text) == ["greedy", "model"]


def test_the_wrong_example_is_shrunk_saved_and_replayed(cli, tmp_path):
    words = ["--model", EXAMPLES / "wrong_model.py", "--save", tmp_path, "--jobs", 2, "--json"]
    result = cli("crosscheck", *words)
    found = json.loads(result.out)["counterexample"]
    assert result.code == 1
    assert found["kind"] == "too_high"
    assert found["solver"] == "model"
    game = Instance(found["values"], found["k"])
    assert game.values.size == 4
    tickets = [name.split("_")[1:3] for name in found["variables"]]
    assert len(set(map(tuple, tickets))) < len(tickets)  # a ticket plays twice
    saved = campaign(lambda _: tmp_path / "counterexample.lp", [game], shrink=False)
    assert saved.counterexample.fault.kind == "too_high"
    replayed = cli(*shlex.split(found["replay"])[1:])
    assert replayed.code == 1
    assert "nonzero in the model's solution" in replayed.out


@pytest.mark.parametrize(
    ("rows", "kind", "constraints"),
    [
        ([lambda t, best: t <= best + 9, lambda t, best: t <= best - 1], "too_low", ["row_1"]),
        (
            [lambda t, _: t >= 1, lambda t, best: t <= best + 5, lambda t, _: t <= 0],
            "infeasible",
            ["row_0", "row_2"],
        ),
        ([lambda t, _: t >= 0], "unbounded", []),
        ([lambda t, best: 1000 * t <= 1000 * best + 1], "too_high", []),
    ],
)
def test_each_kind_and_its_iis(rows, kind, constraints):
    found = campaign(one_variable(*rows), [WORKED], shrink=False).counterexample
    assert found.fault.kind == kind
    assert found.constraints == constraints


def test_the_constraints_named_are_the_users_own_and_each_is_needed(cli, with_bug):
    path = with_bug(RIGHT, "for s in signs) <= 1", "for s in signs) == 1")
    found = json.loads(cli("crosscheck", "--model", path, "--json").out)["counterexample"]
    assert found["kind"] == "infeasible"
    assert len(found["values"]) == 2
    assert found["k"] == 1
    assert sorted(name.split("_")[0] for name in found["constraints"]) == ["once", "once", "plays"]


def test_a_relaxation_with_a_gap_is_reported():
    report = campaign(
        one_variable(lambda t, best: 2 * t <= 2 * best + 1, integer=True), [FIRST] * 3
    )
    relaxation = report.relaxations["model"]
    assert report.tallies["model"].agreed == 3
    assert relaxation.gaps == 3
    assert relaxation.largest == 0.5


def test_only_the_sign_is_off():
    def model(game):
        problem = one_variable(lambda t, best: t >= best)(game)
        problem.sense = pulp.LpMinimize
        return problem

    found = run_campaign(WORKED, model_solver(model, optimum="minus")).counterexample
    assert found.fault.kind == "too_low"
    assert found.blame.sign_only is True
    assert "Only the sign is off" in str(found)
    assert "--optimum total" in str(found)
    report = run_campaign(WORKED, model_solver(model))
    assert report.verdict == "agreed"
    assert "its minimum was read as the total" in str(report)


def test_a_minimum_must_mean_the_same_on_every_case_and_in_a_replay():
    def model(game):
        sign = -1 if game.m == 3 else 1
        problem = one_variable(lambda t, best: t >= sign * best)(game)
        problem.variables()[0].lowBound = None
        problem.sense = pulp.LpMinimize
        return problem

    report = run_campaign([generate(2, 2, 1), WORKED], model_solver(model), shrink=False)
    assert (report.tallies["model"].agreed, report.verdict) == (1, "disagreed")
    assert run_campaign(WORKED, model_solver(model), shrink=False).verdict == "disagreed"


def test_an_ordinary_case_shows_a_tempting_dominance_rule():
    dominance = FunctionFile(f"{DATA}/models/misjudged.py:dominance")
    cases = list(model_cases(300, 0, 7, 100))[200:]
    report = run_campaign(cases, model_solver(dominance), shrink=False)
    assert "ordinary" in report.counterexample.case.label


def test_an_m_that_is_too_small_only_near_the_largest_values_is_wrong(with_bug):
    path = with_bug(BIG_M, "2 * max(map(max, x))", "10**9")
    found = campaign(FunctionFile(str(path))).counterexample
    assert found.fault.kind == "too_low"
    assert found.instance.values.size == 2
    assert found.instance.values.max() > 10**9 // 2
    assert any(name.startswith("if_") for name in found.constraints)


def test_a_right_big_m_misleads_the_solver_and_is_not_accused(with_bug):
    cases = [generate(4, 2, 2, family, seed) for family in ("top", "clusters") for seed in range(9)]
    report = campaign(FunctionFile(str(with_bug(BIG_M))), cases)
    assert report.counterexample is None
    assert report.tallies["model"].agreed == len(cases)
    assert "numerically fragile" in report.cautions["model"]
    assert report.tallies["model"].proved == len(cases)


def test_where_z3_gives_up_a_right_big_m_is_within_tolerance(monkeypatch, with_bug):
    monkeypatch.setattr(smt, "EFFORT", 1)
    cases = [generate(4, 2, 2, family, seed) for family in ("top", "clusters") for seed in range(9)]
    report = campaign(FunctionFile(str(with_bug(BIG_M))), [FIRST, *cases])
    assert "a pass allows one in ten" in report.undecided.cause
    assert "numerically fragile" in report.doubts["model"]


@pytest.mark.parametrize(
    ("big", "cause"), [("2 * max(map(max, x))", "one in ten"), ("10**8", "is not proved")]
)
def test_a_far_miss_is_within_tolerance_only_if_scaling_mends_it(monkeypatch, with_bug, big, cause):
    monkeypatch.setattr(smt, "EFFORT", 1)
    misleading(monkeypatch, 1.0, least_columns=7)
    monkeypatch.setattr("crosscheck.campaigns.campaign.follow_up", lambda *given: given[:2])
    model = FunctionFile(str(with_bug(BIG_M, "2 * max(map(max, x))", big)))
    report = campaign(model, [Instance([[0], [1]], 1), generate(4, 2, 2)])
    assert cause in report.undecided.cause
    assert report.tallies["model"].unconfirmed == 1


@pytest.mark.parametrize(
    ("path", "optimum"),
    [
        (EXAMPLES / "right_model.py", None),
        (EXAMPLES / "dual_model.py", "total"),
        (ROOT / "benchmarks/bugs/models/counts_lp.py", None),
    ],
)
def test_a_model_with_no_gap_is_proved_without_z3(monkeypatch, path, optimum):
    monkeypatch.setattr(smt, "EFFORT", 1)
    cases = [*model_cases(30, 1, 7, None), generate(12, 9, 5, "top")]
    report = run_campaign(cases, model_solver(FunctionFile(str(path)), optimum=optimum))
    assert report.verdict == "agreed"
    assert report.tallies["model"].proved == 31


def test_duals_with_large_denominators_are_proved_too(monkeypatch):
    monkeypatch.setattr(smt, "EFFORT", 1)
    model = one_variable(lambda t, best: 1_000_003 * t <= 1_000_003 * best)
    assert campaign(model, [WORKED]).tallies["model"].proved == 1


def test_a_bound_proves_too_low_and_infeasible_without_z3(monkeypatch, with_bug):
    monkeypatch.setattr(smt, "EFFORT", 1)
    ends = "[j for j in range(game.m) if not 8 <= j < game.m - 8], range(game.k)"
    model = FunctionFile(str(with_bug(RIGHT, "range(game.m), range(game.k)", ends)))
    for k, kind in ((12, "too_low"), (17, "infeasible")):
        found = campaign(model, [generate(2, 20, k, "bands")], shrink=False).counterexample
        assert found.fault.kind == kind


def test_a_solution_that_highs_misses_on_a_tiny_case_is_found(monkeypatch):
    misleading(monkeypatch, 7.0, solution=[7.0])
    found = campaign(one_variable(lambda t, best: t <= best + 1), [FIRST], shrink=False)
    assert found.counterexample.fault.kind == "too_high"


@pytest.mark.parametrize(
    ("old", "new", "kind", "named"),
    [
        (">= x - b,", ">= x - b - 1,", "too_low", "nonzero in the model's solution"),
        ("game.k * bar", "(game.k - 1) * bar", "too_low", "nonzero in the model's solution"),
        ('add_variable("b")', 'add_variable("b", 0, 0)', "too_high", "upper bound of b"),
        ('_{j}", 0)', '_{j}")', "unbounded", "The total falls without limit"),
    ],
)
def test_a_wrong_dual(with_bug, old, new, kind, named):
    dual = FunctionFile(str(with_bug((EXAMPLES / "dual_model.py").read_text(), old, new)))
    found = run_campaign(WORKED, model_solver(dual, optimum="total"), shrink=False).counterexample
    assert found.fault.kind == kind
    assert named in str(found)


def test_a_cap_on_a_colours_pluses_shows_among_the_first_cases(with_bug):
    cap = "    for i in colours:\n        problem += pulp.lpSum(high[i, r] for r in rounds) <= 4\n"
    model = FunctionFile(str(with_bug(BIG_M, "    return problem", f"{cap}    return problem")))
    found = campaign(model, shrink=False).counterexample
    assert found.fault.kind == "too_low"
    assert found.instance.k == 5


@pytest.mark.parametrize("value", [34.0, 26.0])
def test_a_difference_in_floats_only_is_undecided(monkeypatch, with_bug, value):
    misleading(monkeypatch, value)
    monkeypatch.setattr("crosscheck.campaigns.campaign.follow_up", lambda *given: given[:2])
    monkeypatch.setattr(smt, "EFFORT", 1)
    report = campaign(FunctionFile(str(with_bug(RIGHT))), [WORKED])
    assert report.counterexample is None
    assert report.tallies["model"].unconfirmed == 1
    assert report.verdict == "undecided"
    assert report.undecided.total == value
    assert "Z3 used up its budget of steps" in str(report.undecided)


@pytest.mark.parametrize("scale", [0.1, 1 / 3, 2**0.5])
def test_a_scaled_row_is_no_fault(scale):
    model = one_variable(lambda t, best: scale * t <= scale * best)
    cases = [generate(4, 3, 2, seed=seed, max_value=999) for seed in range(20)]
    assert campaign(model, cases).tallies["model"].agreed == 20


@pytest.mark.parametrize("form", ["writeLP", "writeMPS"])
def test_a_file_that_pulp_wrote(tmp_path, with_bug, form):
    right = FunctionFile(str(with_bug(RIGHT)))

    def model(game):
        getattr(right(game), form)(path := str(tmp_path / f"model.{form[5:].lower()}"))
        return path

    assert campaign(model, model_cases(20, 0, 7, None)).tallies["model"].agreed == 20
