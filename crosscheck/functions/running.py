"""A user's function as a solver: in this process, or from its file in a process of its own."""

import contextlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from crosscheck.functions.examiner import FunctionExaminer
from crosscheck.functions.warming import WarmedUp
from crosscheck.hosting.job import Job
from crosscheck.hosting.limits import CallLimits
from crosscheck.hosting.local import LocalCaller
from crosscheck.hosting.messages import Request
from crosscheck.hosting.snapshot import CAN_FORK, Snapshot
from crosscheck.protocol.examiner import TURN, Examiner
from crosscheck.protocol.isolation import Isolation
from crosscheck.protocol.outcome import Outcome
from crosscheck.protocol.solver import Solver
from crosscheck.verdicts.results import Skipped
from tickets.instance import Instance

_NAME = "function"
_SECONDS_FOR_A_COPY = 60


@contextlib.contextmanager
def hosted_function(
    target: str, limits: CallLimits, isolation: Isolation | None = None
) -> Iterator[Solver]:
    """``FILE.py[:NAME]`` in a process of its own, where it can be stopped and may crash."""
    from crosscheck.hosting.client import hosted

    job = Job(target, limits, partial(FunctionExaminer, limits), isolation)
    with hosted(job) as examiner:
        yield Solver(_NAME, WarmedUp(examiner, limits.start_seconds, is_hosted=True))


@contextlib.contextmanager
def local_function(
    function: Callable[[Instance], Any], limits: CallLimits | None
) -> Iterator[Solver]:
    """The function in this process."""
    with contextlib.closing(_Restartable(limits, LocalCaller(function))) as restartable:
        examiner: Examiner = restartable
        if limits:
            examiner = WarmedUp(restartable, limits.start_seconds, is_hosted=False)
        yield Solver(_NAME, examiner)


class _Restartable(Examiner):
    """After a restart, the cases go to a copy of this process from before the first call."""

    is_paced = True

    def __init__(self, limits: CallLimits | None, caller: LocalCaller) -> None:
        self._examiner, self._caller = FunctionExaminer(limits, caller), caller
        self._has_restarted = False
        with TURN:
            self._snapshot = Snapshot(self._answer, _SECONDS_FOR_A_COPY) if CAN_FORK else None

    def examine(
        self, instance: Instance, *, second_opinion: bool = False, seconds: float | None = None
    ) -> Outcome:
        request = Request("examine", instance, seconds=seconds or self.time_limit(instance))
        if self._snapshot and self._has_restarted:
            silent = Outcome("", Skipped(), "The copy of this process gave no answer.")
            return self._snapshot.examine(request) or silent
        with TURN:
            return self._answer(request)

    def time_limit(self, instance: Instance) -> float:
        return self._examiner.time_limit(instance)

    def _answer(self, request: Request) -> Outcome:
        return self._examiner.examine(request.instance, seconds=request.seconds)

    def restart(self) -> bool:
        if not self._snapshot or self._caller.is_debugged:
            return False
        self._snapshot.restart()
        self._has_restarted = True
        return True

    def close(self) -> None:
        if self._snapshot:
            self._snapshot.close()
