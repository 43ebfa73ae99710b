"""The limits on the calls of a user's Python."""

import math
import numbers
from dataclasses import dataclass

from tickets.contest import MEMORY_LIMIT
from tickets.errors import UsageError

_LEAST_START_SECONDS, _START_FACTOR = 60, 30


@dataclass(frozen=True)
class CallLimits:
    """Processor ``seconds`` for each call, and MiB of ``memory`` for a process of its own.

    A file may take ``loading_seconds`` to load, and the first call may take ``first_seconds``.
    """

    seconds: float
    first_seconds: float
    loading_seconds: float
    memory: int = MEMORY_LIMIT


def function_limits(seconds: float, memory: int = MEMORY_LIMIT) -> CallLimits:
    """A function's first call may compile it, so that gets as long as loading its file."""
    start = max(_LEAST_START_SECONDS, _START_FACTOR * checked_seconds(seconds))
    return CallLimits(seconds, start, start, memory)


def checked_seconds(seconds: object) -> float:
    """Raises UsageError unless this is a time limit."""
    if not isinstance(seconds, numbers.Real) or not 0 < float(seconds) < math.inf:
        raise UsageError(f"the time limit must be positive, not {seconds!r}")
    return float(seconds)
