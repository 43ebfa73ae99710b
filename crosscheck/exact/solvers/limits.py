"""The two ways in which a solver's time is limited."""

from collections.abc import Callable
from typing import Protocol, TypeVar

from crosscheck.processes.clock import HasStatus, by_processor_time, now
from flowmodel.child_process import run_in_child
from tickets.errors import SolverTimeoutError

T = TypeVar("T")
Ended = TypeVar("Ended", bound=HasStatus)
MOMENT = 1.0
"""Native code does not hear Ctrl-C, so it gets only so many seconds in the caller's process."""


class Limit(Protocol):
    @property
    def seconds(self) -> float:
        """How long the next solve may take."""

    def run(self, attempt: Callable[[float], Ended], *, is_optional: bool = False) -> Ended:
        """Call a solver that stops itself after the seconds that it is given."""

    def run_long(self, work: Callable[[], T]) -> T | None:
        """Do long work that cannot stop itself, or give None."""


class ProcessorLimit:
    """Each solve gets so many seconds of a processor, however busy the machine is."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds

    def run(self, attempt: Callable[[float], Ended], *, is_optional: bool = False) -> Ended:
        return by_processor_time(attempt, self.seconds)

    def run_long(self, work: Callable[[], T]) -> T | None:
        return None


class Deadline:
    """All solves together get so many seconds. After that, each raises SolverTimeoutError.

    One that needs more than a moment starts again in a process that can be killed.
    """

    def __init__(self, seconds: float) -> None:
        self._end = now() + seconds

    @property
    def seconds(self) -> float:
        left = self._end - now()
        self.check()
        return left

    def check(self) -> None:
        if now() >= self._end:
            raise SolverTimeoutError

    def run(self, attempt: Callable[[float], Ended], *, is_optional: bool = False) -> Ended:
        result = attempt(min(self.seconds, MOMENT))
        if result.status != "timed_out" or is_optional:
            return result
        return run_in_child(attempt, self.seconds, seconds=self.seconds)

    def run_long(self, work: Callable[[], T]) -> T:
        return run_in_child(work, seconds=self.seconds)
