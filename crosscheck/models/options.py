"""The options with which a model is checked."""

from dataclasses import dataclass

from crosscheck.hosting.limits import CallLimits, checked_seconds
from tickets.contest import MEMORY_LIMIT
from tickets.errors import UsageError, require_integer

OPTIMA = ("total", "minus")
_LOADING_SECONDS = 300


@dataclass(frozen=True)
class ModelOptions:
    """The time limit, and what the model's ``optimum`` is, if the user said.

    The ``seed`` chooses among optimal solutions, and ``memory`` is in MiB. The instances that we
    make up for a diagnosis keep to ``max_value``.
    """

    seconds: float
    optimum: str | None
    own_solver: bool = True
    seed: int = 0
    memory: int = MEMORY_LIMIT
    max_value: int | None = None

    def __post_init__(self) -> None:
        checked_seconds(self.seconds)
        require_integer(self.seed, "a seed")
        if self.max_value is not None:
            require_integer(self.max_value, "the largest value")
        if self.optimum is not None and self.optimum not in OPTIMA:
            raise UsageError(f"the optimum is 'total' or 'minus', not {self.optimum!r}")

    @property
    def limits(self) -> CallLimits:
        return CallLimits(self.seconds, self.seconds, _LOADING_SECONDS, self.memory)
