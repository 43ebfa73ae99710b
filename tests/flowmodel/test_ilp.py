"""Everything that touches PuLP. CI runs this file under PuLP 3 and PuLP 4."""

import subprocess
import sys

import highspy
import pytest
from support import DATA, TOTALS, WORKED

import greedy
from crosscheck import generate, random_cases, run_campaign
from flowmodel import build_ilp, export_model, ilp, solve_ilp
from tickets import SolverTimeoutError, TooLargeError, read_instance, referee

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
    assert (report.counterexample, report.tallies["ilp"].agreed) == (None, 100)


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


def test_a_fractional_relaxation_is_searched_on(monkeypatch):
    relaxed, maximise = [], ilp.maximise

    def spy(*arguments, **options):
        relaxed.append(options["relaxed"])
        return maximise(*arguments, **options)

    monkeypatch.setattr(ilp, "maximise", spy)
    for case in random_cases(500):  # shapes recur, so most models are used again
        solution = solve_ilp(case.instance)
        assert solution.total == referee(case.instance, solution.allocation)
        assert solution.total == greedy.solve(case.instance).total
    assert False in relaxed


def test_a_long_solve_goes_on_in_a_process_of_its_own(monkeypatch):
    monkeypatch.setattr(ilp, "A_MOMENT", 1e-9)
    instance = generate(10, 9, 7)
    assert solve_ilp(instance).total == greedy.solve(instance).total
