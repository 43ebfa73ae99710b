"""Faults that show only at a size: they are found, shrunk to it, and never lost."""

import json
import shlex
import subprocess
import sys
from dataclasses import replace

import pytest
from support import FIRST

import greedy
from crosscheck import SOLVERS, Case, Solver, generate, run_campaign
from crosscheck.campaigns import shrinking
from crosscheck.gallery import fixed_halves
from greedy import selection, solver
from tickets import UsageError, format_instance, read_instance


@pytest.fixture(autouse=True)
def no_deadline(monkeypatch):
    monkeypatch.setattr(shrinking, "MAX_SECONDS", 3600)


@pytest.mark.parametrize(
    ("needs", "start", "shape", "learnt"),
    [
        (lambda x: x.k >= 64, (100, 100, 90), (2, 64, 64), "fails from k = 64;"),
        (lambda x: x.m > 300, (400, 500, 7), (2, 301, 1), "fails from m = 301;"),
        (lambda x: x.n > 1024, (1500, 300, 200), (1026, 1, 1), "fails from n = 1026;"),
        (lambda x: x.n * x.k >= 10**6, (1500, 1500, 1000), (1000, 1000, 1000), "1,000,000 gains"),
    ],
    ids=["k", "m", "n", "gains"],
)
@pytest.mark.thorough
def test_shrinking_from_any_size(needs, start, shape, learnt):
    def with_bug(instance):
        best = greedy.solve(instance)
        return replace(best, total=best.total + needs(instance))

    solvers = [SOLVERS["greedy"], Solver("slipped", with_bug)]
    found = run_campaign([Case("mine", generate(*start))], solvers).counterexample
    assert (found.instance.n, found.instance.m, found.instance.k) == shape
    assert learnt in found.learnt
    assert found.failed_again == found.reruns > 0


def test_a_worse_answer_is_shrunk_against_the_greedy_not_a_slow_model():
    slow_runs = []

    def slow(instance):
        slow_runs.append(instance)
        return replace(greedy.solve(instance), certificate=None)

    def worse(instance):
        return fixed_halves(instance) if instance.k >= 64 else greedy.solve(instance)

    solvers = [Solver("slow", slow), Solver("greedy", worse)]
    found = run_campaign([Case("mine", generate(100, 100, 90))], solvers).counterexample
    assert found.fault.kind == "suboptimal"
    assert found.instance.values.shape == (2, 64)
    assert len(slow_runs) == 2


def test_a_broken_sampling_branch_is_found_saved_and_replayed(cli, monkeypatch):
    def broken(high, low, wanted):
        return selection.count_largest(high, high if high.shape[1] >= 64 else low, wanted)

    monkeypatch.setattr(solver, "count_largest", broken)
    result = cli("crosscheck", "--solvers", "greedy", "--jobs", 1, "--cases", 500, "--json")
    found = json.loads(result.out)["counterexample"]
    assert result.code == 1
    assert found["k"] == 64
    assert read_instance(found["saved"]).values.size <= 2 * 2 * 65
    assert found["saved"] in found["replay"]
    assert cli(*shlex.split(found["replay"])[1:]).code == 1


def test_with_no_certified_optimum_nothing_has_agreed(monkeypatch):
    best = greedy.solve(FIRST)
    monkeypatch.setattr(greedy, "solve", lambda _: replace(best, certificate=0))
    report = run_campaign(FIRST, ["brute"])
    assert report.tallies["brute"].unconfirmed == 1
    assert "nothing was shown" in str(report)


def test_a_users_file_runs_up_to_each_limit_and_the_report_says_so(cli):
    text = format_instance(generate(150, 100, 70)).encode()
    report = json.loads(cli("crosscheck", "-", "--json", stdin=text).out)
    held = {"solvers": ["greedy", "ortools"], "certificate": True, "cases": 1}
    assert report["coverage"] == [{**held, "n": 150, "m": 100, "k": 70, "tickets": 15000}]
    quick = run_campaign([Case("ours", generate(150, 100, 70), quick=True)])
    assert quick.tallies["ortools"].skipped == 1
    assert quick.tallies["greedy"].agreed == 1


def test_a_solver_that_cannot_be_pickled_is_refused_before_any_work():
    cases = iter([Case("mine", FIRST)])
    with pytest.raises(UsageError, match=r"'mine' cannot be pickled.*lambda"):
        run_campaign(cases, [SOLVERS["greedy"], Solver("mine", lambda _: None)], jobs=2)
    assert next(cases).label == "mine"


def test_so_is_one_from_a_notebook():
    script = """
import crosscheck, greedy, tickets
def mine(game): return greedy.solve(game)
solvers = [crosscheck.SOLVERS["greedy"], crosscheck.Solver("mine", mine)]
try: crosscheck.run_campaign(iter(lambda: 1 / 0, None), solvers, jobs=2)
except tickets.UsageError as error: print(error)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert "'mine' cannot be loaded" in done.stdout
    assert done.stderr == ""
