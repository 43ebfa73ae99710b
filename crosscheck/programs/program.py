"""Anyone's program, as a solver."""

from __future__ import annotations

import os
import shutil
import signal
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from crosscheck.comparison import NoAnswerError
from crosscheck.programs.building import build
from crosscheck.programs.running import (
    MAX_ERROR_BYTES,
    MAX_PROCESSES,
    MIB,
    WARDEN,
    Ending,
    Limits,
    Streams,
)
from tickets.contest import MEMORY_LIMIT, TIME_LIMIT, contest_breach
from tickets.errors import FileError, FormatError, UsageError
from tickets.formats.reading import read_answer
from tickets.formats.writing import instance_chunks
from tickets.instance import Instance
from tickets.solution import Solution

_GRADER_FAULTS = ("not_called", "called_twice", "wrong_shape", "malformed")
_OUT_OF_MEMORY = ("std::bad_alloc", "MemoryError", "OutOfMemoryError")
_TAIL_BYTES, _TAIL_LINES = 1500, 8


@dataclass(frozen=True)
class Run:
    """A run's answer or the reason that there is none, its processor seconds and peak bytes."""

    result: Solution | NoAnswerError
    seconds: float
    memory: int


class Program:
    """A program, compiled once and run on instances. Use it in a ``with`` block.

    It runs with your rights: the limits stop accidents, not attacks. Runs within one process
    must not overlap.

    Parameters
    ----------
    program : path or sequence of str
        A ``.cpp`` or ``.py`` file, an executable, or the words of a command.
    time_limit : float
        Processor seconds for each run.
    memory_limit : int
        Resident MiB for each run.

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
    ) -> None:
        words = [os.fspath(program)] if isinstance(program, str | os.PathLike) else program
        self._limits = Limits(time_limit, memory_limit)
        self._folder = Path(tempfile.mkdtemp(prefix="tickets-"))
        try:
            self._built = build(words, self._folder)
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """End every process and remove every file that was made for the program."""
        WARDEN.close()
        shutil.rmtree(self._folder, ignore_errors=True)

    def solve(self, instance: Instance) -> Solution:
        """The program's answer, not yet refereed. Raises SolverError if it gives none."""
        result = self._run(instance).result
        if isinstance(result, NoAnswerError):
            raise result
        return result

    def _run(self, instance: Instance) -> Run:
        if breach := contest_breach(instance):
            raise UsageError(f"a program is only given contest-legal instances, but {breach[1]}")
        streams = Streams.within(self._folder)
        try:
            with streams.input.open("wb") as stream:
                stream.writelines(instance_chunks(instance))
        except OSError as error:
            raise FileError(f"{streams.input}: cannot write: {error.strerror}") from None
        output_bytes = MIB + 32 * instance.values.size
        ending = WARDEN.run(self._built.command, streams, self._limits, output_bytes)
        result = self._fault(ending, streams, output_bytes) or self._answer(streams, instance)
        return Run(result, ending.seconds, ending.memory)

    def _fault(self, ending: Ending, streams: Streams, output_bytes: int) -> NoAnswerError | None:
        limits = self._limits
        breaches = {
            "time": ("time_limit", f"it used over {limits.seconds:g} s of processor time"),
            "wall": ("time_limit", f"it had not ended after {limits.wall_seconds:g} s"),
            "memory": ("memory_limit", f"it used over {limits.mebibytes} MiB"),
            "output": ("output_limit", f"it printed over {output_bytes // MIB} MiB"),
            "errors": ("output_limit", f"it wrote over {MAX_ERROR_BYTES // MIB} MiB of errors"),
            "processes": ("crash", f"it started over {MAX_PROCESSES} processes"),
        }
        if ending.breach:
            return NoAnswerError(*breaches[ending.breach])
        if not ending.status:
            return None
        tail = _tail(streams.errors)
        kind = "memory_limit" if any(sign in tail for sign in _OUT_OF_MEMORY) else "crash"
        cause = _describe(ending.status)
        return NoAnswerError(kind, f"{cause}; its standard error ends:\n{tail}" if tail else cause)

    def _answer(self, streams: Streams, instance: Instance) -> Solution | NoAnswerError:
        with streams.output.open("rb") as output:
            first = output.readline(_TAIL_BYTES).decode(errors="replace")
            if self._built.graded and not first:
                return NoAnswerError("crash", "it exited before find_maximum returned")
            kind, _, cause = first.removeprefix("!").strip().partition(" ")
            if self._built.graded and kind in _GRADER_FAULTS:
                return NoAnswerError(kind, cause)
            output.seek(0)
            try:
                return read_answer(output, instance)
            except FormatError as error:
                return NoAnswerError("malformed", f"its output, line {error.line}: {error.cause}")


def _describe(status: int) -> str:
    if status > 0:
        return f"it exited with code {status}"
    names = {number.value: number.name for number in signal.Signals}
    return f"it was ended by signal {names.get(-status, -status)}"


def _tail(path: Path) -> str:
    with path.open("rb") as stream:
        stream.seek(max(path.stat().st_size - _TAIL_BYTES, 0))
        lines = stream.read().decode(errors="replace").strip().splitlines()
    return "\n".join(lines[-_TAIL_LINES:])
