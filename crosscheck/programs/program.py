"""Anyone's program, as a solver."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Self

from crosscheck.processes.signals import deferring_interrupts
from crosscheck.programs import sanitizers
from crosscheck.programs.building import build
from crosscheck.programs.examiner import ProgramExaminer
from crosscheck.programs.running import WARDEN, limits_for
from crosscheck.protocol.isolation import Isolation
from crosscheck.protocol.solver import Solver
from tickets.contest import MEMORY_LIMIT, TIME_LIMIT


class Program:
    """A program, compiled once and run on instances. Use it in a ``with`` block.

    It runs with your rights: the limits stop accidents, not attacks. Runs within one process
    must not overlap.

    Parameters
    ----------
    program : path or sequence of str
        A ``.cpp``, ``.java`` or ``.py`` file, an executable, or the words of a command.
    time_limit : float
        Processor seconds for each run.
    memory_limit : int
        Resident MiB for each run.
    sanitize : bool
        Build C++ with the sanitizers, and allow it ten times the time and thrice the memory.
    python : str, optional
        The interpreter for a ``.py`` file, in place of its ``#!`` line's or ours.
    isolation : Isolation, optional
        How the ``judge`` command keeps it apart from our solvers and from other submissions.

    Attributes
    ----------
    notes : tuple of str
        What its author should know about how it was built.

    Raises
    ------
    ProgramError
        If it is missing or does not compile; the message holds the compiler's own.
    """

    def __init__(
        self,
        program: str | os.PathLike[str] | Sequence[str],
        *,
        time_limit: float = TIME_LIMIT,
        memory_limit: int = MEMORY_LIMIT,
        sanitize: bool = False,
        python: str | None = None,
        isolation: Isolation | None = None,
    ) -> None:
        words = [os.fspath(program)] if isinstance(program, str | os.PathLike) else program
        if sanitize:
            time_limit *= sanitizers.TIME_FACTOR
            memory_limit *= sanitizers.MEMORY_FACTOR
        limits_for(time_limit, memory_limit)  # which refuses bad ones before the build
        self._folder = Path(tempfile.mkdtemp(prefix="tickets-"))
        try:
            executable = build(
                words,
                self._folder,
                memory_limit,
                sanitize=sanitize,
                interpreter=python,
                isolation=isolation,
            )
        except BaseException:
            self.close()
            raise
        self.notes = executable.notes
        self._examiner = ProgramExaminer(
            executable,
            self._folder,
            time_limit,
            memory_limit,
            source=" ".join(map(str, words)),
            is_sanitized=sanitize,
            has_own_folder=bool(isolation and isolation.folder),
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """End every process and remove every file that was made for the program."""
        with deferring_interrupts():
            WARDEN.close()
            shutil.rmtree(self._folder, ignore_errors=True)

    def as_solver(self, name: str = "program") -> Solver:
        """Make a solver for a campaign, whose faults come with what the program printed."""
        return Solver(name, self._examiner)
