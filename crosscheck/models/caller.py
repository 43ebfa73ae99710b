"""Call a model's function, its ``decode``, and its library's solver."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from crosscheck.exact.reading.patches import patched
from crosscheck.exact.reading.solved import SolverResult
from crosscheck.hosting import capture
from crosscheck.hosting.caller import Caller, Stage
from crosscheck.hosting.messages import Provisional
from crosscheck.models.options import ModelOptions
from crosscheck.models.returned import ReturnedModel
from crosscheck.processes.clock import by_processor_time
from crosscheck.protocol.outcome import Outcome

T = TypeVar("T")
NOT_CONFIRMED = "Where the library's solver gave no answer, our reading was not confirmed: "
_GUROBI_INTERRUPTED = b"Interrupt request received"  # the only sign that it has taken a Ctrl-C
_SOLVERS_SHARE = 0.8  # of the time limit, so that a solver stops before it is stopped


class ModelCaller:
    """It watches the modelling libraries, some of which take Ctrl-C for themselves."""

    def __init__(self, caller: Caller, options: ModelOptions) -> None:
        self._caller, self._seconds = caller, options.seconds

    def call(self, stage: Stage, work: Callable[[], T]) -> T:
        try:
            with patched():
                return self._caller.call(stage, work)
        finally:
            if _GUROBI_INTERRUPTED in self._caller.captured.printed and not self._caller.is_hosted:
                raise KeyboardInterrupt

    def solve(
        self, returned: ReturnedModel, meanwhile: Outcome | None = None, *, presolve: bool = True
    ) -> SolverResult:
        """By the model's library. If its process dies, the outcome from ``meanwhile`` stands."""
        provisional = None
        if meanwhile:
            provisional = Provisional(
                replace(meanwhile, library_solver_was_late=True), NOT_CONFIRMED
            )

        def attempt(seconds: float) -> SolverResult:
            with capture.silence():
                work = partial(returned.solve, seconds, presolve=presolve)
                return self._caller.limited(Stage.LIBRARY, work, self._seconds, provisional)

        solved = by_processor_time(attempt, _SOLVERS_SHARE * self._seconds)
        if solved.status == "interrupted" and not self._caller.is_hosted:
            raise KeyboardInterrupt
        return solved
