"""The one loop that holds a command, or a runner of a user's Python, to its limits from outside."""

import enum
import math
import os
import time
from collections.abc import Hashable, Sequence
from multiprocessing.connection import Connection, wait
from typing import Any, NamedTuple, Protocol

from crosscheck.processes.clock import Usage

_SHORTEST_WAIT, _TICK = 0.0005, 0.02
# By the wall clock, for code that gets no core, or whose time does not count.
_LEAST_PATIENCE, _PATIENCE_A_SECOND = 300, 10


class Breach(enum.Enum):
    """A limit that a run has broken, as a message names it."""

    OUTPUT = "output"
    ERRORS = "errors"
    MEMORY = "memory"
    PROCESSES = "processes"
    PROCESSOR_TIME = "processor time"
    TIME = "time"
    PATIENCE = "waiting"


class Limits(NamedTuple):
    """The limits of all our descendants together.

    ``seconds`` count processor time and sleep, ``memory`` is in resident bytes, and each of the
    ``files`` has its path and its most bytes.
    """

    seconds: float
    memory: int
    processor_seconds: float = math.inf
    processes: float = math.inf
    files: Sequence[tuple[Breach, str, int]] = ()

    def broken_by(self, processor_seconds: float, memory: int, processes: int) -> Breach | None:
        """Name the first limit that is broken, leaving ``seconds`` aside."""
        for breach, path, most in self.files:
            if os.path.getsize(path) > most:
                return breach
        if memory > self.memory:
            return Breach.MEMORY
        if processes > self.processes:
            return Breach.PROCESSES
        return Breach.PROCESSOR_TIME if processor_seconds > self.processor_seconds else None


class Ending(NamedTuple):
    """How a run has ended: the limit that it broke, and its exit ``code`` or minus its signal.

    What it used is measured as in `Limits`. It is ``stopped`` if it did not end by itself. A
    process that is still there has no code.
    """

    breach: Breach | None
    code: int | None
    seconds: float
    processor_seconds: float
    memory: int
    stopped: bool


class State(NamedTuple):
    """What is known of the watched code, beyond what samples show.

    Attributes
    ----------
    is_done : bool
        It has answered, or it has ended with the exit ``code``.
    limits, step
        What holds now. The ``seconds`` start again with each new step.
    counts : bool
        Whether its time counts now.
    worked, memory
        The processor time of its processes that have ended, and a peak that it has reported.
    """

    is_done: bool
    code: int | None
    limits: Limits
    step: Hashable = None
    counts: bool = True
    worked: float = 0.0
    memory: int = 0


class Watched(Protocol):
    @property
    def wakers(self) -> Sequence[Any]:
        """What becomes ready to read when there is news."""

    def look(self) -> State: ...


def watch(watched: Watched, client: Connection) -> Ending:
    """Wait until the code is done, or has broken a limit. The caller then ends it, if need be.

    Raises EOFError if the client hangs up first.
    """
    usage, stopwatch = Usage(), _Stopwatch()
    while True:
        # With nothing to wake us, a short run is looked at often.
        pause = _TICK if watched.wakers else min(max(stopwatch.elapsed / 8, _SHORTEST_WAIT), _TICK)
        if client in wait([client, *watched.wakers], pause):
            raise EOFError
        state = watched.look()
        if not state.is_done and stopwatch.is_due:
            stopwatch.update(usage.sample(state.worked), state)
        worked, memory = max(usage.worked, state.worked), max(usage.memory, state.memory)
        breach = state.limits.broken_by(worked, memory, usage.processes)
        breach = breach or (None if state.is_done else stopwatch.breach(state))
        if breach or state.is_done:
            stopped = not state.is_done
            return Ending(breach, state.code, stopwatch.in_all, worked, memory, stopped)


class _Stopwatch:
    """The seconds that count, ``in_all`` and in the present step."""

    def __init__(self) -> None:
        self.in_all = self._in_step = 0.0
        self._step: Hashable = None
        self._step_began = self._updated = time.monotonic()

    @property
    def elapsed(self) -> float:
        """The wall clock's seconds in the present step."""
        return time.monotonic() - self._step_began

    @property
    def is_due(self) -> bool:
        return time.monotonic() - self._updated >= _TICK

    def update(self, lap: float, state: State) -> None:
        """Add a lap. We cannot tell how much of a step's first lap is its own, so none counts."""
        self._updated = time.monotonic()
        counted = lap if state.counts else 0.0
        self.in_all += counted
        if state.step == self._step:
            self._in_step += counted
        else:
            self._step, self._step_began, self._in_step = state.step, self._updated, 0.0

    def breach(self, state: State) -> Breach | None:
        if state.step != self._step:
            return None
        if self._in_step > state.limits.seconds:
            return Breach.TIME
        patience = _LEAST_PATIENCE + _PATIENCE_A_SECOND * state.limits.seconds
        return Breach.PATIENCE if self.elapsed > patience else None
