"""A small process that runs commands within limits, and leaves nothing of them behind.

It is a process of its own because it must adopt orphans, because a child's peak memory starts
from its parent's, and because it still cleans up when its client is killed.
"""

import contextlib
import functools
import os
import signal
import time
from collections.abc import Mapping
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from typing import NamedTuple

from crosscheck.processes.clock import Usage
from crosscheck.processes.starting import become_guardian
from crosscheck.processes.trees import Ended, end_descendants, reap

_SHORTEST_WAIT, _LONGEST_WAIT = 0.0005, 0.02
_PATIENCE = 100  # times the limit, for a program that is ready to run and gets no core
_ENVIRONMENT = dict(os.environ)


class Run(NamedTuple):
    """A command, the files behind its streams, and its limits for all its processes together.

    It may use so many processor ``seconds``, and is stopped after ``grace_seconds`` of those, or
    after ``wall_seconds`` with its sleep. ``memory`` is in resident bytes.
    """

    command: list[str]
    cwd: str
    environment: Mapping[str, str]
    input: str
    output: str
    errors: str
    seconds: float
    grace_seconds: float
    wall_seconds: float
    memory: int
    output_bytes: int
    error_bytes: int
    processes: int


@dataclass(frozen=True)
class RunEnd:
    """How a run ended: the limit that it broke, if any, and its exit code or minus its signal.

    It was ``stopped`` if it did not end by itself.
    """

    breach: str | None
    status: int
    seconds: float
    memory: int
    stopped: bool


def start(run: Run) -> int:
    """Start the command in a session or group of its own. Raises OSError if it cannot run."""
    import resource  # Windows has none, and never gets here

    # The child inherits the folder and the limits. Spawning costs far less than forking Python.
    os.chdir(run.cwd)
    for limit, value in (
        (resource.RLIMIT_CORE, 0),
        (resource.RLIMIT_STACK, run.memory),  # deep recursion, as in contests
        (resource.RLIMIT_FSIZE, run.output_bytes + 4 * run.error_bytes),
    ):
        hard = resource.getrlimit(limit)[1]
        soft = value if hard == resource.RLIM_INFINITY else min(value, hard)
        with contextlib.suppress(ValueError, OverflowError, OSError):
            resource.setrlimit(limit, (soft, hard))
    writing = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
    streams = ((run.input, os.O_RDONLY), (run.output, writing), (run.errors, writing))
    spawn = functools.partial(
        os.posix_spawnp,
        run.command[0],
        run.command,
        {**_ENVIRONMENT, **run.environment},
        file_actions=[
            (os.POSIX_SPAWN_OPEN, number, path, flags, 0o600)
            for number, (path, flags) in enumerate(streams)
        ],
        setsigmask=(),
        setsigdef=(signal.SIGPIPE, signal.SIGXFSZ, signal.SIGINT),
    )
    try:
        return spawn(setsid=True)
    except NotImplementedError:  # a build without it; a group is killed just as well
        return spawn(setpgroup=0)


class Watch:
    """One run, held to its limits."""

    def __init__(self, run: Run) -> None:
        self._run, self._usage, self._ended = run, Usage(), list[Ended]()
        self._pid = start(run)

    def ending(self, client: Connection) -> RunEnd:
        """Raises EOFError if the client hangs up first."""
        with contextlib.ExitStack() as stack:
            stack.callback(lambda: self._ended.extend(end_descendants(self._pid)))
            wakers = []
            with contextlib.suppress(AttributeError, OSError):  # Linux alone can wake us
                wakers.append(os.pidfd_open(self._pid))
                stack.callback(os.close, wakers[0])
            stopped = self._wait(client.fileno(), wakers)
        (code,) = (each.code for each in self._ended if each.pid == self._pid)
        breach = stopped or self._breach(self._run.seconds)
        return RunEnd(breach, code, self._seconds(), self._memory(), stopped is not None)

    def _wait(self, client: int, wakers: list[int]) -> str | None:
        """The limit at which the run has to be stopped, or None once it has ended by itself."""
        began = sampled = time.monotonic()
        with_sleep = 0.0
        while True:
            elapsed = time.monotonic() - began
            pause = (
                _LONGEST_WAIT if wakers else min(max(elapsed / 8, _SHORTEST_WAIT), _LONGEST_WAIT)
            )
            if client in wait([client, *wakers], pause):
                raise EOFError
            reap(self._ended)
            if any(each.pid == self._pid for each in self._ended):
                return None
            if time.monotonic() - sampled >= _LONGEST_WAIT:
                with_sleep += self._usage.sample(sum(each.seconds for each in self._ended))
                sampled = time.monotonic()
            if breach := self._breach(self._run.grace_seconds):
                return breach
            if with_sleep > self._run.wall_seconds:
                return "wall"
            if elapsed > _PATIENCE * self._run.wall_seconds:
                return "starved"

    def _breach(self, seconds: float) -> str | None:
        run = self._run
        breaches = {
            "output": os.path.getsize(run.output) > run.output_bytes,
            "errors": os.path.getsize(run.errors) > run.error_bytes,
            "memory": self._memory() > run.memory,
            "processes": self._usage.processes > run.processes,
            "time": self._seconds() > seconds,
        }
        return next((name for name, broken in breaches.items() if broken), None)

    def _seconds(self) -> float:
        return max(self._usage.worked, sum(each.seconds for each in self._ended))

    def _memory(self) -> int:
        return max([self._usage.memory, *(each.memory for each in self._ended)])


def main(client: Connection) -> None:
    """Answer each `Run` with its `RunEnd`, or with the OSError that kept it from starting."""
    become_guardian(client)
    while True:
        run = client.recv()
        try:
            client.send(Watch(run).ending(client))
        except OSError as error:
            client.send(error)
