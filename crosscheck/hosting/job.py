"""What a host is told as it starts."""

from collections.abc import Callable
from dataclasses import dataclass

from crosscheck.hosting.caller import Caller
from crosscheck.hosting.limits import CallLimits
from crosscheck.hosting.loading import FunctionFile
from crosscheck.protocol.examiner import Examiner
from crosscheck.protocol.isolation import Isolation
from crosscheck.verdicts.calls import Subject


@dataclass(frozen=True)
class Job:
    """The ``FILE.py[:NAME]`` of a function, and what makes its ``examiner`` in the runner."""

    target: str
    limits: CallLimits
    examiner: Callable[[Caller], Examiner]
    isolation: Isolation | None = None

    def load(self) -> FunctionFile:
        is_model = self.limits.subject is Subject.MODEL
        return FunctionFile(self.target, "model" if is_model else "solve", self.isolation)
