"""The terms on which a model is judged."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from crosscheck.campaigns.solvers import Examiner
from tickets.errors import UsageError

OPTIMA = ("total", "minus")


@dataclass(frozen=True)
class Terms:
    """The solver's ``name``, its time limit, and what its ``optimum`` is, if the user said."""

    name: str
    seconds: float
    optimum: str | None

    def __post_init__(self) -> None:
        if not 0 < self.seconds < math.inf:
            raise UsageError(f"the time limit must be positive, not {self.seconds}")
        if self.optimum is not None and self.optimum not in OPTIMA:
            raise UsageError(f"the optimum is 'total' or 'minus', not {self.optimum!r}")


@dataclass(frozen=True)
class Job:
    """What a host is told: the ``FILE.py[:NAME]``, and what makes the examiner of its function."""

    target: str
    terms: Terms
    examiner: Callable[..., Examiner]
