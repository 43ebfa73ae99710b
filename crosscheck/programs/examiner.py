"""A program behind the one protocol of the campaigns and the judge."""

from __future__ import annotations

from dataclasses import replace
from typing import Protocol

from crosscheck.processes.warden import RunEnd
from crosscheck.protocol.endings import EndedCall, NoAnswerError, outcome_of
from crosscheck.protocol.examiner import TURN, Examiner
from crosscheck.protocol.outcome import Cost, Outcome, Transcript
from crosscheck.protocol.refereeing import refereed
from crosscheck.verdicts.calls import Subject
from tickets.instance import Instance
from tickets.solution import Solution


class RunFailedError(NoAnswerError):
    """A run gave no answer. This carries the ``outcome`` of that."""

    def __init__(self, outcome: Outcome) -> None:
        super().__init__(outcome.kind or outcome.status, outcome.cause)
        self.args, self.outcome = (outcome,), outcome


def failed_run(ended: EndedCall, instance: Instance, remarks: str) -> RunFailedError:
    outcome = outcome_of(ended, Subject.PROGRAM, instance)
    hang = f"; on {instance.values.size} tickets that is a hang, not slowness"
    cause = outcome.cause + (hang if outcome.hung else "") + remarks
    return RunFailedError(replace(outcome, cause=cause))


class Runnable(Protocol):
    """The part of a `Program` that its examiner uses."""

    usage: RunEnd
    time_limit: float
    source: str

    def solve(self, instance: Instance) -> Solution: ...

    def transcript(self) -> Transcript: ...

    def caution(self) -> str: ...

    def diagnose(self, instance: Instance) -> str | None: ...

    def reads_unset_memory(self, instance: Instance) -> bool: ...

    def with_time(self, seconds: float) -> Runnable: ...


class ProgramExaminer(Examiner):
    """Runs the program, and adds what it has printed, which its next run overwrites."""

    subject = Subject.PROGRAM

    def __init__(self, program: Runnable) -> None:
        self._program = program

    def examine(
        self, instance: Instance, *, confirm: bool = False, seconds: float | None = None
    ) -> Outcome:
        program = self._program if seconds is None else self._program.with_time(seconds)
        with TURN:
            try:
                outcome = refereed(program.solve(instance), self.subject, instance)
                transcript = program.transcript()
            except RunFailedError as error:  # whose cause has the remarks already
                outcome, transcript = error.outcome, replace(program.transcript(), remarks="")
            cost = Cost(program.usage.seconds, program.usage.memory)
            outcome = replace(outcome, transcript=transcript, caution=program.caution())
            return replace(outcome, cost=cost, source=program.source)

    def time_limit(self, instance: Instance) -> float:
        return self._program.time_limit

    def diagnose(self, instance: Instance) -> str | None:
        return self._program.diagnose(instance)

    def reads_unset_memory(self, instance: Instance) -> bool:
        return self._program.reads_unset_memory(instance)
