"""Which evidence the checker asks for on a MILP, and what it makes of the replies."""

from fractions import Fraction
from math import inf

import pytest
from plain import LARGE, SMALL, milp, row, says, scripted, variable

from crosscheck.verdicts.evidence import Candidate, GaveUp, Multipliers, Ray, Unsatisfiable
from crosscheck.verdicts.inexact_coefficients import relaxation, worst_cases
from crosscheck.verdicts.requests import (
    MeasureRounding,
    NextPiece,
    SolveExactly,
    SolveInFloats,
    Wanted,
)
from crosscheck.verdicts.results import (
    AgreedInFloats,
    Difference,
    Proved,
    Reason,
    Undecided,
    Unfinished,
    WithinTolerance,
    Wrong,
)
from crosscheck.verdicts.search import Reading, judge_reading
from flowmodel.linear.milp import LogicalConstraint

# Each maximises its one variable, and the goal is 100.
UNSAT, DUAL_OF_ONE = Unsatisfiable(-inf, or_equal=True), Multipliers([1], 1)
AT_GOAL, HALF = Candidate([100]), Fraction(1, 2)


def capped(top, integer=False):
    return milp([variable(0, inf, integer)], [row([1], upper=top)])


RIGHT, WHOLE = capped(100), capped(100, integer=True)


def judged(model, *script, target=LARGE, errors=None, **more):
    return scripted(judge_reading(Reading(model, errors or {}, **more), target), *script)


def pieces(wanted, model, *replies):
    return [(NextPiece(wanted, model), reply) for reply in replies]


def highs(model, estimate, relaxed=None, *candidates):
    """With no candidate, the checker is told that there is none."""
    solutions = pieces(Wanted.SOLUTIONS, model, *candidates or [None])
    return [(SolveInFloats(model), (estimate, relaxed)), *solutions]


def z3(model, goal, reply, patient=False):
    return SolveExactly(model, goal, patient), reply


def solved_at(model, top):
    """The script that gives the checker a solution and a bound at this value."""
    duals = pieces(Wanted.DUALS, model, DUAL_OF_ONE) if top <= 100 else []
    return [*highs(model, says(float(top)), float(top), Candidate([top])), *duals]


def test_a_solution_and_a_dual_bound_prove_it():
    result, search = judged(RIGHT, *solved_at(RIGHT, 100))
    assert result == Proved([100])
    assert search.estimate == says(100.0)
    assert search.is_vertex is True
    assert search.gap is search.gave_up is None


def test_a_flow_and_its_potentials_need_no_other_solver():
    script = pieces(Wanted.FLOW, RIGHT, AT_GOAL, DUAL_OF_ONE)
    result, search = judged(RIGHT, *script, network=True)
    assert result == Proved([100])
    assert search.estimate is None
    script = [*pieces(Wanted.FLOW, RIGHT, None), *solved_at(RIGHT, 100)]
    assert judged(RIGHT, *script, network=True)[0] == Proved([100])


def test_it_asks_on_until_a_piece_passes_its_check():
    script = highs(RIGHT, says(100.0), 100.0, Candidate([101]), AT_GOAL)
    script += pieces(Wanted.DUALS, RIGHT, Multipliers([0], 1), Multipliers([2], 1), DUAL_OF_ONE)
    assert judged(RIGHT, *script)[0] == Proved([100])


@pytest.mark.parametrize(("relaxed", "more"), [(99.5, []), (99.49, [None])])
def test_a_bound_at_the_goal_is_enough_unless_the_relaxation_is_clearly_lower(relaxed, more):
    script = highs(RIGHT, says(100.0), relaxed, AT_GOAL)
    assert judged(RIGHT, *script, *pieces(Wanted.DUALS, RIGHT, DUAL_OF_ONE, *more))[0].solution


@pytest.mark.parametrize(("top", "kind"), [(99, "too_low"), (101, "too_high")])
def test_a_fault(top, kind):
    assert judged(capped(top), *solved_at(capped(top), top))[0] == Wrong(
        Difference(kind, top, [top])
    )


@pytest.mark.parametrize(
    ("relaxed", "gap", "asks"),
    [
        (100 + 100 / 1024, 0, True),
        (100.125, 0.125, True),
        (101 + 2**-24, 1 + 2**-24, True),
        (101.001, 1.001, False),
    ],
)
def test_duals_are_asked_for_only_if_they_could_prove_the_goal(relaxed, gap, asks):
    script = highs(WHOLE, says(100.0), relaxed, AT_GOAL) + pieces(
        Wanted.DUALS, WHOLE, *[None] * asks
    )
    result, search = judged(WHOLE, *script)
    assert result == AgreedInFloats([100])
    assert search.gap == pytest.approx(gap)


def test_a_relaxation_a_whole_unit_above_a_goal_of_zero_is_still_tried():
    model, target = capped(0), LARGE._replace(optimum=0)
    script = highs(model, says(0.0), 1.0, Candidate([0])) + pieces(Wanted.DUALS, model, DUAL_OF_ONE)
    assert judged(model, *script, target=target)[0] == Proved([0])


def test_a_time_out_is_unfinished_unless_its_incumbent_is_too_high():
    late = says(-inf, "timed_out")
    assert judged(RIGHT, *highs(RIGHT, late, 100.0, AT_GOAL))[0] == Unfinished()
    assert isinstance(
        judged(capped(101), *highs(capped(101), late, 101.0, Candidate([101])))[0], Wrong
    )


@pytest.mark.parametrize("status", ["unbounded", "unbounded_or_infeasible"])
def test_a_ray(status):
    model = capped(inf)
    script = highs(model, says(inf, status)) + pieces(Wanted.RAY, model, Candidate([0]), Ray([1]))
    assert judged(model, *script)[0] == Wrong(Difference("unbounded", inf, [1]))


def test_farkas_multipliers():
    model, farkas = capped(-1), [Multipliers([each], 1, farkas=True) for each in (0, 1)]
    script = highs(model, says(-inf, "infeasible")) + pieces(Wanted.FARKAS, model, *farkas)
    assert judged(model, *script)[0] == Wrong(Difference("infeasible", -inf))


@pytest.mark.parametrize(("reply", "kind"), [(UNSAT, "infeasible"), (Candidate([5]), "too_low")])
def test_z3_tells_an_infeasible_model_from_one_that_is_too_tight(reply, kind):
    script = [z3(RIGHT, (">=", 100), UNSAT, patient=True), z3(RIGHT, None, reply)]
    result, _ = judged(RIGHT, *highs(RIGHT, says(5.0)), *script, target=SMALL)
    assert result.difference.kind == kind


@pytest.mark.parametrize(("reply", "kind"), [(UNSAT, Proved), (GaveUp.STEPS, AgreedInFloats)])
def test_on_a_tiny_case_z3_gets_a_short_try_at_a_proof(reply, kind):
    script = highs(RIGHT, says(100 + SMALL.rounding_error), None, AT_GOAL)
    result, search = judged(RIGHT, *script, z3(RIGHT, (">", 100), reply), target=SMALL)
    assert result == kind([100])
    assert search.gave_up is (None if reply is UNSAT else reply)


@pytest.mark.parametrize("target", [LARGE, SMALL])
def test_z3_settles_what_highs_got_wrong(target):
    script = [
        *highs(RIGHT, says(104.0), None, AT_GOAL),
        z3(RIGHT, (">", 100), UNSAT, target.is_tiny),
    ]
    assert judged(RIGHT, *script, target=target)[0] == Proved([100])


def test_z3_supplies_the_solution_for_a_bound_that_is_known():
    script = highs(RIGHT, says(100.0), 100.0) + pieces(Wanted.DUALS, RIGHT, DUAL_OF_ONE)
    result, search = judged(RIGHT, *script, z3(RIGHT, (">=", 100), AT_GOAL))
    assert result == Proved([100])
    assert search.is_vertex is False
    assert judged(RIGHT, *script, z3(RIGHT, (">=", 100), GaveUp.SIZE))[0] == AgreedInFloats()


LOGICAL = milp([variable()], logical=[LogicalConstraint("l", "or", [[row([1], upper=200)]])])


def test_only_z3_is_asked_about_logical_constraints():
    script = z3(LOGICAL, (">=", 100), AT_GOAL), z3(LOGICAL, (">", 100), UNSAT)
    assert judged(LOGICAL, *script)[0] == Proved([100])


@pytest.mark.parametrize(("first", "asks_again"), [(100 + HALF / 2, True), (100 + HALF, False)])
def test_a_solution_just_above_the_goal_is_improved(first, asks_again):
    script = [z3(LOGICAL, (">=", 100), Candidate([first]))]
    script += [z3(LOGICAL, (">=", 100 + HALF), Candidate([200]))] * asks_again
    assert judged(LOGICAL, *script)[0].difference.value == (200 if asks_again else first)


@pytest.mark.parametrize(
    ("replies", "kind"),
    [
        ([says(104.0), None], Undecided),
        ([says(104.0), says(101.0, objective_tolerance=1)], WithinTolerance),
    ],
)
def test_a_miss_in_floats_gets_more_estimates(replies, kind):
    script = [*highs(RIGHT, says(104.0), None, AT_GOAL), z3(RIGHT, (">", 100), GaveUp.STEPS)]
    result, _ = judged(RIGHT, *script, *pieces(Wanted.ESTIMATES, RIGHT, *replies))
    assert result == kind(LARGE.difference(says(104.0)), Reason.FLOATS)


def test_a_model_with_rounded_numbers_is_never_proved():
    assert judged(RIGHT, *solved_at(RIGHT, 100), errors={100: 1})[0] == AgreedInFloats([100])
    near = 100 + Fraction(1, 2048)
    script = [*highs(capped(near), says(100.0), None, Candidate([near]))]
    assert judged(capped(near), *script, errors={near: 1})[0] == AgreedInFloats([near])


def test_no_rounding_accounts_for_a_ray():
    model = capped(inf)
    script = highs(model, says(inf, "unbounded")) + pieces(
        Wanted.RAY, model, Candidate([0]), Ray([1])
    )
    assert isinstance(judged(model, *script, errors={7: 1})[0], Wrong)


@pytest.mark.parametrize(("error", "kind"), [(1, Wrong), (2, WithinTolerance)])
def test_too_tight_with_rounded_numbers_is_judged_on_the_relaxation(error, kind):
    model, errors = capped(98), {98: error}
    script = solved_at(model, 98) + solved_at(relaxation(model, errors, LARGE.scale), 98 + error)
    assert isinstance(judged(model, *script, errors=errors)[0], kind)


@pytest.mark.parametrize(
    ("reply", "tolerance", "kind"),
    [(Candidate([102]), 0, Wrong), (UNSAT, 2, WithinTolerance), (GaveUp.STEPS, 1, Undecided)],
)
def test_too_loose_with_rounded_numbers_is_judged_on_the_worst_case(reply, tolerance, kind):
    model, errors = capped(104), {104: 2}
    (worst,) = worst_cases(model, errors, [104])
    script = z3(worst, (">", 100), reply), (MeasureRounding(model, [104]), tolerance)
    assert isinstance(judged(model, *solved_at(model, 104), *script, errors=errors)[0], kind)


def test_z3_is_not_asked_about_a_worst_case_that_the_solution_already_shows():
    model = capped(104)
    result, _ = judged(model, *solved_at(model, 104), (MeasureRounding, 0), errors={7: 1})
    assert isinstance(result, Wrong)


def test_a_worst_case_at_the_goal_shows_nothing():
    model = milp([variable(0, 101)], offset=3)
    script = highs(model, says(104.0), None, Candidate([101]))
    script += [(SolveExactly, UNSAT), (MeasureRounding, 0)]
    assert isinstance(judged(model, *script, errors={3: 4})[0], Undecided)


@pytest.mark.parametrize(("equations", "kind"), [(12, Wrong), (13, Undecided)])
def test_with_too_many_worst_cases_a_fault_stays_unproved(equations, kind):
    rows = [row([0] * at + [1], 500, 500) for at in range(equations)]
    model = milp([variable()] * equations, rows)

    def corner_of(request):
        return Candidate([each.lower for each in request.milp.rows[:equations]])

    script = highs(model, says(500.0), None, Candidate([500] * equations))
    script += [(SolveExactly, corner_of)] * (24 if kind is Wrong else 0) + [(MeasureRounding, 0)]
    assert isinstance(judged(model, *script, errors={500: 1})[0], kind)


def test_a_graph_must_also_agree_with_the_attributes_that_its_library_ignores():
    other, low = capped(99), Difference("too_low", 99, [99])
    script = solved_at(RIGHT, 100) + solved_at(other, 99)
    assert judged(RIGHT, *script, with_ignored=other)[0] == Undecided(low, Reason.IGNORED)
    right_with_them = solved_at(other, 99) + solved_at(RIGHT, 100)
    assert judged(other, *right_with_them, with_ignored=RIGHT)[0] == Undecided(low, Reason.IGNORED)
    assert judged(other, *solved_at(other, 99) * 2, with_ignored=other)[0] == Wrong(low)
    script += solved_at(relaxation(other, {99: 1}, 1), 100)
    assert judged(RIGHT, *script, with_ignored=other, errors={99: 1})[0] == AgreedInFloats([100])
