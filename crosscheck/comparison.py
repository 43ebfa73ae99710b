"""One instance through several solvers: who agrees, and what is wrong with who does not."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from crosscheck.checker import Check, check_claim, short_of
from crosscheck.solvers import Solver
from tickets.certificate import upper_bound
from tickets.errors import (
    FileError,
    ProgramError,
    SolverError,
    SolverTimeoutError,
    TooLargeError,
    UsageError,
)
from tickets.instance import Instance
from tickets.solution import Solution

Status = Literal["agreed", "disagreed", "failed", "timed_out", "skipped"]


class NoAnswerError(SolverError):
    """A solver gave nothing to referee. ``kind`` is what shrinking keeps the same."""

    def __init__(self, kind: str, cause: str) -> None:
        super().__init__(kind, cause)
        self.kind, self.cause = kind, cause

    def __str__(self) -> str:
        return self.cause


@dataclass(frozen=True)
class Outcome:
    """What one solver made of one instance. ``won`` is the referee's total, if it is legal."""

    solver: str
    status: Status
    kind: str | None = None
    cause: str = ""
    solution: Solution | None = None
    won: int | None = None
    seconds: float = 0.0

    @property
    def at_fault(self) -> bool:
        return self.status in ("disagreed", "failed")


def compare(instance: Instance, solvers: Sequence[Solver]) -> list[Outcome]:
    """Run and referee every solver, and hold each to the best legal allocation of any.

    No solver is the authority and there is no vote: a better legal allocation refutes the rest.
    """
    outcomes = [_timed(instance, solver) for solver in solvers]
    best = max((outcome.won for outcome in outcomes if outcome.won is not None), default=0)
    return [_held_to(best, instance, outcome) for outcome in outcomes]


def _timed(instance: Instance, solver: Solver) -> Outcome:
    began = time.perf_counter()
    outcome = _run(instance, solver)
    return replace(outcome, seconds=time.perf_counter() - began)


def _run(instance: Instance, solver: Solver) -> Outcome:
    name = solver.name
    try:
        solution = solver.solve(instance)
        refereed = check_claim(instance, solution)
    except TooLargeError as error:
        return Outcome(name, "skipped", cause=str(error))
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
    return Outcome(name, "agreed", solution=solution, won=refereed)


def _held_to(best: int, instance: Instance, outcome: Outcome) -> Outcome:
    if outcome.status != "agreed" or outcome.solution is None or outcome.won is None:
        return outcome
    if outcome.won < best:
        cause = short_of(best, outcome.won)
        return replace(outcome, status="disagreed", kind="suboptimal", cause=cause)
    certificate = outcome.solution.certificate
    if certificate is not None and (bound := upper_bound(instance, certificate)) != outcome.won:
        cause = f"the certificate 2b = {certificate} bounds the total by {bound}, not {outcome.won}"
        return replace(outcome, status="disagreed", kind="loose_certificate", cause=cause)
    return outcome
