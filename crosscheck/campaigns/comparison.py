"""One instance through several solvers: who agrees, and what is wrong with who does not."""

from __future__ import annotations

import contextlib
import functools
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

import greedy
from crosscheck.campaigns.answers import (
    noting_warnings,
    raised,
    returned,
    rounding_noise,
    solver_tolerance,
)
from crosscheck.campaigns.outcome import Outcome
from crosscheck.campaigns.solvers import Solver
from crosscheck.checker import short_of
from tickets.certificate import is_certified, upper_bound
from tickets.errors import (
    FileError,
    MissingExtraError,
    ProgramError,
    SolverError,
    SolverTimeoutError,
    TooLargeError,
    UsageError,
)
from tickets.instance import Instance

_NO_OPTIMUM = "no solver certified an optimum to compare it with"
_DEFAULT_GAP = 1e-4  # of HiGHS, Gurobi and CPLEX
_GAP = "a likely cause is your solver's default gap, which lets it stop up to 0.01% short"

Bound = Callable[[int], int]
"""From a certificate to its upper bound."""


class NoAnswerError(SolverError):
    """A solver gave nothing to referee. ``kind`` is what shrinking keeps the same."""

    def __init__(self, kind: str, cause: str) -> None:
        super().__init__(kind, cause)
        self.kind, self.cause = kind, cause

    def __str__(self) -> str:
        return self.cause


def compare(
    instance: Instance,
    solvers: Sequence[Solver],
    *,
    quick: bool = False,
    confirm: bool = False,
    made: Sequence[Outcome] = (),
) -> list[Outcome]:
    """Run and referee every solver; with ``quick``, those that are quick on this instance.

    The first solvers' attempts may have been ``made`` already. ``confirm`` is for examiners.
    """
    fresh = [attempt(instance, s, quick=quick, confirm=confirm) for s in solvers[len(made) :]]
    return list(map(_recorded, settle(instance, [*made, *fresh]), solvers))


def attempt(
    instance: Instance, solver: Solver, *, quick: bool = False, confirm: bool = False
) -> Outcome:
    """Run and referee one solver. A legal answer is unconfirmed until it is settled."""
    if quick and solver.quick and not solver.quick(instance):
        return Outcome(solver.name, "skipped", cause="it would take long at this size")
    began = time.perf_counter()
    if solver.examiner:
        outcome = _run(instance, solver, confirm)
    else:
        with noting_warnings() as warnings:
            outcome = _run(instance, solver, confirm)
        outcome = replace(outcome, warnings=tuple(warnings)) if warnings else outcome
    return replace(outcome, solver=solver.name, seconds=time.perf_counter() - began)


def settle(instance: Instance, attempts: Sequence[Outcome]) -> list[Outcome]:
    """Hold each attempt to the certified optimum.

    No solver is the authority and there is no vote. The optimum is a legal allocation's total
    that meets a certificate's bound, and the greedy is asked for those if the line-up has none.
    """
    if not any(map(_is_unsettled, attempts)):
        return list(attempts)
    bound = functools.cache(functools.partial(upper_bound, instance))
    best = max(outcome.won or 0 for outcome in attempts)
    legal = (o.solution for o in attempts if o.solution and o.won is not None)
    proved = any(s.certificate is not None and bound(s.certificate) == s.total for s in legal)
    optimum = best if proved else certified_optimum(instance)

    def held(outcome: Outcome) -> Outcome:
        if outcome.won is None:
            return _total_held_to(optimum, instance, outcome)
        return _allocation_held_to(optimum, best, bound, outcome)

    return [held(outcome) if _is_unsettled(outcome) else outcome for outcome in attempts]


def certified_optimum(instance: Instance) -> int | None:
    """The greedy's total if its certificate holds. A broken greedy is for a campaign to report."""
    with contextlib.suppress(Exception):
        if is_certified(instance, best := greedy.solve(instance)):
            return best.total
    return None


def _run(instance: Instance, solver: Solver, confirm: bool) -> Outcome:
    name = solver.name
    try:
        if solver.examiner:
            return solver.examiner.examine(instance, confirm=confirm)
        return returned(name, instance, solver.solve(instance))
    except TooLargeError as error:
        return Outcome(name, "skipped", cause=str(error))
    except MissingExtraError as error:
        return Outcome(name, "skipped", cause=str(error), caution=str(error))
    except SolverTimeoutError as error:
        return Outcome(name, "timed_out", cause=str(error))
    except NoAnswerError as error:
        return Outcome(name, "failed", error.kind, error.cause)
    except (ProgramError, FileError, UsageError):
        raise  # it never started, which says nothing about the solver
    except Exception as error:
        if solver.examiner:
            raise  # it reports the user's exceptions itself, so this one is ours
        return raised(name, error)


def _is_unsettled(outcome: Outcome) -> bool:
    has_total = (outcome.won, outcome.claimed) != (None, None)
    return outcome.status == "unconfirmed" and has_total and not outcome.is_open


def _allocation_held_to(optimum: int | None, best: int, bound: Bound, outcome: Outcome) -> Outcome:
    assert outcome.solution is not None
    won, certificate = outcome.solution.total, outcome.solution.certificate
    if won < (best := optimum or best):
        return replace(outcome, status="disagreed", kind="suboptimal", cause=short_of(best, won))
    if certificate is not None and bound(certificate) != won:
        cause = f"the certificate 2b = {certificate} bounds the total by {bound(certificate)}"
        kind = "loose_certificate"
        return replace(outcome, status="disagreed", kind=kind, cause=f"{cause}, not {won}")
    if optimum is None:
        return replace(outcome, cause=_NO_OPTIMUM)
    return replace(outcome, status="agreed", certified=certificate is not None, proved=True)


def _total_held_to(optimum: int | None, instance: Instance, outcome: Outcome) -> Outcome:
    total = outcome.claimed
    if optimum is None or total is None:
        return replace(outcome, cause=_NO_OPTIMUM)
    miss, is_float = abs(total - optimum), isinstance(total, float)
    tolerance = solver_tolerance(instance) if is_float else 0
    if miss <= (max(rounding_noise(instance), min(tolerance, 0.25)) if is_float else 0):
        return replace(outcome, status="agreed", claimed=optimum, proved=miss == 0)
    kind = "too_high" if total > optimum else "too_low"
    shown = int(total) if total == int(total) else total
    cause = f"its total is {shown}, but the optimum is {optimum}"
    within_gap = miss <= _DEFAULT_GAP * optimum
    if is_float and (within_gap or miss <= tolerance):
        cause += f"; a float proves nothing at that distance, and {_GAP}, or its tolerances"
        remedy = "return the model itself; or set the gap to 0, and return the total as an int"
        return replace(outcome, kind=kind, cause=cause, claimed=shown, remedy=remedy)
    if total == -optimum:
        cause += "; here only the sign is off (for a model, see --optimum)"
    elif within_gap and total < optimum:
        cause += f"; {_GAP}"
    return replace(outcome, status="disagreed", kind=kind, cause=cause, claimed=shown)


def _recorded(outcome: Outcome, solver: Solver) -> Outcome:
    """Take the program's own words now: its next run overwrites them, and may go otherwise."""
    if solver.recorder is None:
        return outcome
    if not outcome.at_fault:
        caution = solver.recorder.caution()
        return replace(outcome, caution=caution) if caution else outcome
    transcript = solver.recorder.transcript()
    remarks = transcript.remarks if outcome.solution else ""  # a NoAnswerError has them already
    return replace(outcome, cause=outcome.cause + remarks, transcript=transcript)
