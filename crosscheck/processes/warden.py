"""A small process that runs commands within limits, and leaves nothing of them behind.

It is a process of its own because it must adopt orphans, because a child's peak memory starts
from its parent's, and because it still cleans up when its client is killed.
"""

import contextlib
import functools
import os
import signal
from collections.abc import Mapping, Sequence
from multiprocessing.connection import Connection
from typing import NamedTuple

from crosscheck.processes.starting import become_guardian
from crosscheck.processes.trees import Ended, end_descendants, reap
from crosscheck.processes.watching import Ending, Limits, State, watch

_ENVIRONMENT = dict(os.environ)


class Run(NamedTuple):
    """A command, the files behind its three ``streams``, and its limits."""

    command: list[str]
    cwd: str
    environment: Mapping[str, str]
    streams: Sequence[str]
    limits: Limits


def start(run: Run) -> int:
    """Start the command in a session or group of its own. Raises OSError if it cannot run."""
    import resource  # Windows has none, and never gets here

    # The child inherits the folder and the limits. Spawning costs far less than forking Python.
    os.chdir(run.cwd)
    for limit, value in (
        (resource.RLIMIT_CORE, 0),
        (resource.RLIMIT_STACK, run.limits.memory),  # deep recursion, as in contests
        (resource.RLIMIT_FSIZE, 4 * max(most for _, _, most in run.limits.files)),
    ):
        hard = resource.getrlimit(limit)[1]
        soft = value if hard == resource.RLIM_INFINITY else min(value, hard)
        with contextlib.suppress(ValueError, OverflowError, OSError):
            resource.setrlimit(limit, (soft, hard))
    writing = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
    streams = zip(run.streams, (os.O_RDONLY, writing, writing), strict=True)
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


class _Command:
    """A command that has been started, for `watch`."""

    def __init__(self, run: Run) -> None:
        self._limits, self._ended = run.limits, list[Ended]()
        self._pid, self.wakers = start(run), list[int]()
        with contextlib.suppress(AttributeError, OSError):  # Linux alone can wake us
            self.wakers.append(os.pidfd_open(self._pid))

    def look(self) -> State:
        reap(self._ended)
        code = next((each.code for each in self._ended if each.pid == self._pid), None)
        worked = sum(each.seconds for each in self._ended)
        memory = max((each.memory for each in self._ended), default=0)
        return State(code is not None, code, self._limits, worked=worked, memory=memory)

    def close(self) -> None:
        self._ended += end_descendants(self._pid)
        for waker in self.wakers:
            os.close(waker)


def _ending_of(run: Run, client: Connection) -> Ending:
    """Run the command. What it leaves behind counts too, so we look again once that has ended."""
    with contextlib.closing(_Command(run)) as command:
        ending = watch(command, client)
    last = command.look()
    worked, memory = max(ending.processor_seconds, last.worked), max(ending.memory, last.memory)
    breach = ending.breach or run.limits.broken_by(worked, memory, processes=0)
    return Ending(breach, last.code, ending.seconds, worked, memory, ending.stopped)


def main(client: Connection) -> None:
    """Answer each `Run` with its `Ending`, or with the OSError that kept it from starting."""
    become_guardian(client)
    while True:
        run = client.recv()
        try:
            client.send(_ending_of(run, client))
        except OSError as error:
            client.send(error)
