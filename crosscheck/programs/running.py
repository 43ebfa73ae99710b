"""Run a command under the warden."""

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from crosscheck.processes import starting, warden
from crosscheck.processes.scratch import require_room
from crosscheck.processes.warden import RunEnd
from tickets.errors import ProgramError, UsageError
from tickets.surroundings import current_folder

MIB = 1 << 20
MAX_PROCESSES = 200
MAX_ERROR_BYTES = 64 * MIB


class SetupError(ProgramError):
    """This machine lacks something that it takes to run the program, such as a compiler."""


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
        self._child: starting.Child | None = None

    def run(
        self,
        command: Sequence[str],
        streams: Streams,
        limits: Limits,
        output_bytes: int,
        cwd: Path | None = None,
        environment: Mapping[str, str] | None = None,
    ) -> RunEnd:
        if os.name != "posix":
            raise SetupError("running programs needs Linux or macOS; on Windows, use WSL")
        run = warden.Run(
            list(command),
            str(cwd or current_folder()),
            dict(environment or {}),
            str(streams.input),
            str(streams.output),
            str(streams.errors),
            limits.seconds,
            limits.grace_seconds,
            limits.wall_seconds,
            limits.mebibytes * MIB,
            output_bytes,
            MAX_ERROR_BYTES,
            MAX_PROCESSES,
        )
        try:
            self._child = self._child or starting.Child(warden.main)
            self._child.connection.send(run)
            ending: RunEnd | OSError = self._child.connection.recv()
        except BaseException as error:
            self.close()
            if isinstance(error, starting.HUNG_UP):
                raise ProgramError(f"{command[0]}: the process that watched it has died") from None
            raise
        if isinstance(ending, OSError):
            require_room(ending)
            raise ProgramError(f"{command[0]}: cannot run: {ending.strerror}")
        require_room(streams.errors.read_bytes()[-1000:] if ending.status else "")
        if ending.breach == "starved":
            raise SetupError("the machine is too busy to run the program; there is no verdict")
        return ending

    def close(self) -> None:
        """End the warden, and whatever it was running."""
        child, self._child = self._child, None
        if child:
            starting.end(child)


# Runs within a process follow one another, so one warden serves them all.
WARDEN = Warden()
