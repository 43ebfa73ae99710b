"""The result once a solution has been decoded and refereed."""

import pytest
from plain import DUAL, LARGE, says

from crosscheck.verdicts.allocations import judge_decoded
from crosscheck.verdicts.evidence import Decoding
from crosscheck.verdicts.results import (
    Difference,
    Proved,
    Reason,
    Undecided,
    WithinTolerance,
    Wrong,
)

AGREED = Proved([1])
TARGET = LARGE._replace(optimum=1000)  # a default gap is 100 here, and a tolerance 10
RAISED, ILLEGAL, SHORT = (Difference(kind, 1000) for kind in ("exception", "illegal", "suboptimal"))


def own_solve(won, is_solved, raised=False):
    return Decoding(won, raised, called_value=False, is_solved=is_solved)


@pytest.mark.parametrize(
    ("decoding", "result"),
    [
        (Decoding(1000), AGREED),
        (Decoding(1000, value_failed=True), AGREED),
        (Decoding(999), Wrong(SHORT)),
        (Decoding(None), Wrong(ILLEGAL)),
        (Decoding(None, raised=True), Wrong(RAISED)),
        (Decoding(None, raised=True, value_failed=True), Undecided(RAISED, Reason.UNEVALUATED)),
        (Decoding(5, value_failed=True), Undecided(SHORT, Reason.UNEVALUATED)),
        (own_solve(1000, True), AGREED),
        (own_solve(1000, None), AGREED),
        (own_solve(1000, False), Undecided(SHORT, Reason.UNSOLVED)),
        (own_solve(None, None, raised=True), Undecided(RAISED, Reason.UNSOLVED)),
        (own_solve(None, True, raised=True), Wrong(RAISED)),
        (own_solve(None, None), Wrong(ILLEGAL)),
        (own_solve(900, True), Undecided(SHORT, Reason.GAP)),
        (own_solve(899, True), Wrong(SHORT)),
    ],
)
def test_an_exact_solution(decoding, result):
    assert judge_decoded(AGREED, decoding, None, TARGET) == result


@pytest.mark.parametrize(
    ("won", "by", "is_fault"),
    [
        (991, says(1000.0), False),
        (989, says(1000.0), True),
        (999, says(1000.0, exact=True), True),
        (990, says(1000.0, spread=10**9), False),
        (None, says(1000.0), True),
    ],
)
def test_a_solution_that_is_feasible_only_within_tolerance_is_no_evidence(won, by, is_fault):
    difference = ILLEGAL if won is None else SHORT
    result = Wrong(difference) if is_fault else WithinTolerance(difference, Reason.TOLERANCE)
    assert judge_decoded(AGREED, Decoding(won), by, TARGET) == result


@pytest.mark.parametrize(("won", "difference"), [(None, ILLEGAL), (500, SHORT)])
def test_a_solution_of_a_model_with_large_numbers_is_no_evidence(won, difference):
    by = says(1000.0, spread=10_001)
    result = judge_decoded(AGREED, Decoding(won), by, TARGET)
    assert result == Undecided(difference, Reason.LARGE_NUMBERS)


def test_an_allocation_wins_the_total_whatever_the_models_sign():
    assert judge_decoded(AGREED, Decoding(100), None, DUAL) == AGREED
    assert judge_decoded(AGREED, Decoding(99), None, DUAL) == Wrong(Difference("suboptimal", -100))
