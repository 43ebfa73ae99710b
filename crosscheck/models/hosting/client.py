"""Ask a host about a model, as one would ask an inspector."""

import multiprocessing
import subprocess
from multiprocessing.connection import Connection
from typing import Any

import psutil

from crosscheck import processes
from crosscheck.campaigns.outcome import Blame, Outcome
from crosscheck.models.hosting.terms import Job
from flowmodel import child_process
from tickets.errors import ProgramError
from tickets.instance import Instance

_LOADING_SECONDS = 300


class HostedInspector:
    """Starts its host on first use. A copy that is sent to a worker has a host of its own."""

    def __init__(self, job: Job) -> None:
        self._job, self._target = job, job.target
        self._host: tuple[subprocess.Popen[bytes], Connection] | None = None

    def __reduce__(self) -> tuple[type, tuple[Job]]:
        return HostedInspector, (self._job,)

    def examine(self, instance: Instance) -> Outcome:
        outcome: Outcome = self._ask("examine", instance)
        return outcome

    def blame(self, instance: Instance) -> Blame | None:
        blame: Blame | None = self._ask("blame", instance)
        return blame

    def close(self) -> None:
        """End the host, and all that the function has started."""
        if self._host:
            (process, line), self._host = self._host, None
            line.close()
            if process.poll() is None:
                processes.end([psutil.Process(process.pid)])
            process.wait()

    def _ask(self, question: str, instance: Instance) -> Any:
        try:
            line = self._host[1] if self._host else self._start()
            line.send((question, instance))
            answer = line.recv()
        except (EOFError, OSError):
            self.close()
            raise ProgramError(f"{self._target}: the process that loaded it has died") from None
        except BaseException:
            self.close()
            raise
        if isinstance(answer, Exception):
            raise answer
        return answer

    def _start(self, *, load_once: bool = True) -> Connection:
        line, theirs = multiprocessing.Pipe()
        with theirs:
            process = subprocess.Popen(
                [*child_process.command("crosscheck.models.hosting.host"), str(theirs.fileno())],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                start_new_session=True,  # out of Ctrl-C's reach, so that it can clean up
            )
        self._host = process, line
        line.send((self._job, load_once))
        if not line.poll(_LOADING_SECONDS):
            raise ProgramError(f"{self._target}: it had not loaded after {_LOADING_SECONDS} s")
        if isinstance(can_fork := line.recv(), Exception):
            raise can_fork
        if not can_fork:
            self.close()
            return self._start(load_once=False)
        return line
