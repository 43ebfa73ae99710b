"""Compile the proofs in a scratch folder, and ask Coq what each result rests on."""

import contextlib
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Literal

import psutil

from crosscheck.processes.clock import Usage
from crosscheck.processes.scratch import temporary_folder
from crosscheck.processes.trees import end_trees
from crosscheck.proof.coq.catalogue import FILES, RESULTS
from tickets.display import brief
from tickets.errors import MissingExtraError
from tickets.extras import how_to_get

THEORIES = Path(__file__).with_name("theories")
_CLOSED = "Closed under the global context"
_TICK = 0.1  # seconds

Status = Literal["closed", "open", "failed", "timed_out"]


@dataclass(frozen=True)
class Theorem:
    """What came of one result.

    Attributes
    ----------
    coq : str
        Its file and its name there.
    assumes : str
        Its hypotheses, in words.
    status : str
        ``closed`` if it is proved from no axiom; ``open`` if it rests on an axiom, an admitted
        proof or a switched-off check; ``failed`` or ``timed_out`` if Coq did not get through it.
    detail : str or None
        Coq's own words, unless it is closed.
    """

    name: str
    coq: str
    statement: str
    assumes: str
    status: Status
    detail: str | None

    __repr__ = brief


@dataclass
class TimeLeft:
    """The ``seconds`` that are left, by the clock that leaves out waits for a core."""

    seconds: float


class CoqError(Exception):
    """Coq did not get through a file."""

    def __init__(self, status: Status, detail: str) -> None:
        super().__init__(detail)
        self.status = status


def prove_in_coq(time_limit: float = 120.0) -> list[Theorem]:
    """Check the lemmas, the theorems and the examples, within ``time_limit`` seconds in all.

    A wait for a core does not count, so a busy machine changes no result.

    Raises
    ------
    MissingExtraError
        If neither ``coqc`` nor ``rocq`` is installed.
    """
    _compiler()
    time_left = TimeLeft(time_limit)
    with temporary_folder() as folder:
        failure = None
        try:
            build(folder, time_left)
        except CoqError as error:
            failure = error
        # We first ask about all at once, since one question for each takes twenty seconds longer.
        status, _ = _audit([result[1] for result in RESULTS], folder, time_left, failure)
        if status == "closed":
            return [Theorem(*result, "closed", None) for result in RESULTS]
        return [
            Theorem(*result, *_audit([result[1]], folder, time_left, failure)) for result in RESULTS
        ]


def build(folder: Path, time_left: TimeLeft) -> None:
    """Compile every file into the folder, as the library ``Tickets``."""
    for name in FILES:
        run_coq(folder, name, (THEORIES / f"{name}.v").read_text(), time_left)


def run_coq(folder: Path, name: str, source: str, time_left: TimeLeft) -> str:
    """Compile one file beside the library, and return what it prints."""
    compiler = _compiler()
    if compiler[0] == "rocq":  # it has renamed the standard library
        source = source.replace("From Coq ", "From Stdlib ")
    (folder / f"{name}.v").write_text(source)
    command = [*compiler, "-q", "-Q", ".", "Tickets", f"{name}.v"]
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        process = psutil.Popen(
            command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=errors
        )
        code = _wait(process, time_left)
        printed, complaint = (_text_in(file) for file in (output, errors))
    if code is None:
        raise CoqError("timed_out", f"time ran out in {name}.v")
    if code:
        raise CoqError("failed", complaint.strip() or f"Coq ended with status {code}")
    return printed


def _wait(process: psutil.Popen, time_left: TimeLeft) -> int | None:
    """Its exit code, or None if time runs out first. Nothing is left of it afterwards."""
    usage = Usage(process)
    try:
        while time_left.seconds > 0:
            with contextlib.suppress(psutil.TimeoutExpired):
                return process.wait(_TICK)
            time_left.seconds -= usage.sample()
        return None
    finally:
        end_trees([process])
        process.wait()


def _text_in(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(errors="replace")


def _compiler() -> tuple[str, ...]:
    for command in (("coqc",), ("rocq", "compile")):
        if shutil.which(command[0]):
            return command
    raise MissingExtraError(
        f"this needs Coq, and neither coqc nor rocq was found: run {how_to_get('coq')}"
    )


def _audit(
    names: list[str], folder: Path, time_left: TimeLeft, failure: CoqError | None
) -> tuple[Status, str | None]:
    """What these results rest on, taken together."""
    files = sorted({name.partition(".")[0] for name in names})
    if failure and not all((folder / f"{file}.vo").exists() for file in files):
        return failure.status, str(failure)
    question = (
        f"From Tickets Require {' '.join(files)}.\n"
        f"Definition results := ({', '.join(f'@{name}' for name in names)}).\n"
        "Print Assumptions results.\n"
    )
    try:
        answer = run_coq(folder, "Audit", question, time_left).strip()
    except CoqError as error:
        return error.status, str(error)
    return ("closed", None) if answer == _CLOSED else ("open", answer)
