"""Run a command under the warden."""

import contextlib
import json
import math
import os
import subprocess
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from flowmodel import child_process
from tickets.errors import ProgramError, UsageError
from tickets.surroundings import current_folder

MIB = 1 << 20
MAX_PROCESSES = 200
MAX_ERROR_BYTES = 64 * MIB
_PATIENCE = 100  # times the wall limit, for a program that is ready to run and gets no core


@dataclass(frozen=True)
class Limits:
    """Processor seconds and resident MiB, for all of a run's processes together."""

    seconds: float
    mebibytes: int

    def __post_init__(self) -> None:
        if not (0 < self.seconds < math.inf and self.mebibytes > 0):
            raise UsageError("the time and memory limits must be positive")

    @property
    def grace_seconds(self) -> float:
        """How long a program may go on, to show whether it only just misses the limit."""
        return self.seconds * 1.25

    @property
    def wall_seconds(self) -> float:
        """When to give up on a program that sleeps or blocks. Waits for a core do not count."""
        return max(self.seconds + 1, self.seconds * 1.5)


@dataclass(frozen=True)
class Ending:
    """How a run ended: the limit that it broke, if any, and its exit code or minus its signal.

    It was ``stopped`` if it did not end by itself.
    """

    breach: str | None
    status: int
    seconds: float
    memory: int
    stopped: bool


@dataclass(frozen=True)
class Streams:
    """The files behind a run's standard streams. Unlike pipes, they never block either side."""

    input: Path
    output: Path
    errors: Path

    @classmethod
    def within(cls, folder: Path) -> "Streams":
        return cls(*(folder / f"{os.getpid()}.{name}" for name in ("in", "out", "err")))

    def reset(self, chunks: Iterable[bytes]) -> None:
        """Start afresh with this input. Truncating instead would make some file systems flush."""
        for path in (self.input, self.output, self.errors):
            path.unlink(missing_ok=True)
        with self.input.open("wb") as stream:
            stream.writelines(chunks)


class Warden:
    """The client of one warden process, which starts on first use and serves many runs."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def run(
        self,
        command: Sequence[str],
        streams: Streams,
        limits: Limits,
        output_bytes: int,
        cwd: Path | None = None,
        environment: Mapping[str, str] | None = None,
    ) -> Ending:
        request = {
            "command": list(command),
            "cwd": str(cwd or current_folder()),
            "environment": environment or {},
            "seconds": limits.seconds,
            "grace_seconds": limits.grace_seconds,
            "wall_seconds": limits.wall_seconds,
            "starved_seconds": limits.wall_seconds * _PATIENCE,
            "memory": limits.mebibytes * MIB,
            "output_bytes": output_bytes,
            "error_bytes": MAX_ERROR_BYTES,
            "processes": MAX_PROCESSES,
            **{name: str(path) for name, path in vars(streams).items()},
        }
        try:
            answer = json.loads(self._ask(json.dumps(request).encode() + b"\n"))
        except BaseException as error:
            self.close()
            if isinstance(error, OSError | ValueError):
                raise ProgramError(f"{command[0]}: the process that watched it has died") from None
            raise
        if "error" in answer:
            raise ProgramError(f"{command[0]}: cannot run: {answer['error']}")
        if answer["breach"] == "starved":
            raise ProgramError("the machine is too busy to run the program; there is no verdict")
        return Ending(**answer)

    def close(self) -> None:
        """End the warden, and wait until it has cleared away whatever it was running."""
        process, self._process = self._process, None
        if process:
            with contextlib.suppress(BrokenPipeError), process:
                pass

    def _ask(self, line: bytes) -> bytes:
        if os.name != "posix":
            raise ProgramError("running programs needs Linux or macOS; on Windows, use WSL")
        if self._process is None:
            self._process = subprocess.Popen(
                child_process.command("crosscheck.programs.warden"),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                start_new_session=True,  # out of Ctrl-C's reach, so that it can clean up
            )
        assert self._process.stdin
        assert self._process.stdout
        self._process.stdin.write(line)
        self._process.stdin.flush()
        answer: bytes = self._process.stdout.readline()
        return answer


# Runs within a process follow one another, so one warden serves them all.
WARDEN = Warden()
