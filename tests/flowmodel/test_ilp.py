"""Everything that touches PuLP. CI runs this file under PuLP 3 and PuLP 4."""

import subprocess
import sys

import highspy
import numpy as np
import pulp
import pytest
from support import DATA, TOTALS, WORKED

import greedy
from crosscheck import EXTREMES, FAMILIES, generate, random_cases, run_campaign
from flowmodel import build_ilp, export_model, solve_ilp
from flowmodel.ilp import solving as ilp
from tickets import (
    SolverError,
    SolverTimeoutError,
    TooLargeError,
    is_certified,
    read_instance,
    referee,
)

TOO_LARGE = "skewed-80x80-k33.in"


@pytest.mark.parametrize("name", sorted(TOTALS.keys() - {TOO_LARGE}))
def test_the_jury_totals(name):
    instance = read_instance(DATA / "cases" / name)
    solution = solve_ilp(instance)
    assert type(solution.total) is int
    assert solution.total == TOTALS[name] == referee(instance, solution.allocation)


def test_the_size_limit():
    with pytest.raises(TooLargeError, match="use the flow model or the greedy"):
        solve_ilp(read_instance(DATA / "cases" / TOO_LARGE))


def test_a_solve_that_ran_out_of_time_is_not_an_optimum():
    with pytest.raises(SolverTimeoutError):
        solve_ilp(generate(30, 30, 15), time_limit=1e-3)


def test_nor_is_it_with_an_allocation_in_hand(monkeypatch):
    status = highspy.HighsModelStatus.kTimeLimit
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _: status)
    with pytest.raises(SolverTimeoutError):
        solve_ilp(WORKED)


def test_after_someone_else_has_set_the_threads():
    script = """
import pulp, flowmodel, tickets
game = tickets.Instance([[0, 2, 5], [1, 1, 3]], 2)
flowmodel.build_ilp(game).problem.solve(pulp.HiGHS(msg=False, threads=3))
print(flowmodel.solve_ilp(game).total)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "7\n"


def test_the_model_is_open_to_inspection():
    model = build_ilp(WORKED)
    assert len(model.plays) == len(model.problem.variables()) == 48


def test_a_campaign():
    report = run_campaign(random_cases(100, seed=11))
    assert report.counterexample is None
    assert report.tallies["ilp"].agreed == 100


@pytest.mark.parametrize("relaxed", [False, True])
@pytest.mark.parametrize(("kind", "sign"), [("lp", 1), ("mps", -1)])
@pytest.mark.parametrize(
    "name", [name for name in TOTALS if "x17" not in name and "80" not in name]
)
def test_exports_read_back_and_the_relaxation_has_no_gap(name, kind, sign, relaxed, tmp_path):
    path = tmp_path / f"model.{kind}"
    path.write_text(export_model(read_instance(DATA / "cases" / name), kind))
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    highs.setOptionValue("solve_relaxation", relaxed)
    highs.readModel(str(path))
    assert set(highs.getLp().integrality_) == {highspy.HighsVarType.kInteger}
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    assert round(sign * highs.getObjectiveValue()) == TOTALS[name]


@pytest.fixture
def searches(monkeypatch):
    """An entry for each time that HiGHS is asked for more than the relaxation."""
    asked, optimise = [], ilp.optimise

    def spy(lp, deadline, options, costs):
        asked.extend([] if options["solve_relaxation"] else [lp])
        return optimise(lp, deadline, options, costs)

    monkeypatch.setattr(ilp, "optimise", spy)
    monkeypatch.setattr(ilp, "IN_PROCESS_SECONDS", 60)
    return asked


def test_rounding_needs_no_search_and_brings_its_own_proof(searches):
    tied = [generate(10, 9, 7, family) for family in (*FAMILIES, *EXTREMES)]
    slow = read_instance(DATA / "slow-ilp.in")
    for instance in (slow, *tied, *(case.instance for case in random_cases(300))):
        assert is_certified(instance, solve_ilp(instance))
    assert searches == []


@pytest.mark.parametrize("spoil", [lambda _: None, lambda point: 0 * point, lambda p: p[::-1]])
def test_a_rounding_that_fails_is_searched_on(monkeypatch, searches, spoil):
    rounded = ilp._rounded
    monkeypatch.setattr(ilp, "_rounded", lambda *given: spoil(rounded(*given)))
    assert solve_ilp(WORKED).total == 30
    assert len(searches) == 1


def test_wrong_duals_are_never_returned(monkeypatch):
    optimise = ilp.optimise
    monkeypatch.setattr(ilp, "optimise", lambda *given: optimise(*given)._replace(duals=[99, 99]))
    with pytest.raises(SolverError, match="fails its certificate"):
        solve_ilp(WORKED)


def test_the_problem_that_users_get_has_the_optimum():
    for case in random_cases(100, seed=4):
        model, x = build_ilp(case.instance), case.instance.values
        model.problem.solve(pulp.HiGHS(msg=False, gapRel=0))
        allocation = np.full(x.shape, -1)
        for (i, j, r, _), play in model.plays.items():
            allocation[i, j] = r if (play.value() or 0) > 0.5 else allocation[i, j]
        optimum = greedy.solve(case.instance).total
        assert referee(case.instance, allocation) == optimum
        assert (model.problem.objective.value() or 0) == pytest.approx(optimum, abs=0.01)


def test_a_long_solve_goes_on_in_a_process_of_its_own(monkeypatch):
    monkeypatch.setattr(ilp, "IN_PROCESS_SECONDS", 1e-9)
    instance = generate(10, 9, 7)
    assert solve_ilp(instance).total == greedy.solve(instance).total
