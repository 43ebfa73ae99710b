"""Anyone's program, as a solver."""

from __future__ import annotations

import contextlib
import copy
import io
import os
import shutil
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Self

from crosscheck.processes.scratch import require_room
from crosscheck.processes.signals import deferring_interrupts
from crosscheck.processes.warden import RunEnd
from crosscheck.programs import cpp, faults, sanitizers
from crosscheck.programs.building import build
from crosscheck.programs.examiner import ProgramExaminer, failed_run
from crosscheck.programs.running import WARDEN, Limits, Streams
from crosscheck.programs.tools import Executable
from crosscheck.protocol.endings import EndedCall, NoAnswerError
from crosscheck.protocol.isolation import Isolation
from crosscheck.protocol.outcome import Transcript
from crosscheck.protocol.solver import Solver
from crosscheck.verdicts.calls import Died, NoAnswer
from crosscheck.verdicts.tolerances import HANG_TICKETS
from tickets.contest import MEMORY_LIMIT, TIME_LIMIT, contest_breach
from tickets.errors import FileError, FormatError, ProgramError, UsageError
from tickets.formats.strict.answers import most_answer_bytes, read_strict_answer
from tickets.formats.writing import instance_chunks
from tickets.instance import Instance, require_instance
from tickets.solution import Solution

_GRADER_FAULTS = ("not_called", "called_twice", "wrong_shape", "malformed")
_ALTERNATIONS = 4  # so that a program which is merely random is seldom said to read unset memory
_FILL_DROPPED = "filling unset memory made it break a limit, so from there on it ran without"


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
    usage : RunEnd
        The processor ``seconds`` and peak ``memory`` of the latest run.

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
        self._limits = Limits(time_limit, memory_limit)
        self.time_limit, self.source = time_limit, " ".join(words)
        self._sanitized = sanitize
        self._has_own_folder = bool(isolation and isolation.folder)
        self._twin: Program | None = None
        self._unfilled: Executable | None = None
        self._folder = Path(tempfile.mkdtemp(prefix="tickets-"))
        try:
            self._executable = build(
                words,
                self._folder,
                self._limits,
                sanitize=sanitize,
                interpreter=python,
                isolation=isolation,
            )
        except BaseException:
            self.close()
            raise
        self.notes = self._executable.notes
        self.usage = RunEnd(None, status=0, seconds=0.0, memory=0, stopped=False)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """End every process and remove every file that was made for the program."""
        with deferring_interrupts():
            WARDEN.close()
            if self._twin:
                self._twin.close()
            shutil.rmtree(self._folder, ignore_errors=True)

    def as_solver(self, name: str = "program") -> Solver:
        """A solver for a campaign, whose faults come with what the program printed."""
        return Solver(name, self.solve, recorder=self, examiner=ProgramExaminer(self))

    def solve(self, instance: Instance) -> Solution:
        """The program's answer, not yet refereed. Raises SolverError if it gives none."""
        require_instance(instance)
        if breach := contest_breach(instance):
            raise UsageError(f"a program is only given contest-legal instances, but {breach[1]}")
        self.usage = ending = self._fair_run(instance)
        result = self._fault(ending, instance) or self._answer(instance)
        if isinstance(result, Solution):
            return result
        uses_files = faults.USES_FILES * self._executable.opens_files
        raise failed_run(result, instance, self.transcript().remarks + uses_files)

    def transcript(self) -> Transcript:
        """What the latest run printed."""
        streams = Streams.within(self._folder)
        output, errors = faults.contents(streams.output), faults.contents(streams.errors)
        if self._executable.graded and output.startswith(b"!"):
            output = b""  # the grader's words, not an answer
        if found := self._finding(errors):
            return Transcript(output, errors, f"\nthe sanitizers found: {found}")
        own_main = faults.quote_own_main(output) if self._executable.own_main else ""
        if own_main and not output.strip():
            own_main += self._executable.if_silent
        return Transcript(output, errors, faults.quote_errors(errors) + own_main)

    def caution(self) -> str:
        """A warning if the latest run came close to a limit."""
        close = faults.caution(self.usage.seconds, self.usage.memory, self._limits)
        return close or _FILL_DROPPED * (self._executable is self._unfilled)

    def with_time(self, seconds: float) -> Self:
        """The same program with another time limit.

        With more time it runs unfilled at once, since that run decides a time limit anyway.
        """
        other = self._with_time(seconds / self.time_limit)
        if seconds > self.time_limit:
            other._executable = self._without_fill()
        return other

    def reads_unset_memory(self, instance: Instance) -> bool:
        """Whether it always does one thing with unset memory filled, and never that without."""
        require_instance(instance)
        if not self._executable.filled or self._sanitized:
            return False

        def result(executable: Executable) -> tuple[object, ...]:
            ending = self._run(instance, executable)
            printed = b"" if ending.breach else Streams.within(self._folder).output.read_bytes()
            return ending.breach, ending.status, printed

        first = result(self._executable)
        return all(
            result(self._without_fill()) != first == result(self._executable)
            for _ in range(1 if first[0] else _ALTERNATIONS)
        )

    def diagnose(self, instance: Instance) -> str | None:
        """What the sanitizers make of this input; None unless it is C++ built without them."""
        require_instance(instance)
        if self._sanitized or self._executable.source is None:
            return None
        try:
            self._twin = self._twin or Program(
                self._executable.source,
                time_limit=self._limits.seconds,
                memory_limit=self._limits.mebibytes,
                sanitize=True,
            )
            # If it hangs on a case where it must end, more time would only be lost.
            factor = 1 / sanitizers.TIME_FACTOR if _is_too_small_to_be_slow(instance) else 1
            twin = self._twin._with_time(factor)
            with contextlib.suppress(NoAnswerError):
                twin.solve(instance)
        except ProgramError:
            return "this compiler cannot build or run the program with them"
        return twin._finding(twin.transcript().errors) or sanitizers.NOTHING

    def _with_time(self, factor: float) -> Self:
        other = copy.copy(self)
        other._limits = replace(self._limits, seconds=factor * self._limits.seconds)
        return other

    def _without_fill(self) -> Executable:
        if self._executable.source is None or not self._executable.filled:
            return self._executable
        if self._unfilled is None:
            folder = Path(tempfile.mkdtemp(dir=self._folder))
            source, sanitize = self._executable.source, self._sanitized
            self._unfilled = cpp.build(source, folder, sanitize=sanitize, fill=False)
        return self._unfilled

    def _fair_run(self, instance: Instance) -> RunEnd:
        """A broken limit may be the fault of our filling, and a near miss that of the machine."""
        ending = self._run(instance, self._executable)
        heavy = ending.breach in ("time", "memory") and self._executable.filled
        if (
            ending.breach in ("time", "wall")
            and ending.stopped
            and _is_too_small_to_be_slow(instance)
        ):
            return ending
        if faults.is_near_miss(ending, self._limits):
            return self._run(instance, self._without_fill())
        if heavy and not (ending := self._run(instance, self._without_fill())).breach:
            self._executable = self._without_fill()
        return ending

    def _finding(self, errors: bytes) -> str | None:
        if not (self._sanitized and self._executable.source):
            return None
        return sanitizers.finding(errors.decode(errors="replace"), self._executable.source)

    def _run(self, instance: Instance, executable: Executable) -> RunEnd:
        streams = Streams.within(self._folder)
        workdir, environment = None, executable.environment
        if executable.compiled or self._has_own_folder:
            workdir = self._folder / f"{os.getpid()}.cwd"
            environment = {**environment, "TMPDIR": str(workdir)}
        try:
            streams.reset(instance_chunks(instance))
            if workdir and (
                not workdir.exists() or os.listdir(workdir)
            ):  # no run sees another's files
                shutil.rmtree(workdir, ignore_errors=True)
                workdir.mkdir(exist_ok=True)
        except OSError as error:
            require_room(error)
            raise FileError(
                f"{error.filename or streams.input}: cannot write: {error.strerror}"
            ) from None
        most = most_answer_bytes(instance)
        try:
            return WARDEN.run(executable.command, streams, self._limits, most, workdir, environment)
        except ProgramError as error:
            raise faults.cannot_start(error, self._folder) if executable.source else error from None

    def _fault(self, ending: RunEnd, instance: Instance) -> EndedCall | None:
        if ending.breach:
            return faults.breach(ending, self._limits, most_answer_bytes(instance))
        if ending.status:
            return faults.crash(ending.status, faults.contents(Streams.within(self._folder).errors))
        return None

    def _answer(self, instance: Instance) -> Solution | EndedCall:
        output = Streams.within(self._folder).output.read_bytes()
        if self._executable.graded and not output:
            return EndedCall(Died(0), "it exited before find_maximum returned")
        if self._executable.graded and output.startswith(b"!"):
            kind, _, cause = output[1:].decode(errors="replace").strip().partition(" ")
            if kind in _GRADER_FAULTS:
                return EndedCall(NoAnswer(kind), cause)
        try:
            return read_strict_answer(io.BytesIO(output), instance)
        except FormatError as error:
            return EndedCall(NoAnswer("malformed"), f"its output, line {error.line}: {error.cause}")


def _is_too_small_to_be_slow(instance: Instance) -> bool:
    return instance.values.size <= HANG_TICKETS
