"""The steps that a model's case goes through, with a script in place of every solver."""

from fractions import Fraction
from math import inf

import pytest
from plain import LARGE, SMALL, says, scripted
from test_search import AT_GOAL, LOGICAL, RIGHT, capped, highs, pieces, solved_at, z3

from crosscheck.verdicts.evidence import Candidate, Decoding, GaveUp
from crosscheck.verdicts.judgement import Judgement
from crosscheck.verdicts.model_requests import (
    AskLibrarySolver,
    Decode,
    MeasureTolerance,
    NextOptimum,
    NextRelative,
)
from crosscheck.verdicts.models import ModelFacts, SecondOpinion, judge_model
from crosscheck.verdicts.requests import Wanted
from crosscheck.verdicts.results import (
    UNSUPPORTED,
    AgreedInFloats,
    Difference,
    Proved,
    Reason,
    Undecided,
    Unfinished,
    WithinTolerance,
    Wrong,
)
from crosscheck.verdicts.search import Reading

PROVES, LOOSE = solved_at(RIGHT, 100), capped(150)
TOO_HIGH = Wrong(Difference("too_high", 150, [150]))
ILLEGAL = Wrong(Difference("illegal", 100))
ALWAYS = {"has_library_solver": True, "second_opinion": SecondOpinion.ALWAYS}


def judged(model, *script, target=LARGE, errors=None, **more):
    """The judgement without its search, which is there exactly if the model was read."""
    reading = model and Reading(model, errors or {})
    judgement = scripted(judge_model(ModelFacts(target, reading, **more)), *script)
    assert (judgement.search is None) == (model is None)
    return judgement._replace(search=None)


def asked(reply, standing, presolve=True):
    """The library's solver is asked, and this result stands if it dies."""

    def answer(request):
        assert request.presolve is presolve
        assert (request.so_far and request.so_far.result) == standing
        return reply

    return AskLibrarySolver, answer


def optimum(candidate):
    return NextOptimum, lambda request: request.search.bounds and candidate


def test_an_agreement_gets_no_second_opinion_unless_that_is_wanted():
    assert judged(RIGHT, *PROVES, has_library_solver=True) == Judgement(Proved([100]))
    assert judged(RIGHT, *PROVES, second_opinion=SecondOpinion.ALWAYS) == Judgement(Proved([100]))
    script = asked(says(100.0), Proved([100]))
    assert judged(RIGHT, *PROVES, script, **ALWAYS) == Judgement(Proved([100]), confirmed=True)


def test_a_fault_gets_one_unless_it_is_turned_off():
    script = solved_at(LOOSE, 150)
    confirmed = judged(LOOSE, *script, asked(says(150.0), TOO_HIGH), has_library_solver=True)
    assert confirmed == Judgement(TOO_HIGH, confirmed=True)
    never = judged(LOOSE, *script, has_library_solver=True, second_opinion=SecondOpinion.NEVER)
    assert never == judged(LOOSE, *script) == Judgement(TOO_HIGH)


@pytest.mark.parametrize("reply", [None, says(7.0, "timed_out"), says(-inf, '"ABNORMAL"')])
def test_with_no_answer_from_the_own_solver_the_result_stands(reply):
    script = asked(reply, Proved([100]))
    assert judged(RIGHT, *PROVES, script, **ALWAYS) == Judgement(Proved([100]))


@pytest.mark.parametrize(("tolerance", "stands"), [(50, True), (49, False), (None, True)])
def test_a_contradiction_counts_beyond_the_tolerance_that_we_measure(tolerance, stands):
    said = says(150.0)
    script = asked(said, Proved([100])), (MeasureTolerance([100]), tolerance)
    misread = Undecided(LARGE.difference(said._replace(objective_tolerance=49)), Reason.MISREAD)
    result = Proved([100]) if stands else misread
    assert judged(RIGHT, *PROVES, *script, **ALWAYS) == Judgement(result)


def test_a_contradiction_of_one_unit_counts_on_a_small_case():
    said = says(101.0)
    script = asked(said, Proved([100])), (MeasureTolerance, 0)
    assert judged(RIGHT, *PROVES, *script, target=SMALL, **ALWAYS).result.reason is Reason.MISREAD


@pytest.mark.parametrize("again", [says(100.0), says(50.0), says(100.0, "timed_out"), None])
def test_a_second_opinion_that_is_too_low_is_asked_again_without_presolve(again):
    misread = Undecided(LARGE.difference(says(50.0)), Reason.MISREAD)
    script = asked(says(50.0), Proved([100])), (MeasureTolerance, 0), asked(again, misread, False)
    mended = Judgement(Proved([100]), confirmed=True, lost_by_presolve=True)
    expected = mended if again == says(100.0) else Judgement(misread)
    assert judged(RIGHT, *PROVES, *script, **ALWAYS) == expected


MISREAD = Undecided(Difference("too_low", 1), Reason.MISREAD)


@pytest.mark.parametrize("last", [None, MISREAD])
def test_a_fault_that_is_not_confirmed_needs_no_misreading_nearby(last):
    def nearby(reply):
        return NextRelative, lambda request: request.so_far.result and reply

    others = [Proved(), TOO_HIGH, UNSUPPORTED, Unfinished(), last]
    script = *solved_at(LOOSE, 150), asked(None, TOO_HIGH), *map(nearby, others)
    assert judged(LOOSE, *script, has_library_solver=True) == Judgement(last or TOO_HIGH)


def test_hidden_constraints_leave_nothing_proved():
    assert judged(RIGHT, *PROVES, hidden_constraints=True).result == AgreedInFloats([100])
    hidden = judged(LOOSE, *solved_at(LOOSE, 150), hidden_constraints=True, **ALWAYS)
    assert hidden.result == Undecided(TOO_HIGH.difference, Reason.HIDDEN)


def test_a_model_that_nobody_can_solve_is_undecided():
    assert judged(None, asked(None, None)) == Judgement(UNSUPPORTED)


@pytest.mark.parametrize(
    ("said", "result"),
    [
        (says(99.9), AgreedInFloats()),
        (says(150.0), Wrong(LARGE.difference(says(150.0)))),
        (says(50, exact=True), Wrong(LARGE.difference(says(50, exact=True)))),
    ],
)
def test_the_only_opinion_gets_no_second_one(said, result):
    assert judged(None, asked(said, None), **ALWAYS) == Judgement(result, by_library_solver=True)


@pytest.mark.parametrize("said", [says(50.0), says(-inf, "infeasible")])
def test_one_run_that_finds_too_little_convicts_nobody(said):
    one_run = Undecided(LARGE.difference(said), Reason.ONE_RUN)

    def after(again):
        return judged(None, asked(said, None), asked(again, one_run, presolve=False))

    assert after(says(100.0)) == Judgement(
        AgreedInFloats(), by_library_solver=True, lost_by_presolve=True
    )
    assert after(said) == Judgement(Wrong(one_run.difference), by_library_solver=True)
    assert (
        after(None) == after(says(-inf, "timed_out")) == Judgement(one_run, by_library_solver=True)
    )


GIVES_UP = z3(LOGICAL, (">=", 100), AT_GOAL), z3(LOGICAL, (">", 100), GaveUp.STEPS)


def test_where_z3_gives_up_the_own_solver_is_asked():
    assert judged(LOGICAL, *GIVES_UP) == Judgement(Unfinished())
    for said, result in ((None, Unfinished()), (says(100.0), AgreedInFloats())):
        judgement = judged(LOGICAL, *GIVES_UP, asked(said, Unfinished()), **ALWAYS)
        assert judgement == Judgement(result, by_library_solver=bool(said))


def test_the_own_solver_is_not_asked_for_a_time_out_of_highs():
    script = highs(RIGHT, says(-inf, "timed_out"))
    assert judged(RIGHT, *script, **ALWAYS) == Judgement(Unfinished())


def test_a_solution_that_we_have_checked_outweighs_both_runs():
    misread = Undecided(LARGE.difference(says(50.0)), Reason.MISREAD)
    script = asked(says(50.0), Unfinished()), asked(says(50.0), misread, presolve=False)
    assert judged(LOGICAL, *GIVES_UP, *script, **ALWAYS).result == misread


@pytest.mark.parametrize(("exact", "kind"), [(True, AgreedInFloats), (False, Undecided)])
def test_only_an_exact_solver_settles_a_difference_in_floats(exact, kind):
    script = [*highs(RIGHT, says(104.0), None, AT_GOAL), z3(RIGHT, (">", 100), GaveUp.STEPS)]
    script += [*pieces(Wanted.ESTIMATES, RIGHT, None), (AskLibrarySolver, says(100, exact=exact))]
    assert isinstance(judged(RIGHT, *script, **ALWAYS).result, kind)


def test_only_solutions_that_are_feasible_and_optimal_are_decoded():
    passes = optimum(Candidate([100])), (Decode([100]), Decoding(100))
    script = optimum(Candidate([99])), *passes, optimum(Candidate([101])), *passes, optimum(None)
    assert judged(RIGHT, *PROVES, *script, has_decode=True) == Judgement(Proved([100]), refereed=2)


def test_the_first_solution_that_fails_is_the_result():
    script = optimum(AT_GOAL), (Decode, Decoding(100)), optimum(AT_GOAL), (Decode, Decoding(None))
    expected = Judgement(ILLEGAL, refereed=1, failed_decoding=True)
    assert judged(RIGHT, *PROVES, *script, has_decode=True) == expected


def test_a_decode_that_ignores_the_solution_is_asked_once():
    script = optimum(AT_GOAL), (Decode, Decoding(100, called_value=False))
    assert judged(RIGHT, *PROVES, *script, has_decode=True).refereed == 1


def test_nothing_is_decoded_for_a_wrong_model_or_with_no_exact_solution():
    assert judged(LOOSE, *solved_at(LOOSE, 150), has_decode=True) == Judgement(TOO_HIGH)
    script = (
        *highs(RIGHT, says(100.0)),
        *(z3(RIGHT, (sign, 100), GaveUp.SIZE) for sign in (">=", ">")),
    )
    assert judged(RIGHT, *script, has_decode=True, **{"has_library_solver": True}).refereed == 0


@pytest.mark.parametrize(
    ("target", "error", "short", "decodes"),
    [
        (LARGE, Fraction(1, 10**12), Fraction(1, 1024), 1),
        (LARGE, Fraction(1, 10**12), Fraction(1, 1023), 0),
        (SMALL, 1, 0, 1),
        (LARGE, None, Fraction(1, 1024), 0),
    ],
)
def test_with_rounded_numbers_a_solution_may_miss_by_a_rounding_error(
    target, error, short, decodes
):
    script = [
        optimum(Candidate([100 - short])),
        *[(Decode, Decoding(100))] * decodes,
        optimum(None),
    ]
    errors = error and {100: error}
    judgement = judged(RIGHT, *PROVES, *script, target=target, errors=errors, has_decode=True)
    assert judgement.refereed == decodes


def test_lost_digits_make_false_ties_so_only_small_cases_are_decoded():
    assert judged(RIGHT, *PROVES, errors={100: 1}, has_decode=True).refereed == 0


@pytest.mark.parametrize(
    ("won", "kind"), [(100, AgreedInFloats), (95, WithinTolerance), (5, Wrong)]
)
def test_the_own_solvers_solution_is_decoded_with_its_tolerance(won, kind):
    script = asked(says(100.0), None), (Decode(None), Decoding(won))
    assert isinstance(judged(None, *script, has_decode=True).result, kind)
