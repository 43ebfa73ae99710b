"""One instance through several solvers: who agrees, and what is wrong with who does not."""

from __future__ import annotations

import reprlib
import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from types import MappingProxyType

from crosscheck.answer_check import fault_in_words, proposal
from crosscheck.protocol.outcome import Outcome
from crosscheck.protocol.plain import examiner_of
from crosscheck.protocol.solver import Solver
from crosscheck.verdicts.optimality import judge_answers
from crosscheck.verdicts.results import (
    Agreed,
    Allocated,
    Claimed,
    Declined,
    Result,
    Undecided,
    Wrong,
)
from crosscheck.verdicts.tolerances import DEFAULT_GAP
from tickets.instance import Instance

_NO_OPTIMUM = "No solver certified an optimum to compare it with."


def compare(
    instance: Instance,
    solvers: Sequence[Solver],
    *,
    quick: bool = False,
    second_opinion: bool = False,
    patience: float = 1,
    made: Sequence[Outcome] = (),
    skips: Mapping[str, Outcome] = MappingProxyType({}),
) -> list[Outcome]:
    """Run and referee every solver; with ``quick``, those that are quick on this instance.

    The first solvers' attempts may have been ``made`` already, and ``skips`` stand for those that
    are not to run. With ``second_opinion``, a model's library is asked in any case. The
    user's code gets ``patience`` times its time limit.
    """
    fresh = [
        skips.get(solver.name)
        or attempt(instance, solver, quick=quick, second_opinion=second_opinion, patience=patience)
        for solver in solvers[len(made) :]
    ]
    return list(map(_with_remarks, compare_with_optimum(instance, [*made, *fresh])))


def attempt(
    instance: Instance,
    solver: Solver,
    *,
    quick: bool = False,
    second_opinion: bool = False,
    patience: float = 1,
) -> Outcome:
    """Run and referee one solver. A legal answer has yet to be compared with the optimum."""
    if quick and solver.quick and not solver.quick(instance):
        return Outcome(solver.name, Declined(), "It would take long at this size.")
    examiner, began = examiner_of(solver), time.perf_counter()
    limit = None if patience == 1 else patience * examiner.time_limit(instance)
    outcome = examiner.examine(instance, second_opinion=second_opinion, seconds=limit)
    seconds = outcome.seconds or time.perf_counter() - began  # some count processor time
    return replace(outcome, solver=solver.name, seconds=seconds)


def compare_with_optimum(instance: Instance, attempts: Sequence[Outcome]) -> list[Outcome]:
    """Have the checker hold each answer to the certified optimum, and word what it finds."""
    legal = [
        Allocated(each.won, each.solution.certificate if each.solution else None)
        for each in attempts
        if each.won is not None
    ]
    results = [each.result for each in attempts]
    judged = judge_answers(instance, results, legal, partial(proposal, instance))
    return list(map(_worded, attempts, judged))


def _worded(answer: Outcome, result: Result) -> Outcome:
    """The outcome of an attempt, once the checker has compared it with the optimum."""
    outcome = replace(answer, result=result)
    match answer.result, result:
        case Allocated() | Claimed(), Allocated() | Claimed():
            return replace(outcome, cause=_NO_OPTIMUM)
        case Allocated(_, certificate), _ if isinstance(result, Agreed):
            return replace(outcome, certified=certificate is not None, refereed=1)
        case Allocated() as legal, Wrong() as fault:
            return replace(outcome, cause=fault_in_words(legal, fault))
        case Claimed(total), _ if isinstance(result, Agreed):
            return replace(outcome, claimed=round(total))
        case Claimed() as claim, Wrong(difference) | Undecided(difference):
            assert difference.expected is not None
            return _missed_total(outcome, claim, difference.expected)
    return answer


def _missed_total(outcome: Outcome, claim: Claimed, optimum: int) -> Outcome:
    total = int(claim.total) if claim.total == int(claim.total) else claim.total
    cause, remedy = f"The total is {reprlib.repr(total)}, but the optimum is {optimum}.", ""
    if not claim.is_from_a_solver:
        if isinstance(claim.total, float):
            cause += " It came as a float, and a function's total must be exact."
    elif not outcome.at_fault:
        cause += " A float that is so near proves nothing."
        cause += " It is within a solver's default gap of 0.01%, or within its tolerance."
        remedy = "Return the model itself. Or set the gap to 0, and return the total as an int."
    elif total == -optimum:
        cause += " Here only the sign is off (for a model, see --optimum)."
    elif 0 < optimum - total <= DEFAULT_GAP * optimum:
        cause += " That is within 0.01%, which is the default gap of many solvers."
    return replace(outcome, cause=cause, claimed=total, remedy=remedy)


def _with_remarks(outcome: Outcome) -> Outcome:
    """What was printed matters only at a fault, and a caution only where there is none."""
    if outcome.transcript is None:
        return outcome
    if not outcome.at_fault:
        return replace(outcome, transcript=None)
    return replace(outcome, cause=outcome.cause + outcome.transcript.remarks, caution="")
