"""The limits on the calls of a user's Python."""

import math
import numbers
from dataclasses import dataclass

from crosscheck.verdicts.calls import Subject
from tickets.contest import MEMORY_LIMIT, TIME_LIMIT
from tickets.errors import UsageError
from tickets.instance import Instance

_LEAST_START_SECONDS, _START_FACTOR = 60, 30
_MODEL_LOADING_SECONDS = 300
_FUNCTION_SECONDS_A_TICKET = 1e-5  # over five times what a greedy in plain Python takes
# Some libraries take milliseconds for each constraint, and a model's function may solve it too.
_LEAST_MODEL_SECONDS, _MODEL_SECONDS_A_CHOICE, _MOST_MODEL_SECONDS = 10, 0.02, 120


@dataclass(frozen=True)
class CallLimits:
    """The ``seconds`` for each call if the user gave them, and MiB of ``memory`` for a process."""

    subject: Subject
    seconds: float | None = None
    memory: int = MEMORY_LIMIT

    def __post_init__(self) -> None:
        if self.seconds is not None:
            checked_seconds(self.seconds)

    def seconds_for(self, instance: Instance) -> float:
        """Give the time limit of a call. By default it grows with the instance."""
        if self.seconds is not None:
            return self.seconds
        tickets = instance.values.size
        if self.subject is Subject.FUNCTION:
            return TIME_LIMIT + _FUNCTION_SECONDS_A_TICKET * tickets
        seconds = _LEAST_MODEL_SECONDS + _MODEL_SECONDS_A_CHOICE * tickets * instance.k
        return min(seconds, _MOST_MODEL_SECONDS)

    @property
    def start_seconds(self) -> float:
        """The time for loading the file, and as much for a function's warm-up call."""
        if self.subject is Subject.MODEL:
            return _MODEL_LOADING_SECONDS
        return max(_LEAST_START_SECONDS, _START_FACTOR * (self.seconds or TIME_LIMIT))


def checked_seconds(seconds: object) -> float:
    """Raises UsageError unless this is a time limit."""
    if not isinstance(seconds, numbers.Real) or not 0 < float(seconds) < math.inf:
        raise UsageError(f"the time limit must be positive, not {seconds!r}")
    return float(seconds)
