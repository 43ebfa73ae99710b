"""Compile the proofs in a scratch folder, and ask Coq what each result rests on."""

import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from crosscheck.proof.coq.catalogue import FILES, RESULTS
from tickets.display import brief
from tickets.errors import MissingExtraError
from tickets.extras import how_to_get

THEORIES = Path(__file__).with_name("theories")
_CLOSED = "Closed under the global context"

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


class CoqError(Exception):
    """Coq did not get through a file."""

    def __init__(self, status: Status, detail: str) -> None:
        super().__init__(detail)
        self.status = status


def prove_in_coq(time_limit: float = 120.0) -> list[Theorem]:
    """Check the lemmas, the theorems and the examples, within ``time_limit`` seconds in all.

    Raises
    ------
    MissingExtraError
        If neither ``coqc`` nor ``rocq`` is installed.
    """
    _compiler()
    deadline = time.monotonic() + time_limit
    with tempfile.TemporaryDirectory(prefix="tickets-") as scratch:
        folder, failure = Path(scratch), None
        try:
            build(folder, deadline)
        except CoqError as error:
            failure = error
        # We first ask about all at once, since one question for each takes twenty seconds longer.
        status, _ = _audit([result[1] for result in RESULTS], folder, deadline, failure)
        if status == "closed":
            return [Theorem(*result, "closed", None) for result in RESULTS]
        return [
            Theorem(*result, *_audit([result[1]], folder, deadline, failure)) for result in RESULTS
        ]


def build(folder: Path, deadline: float) -> None:
    """Compile every file into the folder, as the library ``Tickets``."""
    for name in FILES:
        run_coq(folder, name, (THEORIES / f"{name}.v").read_text(), deadline)


def run_coq(folder: Path, name: str, source: str, deadline: float) -> str:
    """Compile one file beside the library, and return what it prints."""
    compiler = _compiler()
    if compiler[0] == "rocq":  # it has renamed the standard library
        source = source.replace("From Coq ", "From Stdlib ")
    (folder / f"{name}.v").write_text(source)
    try:
        done = subprocess.run(
            [*compiler, "-q", "-Q", ".", "Tickets", f"{name}.v"],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=max(deadline - time.monotonic(), 0),
        )
    except subprocess.TimeoutExpired:
        raise CoqError("timed_out", f"time ran out in {name}.v") from None
    if done.returncode:
        raise CoqError("failed", done.stderr.strip() or f"Coq ended with status {done.returncode}")
    return done.stdout


def _compiler() -> tuple[str, ...]:
    for command in (("coqc",), ("rocq", "compile")):
        if shutil.which(command[0]):
            return command
    raise MissingExtraError(
        f"this needs Coq, and neither coqc nor rocq was found: run {how_to_get('coq')}"
    )


def _audit(
    names: list[str], folder: Path, deadline: float, failure: CoqError | None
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
        answer = run_coq(folder, "Audit", question, deadline).strip()
    except CoqError as error:
        return error.status, str(error)
    return ("closed", None) if answer == _CLOSED else ("open", answer)
