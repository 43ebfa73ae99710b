"""Referee whatever a solver returned."""

import math
import numbers
import reprlib
from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal
from typing import Any

from crosscheck.answer_check import wrong_total
from crosscheck.protocol.endings import EndedCall, call_on, outcome_of
from crosscheck.protocol.outcome import Outcome
from crosscheck.verdicts.calls import (
    NoAnswer,
    ReturnedAllocation,
    ReturnedTotal,
    Subject,
    judge_call,
)
from crosscheck.verdicts.results import Allocated
from tickets.arrays import TableError, as_table, as_whole_table, is_whole
from tickets.display import one_line
from tickets.errors import IllegalAllocationError
from tickets.instance import Instance
from tickets.rules import referee
from tickets.solution import Solution, from_pair, is_number, plain_number

_EXPECTED = "expected a total, an allocation, (total, allocation) or a Solution"
_MOST_NARROW_ROUNDS = 2**15 - 1  # a narrow allocation is much quicker to send between processes
_LONGEST_TOTAL = 10**4000  # Python refuses to print an integer that is much longer


def is_answer(answer: object) -> bool:
    """Whether this is a solution or a total."""
    return isinstance(answer, Solution) or is_number(answer)


def refereed(answer: Any, subject: Subject, instance: Instance) -> Outcome:
    """An answer with no fault so far has yet to be compared with the optimum."""
    answer = from_pair(answer)
    if not is_answer(answer):
        if not _is_table(answer):
            return _malformed(f"it returned {_shown(answer)}", subject, instance)
        return _allocation(None, answer, None, subject, instance)
    given = answer.total if isinstance(answer, Solution) else answer
    if (total := _as_total(given)) is None:
        return _malformed(f"the total is {_shown(given)}", subject, instance)
    if isinstance(answer, Solution):
        return _allocation(total, answer.allocation, answer.certificate, subject, instance)
    result = judge_call(call_on(instance, subject), ReturnedTotal(total))
    return Outcome("", result, claimed=total)


def plain_solution(solution: Solution) -> Solution | None:
    """The solution with plain integers, so that it can be shown and saved, or None if it has
    others.
    """
    try:
        rounds = as_whole_table(solution.allocation)
    except TableError:
        return None
    if not rounds.size or rounds.min() < -(2**62) or rounds.max() > 2**62:
        return None
    certificate: Any = solution.certificate
    return Solution(
        solution.total,
        rounds if rounds.dtype.kind == "i" else rounds.astype("int64"),
        int(certificate) if is_whole(certificate) and _is_printable(certificate) else None,
    )


def _allocation(
    total: Any, allocation: Any, certificate: Any, subject: Subject, instance: Instance
) -> Outcome:
    """An allocation with no ``total`` claims just what it wins."""
    plain = plain_solution(Solution(0, allocation, certificate))
    try:
        won, cause = referee(instance, plain.allocation if plain else allocation), ""
    except IllegalAllocationError as error:
        won, cause = None, str(error)
    total = (won or 0) if total is None else total
    if is_whole(certificate):
        certificate = (
            int(certificate) if _is_printable(certificate) else "a number too long to print"
        )
    claim = ReturnedAllocation(total, won, certificate)
    outcome = Outcome("", judge_call(call_on(instance, subject), claim), cause, won=won)
    if isinstance(outcome.result, Allocated):
        total = won
    elif is_whole(total):
        total = int(total)
    if outcome.kind == "bad_certificate":
        cause = f"a certificate is the integer 2b, not {_shown(certificate)}"
    elif outcome.kind == "wrong_total":
        assert won is not None
        cause = wrong_total(instance, total, won)
    if plain and won is not None and instance.k <= _MOST_NARROW_ROUNDS:
        plain = replace(plain, allocation=plain.allocation.astype("int16", copy=False))
    return replace(outcome, cause=cause, solution=plain and replace(plain, total=total))


def _as_total(given: Any) -> int | float | None:
    """An exact whole number as an int, any other finite number as a float, and otherwise None."""
    if not is_number(given):
        return None
    given = plain_number(given)
    is_exact = isinstance(given, numbers.Rational | Decimal)
    if is_exact and is_whole(given):
        return int(given) if _is_printable(given) else None
    try:
        return float(given) if math.isfinite(given) else None
    except (OverflowError, ValueError):
        return None


def _is_printable(whole: Any) -> bool:
    return bool(abs(int(whole)) < _LONGEST_TOTAL)


def _is_table(answer: Any) -> bool:
    if not (isinstance(answer, Iterable) or hasattr(answer, "__array__")):
        return False
    try:
        as_table(answer)
    except TableError:
        return False
    return True


def _malformed(what: str, subject: Subject, instance: Instance) -> Outcome:
    ended = EndedCall(NoAnswer("malformed"), f"{_EXPECTED}, but {what}")
    return outcome_of(ended, subject, instance)


def _shown(item: object) -> str:
    try:
        return one_line(reprlib.repr(item))
    except ValueError:
        return "a number too long to print"
