"""The process in which the user's function runs. It may be killed, or crash, at any moment."""

import builtins
import contextlib
import faulthandler
import importlib
import mmap
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from multiprocessing.connection import Connection
from typing import IO, Any

import psutil

from crosscheck.models.hosting.loading import ModelFile
from crosscheck.models.hosting.terms import Job
from tickets.errors import SolverError, TicketsError


class Activity:
    """What the runner is doing, in memory that its host can read at any time.

    ``imports`` has the modules that the function has loaded, a line each.
    """

    def __init__(self, imports: IO[bytes]) -> None:
        self.imports = imports
        self._cells = memoryview(mmap.mmap(-1, 24)).cast("q")

    @property
    def call(self) -> int:
        """The number of the function's call that is under way, or 0."""
        return self._cells[0]

    @property
    def importing(self) -> bool:
        return bool(self._cells[1])

    @contextlib.contextmanager
    def calling(self, *_: object) -> Iterator[None]:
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
    """Whether ``load`` leaves threads that no import started. A fork would lose them."""
    process, plain, depth, imported = psutil.Process(), builtins.__import__, 0, 0

    def counted(*arguments: Any, **options: Any) -> Any:
        nonlocal depth, imported
        before = 0 if depth else process.num_threads()
        depth += 1
        try:
            return plain(*arguments, **options)
        finally:
            depth -= 1
            imported += 0 if depth else process.num_threads() - before

    threads, builtins.__import__ = process.num_threads(), counted
    try:
        load()
    finally:
        builtins.__import__ = plain
    return process.num_threads() > threads + imported or threading.active_count() > 1


def serve(
    line: Connection, model: ModelFile | str, job: Job, activity: Activity, sink: IO[bytes]
) -> None:
    """Answer the host until it hangs up. A file that is only named is loaded first."""
    faulthandler.enable(2)
    builtins.__import__ = activity.noting(builtins.__import__)
    importlib.import_module = activity.noting(importlib.import_module)
    function = ModelFile(model) if isinstance(model, str) else model
    inspector = job.examiner(function, job.terms, activity.calling, sink)
    while True:
        question, instance = line.recv()
        answer: object
        try:
            answer = (
                inspector.examine(instance) if question == "examine" else inspector.blame(instance)
            )
        except TicketsError as error:
            answer = error
        except Exception:
            answer = SolverError(f"a fault of ours; please report it:\n{traceback.format_exc()}")
        line.send(answer)
