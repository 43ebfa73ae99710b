"""Models in LP and MPS files. HiGHS reads them, and nothing that it ignores or repairs passes."""

import os
import re
import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

import highspy

from crosscheck.models.reading.errors import PastLimitError, UndecidableError
from crosscheck.models.reading.files.digits import printed_errors
from crosscheck.models.reading.files.lp_text import LpText
from crosscheck.models.reading.files.mps_text import MpsText
from crosscheck.models.reading.libraries import from_highspy
from crosscheck.models.reading.model import Model, exact
from flowmodel.linear.program import LinearProgram
from tickets.errors import FileError
from tickets.formats.source import ContentError, shown, whole_text

MOST_BYTES = 128 << 20
_TOO_LONG = f"its model's file is longer than the limit of {MOST_BYTES >> 20} MiB, unpacked"
_RETURN_THE_OBJECT = "return the library's own model, not its file"
_WRITE_IT = "write and close an LP or MPS file first, or return the library's own model"
_LOSSY_WRITERS = re.compile(r"^\*SENSE:|^\\\* .* \*\\\r?\nM\w+\r?\n\w+:|\bOBJROW\b")
_COMPLAINT = re.compile(r"(?m)^(?:WARNING|ERROR):.*(?:\n(?!WARNING|ERROR)(?:\s|\d+ *\|).*)*")
# A variable that is twice in a row is summed, and bounds that cross make the model infeasible.
_HARMLESS = re.compile(r"(?i)inconsistent bounds|summed|occurs \d+ times in row|excessive")


def convert(returned: str | os.PathLike[str]) -> Model:
    """From a file's path or text. A variable goes by its name."""
    is_text = isinstance(returned, str) and ("\n" in returned or "\r" in returned)
    content, named = (str(returned), None) if is_text else _read(returned)
    if len(content) > MOST_BYTES:
        raise PastLimitError(_TOO_LONG)
    theirs, suffix = _parse(content, named)
    places = {column.name: at for at, column in enumerate(theirs.columns)}
    model = exact(theirs, places, printed_errors(content))
    model = replace(model, suffix=suffix, text=partial(str, content), advice=_RETURN_THE_OBJECT)
    if model.linear.offset or model.fixed.keys() & model.linear.objective.keys():
        return model
    keep = f"PuLP and python-mip leave it out of their files; {_RETURN_THE_OBJECT}"
    warning = f"its file has no constant in the objective. If it should: {keep}"
    remarks = (warning,) if _LOSSY_WRITERS.search(content[:500]) else ()
    return replace(model, loses_constant=keep, remarks=remarks)


def _read(path: str | os.PathLike[str]) -> tuple[str, str | None]:
    """A file's text, unpacked, and its format if its name says."""
    name = os.fspath(path)
    # python-mip adds an ending of its own, when it is asked for an MPS file.
    name = next(filter(os.path.exists, (name, f"{name}.gz", f"{name}.mps.gz")), name)
    try:
        content = whole_text(name, MOST_BYTES, _TOO_LONG)
    except (FileError, ValueError) as error:
        raise UndecidableError(f"it returned a path, but {error}", _WRITE_IT) from None
    except ContentError as error:
        if error.cause == _TOO_LONG:
            raise PastLimitError(_TOO_LONG) from None
        cause = f"it returned the path {name}, but {error.cause}"
        raise UndecidableError(cause, _WRITE_IT) from None
    suffix = re.search(r"\.(lp|mps)(?:\.\w+)?$", name.lower())
    return content, suffix and suffix[1]


def _parse(text: str, suffix: str | None) -> tuple[LinearProgram, str]:
    """The model in a file's text, and that file's format."""
    if not text.strip():
        raise UndecidableError("the file that it returned is empty", _WRITE_IT)
    text = re.sub(r"\r\n?", "\n", text)
    suffix = suffix or ("mps" if re.search(r"(?m)^[ \t]*ROWS[ \t]*$", text) else "lp")
    file = MpsText(text) if suffix == "mps" else LpText(text)
    if not file.is_model:
        cause = f"HiGHS cannot read what it returned as an {suffix.upper()} file"
        raise UndecidableError(cause, _WRITE_IT)
    highs, failed, log = _read_by_highs(file.mended, suffix)
    complaints = [said for said in _COMPLAINT.findall(log) if failed or not _HARMLESS.search(said)]
    if failed or complaints:
        said = file.restored(complaints[0] if complaints else "it cannot read this")
        raise _refusal(text, said)
    return file.finished(from_highspy.program(highs)), suffix


def _read_by_highs(text: str, suffix: str) -> tuple[highspy.Highs, bool, str]:
    highs = highspy.Highs()
    with tempfile.TemporaryDirectory(prefix="tickets-") as folder:
        path, log = Path(folder, f"model.{suffix}"), Path(folder, "log")
        path.write_text(text, encoding="utf-8")
        highs.setOptionValue("log_to_console", False)
        highs.setOptionValue("log_file", str(log))
        # Otherwise it drops small coefficients, and refuses large ones.
        highs.setOptionValue("small_matrix_value", 1e-12)
        highs.setOptionValue("large_matrix_value", 1e300)
        failed = highs.readModel(str(path)) == highspy.HighsStatus.kError
        highs.setOptionValue("log_file", "")
        return highs, failed, log.read_text(errors="replace").replace(folder + os.sep, "")


def _refusal(text: str, said: str) -> UndecidableError:
    words = re.split(r"\s*-->|\n", said)[0].partition(":")[2].strip() or said
    place, lines = "its file", text.splitlines()
    if number := _line_of(lines, said):
        place = f"line {number} of its file, {shown(lines[number - 1].strip())}"
    cause = f'HiGHS would not read {place}, as it stands: "{words}"'
    return UndecidableError(cause, f"mend that, or {_RETURN_THE_OBJECT}")


def _line_of(lines: list[str], said: str) -> int | None:
    """The line that HiGHS names, or else the last one that has the names that it quotes."""
    if (named := re.search(r"model\.\w+:(\d+)", said)) and int(named[1]) <= len(lines):
        return int(named[1])
    quoted = set(" ".join(re.findall(r'"(.+?)"', said)).split())
    numbers = [at for at, line in enumerate(lines, start=1) if quoted <= set(line.split())]
    return numbers[-1] if quoted and numbers else None
