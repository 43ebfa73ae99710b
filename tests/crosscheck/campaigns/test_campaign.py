import json
import multiprocessing
import shlex
import time
from dataclasses import replace

import pytest
from support import DATA, FIRST, SECOND

import crosscheck
import flowmodel
import greedy
from crosscheck import SOLVERS, Solver, generate, random_cases, run_campaign
from crosscheck.campaigns.campaign import Campaign
from crosscheck.campaigns.shrinking import ShrinkLimits
from crosscheck.gallery import GALLERY, fixed_halves, round_by_round
from tickets import Instance, Solution, SolverTimeoutError, UsageError, read_instance, subtasks_of


def wrong_total(solution, _):
    return replace(solution, total=solution.total + 1)


def illegal(solution, _):
    return replace(solution, allocation=solution.allocation * 0)


def worse(_, instance):
    return fixed_halves(instance)


def crash(*_):
    raise ZeroDivisionError("planted")


def loose(solution, _):
    return replace(solution, certificate=-1)


@pytest.mark.parametrize(
    ("module", "function", "solver"),
    [(greedy, "solve", "greedy"), (flowmodel, "solve_flow", "flow")],
)
@pytest.mark.parametrize(
    ("fault", "kind"),
    [
        (wrong_total, "wrong_total"),
        (illegal, "illegal"),
        (worse, "suboptimal"),
        (crash, "exception"),
        (loose, "loose_certificate"),
    ],
)
def test_planted_faults_are_caught_shrunk_saved_and_replayed(
    cli, monkeypatch, tmp_path, module, function, solver, fault, kind
):
    right = getattr(module, function)
    monkeypatch.setattr(
        module, function, lambda x, **_: fault(right(x), x) if x.k > 1 else right(x)
    )
    folder = tmp_path / "new folder"
    result = cli("crosscheck", "--jobs", 1, "--save", folder, "--json")
    found = json.loads(result.out)["counterexample"]
    assert result.code == 1
    assert found["solver"] == solver
    assert found["kind"] == kind
    saved = read_instance(folder / "counterexample.in")
    assert saved.values.tolist() == found["values"]
    assert saved.values.shape == (2, 2)
    assert saved.values.max() <= 1
    replayed = cli(*shlex.split(found["replay"])[1:])
    assert replayed.code == 1
    assert f"cause: {solver}: " in replayed.out


def test_without_shrinking_the_case_stands():
    solvers = [SOLVERS["greedy"], Solver("halves", fixed_halves)]
    found = run_campaign(random_cases(50), solvers, shrink=False).counterexample
    assert found.instance == found.case.instance


def test_a_timeout_or_a_skip_is_not_agreement(cli, monkeypatch):
    def late(_):
        raise SolverTimeoutError("planted")

    monkeypatch.setattr(flowmodel, "solve_ilp", late)
    path = DATA / "cases/ties-20x17-k9.in"
    tallies = json.loads(cli("crosscheck", path, "--json").out)["solvers"]
    assert tallies["ilp"]["agreed"] == 0
    assert tallies["ilp"]["timed_out"] == 1
    assert tallies["brute"]["ran"] == 0
    assert tallies["brute"]["skipped"] == 1
    assert "but ilp timed out" in cli("crosscheck", path).out


def test_the_result_does_not_depend_on_the_jobs():
    solvers = [SOLVERS["greedy"], Solver("wrong", round_by_round)]
    one, three = (run_campaign(random_cases(200, 0, 7), solvers, jobs=jobs) for jobs in (1, 3))
    assert one.cases == three.cases > 10
    assert one.counterexample.case == three.counterexample.case
    assert one.counterexample.instance == three.counterexample.instance


def test_a_disagreement_stops_workers_that_are_still_busy():
    others = multiprocessing.active_children()
    cases = [crosscheck.Case("mine", FIRST)] * 10 + [crosscheck.Case("slow", SECOND)] * 30
    solvers = [SOLVERS["greedy"], Solver("stuck", wrong_or_stuck)]
    assert run_campaign(cases, solvers, jobs=2, shrink=False).cases == 1
    assert multiprocessing.active_children() == others


def wrong_or_stuck(instance):
    return crash() if instance == FIRST else time.sleep(3600)


@pytest.mark.parametrize("subtask", range(1, 8))
def test_cases_and_shrinking_stay_inside_a_subtask(subtask):
    seen = []

    def spy(instance):
        seen.append(instance)
        best = greedy.solve(instance)
        return Solution(best.total + (len(seen) > 60 and instance.n > 2), best.allocation)

    solvers = [SOLVERS["greedy"], Solver("spy", spy)]
    report = run_campaign(random_cases(100, 1, subtask), solvers, subtask=subtask)
    assert report.counterexample.instance.n == 4
    assert all(subtask in subtasks_of(instance) for instance in seen)


def test_shrinking_keeps_the_kind_of_failure():
    def two_faults(instance):
        return crash() if instance.n == 2 else wrong_total(greedy.solve(instance), instance)

    cases = [crosscheck.Case("mine", generate(8, 5, 3))]
    found = run_campaign(cases, [SOLVERS["greedy"], Solver("two", two_faults)]).counterexample
    assert found.fault.kind == "wrong_total"
    assert found.instance.values.tolist() == [[0]] * 4


@pytest.mark.parametrize("name", GALLERY)
@pytest.mark.thorough
def test_the_gallery_is_caught_and_shrunk_on_twenty_seeds(name):
    solvers = [SOLVERS["greedy"], Solver(name, GALLERY[name])]
    for seed in range(20):
        found = run_campaign(random_cases(200, seed, 7), solvers, subtask=7).counterexample
        assert found.fault.solver == name
        assert found.fault.status == "disagreed"
        assert found.instance.values.size <= 8


def test_solvers_with_the_same_mistake_do_not_agree():
    twins = [Solver("one", fixed_halves), Solver("other", fixed_halves)]
    found = run_campaign(random_cases(50), twins).counterexample
    assert [outcome.solver for outcome in found.outcomes if outcome.at_fault] == ["one", "other"]


@pytest.mark.parametrize(("error", "kind"), [(0, None), (1, "too_high"), (-1, "too_low")])
def test_a_total_alone(error, kind):
    report = run_campaign(random_cases(9), Solver("mine", lambda x: greedy.solve(x).total + error))
    assert (report.counterexample and report.counterexample.fault.kind) == kind
    assert ("solutions   not checked" in str(report)) == (kind is None)


def test_shrinking_keeps_the_exception_and_its_line():
    def mine(game):
        assert game.n > 2
        assert game.n < 6
        return greedy.solve(Instance(game.values[: game.n - (game.m < 2)], game.k))

    found = run_campaign(generate(8, 5, 3), mine).counterexample
    assert found.instance.n == 6
    assert found.fault.cause.endswith("assert game.n < 6")


@pytest.mark.parametrize(
    ("spoil", "kind"),
    [(float, None), (lambda c: c + 0.5, "bad_certificate"), (str, "bad_certificate")],
)
def test_whole_floats_serve_and_a_bad_certificate_is_that_solvers_fault(spoil, kind):
    def mine(game):
        best = greedy.solve(game)
        return Solution(float(best.total), best.allocation.astype(float), spoil(best.certificate))

    found = run_campaign(random_cases(9), ["greedy", mine]).counterexample
    assert (found and (found.fault.solver, found.fault.kind)) == (kind and ("mine", kind))


@pytest.mark.parametrize("cases", [FIRST, [FIRST], [crosscheck.Case("mine", FIRST)]])
@pytest.mark.parametrize(
    "solvers", [SOLVERS, ["flow"], [crosscheck.Solver("flow", flowmodel.solve_flow)]]
)
def test_cases_and_solvers_as_people_give_them(cases, solvers):
    assert run_campaign(cases, solvers).tallies["flow"].agreed == 1


@pytest.mark.parametrize(
    ("cases", "solvers"),
    [([[[1], [2]]], None), ("a.in", None), (5, None), (FIRST, [5]), (FIRST, "cplex"), (FIRST, [])],
)
def test_what_is_neither_gets_our_own_error(cases, solvers):
    with pytest.raises(UsageError):
        run_campaign(cases, solvers)


def test_an_allocation_alone_can_be_checked():
    assert crosscheck.check_answer(FIRST, [[1, -1, 0], [0, -1, 1]]).verdict == "optimal"
    assert crosscheck.check_answer(FIRST, [[0, 1, -1], [0, 1, -1]]).shortfall == 5
    assert crosscheck.check_answer(FIRST, [[0, 0, -1], [0, 1, -1]]).verdict == "illegal"


def test_exhaustive(cli):
    report = json.loads(cli("crosscheck", "--exhaustive", "--subtask", 1, "--json").out)
    assert report["cases"] == report["solvers"]["brute"]["agreed"] == 3**2 + 3**4


@pytest.mark.parametrize("first", ["greedy", "flow"])
def test_working_ahead_changes_no_result(first):
    def report(works_ahead):
        lineup = [SOLVERS[first], Solver("mine", round_by_round)]
        campaign = Campaign(lineup, [], ShrinkLimits(None), False, None, works_ahead=works_ahead)
        return campaign.run(lambda: random_cases(100, subtask=7), jobs=1)

    plain, ahead = report(False), report(True)
    assert ahead.tallies[first].agreed == plain.tallies[first].agreed == plain.cases > 1
    assert ahead.counterexample.instance == plain.counterexample.instance
    assert ahead.counterexample.fault.cause == plain.counterexample.fault.cause
