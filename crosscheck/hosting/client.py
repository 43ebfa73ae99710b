"""Ask a host about a user's function, as one would ask any examiner."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from multiprocessing.connection import Connection
from typing import Any

from crosscheck.hosting import host
from crosscheck.hosting.activity import CELL_BYTES
from crosscheck.hosting.capture import new_file
from crosscheck.hosting.job import Job
from crosscheck.hosting.messages import CANNOT_FORK, RESTART, Request, RunnerEnded
from crosscheck.processes import starting
from crosscheck.processes.scratch import require_room, temporary_folder
from crosscheck.protocol.endings import outcome_of
from crosscheck.protocol.examiner import Examiner
from crosscheck.protocol.outcome import Blame, Outcome
from tickets.display import one_line
from tickets.errors import ProgramError
from tickets.instance import Instance


@contextlib.contextmanager
def hosted(job: Job) -> Iterator[Examiner]:
    """The job's examiner, in a process of its own. Nothing is left of that afterwards."""
    with (
        temporary_folder() as scratch,
        contextlib.closing(HostedExaminer(job, str(scratch))) as examiner,
    ):
        yield examiner


class HostedExaminer(Examiner):
    """Starts its host on first use. A copy that is sent to a worker has a host of its own.

    Our temporary files and those of solvers go to the ``scratch`` folder.
    """

    is_paced = True

    def __init__(self, job: Job, scratch: str) -> None:
        self._job, self._scratch, self.subject = job, scratch, job.limits.subject
        self._source = ""
        self._host: starting.Child | None = None

    def __reduce__(self) -> tuple[type, tuple[Job, str]]:
        return HostedExaminer, (self._job, self._scratch)

    def examine(
        self, instance: Instance, *, second_opinion: bool = False, seconds: float | None = None
    ) -> Outcome:
        answer: Outcome | RunnerEnded = self._ask(
            Request("examine", instance, second_opinion, seconds)
        )
        if isinstance(answer, Outcome):
            return answer
        outcome = outcome_of(answer.call, self.subject, instance)
        if answer.provisional:
            standing, preface = answer.provisional
            remarks = (*standing.remarks, preface + one_line(outcome.cause))
            outcome = replace(standing, remarks=remarks)
        return replace(outcome, seconds=answer.cost.seconds, cost=answer.cost, source=self._source)

    def time_limit(self, instance: Instance) -> float:
        return self._job.limits.seconds_for(instance)

    def restart(self) -> bool:
        if self._host:
            self._ask(RESTART)
        return True

    def blame(self, instance: Instance) -> Blame | None:
        answer = self._ask(Request("blame", instance))
        return answer if isinstance(answer, Blame) else None

    def close(self) -> None:
        """End the host, and all that the function has started."""
        child, self._host = self._host, None
        if child:
            starting.end(child)

    def _ask(self, request: object) -> Any:
        try:
            connection = self._host.connection if self._host else self._start(forks=True)
            connection.send(request)
            if (answer := connection.recv()) == CANNOT_FORK:
                (connection := self._start(forks=False)).send(request)
                answer = connection.recv()
        except BaseException as error:
            self.close()
            require_room(error)
            if isinstance(error, starting.HUNG_UP):
                raise ProgramError(
                    f"{self._job.target}: the process that loaded it has died"
                ) from None
            raise
        if isinstance(answer, Exception):
            raise answer
        return answer

    def _start(self, *, forks: bool) -> Connection:
        self.close()
        with contextlib.ExitStack() as stack:  # the files of an `Activity`
            files = [stack.enter_context(new_file()) for _ in range(4)]
            files[0].write(bytes(CELL_BYTES))
            self._host = starting.Child(host.main, files)
        connection = self._host.connection
        connection.send((self._job, self._scratch, forks))
        if not connection.poll(seconds := self._job.limits.start_seconds):
            raise ProgramError(f"{self._job.target}: it had not loaded after {seconds:g} s")
        if isinstance(said := connection.recv(), Exception):
            raise said
        self._source = self._source or said.source
        return self._start(forks=False) if forks and not said.can_fork else connection
