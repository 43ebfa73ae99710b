"""Check one call of a function that returns its answer. This needs no solver."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from crosscheck.hosting.caller import Caller, Stage
from crosscheck.hosting.limits import CallLimits
from crosscheck.hosting.loading import MODELLING_PACKAGES
from crosscheck.processes.clock import now, processor_seconds
from crosscheck.processes.platforms import peak_memory
from crosscheck.protocol.endings import CallEndedError, EndedCall, outcome_of
from crosscheck.protocol.examiner import Examiner
from crosscheck.protocol.outcome import Cost, Outcome, Transcript
from crosscheck.protocol.refereeing import refereed
from crosscheck.verdicts.calls import OutOfMemory
from tickets.display import excerpt
from tickets.errors import UsageError
from tickets.instance import Instance, widened
from tickets.solution import fully_read


class FunctionExaminer(Examiner):
    """Calls the function on each instance, in this process, and referees what it returns."""

    is_paced = True

    def __init__(self, limits: CallLimits | None, caller: Caller) -> None:
        self._limits, self._caller = limits, caller

    def time_limit(self, instance: Instance) -> float:
        return self._limits.seconds_for(instance) if self._limits else math.inf

    def examine(
        self, instance: Instance, *, second_opinion: bool = False, seconds: float | None = None
    ) -> Outcome:
        """The outcome's ``seconds`` are the processor's, which a busy machine does not stretch."""
        began, worked = now(), processor_seconds()
        captured = self._caller.start_case(seconds or self.time_limit(instance))
        try:
            outcome = refereed(self._answer(instance), self.subject, instance)
        except CallEndedError as error:
            outcome = outcome_of(error.ended, self.subject, instance)
        except MemoryError:
            ended = EndedCall(OutOfMemory(), "the process could get no more.", is_users=False)
            outcome = outcome_of(ended, self.subject, instance)
        seconds = min(now() - began, processor_seconds() - worked)
        printed = excerpt(captured.printed)
        return replace(
            outcome,
            basis="function",
            seconds=seconds,
            cost=Cost(min(seconds, captured.seconds), peak_memory(), captured.seconds),
            transcript=Transcript(b"", captured.printed, printed and f"\nit printed:\n{printed}"),
            warnings=captured.warnings,
            source=self._caller.source,
        )

    def _answer(self, instance: Instance) -> Any:
        given = widened(instance)

        def call() -> Any:  # reading the answer may run the user's code too
            answer = self._caller.function(given)
            return answer if _holds_a_model(answer) else fully_read(answer, instance.values.size)

        answer = self._caller.call(Stage.FUNCTION, call)
        if _holds_a_model(answer):
            raise UsageError(
                "the function returns a model and no answer; check it with --model or check_model"
            )
        return answer


def _holds_a_model(answer: object) -> bool:
    items = list(answer.values()) if isinstance(answer, Mapping) else [answer]
    items += answer if isinstance(answer, tuple | list) else []
    kinds = {kind for item in items for kind in type(item).__mro__}
    return any(
        kind.__module__.partition(".")[0] in MODELLING_PACKAGES or kind.__name__ == "Formulation"
        for kind in kinds
    )
