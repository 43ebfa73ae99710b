"""The options with which a model is checked."""

from dataclasses import dataclass

from crosscheck.hosting.limits import CallLimits, checked_seconds
from crosscheck.verdicts.calls import Subject
from tickets.contest import MEMORY_LIMIT, TIME_LIMIT
from tickets.errors import UsageError, require_integer

OPTIMA = ("total", "minus")


@dataclass(frozen=True)
class ModelOptions:
    """The ``time_limit``, and what the model's ``optimum`` is, if the user said.

    The ``seed`` chooses among optimal solutions, and ``memory`` is in MiB. The instances that we
    make up for a diagnosis keep to ``max_value``.
    """

    time_limit: float | None
    optimum: str | None
    own_solver: bool = True
    seed: int = 0
    memory: int = MEMORY_LIMIT
    max_value: int | None = None

    def __post_init__(self) -> None:
        if self.time_limit is not None:
            checked_seconds(self.time_limit)
        require_integer(self.seed, "a seed")
        if self.max_value is not None:
            require_integer(self.max_value, "the largest value")
        if self.optimum is not None and self.optimum not in OPTIMA:
            raise UsageError(f"the optimum is 'total' or 'minus', not {self.optimum!r}")

    @property
    def seconds(self) -> float:
        """The time limit of each solve."""
        return self.time_limit or TIME_LIMIT

    @property
    def limits(self) -> CallLimits:
        return CallLimits(Subject.MODEL, self.time_limit, self.memory)
