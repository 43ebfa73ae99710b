"""A process that loads the user's file, and starts a runner for as often as one dies.

A runner is forked, so that it need not load the file again. Where there is no fork, or the file
leaves threads that a fork would lose, it is a new process that loads the file for itself. When
the client ends or is killed, the host leaves nothing behind.
"""

import builtins
import contextlib
import os
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import IO, Any

import psutil

from crosscheck.hosting import runner
from crosscheck.hosting.activity import Activity
from crosscheck.hosting.capture import caught_in, empty
from crosscheck.hosting.job import Job
from crosscheck.hosting.loading import FunctionFile
from crosscheck.hosting.messages import CANNOT_FORK, RESTART, Loaded
from crosscheck.hosting.supervisor import Supervisor
from crosscheck.processes import starting
from crosscheck.protocol.tracebacks import is_library
from flowmodel.child_process import on_parents_death
from tickets.errors import TicketsError


def main(client: Connection, *files: IO[bytes]) -> None:
    """Get a job, and whether to fork. Say how loading went, and then answer requests."""
    on_parents_death("SIGKILL")  # the user's code may be deaf to anything else as it loads
    job, scratch, forks = client.recv()
    sys.argv, loaded = [job.target], list[FunctionFile]()
    try:
        with starting.group_dies_with_us():
            has_threads = forks and _leaves_threads(lambda: loaded.append(job.load()))
    except TicketsError as error:
        client.send(error)
        return
    starting.become_guardian(client)
    source = loaded[0].source if loaded else ""
    client.send(Loaded(source, can_fork=hasattr(os, "fork") and not has_threads))
    _Host(client, loaded[0] if loaded else None, job, scratch, Activity(*files)).answer_requests()


@dataclass
class _Host:
    client: Connection
    loaded: FunctionFile | None
    job: Job
    scratch: str
    activity: Activity

    def answer_requests(self) -> None:
        client, limits, supervisor = self.client, self.job.limits, None
        try:
            while True:
                request = client.recv()
                if request == RESTART:
                    if supervisor and supervisor.is_alive:
                        supervisor.kill()
                    client.send(None)
                    continue
                if not supervisor or not supervisor.is_alive:
                    on_parents_death("SIGKILL")
                    if self.loaded and _leaves_threads(self._import_again):
                        client.send(CANNOT_FORK)
                        return
                    on_parents_death("SIGTERM")
                    supervisor = Supervisor(*self._new_runner(), limits, self.activity)
                try:
                    client.send(supervisor.ask(request, client))
                except TicketsError as error:
                    client.send(error)
        finally:
            if supervisor:
                supervisor.kill()

    def _new_runner(self) -> tuple[starting.Process, Connection]:
        self.activity.reset()
        if self.loaded is None:
            child = starting.Child(runner.main, self.activity.files)
            child.connection.send((self.job, self.scratch))
            return child.process, child.connection

        def serve(host: Connection) -> None:
            self.client.close()
            runner.serve(host, self.loaded, self.job, self.scratch, self.activity)

        fork = starting.Fork(serve)
        return fork, fork.connection

    def _import_again(self) -> None:
        """Load what the last runner loaded, so that no later one has to."""
        assert self.loaded
        for name in caught_in(self.activity.imports).decode().splitlines():
            with contextlib.suppress(BaseException), self.loaded.imports.in_force():
                __import__(name)
        empty(self.activity.imports)


def _leaves_threads(load: Callable[[], object]) -> bool:
    """Whether ``load`` leaves threads that a fork would lose.

    Those that a library starts as it is imported do not count: it must be ready for a fork.
    """
    process, plain, of_libraries = psutil.Process(), builtins.__import__, 0

    def counted(name: str, *arguments: Any, **options: Any) -> Any:
        nonlocal of_libraries
        if name in sys.modules and not options and not any(arguments[2:]):
            return plain(name, *arguments)
        threads, known = process.num_threads(), of_libraries
        module = plain(name, *arguments, **options)
        if (file := vars(module).get("__file__")) and is_library(file):
            of_libraries = known + process.num_threads() - threads
        return module

    before, builtins.__import__ = process.num_threads(), counted
    try:
        load()
    finally:
        builtins.__import__ = plain
    return process.num_threads() > before + of_libraries or threading.active_count() > 1
