"""The scores of several submissions: a table, a spreadsheet, or JSON."""

import csv
import io
import re
from collections.abc import Sequence
from typing import NamedTuple

from crosscheck.judging.score import Score
from crosscheck.judging.several import Judged
from crosscheck.verdicts.marks import NOT_JUDGED
from tickets.contest import SUBTASKS
from tickets.display import one_line, table
from tickets_cli.evidence import Evidence
from tickets_cli.json_keys import public_fields
from tickets_cli.views import counterexample as counterexample_view

_CAUSE_WIDTH = 60
_FORMULA_STARTS = ("=", "+", "-", "@")
CSV_HEADING = rb'^(\xef\xbb\xbf)?"?file"?(,"?subtask \d"?){7},"?score"?,"?cause"?\r?\n'


class ScoreLine(NamedTuple):
    """All that the table shows of a submission."""

    file: str
    points: tuple[int, ...]
    score: int
    cause: str
    totals_only: bool


def row_of(judged: Judged) -> ScoreLine:
    score, points = judged.score, tuple(result.points for result in judged.score.subtasks)
    cause = _first_cause(score, judged.submission.path)
    return ScoreLine(judged.submission.name, points, score.score, cause, score.totals_only)


def as_lines(rows: Sequence[ScoreLine]) -> list[str]:
    cells: list[list[object]] = [["file", *(each.number for each in SUBTASKS), "score", "cause"]]
    for row in rows:
        cause = row.cause if len(row.cause) <= _CAUSE_WIDTH else f"{row.cause[:_CAUSE_WIDTH]}..."
        cells.append([one_line(row.file), *row.points, row.score, _with_basis(row, cause)])
    return table(cells, "<" + ">" * (len(SUBTASKS) + 1) + "<")


def as_csv(rows: Sequence[ScoreLine]) -> bytes:
    writer = csv.writer(text := io.StringIO(), quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["file", *(f"subtask {each.number}" for each in SUBTASKS), "score", "cause"])
    for row in rows:
        # Where ; separates cells, Excel heeds only the quotes at the start of a line.
        cause = re.sub(r";(?=[ \"]*[-=+@])", ";'", _with_basis(row, row.cause))
        writer.writerow([_as_text(row.file), *row.points, row.score, _as_text(cause)])
    return text.getvalue().encode("utf-8-sig")


def as_json(judged: Judged, kept: Evidence | None, *, interrupted: bool) -> dict[str, object]:
    found = judged.score.counterexample
    return {
        **public_fields(judged.score),
        "counterexample": counterexample_view.as_json(found, kept) if found and kept else None,
        "notes": judged.notes,
        "interrupted": interrupted,
    }


def _first_cause(score: Score, path: str) -> str:
    failed = [result for result in score.subtasks if result.test or result.cause]
    if not failed:
        return ""
    first = next((result for result in failed if result.verdict == NOT_JUDGED), failed[0])
    verdict = first.verdict.replace("_", " ")
    if not first.cause:
        return f"{verdict} in subtask {first.subtask}"
    lines = first.cause.removeprefix(f"{path}: ").removeprefix("cannot be loaded: ").splitlines()
    errors = [line.partition("error: ")[2] for line in lines if "error: " in line]
    is_a_heading = lines[0].endswith(":")  # a compiler's own message comes after it
    return one_line(f"{verdict}: {errors[0] if is_a_heading and errors else lines[0]}")


def _with_basis(row: ScoreLine, cause: str) -> str:
    return "; ".join(filter(None, ["totals only" if row.totals_only else "", cause]))


def _as_text(cell: str) -> str:
    """A spreadsheet would take such a cell for a formula, unless it starts with an apostrophe."""
    cell = one_line(cell)
    return f"'{cell}" if cell.lstrip().startswith(_FORMULA_STARTS) else cell
