"""Run a command under the warden."""

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from crosscheck.processes import starting, warden
from crosscheck.processes.scratch import require_room
from crosscheck.processes.watching import Breach, Ending, Limits
from tickets.errors import ProgramError, UsageError
from tickets.surroundings import current_folder

MIB = 1 << 20
MAX_PROCESSES, GRACE = 200, 1.25
MAX_ERROR_BYTES = 64 * MIB


class SetupError(ProgramError):
    """This machine lacks something that it takes to run the program, such as a compiler."""


def limits_for(seconds: float, mebibytes: int) -> Limits:
    """Give the limits under which a program with these of the contest's kind is run.

    It may go on a little, to show whether it only just misses its time. One that sleeps or blocks
    is given up later.
    """
    if not (0 < seconds < math.inf and mebibytes > 0):
        raise UsageError("the time and memory limits must be positive")
    return Limits(max(seconds + 1, seconds * 1.5), mebibytes * MIB, seconds * GRACE, MAX_PROCESSES)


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
    ) -> Ending:
        if os.name != "posix":
            raise SetupError("running programs needs Linux or macOS; on Windows, use WSL")
        paths = [str(path) for path in (streams.input, streams.output, streams.errors)]
        files = (Breach.OUTPUT, paths[1], output_bytes), (Breach.ERRORS, paths[2], MAX_ERROR_BYTES)
        folder, limits = str(cwd or current_folder()), limits._replace(files=files)
        run = warden.Run(list(command), folder, dict(environment or {}), paths, limits)
        try:
            self._child = self._child or starting.Child(warden.main)
            self._child.connection.send(run)
            ending: Ending | OSError = self._child.connection.recv()
        except BaseException as error:
            self.close()
            if isinstance(error, starting.HUNG_UP):
                raise ProgramError(f"{command[0]}: the process that watched it has died") from None
            raise
        if isinstance(ending, OSError):
            require_room(ending)
            raise ProgramError(f"{command[0]}: cannot run: {ending.strerror}")
        require_room(streams.errors.read_bytes()[-1000:] if ending.code else "")
        if ending.breach is Breach.PATIENCE:
            raise SetupError("the machine is too busy to run the program; there is no verdict")
        return ending

    def close(self) -> None:
        """End the warden, and whatever it was running."""
        child, self._child = self._child, None
        if child:
            starting.end(child)


# Runs within a process follow one another, so one warden serves them all.
WARDEN = Warden()
