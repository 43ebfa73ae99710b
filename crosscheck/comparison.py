"""One instance through several solvers: who agrees, and what is wrong with who does not."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from crosscheck.checker import Check, check_claim, short_of
from crosscheck.solvers import Solver, Transcript
from tickets.certificate import upper_bound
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
from tickets.solution import Solution

Status = Literal["agreed", "unconfirmed", "disagreed", "failed", "timed_out", "skipped"]


class NoAnswerError(SolverError):
    """A solver gave nothing to referee. ``kind`` is what shrinking keeps the same."""

    def __init__(self, kind: str, cause: str) -> None:
        super().__init__(kind, cause)
        self.kind, self.cause = kind, cause

    def __str__(self) -> str:
        return self.cause


@dataclass(frozen=True)
class Outcome:
    """What one solver made of one instance.

    ``won`` is the referee's total, if the allocation is legal. ``certified`` says that the
    solver's own certificate meets it. A ``caution`` is worth telling even if all is well.
    """

    solver: str
    status: Status
    kind: str | None = None
    cause: str = ""
    solution: Solution | None = None
    won: int | None = None
    seconds: float = 0.0
    certified: bool = False
    caution: str = ""
    transcript: Transcript | None = None

    @property
    def at_fault(self) -> bool:
        return self.status in ("disagreed", "failed")


def compare(instance: Instance, solvers: Sequence[Solver], *, quick: bool = False) -> list[Outcome]:
    """Run and referee every solver; with ``quick``, those that are quick on this instance."""
    outcomes = settle(instance, [attempt(instance, solver, quick=quick) for solver in solvers])
    return list(map(_recorded, outcomes, solvers))


def attempt(instance: Instance, solver: Solver, *, quick: bool = False) -> Outcome:
    """Run and referee one solver. A legal answer is unconfirmed until it is settled."""
    if quick and solver.quick and not solver.quick(instance):
        return Outcome(solver.name, "skipped", cause="it would take long at this size")
    began = time.perf_counter()
    outcome = _run(instance, solver)
    return replace(outcome, seconds=time.perf_counter() - began)


def settle(instance: Instance, attempts: Sequence[Outcome]) -> list[Outcome]:
    """Hold each attempt to the best legal allocation of any.

    No solver is the authority and there is no vote: a better legal allocation refutes the rest.
    To have agreed takes a tight certificate, or a second solver with the same total.
    """
    totals = [outcome.won for outcome in attempts if outcome.won is not None]
    best = max(totals, default=0)
    return [_held_to(best, totals.count(best) > 1, instance, outcome) for outcome in attempts]


def _run(instance: Instance, solver: Solver) -> Outcome:
    name = solver.name
    try:
        solution = solver.solve(instance)
        refereed = check_claim(instance, solution)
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
        return Outcome(name, "failed", "exception", f"{type(error).__name__}: {error}")
    if isinstance(refereed, Check):
        kind, cause = refereed.verdict, refereed.message
        return Outcome(name, "disagreed", kind, cause, solution, refereed.total)
    return Outcome(name, "unconfirmed", solution=solution, won=refereed)


def _held_to(best: int, seconded: bool, instance: Instance, outcome: Outcome) -> Outcome:
    if outcome.status != "unconfirmed" or outcome.solution is None or outcome.won is None:
        return outcome
    if outcome.won < best:
        cause = short_of(best, outcome.won)
        return replace(outcome, status="disagreed", kind="suboptimal", cause=cause)
    certificate = outcome.solution.certificate
    if certificate is None:
        return replace(outcome, status="agreed") if seconded else outcome
    if (bound := upper_bound(instance, certificate)) != outcome.won:
        cause = f"the certificate 2b = {certificate} bounds the total by {bound}, not {outcome.won}"
        return replace(outcome, status="disagreed", kind="loose_certificate", cause=cause)
    return replace(outcome, status="agreed", certified=True)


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
