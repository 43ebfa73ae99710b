"""Say in words why a run gave no answer, and what the program printed."""

import errno
import os
import re
import signal
import textwrap
from pathlib import Path

from crosscheck.processes.watching import Breach, Ending
from crosscheck.programs.running import (
    GRACE,
    MAX_ERROR_BYTES,
    MAX_PROCESSES,
    MIB,
    SetupError,
    limits_for,
)
from crosscheck.protocol.endings import EndedCall
from crosscheck.verdicts.calls import Complaint, Died, OutOfMemory, TimedOut, TooMuchOutput
from tickets.errors import ProgramError

CLOSE = 0.8  # of a limit
_OUT_OF_MEMORY = (b"std::bad_alloc", b"MemoryError", b"OutOfMemoryError")
USES_FILES = (
    "\nThe program reads or writes a file (with freopen or the like), but we use standard input "
    "and standard output only."
)
_EXCERPT_BYTES, _EXCERPT_LINES = 1000, 6
_MOST_SEARCHED, _LINE_WIDTH = 1 << 18, 160
_JAVA_EXCEPTION = re.compile(r'Exception in thread ".*?" (?:java\.\w+\.)?(.*)')
_CPP_EXCEPTION = re.compile(r"after throwing an instance of '(.*)'(?:\s+what\(\): +(.*))?")


def is_near_miss(ending: Ending, seconds: float) -> bool:
    """Say whether the run ended by itself, only just over a limit of so many seconds."""
    return not ending.breach and seconds < ending.processor_seconds <= GRACE * seconds


def past_a_limit(
    ending: Ending, seconds: float, mebibytes: int, output_bytes: int
) -> EndedCall | None:
    """Give the call of a run that broke one of these limits, or None if it kept them all."""
    slow = f"it used over {seconds:g} s of processor time"
    if is_near_miss(ending, seconds):
        close = f"at {ending.processor_seconds:.2f} s it is close, and a faster machine may pass it"
        return EndedCall(TimedOut(was_stopped=False), f"{slow}; {close}")
    if ending.breach is None:
        return None
    waited = limits_for(seconds, mebibytes).seconds
    asleep = f"it had not ended after {waited:g} s, and mostly slept or waited"
    return {
        Breach.PROCESSOR_TIME: EndedCall(TimedOut(ending.stopped), slow),
        Breach.TIME: EndedCall(TimedOut(), asleep),
        Breach.MEMORY: EndedCall(OutOfMemory(), f"it used over {mebibytes} MiB"),
        Breach.OUTPUT: EndedCall(TooMuchOutput(), f"it printed over {output_bytes // MIB} MiB"),
        Breach.ERRORS: EndedCall(
            TooMuchOutput(), f"it wrote over {MAX_ERROR_BYTES // MIB} MiB of errors"
        ),
        Breach.PROCESSES: EndedCall(
            Died(ending.code or 0), f"it started over {MAX_PROCESSES} processes"
        ),
    }[ending.breach]


def cannot_start(error: ProgramError, folder: Path) -> ProgramError:
    """With advice, if it is our own build that may not be run."""
    if not str(error).endswith(os.strerror(errno.EACCES)):
        return error
    return SetupError(
        f"the compiled program may not be run in {folder.parent}, which is probably mounted "
        "noexec; set TMPDIR to a folder in which programs may run"
    )


def crash(status: int, errors: bytes) -> EndedCall:
    """The call of a run that ended badly by itself."""
    starved = any(sign in errors[-2 * _EXCERPT_BYTES :] for sign in _OUT_OF_MEMORY)
    names = {number.value: number.name for number in signal.Signals}
    how = (
        f"exited with code {status}"
        if status > 0
        else f"was ended by signal {names.get(-status, -status)}"
    )
    cause = f"{error}; it {how}" if (error := _last_error(errors)) else f"it {how}"
    return EndedCall(Died(status, Complaint.MEMORY if starved else None), cause)


def _last_error(errors: bytes) -> str:
    """Find the uncaught exception of Java or C++, or else the last line, which has Python's."""
    text = errors[-_MOST_SEARCHED:].decode(errors="replace")
    if found := _JAVA_EXCEPTION.findall(text):
        line = found[-1]
    elif found := _CPP_EXCEPTION.findall(text):
        line = ": ".join(filter(None, found[-1]))
    else:
        line = "".join(text.strip().splitlines()[-1:])
    return textwrap.shorten(line, _LINE_WIDTH, placeholder="...")


def caution(ending: Ending, seconds: float, mebibytes: int) -> str:
    """Warn of a pass that was close to a limit, or say nothing."""
    if CLOSE * seconds < ending.processor_seconds <= seconds:
        return f"{ending.processor_seconds:.2f} s is close to the time limit of {seconds:g} s"
    if CLOSE * mebibytes < ending.memory / MIB <= mebibytes:
        return f"{ending.memory / MIB:.0f} MiB is close to the memory limit of {mebibytes} MiB"
    return ""


def quote_errors(errors: bytes) -> str:
    """The start and the end of standard error, to follow a cause."""
    errors = errors.strip()
    if not errors:
        return ""
    if len(errors) <= 2 * _EXCERPT_BYTES and errors.count(b"\n") < 2 * _EXCERPT_LINES:
        return f"\nits standard error ends:\n{errors.decode(errors='replace')}"
    end = "\n".join(_lines(errors[-_EXCERPT_BYTES:])[-_EXCERPT_LINES:])
    return f"\nits standard error begins:\n{_start(errors)}\nand ends:\n{end}"


def quote_own_main(output: bytes) -> str:
    """That no grader of ours was involved, and the start of the output, to follow a cause."""
    printed = f"its output begins:\n{_start(output)}" if output.strip() else "printed nothing"
    return f"\nthe file's own main ran, not our grader, and {printed}"


def contents(path: Path) -> bytes:
    """What a run wrote to a stream, up to the most that it was allowed."""
    with path.open("rb") as stream:
        return stream.read(min(path.stat().st_size, 2 * MAX_ERROR_BYTES))


def _start(data: bytes) -> str:
    lines = _lines(data[:_EXCERPT_BYTES])[:_EXCERPT_LINES]
    return "\n".join(line if len(line) <= 160 else f"{line[:157]}..." for line in lines)


def _lines(data: bytes) -> list[str]:
    return data.decode(errors="replace").strip().splitlines()
