"""The process in which the user's function runs. It may be killed, or crash, at any moment."""

import builtins
import contextlib
import importlib
import sys
import tempfile
import traceback
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection
from typing import IO, TypeVar

from crosscheck.hosting import capture
from crosscheck.hosting.activity import Activity
from crosscheck.hosting.caller import Caller, Stage
from crosscheck.hosting.job import Job
from crosscheck.hosting.loading import FunctionFile
from crosscheck.hosting.messages import Provisional
from flowmodel.child_process import on_parents_death
from tickets.errors import SolverError, TicketsError

T = TypeVar("T")


class _HostedCaller(Caller):
    """Tells the host what is being called, and the host holds that to its limits.

    Our temporary files and the solvers' go to the ``scratch`` folder, which the client removes
    even if we are killed. The user's own go where they always do.
    """

    is_hosted = True

    def __init__(
        self, file: FunctionFile, host: Connection, activity: Activity, scratch: str
    ) -> None:
        super().__init__(file, file.path, file.source)
        self._imports, self._host, self._activity = file.imports, host, activity
        self._scratch, self._usual = scratch, tempfile.tempdir
        tempfile.tempdir = scratch

    def limited(
        self,
        stage: Stage,
        work: Callable[[], T],
        seconds: float,
        provisional: Provisional | None = None,
    ) -> T:
        if provisional:
            self._host.send(provisional)
        with contextlib.ExitStack() as stack:
            if stage.is_users:
                tempfile.tempdir = self._usual
                stack.callback(setattr, tempfile, "tempdir", self._scratch)
                stack.enter_context(self._imports.in_force())
            with self._activity.calling(stage, seconds):
                return work()

    @contextlib.contextmanager
    def capturing(self) -> Iterator[None]:
        output = self._activity.output  # which the host can read after a crash
        with self.collecting(output), capture.printing_to(output):
            yield


def serve(
    host: Connection, loaded: FunctionFile | None, job: Job, scratch: str, activity: Activity
) -> None:
    """Answer the host until it hangs up. If the job's file is not ``loaded``, it loads that."""
    on_parents_death("SIGKILL")
    activity.offer_stack()
    builtins.__import__ = activity.noting(builtins.__import__)
    importlib.import_module = activity.noting(importlib.import_module)
    function = loaded or activity.noting(job.load)()  # loading counts as an import
    examiner = job.examiner(_HostedCaller(function, host, activity, scratch))
    while True:
        question, instance, second_opinion, seconds = host.recv()
        answer: object
        try:
            if question == "blame":
                answer = examiner.blame(instance)
            else:
                answer = examiner.examine(instance, second_opinion=second_opinion, seconds=seconds)
        except TicketsError as error:
            answer = error
        except Exception:
            answer = SolverError(
                f"this is a bug of ours; please report it:\n{traceback.format_exc()}"
            )
        activity.note_peak()
        host.send(answer)


def main(host: Connection, *files: IO[bytes]) -> None:
    """The start of a runner that is not forked."""
    job, scratch = host.recv()
    sys.argv = [job.target]
    serve(host, None, job, scratch, Activity(*files))
