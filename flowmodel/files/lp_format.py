"""A linear program as an LP file that means the same to CBC, GLPK, HiGHS, SCIP and Gurobi.

So it has only what they all read alike: whole headings, plain names, one side to a row, and the
objective's constant as the cost of a variable that is fixed at 1.
"""

import math
import re
from collections.abc import Iterable, Iterator, Sequence

from flowmodel.linear.milp import Coefficients, Column, Milp, Number, Row

_WIDTH, _LONGEST_NAME = 100, 80
_KEYWORDS = re.compile(
    r"(?i)(max|min)(imi[sz]e|imum)?|subject|such|st|s\.t\.?|st\.|bounds?|free|bin(ary|aries)?|"
    r"gen(erals?)?|int(egers?)?|semis?|sos|end|e\d*|(inf|nan).*"
)


def format_lp(model: Milp, title: str) -> str:
    """The text of a model that has no rules. A fraction is written as the nearest float."""
    columns, objective = [_tightened(column) for column in model.columns], dict(model.objective)
    rows = [half for row in model.rows for half in _halves(row)]
    for at, column in enumerate(columns):
        if column.lower > column.upper:  # as bounds, some readers would refuse these
            rows.append(Row(f"{column.name}_upper", {at: 1}, -math.inf, column.upper))
            columns[at] = column._replace(upper=math.inf)
    blank = not any(weight for row in rows for weight in row.terms.values())
    if model.offset or blank:
        objective[len(columns)] = model.offset
        columns.append(Column("constant", 1, 1, False))
    if blank:  # GLPK needs a row, and some builds of CBC crash on a matrix of zeros
        rows.append(Row("filler", {len(columns) - 1: 1}, 1, 1))
    used = {at for row in rows for at in row.terms}
    objective |= {at: 0 for at in range(len(columns)) if at not in used and at not in objective}
    names = _plain_names(column.name for column in columns)
    goal, *titles = _plain_names(["OBJ", *(row.name for row in rows)])
    lines = [f"\\* {title} *\\", "Maximize" if model.maximise else "Minimize"]
    lines += [*_wrapped([f"{goal}:", *_terms(objective, names)]), "Subject To"]
    for name, row in zip(titles, rows, strict=True):
        lines += _wrapped([f"{name}:", *_terms(row.terms, names), _side(row)])
    return "\n".join([*lines, *_declarations(columns, names), "End", ""])


def _tightened(column: Column) -> Column:
    """GLPK refuses an integer variable with a fractional bound."""
    if not column.integer:
        return column
    lower = math.ceil(column.lower) if math.isfinite(column.lower) else column.lower
    upper = math.floor(column.upper) if math.isfinite(column.upper) else column.upper
    return column._replace(lower=lower, upper=upper)


def _halves(row: Row) -> list[Row]:
    if row.lower == row.upper:
        return [row]
    below, above = row._replace(upper=math.inf), row._replace(lower=-math.inf)
    return [
        half for half in (below, above) if math.isfinite(half.lower) or math.isfinite(half.upper)
    ]


def _plain_names(names: Iterable[str]) -> list[str]:
    taken: dict[str, None] = {}
    for name in names:
        stem = re.sub(r"[^A-Za-z0-9_(),.]", "_", name.replace("[", "(").replace("]", ")"))
        if not re.match("[A-Za-z_]", stem) or _KEYWORDS.fullmatch(stem):
            stem = f"_{stem}"
        plain = stem[:_LONGEST_NAME]
        while plain in taken:
            plain += f"_{len(taken)}"
        taken[plain] = None
    return list(taken)


def _terms(terms: Coefficients, names: Sequence[str]) -> Iterator[str]:
    for at, weight in (terms or {0: 0}).items():
        size = "" if abs(weight) == 1 else f"{_number(abs(weight))} "
        yield f"{'-' if weight < 0 else '+'} {size}{names[at]}"


def _side(row: Row) -> str:
    if row.lower == row.upper:
        return f"= {_number(row.lower)}"
    return f">= {_number(row.lower)}" if row.upper == math.inf else f"<= {_number(row.upper)}"


def _declarations(columns: Sequence[Column], names: Sequence[str]) -> list[str]:
    sections: dict[str, list[str]] = {"Bounds": [], "Generals": [], "Binaries": []}
    for name, (_, lower, upper, integer, _) in zip(names, columns, strict=True):
        if integer and (lower, upper) == (0, 1):
            sections["Binaries"].append(f" {name}")
            continue
        sections["Generals"] += [f" {name}"] * integer
        if (lower, upper) == (-math.inf, math.inf):
            sections["Bounds"].append(f" {name} free")
        elif upper == math.inf:
            sections["Bounds"].append(f" {name} >= {_number(lower)}")
        else:
            sections["Bounds"].append(f" {_number(lower)} <= {name} <= {_number(upper)}")
    return [line for heading, lines in sections.items() if lines for line in (heading, *lines)]


def _number(value: Number) -> str:
    return str(int(value)) if math.isfinite(value) and value == int(value) else repr(float(value))


def _wrapped(words: Iterable[str]) -> list[str]:
    lines = [""]
    for word in words:
        if lines[-1] and len(lines[-1]) + len(word) >= _WIDTH:
            lines.append("")
        lines[-1] += f" {word}"
    return lines
