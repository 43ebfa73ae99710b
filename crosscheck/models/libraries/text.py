"""Models in LP and MPS files, which HiGHS reads and writes for us."""

import os
import re
import tempfile
from pathlib import Path

import highspy

from crosscheck.models.rationals import MalformedError, UndecidableError
from flowmodel.linear.highs import to_highs
from flowmodel.linear.program import Column, Linear, Number, Row
from tickets.errors import FileError
from tickets.formats.source import first_bytes

_PLAIN_KINDS = {highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger}


def read(path: str | os.PathLike[str]) -> tuple[str, str | None]:
    """A file's text, and its format if its name says."""
    try:
        text = first_bytes(path, -1).decode("utf-8-sig", "replace")
    except (FileError, ValueError) as error:
        raise MalformedError(f"it returned a path, but {error}") from None
    suffix = Path(path).suffix.lower()[1:]
    return text, suffix if suffix in ("lp", "mps") else None


def parse(text: str, suffix: str | None) -> tuple[Linear, str]:
    """The model in a file's text, and that file's format."""
    suffix = suffix or ("mps" if re.search(r"(?m)^\s*ROWS\s*$", text) else "lp")
    highs = _quiet()
    with tempfile.TemporaryDirectory(prefix="tickets-") as folder:
        path = Path(folder, f"model.{suffix}")
        path.write_text(text, encoding="utf-8")
        status = highs.readModel(str(path))
    lp = highs.getLp()
    if status == highspy.HighsStatus.kError and re.search(r"(?im)^\s*sos\b|\^|\bQCMATRIX", text):
        raise UndecidableError("it has special ordered sets or quadratic terms")
    if status == highspy.HighsStatus.kError or not lp.num_col_:
        raise MalformedError(f"HiGHS cannot read what it returned as an {suffix.upper()} file")
    if highs.getHessianNumNz() or not set(lp.integrality_) <= _PLAIN_KINDS:
        raise UndecidableError("it has quadratic terms or semi-continuous variables")
    # PuLP gives an MPS file's sense in a comment.
    maximise = lp.sense_ == highspy.ObjSense.kMaximize or text.startswith("*SENSE:Maximize")
    return _linear(lp, maximise=maximise), suffix


def lp_text(model: Linear) -> str:
    """The model as an LP file. PuLP's own would leave the objective's constant out."""
    highs, lp = _quiet(), to_highs(model)
    lp.col_names_ = [_lp_name(column.name) for column in model.columns]
    lp.row_names_ = [_lp_name(row.name) for row in model.rows]
    highs.passModel(lp)
    with tempfile.TemporaryDirectory(prefix="tickets-") as folder:
        path = Path(folder, "model.lp")
        highs.writeModel(str(path))
        return path.read_text(errors="replace")


def _lp_name(name: str) -> str:
    """Given one name that the format does not allow, HiGHS would drop them all."""
    return re.sub(r"^(?=[\d.])|[^A-Za-z0-9_(),.]", "_", name)


def _quiet() -> highspy.Highs:
    highs = highspy.Highs()
    highs.silent()
    # Otherwise it drops small coefficients, and refuses large ones.
    highs.setOptionValue("small_matrix_value", 1e-12)
    highs.setOptionValue("large_matrix_value", 1e300)
    return highs


def _linear(lp: highspy.HighsLp, *, maximise: bool) -> Linear:
    wholes = [kind == highspy.HighsVarType.kInteger for kind in lp.integrality_]
    wholes = wholes or [False] * lp.num_col_
    names = lp.col_names_ or [f"column_{at}" for at in range(lp.num_col_)]
    columns = list(map(Column, names, lp.col_lower_, lp.col_upper_, wholes))
    terms: list[dict[int, Number]] = [{} for _ in range(lp.num_row_)]
    starts, places, weights = lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_
    for column in range(lp.num_col_):
        for at in range(starts[column], starts[column + 1]):
            terms[places[at]][column] = weights[at]
    names = lp.row_names_ or [f"row_{at}" for at in range(lp.num_row_)]
    rows = list(map(Row, names, terms, lp.row_lower_, lp.row_upper_))
    objective = {at: cost for at, cost in enumerate(lp.col_cost_) if cost}
    return Linear(columns, rows, objective, lp.offset_, maximise)
