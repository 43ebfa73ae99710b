"""Run a function again as it was before its first call, where no file can be loaded again."""

import contextlib
import os
import sys
import warnings
from collections.abc import Callable
from multiprocessing.connection import Connection

import psutil

from crosscheck.hosting.messages import RESTART
from crosscheck.processes import starting
from crosscheck.processes.trees import end_trees
from crosscheck.protocol.outcome import Outcome
from tickets.instance import Instance

CAN_FORK = sys.platform != "win32"


class Snapshot:
    """A copy of this process as it is now. It sleeps, and forks a copy of itself for each restart.

    A copy has none of our other threads, so it may hang on their locks. We wait for it for so many
    ``seconds``.
    """

    def __init__(self, examine: Callable[[Instance], Outcome], seconds: float) -> None:
        self._seconds, self._has_begun = seconds, False
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # which is about those locks
            self._fork = starting.Fork(lambda parent: _keep(parent, examine))

    def restart(self) -> None:
        if self._has_begun:
            self._ask(RESTART)

    def examine(self, instance: Instance) -> Outcome | None:
        """The outcome in the present copy, or None if that gives none."""
        self._has_begun = True
        return self._ask(instance)

    def close(self) -> None:
        if not self._fork.connection.closed:
            self._fork.connection.close()
            with contextlib.suppress(psutil.Error, ChildProcessError):
                end_trees([psutil.Process(self._fork.pid)])
                os.waitpid(self._fork.pid, 0)

    def _ask(self, request: object) -> Outcome | None:
        connection = self._fork.connection
        with contextlib.suppress(EOFError, OSError):
            connection.send(request)
            if connection.poll(self._seconds):
                outcome: Outcome | None = connection.recv()
                return outcome
        self.close()
        return None


def _keep(parent: Connection, examine: Callable[[Instance], Outcome]) -> None:
    """Each copy answers on our connection. When it has ended, we say so with None."""
    while parent.poll(None):
        copy = starting.Fork(lambda _: _answer(parent, examine))
        os.waitpid(copy.pid, 0)
        parent.send(None)


def _answer(parent: Connection, examine: Callable[[Instance], Outcome]) -> None:
    while isinstance(request := parent.recv(), Instance):
        parent.send(examine(request))
