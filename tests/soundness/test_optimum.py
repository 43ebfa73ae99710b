"""The search for any MILP's optimum: what it asks, and that no forged evidence misleads it."""

import random
from collections import Counter
from fractions import Fraction
from math import inf

import pytest
from plain import milp, row, scripted, variable
from test_forgery import forger, tiny_milp

from crosscheck.verdicts import requests
from crosscheck.verdicts.evidence import Candidate, GaveUp, Multipliers, Ray, Unsatisfiable
from crosscheck.verdicts.optimum import OptimumSearch, is_rounding_error, objective_step
from crosscheck.verdicts.requests import AskScip, Improve, NextPiece, SolveExactly, Wanted
from flowmodel.linear.milp import LogicalConstraint

LP = milp([variable(0)], [row([2], upper=7)])
ILP = milp([variable(0, integer=True)], [row([2], upper=7)], [10])
NO = Unsatisfiable(-99, or_equal=True)  # with forged fields


def nothing_from_highs(model):
    return [(NextPiece(Wanted.BASIS, model), None), (NextPiece(Wanted.PROPOSALS, model), None)]


def test_a_solution_and_a_bound_that_meet_are_a_certificate():
    search, basis = OptimumSearch(LP), NextPiece(Wanted.BASIS, LP)
    script = (basis, Candidate([Fraction(7, 2)])), (basis, Multipliers([1], 2))
    assert scripted(search.run(), *script) == ("optimal", "certificate")
    assert search.bounds.lower == search.upper == Fraction(7, 2)


def test_a_bound_may_fall_short_of_the_next_value_of_the_objective():
    flow = NextPiece(Wanted.FLOW, ILP)
    script = (NextPiece, None), (flow, Candidate([3])), (flow, Multipliers([5], 1))
    assert scripted(OptimumSearch(ILP).run(network=True), *script) == ("optimal", "certificate")


def test_z3_is_asked_in_turn_for_a_better_and_a_far_better_solution():
    assert scripted(
        OptimumSearch(ILP).run(),
        *nothing_from_highs(ILP),
        (SolveExactly(ILP, None, False), Candidate([2])),
        (Improve(ILP, [2], True), []),
        (SolveExactly(ILP, (">", 41), False), NO),
        (SolveExactly(ILP, (">=", 30), False), Candidate([3])),
        (Improve(ILP, [3], False), []),
        (SolveExactly(ILP, (">", Fraction(71, 2)), False), NO),
    ) == ("optimal", "z3")


def test_a_continuous_objective_has_no_next_value():
    assert scripted(
        OptimumSearch(LP).run(),
        *nothing_from_highs(LP),
        (SolveExactly, GaveUp.STEPS),
        (AskScip(LP), [Candidate([3]), Unsatisfiable(4, or_equal=False)]),
        (Improve(LP, [3], False), [Candidate([Fraction(7, 2)])]),
        (SolveExactly(LP, (">", Fraction(7, 2)), True), NO),
    ) == ("optimal", "z3")


@pytest.mark.parametrize(
    ("said", "settled"),
    [
        ([Unsatisfiable(-inf, True)], ("infeasible", "scip")),
        ([Candidate([3]), Unsatisfiable(30, False)], ("optimal", "scip")),
    ],
)
def test_scips_word_is_named(said, settled):
    script = *nothing_from_highs(ILP), (SolveExactly, GaveUp.SIZE), (AskScip, said)
    assert scripted(OptimumSearch(ILP).run(), *script) == settled


@pytest.mark.parametrize("bound", [-inf, 29])
def test_a_word_that_a_solution_refutes_settles_nothing(bound):
    said = [Candidate([3]), Unsatisfiable(bound, False)]
    script = (
        (SolveExactly, GaveUp.SIZE),
        (AskScip, said),
        (Improve, []),
        (SolveExactly, GaveUp.SIZE),
    )
    assert scripted(OptimumSearch(ILP).run(), *nothing_from_highs(ILP), *script) is None


def test_a_ray_must_keep_to_a_choice_of_each_logical_constraint():
    either = LogicalConstraint("l", "or", [[row([1], upper=1), row([1], lower=5)]])
    model = milp([variable(0)], logical=[either])
    assert scripted(
        OptimumSearch(model).run(),
        *nothing_from_highs(model),
        (SolveExactly, Candidate([1])),
        (Improve, [Ray([1])]),
        (SolveExactly, Candidate([5])),
        (Improve, [Ray([1])]),
    ) == ("unbounded", "certificate")


@pytest.mark.parametrize(
    ("costs", "step"),
    [([4, -6, 0], 2), ([Fraction(2, 3), Fraction(4, 5)], Fraction(2, 15)), ([2, 2, 2], 0), ([], 0)],
)
def test_the_step_of_an_objective(costs, step):
    columns = [variable(integer=True), variable(integer=True), variable()]
    assert objective_step(milp(columns, objective=costs)) == step


@pytest.mark.parametrize(("miss", "is_rounding"), [(-5.9, True), (5.9, True), (-6.1, False)])
def test_rounding_is_measured_by_the_terms(miss, is_rounding):
    model = milp([variable()] * 2, objective=[2, -3], offset=-(10**14))
    assert is_rounding_error(miss, model, [10**14, 10**14]) is is_rounding


def test_forged_evidence_never_gives_a_false_optimum():
    rng, seen = random.Random(0), Counter()
    for _ in range(4000):
        model, values = tiny_milp(rng)
        forge, search = forger(rng, model, values), OptimumSearch(model)

        def serve(request, forge=forge):
            if isinstance(request, Improve | AskScip):
                pieces = (forge(request) for _ in range(3))
                lies = Unsatisfiable if isinstance(request, AskScip) else ()
                return [each for each in pieces if not isinstance(each, lies)]
            return forge(request)

        if settled := requests.run(search.run(network=rng.random() < 0.3), serve):
            seen[settled] += 1
            assert settled.status == ("optimal" if values else "infeasible")
            assert search.bounds.lower == max(values, default=-inf)
    assert len(seen) == 4
    assert min(seen.values()) > 20
