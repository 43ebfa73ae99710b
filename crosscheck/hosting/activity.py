"""What a runner is doing, in files that its host can read at any time, and after its death."""

import contextlib
import faulthandler
import math
import mmap
import os
import re
import sys
import time
from collections.abc import Callable, Iterator
from typing import IO, Any

from crosscheck.hosting.caller import Stage
from crosscheck.hosting.capture import caught_in, empty
from crosscheck.processes import platforms
from crosscheck.protocol.tracebacks import Stack

CELLS = _CALLS, _STAGE, _MILLISECONDS, _IMPORTS, _PEAK, _USERS_PEAK, _STACK_WANTED = range(7)
CELL_BYTES = 8 * len(CELLS)
_NO_STAGE = 0
_STACK_SECONDS = 1.0


class Activity:
    """``cells`` is a file of `CELL_BYTES` that both processes map into their memory.

    The other files get what the user's code prints, the names of the modules that it imports, and
    the runner's stack when it crashes or is asked for that.
    """

    def __init__(
        self, cells: IO[bytes], output: IO[bytes], imports: IO[bytes], stacks: IO[bytes]
    ) -> None:
        self.files = cells, output, imports, stacks
        self.output, self.imports, self.stacks = output, imports, stacks
        self._cells = memoryview(mmap.mmap(cells.fileno(), CELL_BYTES)).cast("q")

    def reset(self) -> None:
        """For a new runner."""
        self._cells.cast("B")[:] = bytes(CELL_BYTES)
        empty(self.output)
        empty(self.stacks)

    @property
    def stage(self) -> Stage | None:
        """What is being called, if anything is."""
        return (None, *Stage)[self._cells[_STAGE]]

    @property
    def calls(self) -> int:
        """How many calls have begun."""
        return self._cells[_CALLS]

    @property
    def seconds(self) -> float:
        """The time limit of the latest call."""
        return self._cells[_MILLISECONDS] / 1000

    @property
    def importing(self) -> bool:
        return bool(self._cells[_IMPORTS])

    @property
    def peak(self) -> int:
        """The most bytes that the runner had held, when it last noted that."""
        return self._cells[_PEAK]

    @property
    def users_peak(self) -> int:
        """The same, when the user's own code last raised it."""
        return self._cells[_USERS_PEAK]

    def stack(self, ask: int | None = None) -> Stack:
        """Where the runner crashed; or, given its process id to ``ask``, where it is now."""
        if ask is not None:
            self._cells[_STACK_WANTED] = 1
            with contextlib.suppress(OSError):
                platforms.ask_for_stack(ask)
            deadline = time.monotonic() + _STACK_SECONDS
            size = 0  # we wait until the file has stopped growing
            while time.monotonic() < deadline and (not size or size < self._stack_bytes()):
                size = self._stack_bytes()
                time.sleep(0.02)
        text = caught_in(self.stacks).decode(errors="replace")
        # A crash names its thread. Otherwise we want the main thread, which comes last.
        thread = text.rpartition("Current thread 0x" if ask is None else "hread 0x")[2]
        frames = re.findall(r'File "(.*)", line (\d+)', thread)
        return [(_unescaped(file), int(line)) for file, line in frames]

    def _stack_bytes(self) -> int:
        return os.fstat(self.stacks.fileno()).st_size

    # The rest is for the runner.

    def offer_stack(self) -> None:
        faulthandler.enable(self.stacks)
        platforms.offer_stack(self.stacks, lambda: bool(self._cells[_STACK_WANTED]))

    def note_peak(self) -> None:
        self._cells[_PEAK] = platforms.peak_memory()

    @contextlib.contextmanager
    def calling(self, stage: Stage, seconds: float) -> Iterator[None]:
        self.note_peak()
        self._cells[_MILLISECONDS] = min(math.ceil(1000 * seconds), sys.maxsize)
        self._cells[_CALLS] += 1
        self._cells[_STAGE] = 1 + list(Stage).index(stage)
        try:
            yield
        finally:
            if stage.is_users and (peak := platforms.peak_memory()) > self.peak:
                self._cells[_USERS_PEAK] = peak
            self._cells[_STAGE] = _NO_STAGE

    def noting(self, load: Callable[..., Any]) -> Any:
        """Wrap one of Python's ways to import, so that it says when it does, and what."""

        def noted(*arguments: Any, **options: Any) -> Any:
            known = len(sys.modules)
            self._cells[_IMPORTS] += 1
            try:
                return load(*arguments, **options)
            finally:
                self._cells[_IMPORTS] -= 1
                if not self.importing and len(sys.modules) > known:
                    self.imports.write("\n".join([*list(sys.modules)[known:], ""]).encode())

        return noted


def _unescaped(path: str) -> str:
    """faulthandler writes a character outside ASCII as an escape, and a backslash as it is."""
    if os.path.exists(path):
        return path
    escapes = r"\\(x[0-9a-f]{2}|u[0-9a-f]{4}|U[0-9a-f]{8})"
    return re.sub(escapes, lambda match: chr(int(match[1][1:], 16)), path)
