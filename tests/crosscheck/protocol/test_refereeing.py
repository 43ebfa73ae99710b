"""What a solver returned, as an outcome that has yet to be compared with the optimum."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from support import FIRST

from crosscheck.protocol.refereeing import refereed
from crosscheck.verdicts.calls import Subject
from crosscheck.verdicts.results import Allocated
from tickets import Solution

BEST = [[0, -1, 1], [-1, 1, 0]]


@pytest.mark.parametrize("total", [7, np.int8(7), np.array(7), Fraction(7), Decimal(7)])
def test_an_exact_total_becomes_an_int(total):
    claimed = refereed(total, Subject.FUNCTION, FIRST).claimed
    assert (type(claimed), claimed) == (int, 7)


@pytest.mark.parametrize("total", [float("nan"), float("inf"), Decimal("sNaN"), 1j, True, "7"])
def test_what_is_no_total_is_malformed(total):
    assert refereed(Solution(total, BEST), Subject.FUNCTION, FIRST).kind == "malformed"


@pytest.mark.parametrize("answer", [BEST, np.array(BEST, dtype=float), (7.0, BEST), [7, BEST]])
def test_each_form_of_an_allocation_is_kept_in_plain_integers(answer):
    outcome = refereed(answer, Subject.FUNCTION, FIRST)
    assert outcome.result == Allocated(7)
    assert (repr(outcome.solution.total), outcome.solution.allocation.tolist()) == ("7", BEST)


def test_only_a_model_may_round_its_total():
    outcomes = [refereed((7.000001, BEST), subject, FIRST) for subject in Subject]
    assert [outcome.kind for outcome in outcomes] == ["wrong_total", None, "wrong_total"]
