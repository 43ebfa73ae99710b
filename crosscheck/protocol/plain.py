"""The examiner of a solver that is just a callable: one of ours, or a user's with no limits."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from crosscheck.processes.scratch import require_room
from crosscheck.processes.signals import keeping_interrupts
from crosscheck.protocol.endings import outcome_of, raised
from crosscheck.protocol.examiner import TURN, Examiner
from crosscheck.protocol.ours import SOLVERS, is_ours
from crosscheck.protocol.outcome import Outcome
from crosscheck.protocol.refereeing import refereed
from crosscheck.protocol.solver import Solver
from crosscheck.protocol.tracebacks import noting_warnings, source_of
from tickets.instance import Instance, widened
from tickets.solution import fully_read


def examiner_of(solver: Solver) -> Examiner:
    """Every solver is run through its examiner."""
    if isinstance(solver.solve, Examiner):
        return solver.solve
    return PlainExaminer(solver.solve, is_users=not is_ours(solver))


class PlainExaminer(Examiner):
    """Calls the function in this process, and waits for as long as it takes."""

    def __init__(self, solve: Callable[[Instance], Any], *, is_users: bool) -> None:
        self._solve, self._is_users = solve, is_users
        self._source = source_of(solve) if is_users else ""

    def examine(
        self, instance: Instance, *, second_opinion: bool = False, seconds: float | None = None
    ) -> Outcome:
        if self._solve is SOLVERS["greedy"].solve:  # a thread may run it beside a user's code
            return self._call(instance)
        with TURN, keeping_interrupts(), noting_warnings() as warnings:
            outcome = self._call(instance)
        return replace(outcome, warnings=tuple(warnings), source=self._source)

    def _call(self, instance: Instance) -> Outcome:
        try:
            answer = self._solve(widened(instance) if self._is_users else instance)
            answer = fully_read(answer, instance.values.size)
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            if not self._is_users and not isinstance(error, Exception):
                raise  # the command turns SIGTERM into SystemExit
            require_room(error)
            ended = raised(error, is_users=self._is_users)
        else:
            return refereed(answer, self.subject, instance)
        return outcome_of(ended, self.subject, instance)
