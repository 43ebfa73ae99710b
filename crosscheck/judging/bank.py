"""The tests of a judging, each with the jury's answer."""

import contextlib
import os
import threading
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from crosscheck.campaigns.comparison import attempt
from crosscheck.judging.suite import Test, standard_suite, suite_of
from crosscheck.judging.testsets import Census, open_test_set
from crosscheck.processes.scratch import require_room, temporary_folder
from crosscheck.protocol.ours import SOLVERS
from crosscheck.protocol.outcome import Outcome
from tickets.instance import Instance, adopt


class TestBank:
    """The ``tests``, smallest first. A user's have a ``census``.

    With a ``folder``, each is made and solved once and then kept there, so that memory holds only
    those that are in use.
    """

    def __init__(self, tests: list[Test], census: Census | None, folder: Path | None) -> None:
        self.tests, self.census = sorted(tests, key=lambda test: test.tickets), census
        self._folder, self._lock = folder, threading.Lock()
        self._kept: dict[str, tuple[Path, int, Outcome]] = {}

    def prepared(self, test: Test) -> tuple[Instance, Outcome]:
        """The instance, and the jury's attempt on it. That has a certificate, but no allocation."""
        with self._lock:  # an archive cannot be read by two threads at once
            if test.name in self._kept:
                path, k, jury = self._kept[test.name]
                return adopt(np.load(path).astype(np.int32, copy=False), k), jury
            instance = test.load()
            jury = attempt(instance, SOLVERS["greedy"])
            if jury.solution:
                nothing = np.empty((0, 0), dtype=np.int32)
                jury = replace(jury, solution=replace(jury.solution, allocation=nothing))
            if self._folder:
                path = self._folder / f"{len(self._kept)}.npy"
                _save(path, instance)
                self._kept[test.name] = path, instance.k, jury
            return instance, jury


@contextlib.contextmanager
def open_bank(tests: str | os.PathLike[str] | None, *, shared: bool = False) -> Iterator[TestBank]:
    """The user's tests, or the standard suite. A ``shared`` bank serves several submissions."""
    with contextlib.ExitStack() as stack:
        folder = None
        if shared:
            folder = stack.enter_context(temporary_folder())
        if tests is None:
            yield TestBank(standard_suite(), None, folder)
        else:
            test_set = stack.enter_context(open_test_set(tests))
            yield TestBank(suite_of(test_set), test_set.census, folder)


def _save(path: Path, instance: Instance) -> None:
    values = instance.values
    narrow = values.astype(np.uint8) if values.max() <= np.iinfo(np.uint8).max else values
    try:
        np.save(path, narrow)
    except OSError as error:
        require_room(error)
        raise
