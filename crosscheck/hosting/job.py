"""What a host is told as it starts."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from crosscheck.hosting.caller import Supervised
from crosscheck.hosting.limits import CallLimits
from crosscheck.hosting.loading import FunctionFile
from crosscheck.protocol.examiner import Examiner
from crosscheck.verdicts.calls import Subject
from tickets.instance import Instance


@dataclass(frozen=True)
class Job:
    """The ``FILE.py[:NAME]`` of a function, and what makes its ``examiner`` in the runner."""

    target: str
    subject: Subject
    limits: CallLimits
    examiner: Callable[[Callable[[Instance], Any], Supervised | None], Examiner]

    def load(self) -> FunctionFile:
        return FunctionFile(self.target, "model" if self.subject is Subject.MODEL else "solve")
