"""The process in which the user's function runs. It may be killed, or crash, at any moment."""

import builtins
import contextlib
import faulthandler
import importlib
import mmap
import resource
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection
from typing import IO, Any, NamedTuple

import psutil

from crosscheck import processes
from crosscheck.campaigns.answers import is_library
from crosscheck.campaigns.outcome import Outcome
from crosscheck.models.hosting.calling import STAGES
from crosscheck.models.hosting.loading import ModelFile
from crosscheck.models.hosting.options import Job
from tickets.errors import SolverError, TicketsError


class ProvisionalOutcome(NamedTuple):
    """The ``outcome`` that stands, should the runner die before it answers."""

    outcome: Outcome


class Activity:
    """What the runner is doing, in memory that its host can read at any time.

    ``imports`` has the modules that the function has loaded, a line each.
    """

    def __init__(self, imports: IO[bytes]) -> None:
        self.imports = imports
        self._cells = memoryview(mmap.mmap(-1, 40)).cast("q")

    @property
    def call(self) -> int:
        """The number of the call that is under way, or 0."""
        return self._cells[0]

    @property
    def importing(self) -> bool:
        return bool(self._cells[1])

    @property
    def stage(self) -> str:
        """What that call is."""
        return STAGES[self._cells[3]]

    @property
    def peak(self) -> int:
        """The most bytes that the runner had held, when it last answered."""
        return self._cells[4]

    def note_peak(self) -> None:
        self._cells[4] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * processes.RSS_UNIT

    @contextlib.contextmanager
    def calling(self, stage: str) -> Iterator[None]:
        self._cells[3] = STAGES.index(stage)
        self._cells[2] += 1
        self._cells[0] = self._cells[2]
        try:
            yield
        finally:
            self._cells[0] = 0

    def noting(self, load: Callable[..., Any]) -> Any:
        """One of Python's ways to import, which says that it does, and what."""

        def noted(*arguments: Any, **options: Any) -> Any:
            known = len(sys.modules)
            self._cells[1] += 1
            try:
                return load(*arguments, **options)
            finally:
                self._cells[1] -= 1
                if not self.importing and len(sys.modules) > known:
                    self.imports.write("\n".join([*list(sys.modules)[known:], ""]).encode())

        return noted


def threads_left_by(load: Callable[[], object]) -> bool:
    """Whether ``load`` leaves threads that a fork would lose.

    Those that a library starts as it is imported do not count: it must be ready for a fork.
    """
    process, plain, of_libraries = psutil.Process(), builtins.__import__, 0

    def counted(*arguments: Any, **options: Any) -> Any:
        nonlocal of_libraries
        if arguments[0] in sys.modules and not any(arguments[3:]):
            return plain(*arguments, **options)
        threads, known = process.num_threads(), of_libraries
        module = plain(*arguments, **options)
        if (file := vars(module).get("__file__")) and is_library(file):
            of_libraries = known + process.num_threads() - threads
        return module

    before, builtins.__import__ = process.num_threads(), counted
    try:
        load()
    finally:
        builtins.__import__ = plain
    return process.num_threads() > before + of_libraries or threading.active_count() > 1


def serve(
    connection: Connection,
    model: ModelFile | str,
    job: Job,
    activity: Activity,
    output_file: IO[bytes],
) -> None:
    """Answer the host until it hangs up. A file that is only named is loaded first."""
    faulthandler.enable(2)
    builtins.__import__ = activity.noting(builtins.__import__)
    importlib.import_module = activity.noting(importlib.import_module)

    def limit(_: float, stage: str, __: IO[bytes], provisional: Outcome | None) -> Any:
        if provisional:
            connection.send(ProvisionalOutcome(provisional))
        return activity.calling(stage)

    function = ModelFile(model) if isinstance(model, str) else model
    examiner = job.examiner(function, job.options, limit, output_file)
    while True:
        question, instance, confirm = connection.recv()
        answer: object
        try:
            if question == "blame":
                answer = examiner.blame(instance)
            else:
                answer = examiner.examine(instance, confirm=confirm)
        except TicketsError as error:
            answer = error
        except Exception:
            answer = SolverError(f"a fault of ours; please report it:\n{traceback.format_exc()}")
        activity.note_peak()
        connection.send(answer)
