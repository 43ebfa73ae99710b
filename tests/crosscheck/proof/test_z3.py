import itertools
import json
import math
import time
from dataclasses import replace

import numpy as np
import pytest
import z3
from hypothesis import given, settings

from crosscheck import solve_brute
from crosscheck.proof.z3 import terms
from crosscheck.proof.z3.claims import CLAIMS
from crosscheck.proof.z3.prover import Budget, prove_claim
from crosscheck.strategies import instances
from greedy import explain
from tickets import Instance, upper_bound


def value(term):
    if isinstance(term, list):
        return [value(item) for item in term]
    term = z3.simplify(term)
    return z3.is_true(term) if z3.is_bool(term) else term.as_long()


def constants(table):
    return [[z3.IntVal(x) for x in row] for row in table.tolist()]


def sorted_instances(**sizes):
    return instances(**sizes, sorted_rows=False).map(
        lambda game: Instance(np.sort(game.values), game.k)
    )


@pytest.mark.parametrize(
    "claim",
    [pytest.param(c, marks=[pytest.mark.thorough] * (c.name == "theorem")) for c in CLAIMS],
    ids=lambda claim: claim.name,
)
def test_each_claim_is_proved_and_needs_its_hypothesis(claim):
    proof = prove_claim(claim, Budget(math.inf))
    assert proof.status == "proved"
    assert bool(proof.counterexample)


def altered(change):
    claim = CLAIMS[1]
    return replace(claim, queries=lambda: map(change, claim.queries()))


def test_the_prover_can_fail():
    false = altered(lambda query: replace(query, hypotheses={}))
    empty = altered(lambda query: replace(query, hypotheses={"never": z3.BoolVal(False)}))
    needless = replace(CLAIMS[1], needs="nothing")
    proofs = [prove_claim(claim, Budget(math.inf)) for claim in (false, empty, needless)]
    assert [proof.status for proof in proofs] == ["refuted", "vacuous", "proved"]
    assert not any(proof.passed for proof in proofs)


def test_unknown_is_not_proved(cli, monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda _: z3.unknown)
    result = cli("prove", "--json")
    assert result.code == 1
    assert {claim["status"] for claim in json.loads(result.out)["claims"]} == {"unknown"}
    assert f"0 of {len(CLAIMS)} claims proved" in cli("prove", "--time-limit", 0).out


def test_the_limit_counts_steps_and_not_the_clock(monkeypatch):
    monkeypatch.setattr(time, "monotonic", itertools.count(step=1000.0).__next__)
    assert prove_claim(CLAIMS[0], budget := Budget(10**6)).passed
    assert 0 < budget.steps < 10**6
    assert prove_claim(CLAIMS[0], Budget(50)).status == "unknown"


@settings(max_examples=30)
@given(sorted_instances(max_n=4, max_m=4))
def test_the_terms_are_the_real_functions(instance):
    x, n, m, k = constants(instance.values), instance.n, instance.m, instance.k
    real = explain(instance)
    assert value(terms.greedy_pluses(x, k)) == real.pluses.tolist()
    (pluses,), t = constants(real.pluses[None]), real.threshold
    gains = [[terms.gain(row.__getitem__, m, k, p) for p in range(k)] for row in x]
    assert value(gains) == real.gains.tolist()
    assert value(terms.dealt_rounds(x, pluses, k)) == real.rounds.tolist()
    signs = np.zeros((k, n), dtype=bool)
    for i, j in np.argwhere(real.roles > 0):
        signs[real.solution.allocation[i, j], i] = True
    assert value(terms.dealt_signs(pluses, k)) == signs.tolist()

    rounds = constants(np.sort(real.rounds))
    for pay in (terms.prize, terms.halves, lambda a: terms.payment(a, a[n // 2 - 1])):
        assert value(list(map(pay, rounds))) == real.prizes.tolist()
    best = list(map(terms.best_signed, x, [k] * n, pluses))
    signed = list(map(terms.signed_sum, x, constants(real.roles)))
    assert sum(value(best)) == sum(value(signed)) == real.solution.total
    for twice_b in (t, t - 3, t + 8):
        doubled = value([terms.doubled_bound(row, k, twice_b) for row in x])
        assert sum(doubled) == 2 * upper_bound(instance, twice_b)
    for row, p in zip(x, real.pluses.tolist(), strict=True):
        assert value(terms.splits_at(lambda j, row=row: row[j % m], m, k, p, t))


@settings(max_examples=15)
@given(sorted_instances(max_n=4, max_m=2) | sorted_instances(max_n=2, max_m=3))
def test_the_theorem_ranges_over_what_brute_force_does(instance):
    totals = value(list(terms.every_total(constants(instance.values), instance.k)))
    n, m, k = instance.n, instance.m, instance.k
    assert len(totals) == math.comb(m, k) * math.perm(m, k) ** (n - 1)
    assert max(totals) == solve_brute(instance).total
