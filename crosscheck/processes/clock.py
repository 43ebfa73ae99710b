"""The one clock of every time limit. It leaves out waits for a core, so a busy machine does not
shorten a limit."""

import contextlib
import os
import sys
import time
from collections.abc import Callable
from typing import Protocol, TypeVar

import psutil

from crosscheck.processes import platforms
from crosscheck.processes.trees import descendants, tree

_IDLE_SHARE = 0.02  # of a core, which our own checks on sleeping code stay below
_LONGEST_SLEEP = 0.25  # seconds; after a longer lap we were kept waiting, and saw little of it
_FAIR_SHARE, _ATTEMPTS = 0.8, 3


def now() -> float:
    """Monotonic seconds. Tests that freeze time replace ``time.monotonic``, but not this."""
    if sys.platform == "win32":
        return time.monotonic()
    return time.clock_gettime(time.CLOCK_MONOTONIC)


def processor_seconds() -> float:
    """Of this process so far, with the children that it has waited for."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


class Clock:
    """Counts the processor time of some code, and the time for which it sleeps."""

    def __init__(self, worked: float = 0.0) -> None:
        self._then, self._worked = now(), worked

    def lap(self, worked: float, wants_a_core: bool | None = None) -> float:
        """The seconds since the last lap. ``worked`` is the code's processor time so far.

        Several threads at once count as one. If we cannot see whether the code wants a core, we
        take it to be asleep when it has hardly used one.
        """
        moment = now()
        passed, used = moment - self._then, max(worked - self._worked, 0)
        self._then, self._worked = moment, worked
        if wants_a_core is None:
            wants_a_core = used > _IDLE_SHARE * passed
        return min(used, passed) + (0 if wants_a_core else min(passed, _LONGEST_SLEEP))


class Usage:
    """What the descendants of this process use together, as far as samples show it.

    With a ``root``, it is that process and its descendants.

    Attributes
    ----------
    worked : float
        Their processor seconds.
    memory, processes : int
        Their peak in resident bytes, and how many they now are.
    """

    def __init__(self, root: psutil.Process | None = None) -> None:
        self._root = root
        self.worked, self.memory, self.processes = 0.0, 0, 0
        self._clock, self._last_memory = Clock(), 0

    def sample(self, reaped: float = 0.0) -> float:
        """Gives the clock's lap. ``reaped`` is the processor time of those that have ended."""
        members = tree(self._root) if self._root else descendants()
        worked, memory, states = reaped, 0, []
        for process in members:
            with contextlib.suppress(psutil.Error):
                worked += sum(process.cpu_times()[:4])  # with the children that it has waited for
                memory += _own_memory(process, shares=len(members) > 1)
                states.append(platforms.wants_a_core(process))
        # Shares shift while processes come and go, so a sum counts once it has been seen twice.
        self.memory = max(self.memory, min(memory, self._last_memory))
        self.worked, self.processes, self._last_memory = (
            max(self.worked, worked),
            len(members),
            memory,
        )
        return self._clock.lap(worked, None if None in states else any(states))


def _own_memory(process: psutil.Process, *, shares: bool) -> int:
    """Resident bytes; a page that it shares with others counts in proportion."""
    if shares and sys.platform == "linux":
        with contextlib.suppress(psutil.AccessDenied):
            return process.memory_full_info().pss
    return process.memory_info().rss


class HasStatus(Protocol):
    @property
    def status(self) -> str: ...


T = TypeVar("T", bound=HasStatus)


def by_processor_time(solve: Callable[[float], T], seconds: float) -> T:
    """Solvers limit themselves by the wall clock. One that got too little of a core runs again."""
    limit = seconds
    for _ in range(_ATTEMPTS):
        began = time.process_time()
        result = solve(limit)
        used = time.process_time() - began
        if result.status != "timed_out" or used >= _FAIR_SHARE * seconds:
            break
        limit *= 1.1 * seconds / max(used, seconds / 20)
    return result
