"""The models of data/models/borderline.py get the results that their docstrings give."""

import time
from types import SimpleNamespace

import pytest
from support import DATA, FIRST

import greedy
from crosscheck import Formulation, check_model, generate, model_solver
from crosscheck.exact.solvers import highs, smt
from crosscheck.hosting.loading import FunctionFile
from crosscheck.processes.clock import Clock, by_processor_time
from flowmodel import build_ilp
from flowmodel.linear.highs import HighsResult
from tickets import UsageError, read_instance

BORDERLINE = DATA / "models/borderline.py"


@pytest.mark.parametrize(
    ("name", "library", "cases", "code"),
    [
        ("capped_with_noise", "gurobipy", 30, 3),
        ("unused_variable", "gurobipy", 9, 0),
        ("within_tolerance", "gurobipy", 60, 0),
        ("value_of_an_expression", "pulp", 9, 0),
        ("float_total_and_allocation", "pulp", 30, 0),
        ("never_solved", "pulp", 9, 3),
    ],
)
def test_the_exit_code(checked, name, library, cases, code):
    assert checked(library, f"{BORDERLINE}:{name}", "--cases", cases)[0] == code


@pytest.mark.parametrize("library", ["gurobipy"])
def test_frequent_misses_are_undecided_and_small_values_pass(checked, library):
    words = [f"{BORDERLINE}:single_precision", "--cases", 60]
    code, report = checked(library, *words)
    undecided, missed = report["undecided"], report["solvers"]["model"]["unconfirmed"]
    assert code == 3
    assert f"unconfirmed on {missed} of 60 cases" in undecided["cause"]
    assert len(undecided["values"]) == 2
    assert undecided["total"] != undecided["optimum"]
    assert "--max-value 1000" in undecided["remedy"]
    code, report = checked(library, *words, "--max-value", 1000)
    assert code == 0
    assert report["largest_values"] == {"model": 1000}


def test_one_allocation_is_counted_for_a_model_that_was_solved_first():
    tally = check_model(FunctionFile(f"{BORDERLINE}:solved_first"), cases=9).tallies["model"]
    assert tally.agreed == tally.refereed == 9


def test_an_incumbent_above_the_optimum_is_a_fault(monkeypatch):
    def out_of_time(lp, seconds, options, real=highs.run):
        result = real(lp, seconds, options or {"objective_target": 5934.0})
        return result if options else result._replace(status="timed_out")

    monkeypatch.setattr(highs, "run", out_of_time)
    model = FunctionFile(f"{BORDERLINE}:slow_and_too_high")
    solver = model_solver(model, time_limit=60, own_solver=False)
    outcome = solver.solve.examine(read_instance(DATA / "six-by-four.in"))
    assert outcome.status == "disagreed"
    assert outcome.kind == "too_high"


def test_an_incumbent_at_the_optimum_has_not_agreed(monkeypatch):
    def out_of_time(lp, seconds, options, real=highs.run):
        return real(lp, seconds, options)._replace(status="timed_out")

    monkeypatch.setattr(highs, "run", out_of_time)
    report = check_model(lambda game: build_ilp(game).problem, cases=[generate(4, 4, 2)])
    assert report.tallies["model"].timed_out == 1


def when_z3_gives_up():
    smt.EFFORT, effort = 1, smt.EFFORT
    model = FunctionFile(f"{BORDERLINE}:too_much_for_z3")
    right, wrong = (
        read_instance(DATA / f"{name}.in") for name in ("two-tickets", "eight-by-eight")
    )
    try:
        asked, alone = (model_solver(model, time_limit=60, own_solver=own) for own in (True, False))
        assert asked.solve.examine(wrong).kind == "too_low"
        assert asked.solve.examine(wrong).status == "disagreed"
        assert asked.solve.examine(right).status == "agreed"
        assert not asked.solve.examine(right).proved
        skipped = alone.solve.examine(wrong)
    finally:
        smt.EFFORT = effort
    assert skipped.status == "skipped"
    assert "Z3 used up its budget of steps" in skipped.cause
    assert "--time-limit" not in skipped.remedy


@pytest.mark.parametrize("library", ["ortools"])
def test_when_z3_gives_up_the_own_solver_is_asked(in_process_of, library):
    in_process_of(library, when_z3_gives_up)


@pytest.mark.parametrize(("share", "limits"), [(1, [2]), (0.25, [2, 8.8])])
def test_a_solve_that_got_too_little_of_a_core_runs_again(monkeypatch, share, limits):
    clock, asked = SimpleNamespace(seconds=0), []

    def solve(limit):
        asked.append(limit)
        clock.seconds += share * limit
        return HighsResult("timed_out", 0, [], [], [])

    monkeypatch.setattr(time, "process_time", lambda: clock.seconds)
    by_processor_time(solve, 2)
    assert asked == pytest.approx(limits)


def test_waits_for_a_core_do_not_count_against_the_function(monkeypatch):
    def busy(game):
        deadline = time.monotonic() + 0.4
        while time.monotonic() < deadline:
            pass
        return greedy.solve(game).total

    lap = Clock.lap  # the function seems to get a twentieth of a core
    monkeypatch.setattr(Clock, "lap", lambda clock, worked: lap(clock, worked / 20))
    monkeypatch.setattr("crosscheck.processes.clock._IDLE_SHARE", 0)
    assert check_model(busy, cases=[FIRST], time_limit=0.3).verdict == "agreed"


def test_no_case_and_no_shrunk_instance_has_a_value_above_the_limit():
    tops = []

    def model(game):
        tops.append(int(game.values.max()))
        return greedy.solve(game).total + (game.values.size > 8)

    assert check_model(model, max_value=5).verdict == "disagreed"
    assert max(tops) == 5
    with pytest.raises(UsageError, match="largest value"):
        check_model(model, max_value=10**9 + 1)


def test_the_flag_limits_our_own_campaign_too(cli):
    assert cli("crosscheck", "--max-value", 0, "--cases", 20, "--solvers", "greedy").code == 0
    assert cli("crosscheck", "--max-value", 5, "--exhaustive").code == 2


def test_a_decode_beside_a_total_is_said_to_be_unused():
    report = check_model(lambda game: Formulation(7, print), cases=[FIRST])
    assert report.verdict == "agreed"
    assert "decode was not called" in str(report)


@pytest.mark.parametrize(
    ("name", "library", "instance"),
    [
        ("scip_with_a_big_m", "pyscipopt", "2 2 1  0 3  0 3"),
        ("cplex_with_a_big_m", "docplex", "4 2 2  0 50000000" + "  499999999 500000000" * 3),
    ],
)
def test_a_big_m_convicts_no_right_model(checked, tmp_path, name, library, instance):
    (tmp_path / "one.in").write_text(instance)
    code, report = checked(library, f"{BORDERLINE}:{name}", "one.in", "--no-shrink")
    assert code in (0, 3)
    if code and report["undecided"]["total"] is not None:  # CPLEX may also end with no answer
        assert "lie apart by a factor of 2000000000" in report["undecided"]["cause"]


@pytest.mark.parametrize("library", ["gurobipy"])
def test_a_wrong_model_is_convicted_on_small_numbers_alone(checked, tmp_path, library):
    code, report = checked(library, f"{BORDERLINE}:halved", "--cases", 9)
    assert code == 1
    assert max(map(max, report["counterexample"]["values"])) <= 10_000
    (tmp_path / "large.in").write_text("2 1 1  1000499  0")
    code, report = checked(library, f"{BORDERLINE}:rounded_to_thousands", "large.in")
    assert code == 3
    assert "lie apart by a factor of" in report["undecided"]["cause"]


@pytest.mark.parametrize("library", ["gurobipy"])
def test_a_solution_that_gurobi_knows_to_be_infeasible_is_no_fault(checked, tmp_path, library):
    (tmp_path / "small.in").write_text("4 2 2  0 1  1 2  0 5  0 4")
    code, _ = checked(library, f"{BORDERLINE}:quadratic_with_a_big_m", "small.in")
    assert code in (0, 3)


@pytest.mark.parametrize("library", ["pyscipopt"])
def test_a_coefficient_that_scip_drops_convicts_no_model(checked, library):
    model = f"{DATA}/models/misjudged.py:big_m_as_a_divisor"
    assert checked(library, model, "--cases", 3, "--max-value", 9)[0] == 3
