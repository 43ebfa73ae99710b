"""Run a function again as it was before its first call, where no file can be loaded again."""

import contextlib
import os
import signal
import sys
import warnings
from collections.abc import Callable
from multiprocessing.connection import Connection

import psutil

from crosscheck.hosting.messages import RESTART, Request
from crosscheck.processes import starting
from crosscheck.processes.trees import end_trees
from crosscheck.protocol.outcome import Outcome

CAN_FORK = sys.platform != "win32"
_LONGEST_WAIT = 300  # seconds, for a call with no limit


class Snapshot:
    """A copy of this process as it is now. It sleeps, and forks a copy of itself for each restart.

    A copy has none of our other threads, so it may hang on their locks. We wait for it for so many
    ``seconds`` beyond a call's limit.
    """

    def __init__(self, examine: Callable[[Request], Outcome], seconds: float) -> None:
        self._seconds, self._has_begun = seconds, False
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # which is about those locks
            self._fork = starting.Fork(lambda parent: _keep(parent, examine))

    def restart(self) -> None:
        if self._has_begun:
            self._ask(RESTART)

    def examine(self, request: Request) -> Outcome | None:
        """The outcome in the present copy, or None if that gives none."""
        self._has_begun = True
        return self._ask(request, request.seconds or 0)

    def close(self) -> None:
        if not self._fork.connection.closed:
            self._fork.connection.close()
            with contextlib.suppress(psutil.Error, ChildProcessError):
                end_trees([psutil.Process(self._fork.pid)])
                os.waitpid(self._fork.pid, 0)

    def _ask(self, request: object, seconds: float = 0) -> Outcome | None:
        connection = self._fork.connection
        with contextlib.suppress(EOFError, OSError):
            connection.send(request)
            if connection.poll(self._seconds + min(seconds, _LONGEST_WAIT)):
                outcome: Outcome | None = connection.recv()
                return outcome
        self.close()
        return None


def _keep(parent: Connection, examine: Callable[[Request], Outcome]) -> None:
    """Each copy answers on our connection. When it has ended, we say so with None."""
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # if that is ignored, no child can be waited for
    while parent.poll(None):
        copy = starting.Fork(lambda _: _answer(parent, examine))
        os.waitpid(copy.pid, 0)
        parent.send(None)


def _answer(parent: Connection, examine: Callable[[Request], Outcome]) -> None:
    while isinstance(request := parent.recv(), Request):
        parent.send(examine(request))
