"""Say what in a wrong model is at fault, by the names that its author gave."""

import math
from dataclasses import replace

from crosscheck.campaigns.outcome import Blame
from crosscheck.models.deciding import Goal, conflict, obstacle
from crosscheck.models.forms import Model
from crosscheck.models.rationals import spelt
from crosscheck.models.verdicts import Verdict
from flowmodel.linear.program import Linear, Row

_MOST_TERMS = 8


def blame(model: Model, verdict: Verdict, optimum: int, *, sign_only: bool) -> Blame:
    found = Blame("", model.suffix, model.text(), sign_only=sign_only)
    if sign_only:
        mend = "we take a maximum as the total, and a minimum as minus the total"
        sense = "minimum is the total" if model.minimised else "maximum is minus the total"
        return replace(found, remark=f"only the sign is off: its {sense}; {mend}")
    if verdict.point is not None:
        things = "arcs" if model.network else "variables"
        values = zip(model.linear.columns, verdict.point, strict=True)
        variables = {column.name: spelt(value) for column, value in values if value}
        remark = f"the cheat that it allows has these {things} not at zero:"
        if verdict.kind == "unbounded":
            remark = f"the total grows for ever as these {things} do, in these proportions:"
        return replace(
            found, remark=remark if variables else "that is with all at zero", variables=variables
        )
    goal: Goal = None if verdict.kind == "infeasible" else (">=", optimum)
    remark, rows = _cutting_off(model, goal)
    constraints = {row.name: _in_words(row, model.linear) for row in rows}
    return replace(found, remark=remark, constraints=constraints)


def _cutting_off(model: Model, goal: Goal) -> tuple[str, list[Row]]:
    if reason := obstacle(model.linear):
        return f"the constraints at fault cannot be named: {reason}", []
    found = conflict(_bounds_as_rows(model), goal)
    if found is None:
        return "the constraints at fault cannot be named: Z3 gave up", []
    rows, minimal = found
    if not rows:
        return "no constraint is at fault: the objective cannot reach it even with none", []
    harm = "contradict each other" if goal is None else "cut the optimum off"
    needed = "and each is needed for that" if minimal else "though fewer may do"
    return f"these constraints {harm}, {needed}:", rows


def _bounds_as_rows(model: Model) -> Linear:
    """Bounds can be at fault too; but not those that make a binary one, or a flow positive."""
    columns, rows = [], list(model.linear.rows)
    for at, column in enumerate(model.linear.columns):
        name, lower, upper, whole = column
        if whole and (lower, upper) == (0, 1):
            columns.append(column)
            continue
        columns.append(column._replace(lower=0 if model.network else -math.inf, upper=math.inf))
        if lower > -math.inf and not model.network:
            rows.append(Row(f"lower bound of {name}", {at: 1}, lower, math.inf))
        if upper < math.inf:
            title = "capacity" if model.network else "upper bound"
            rows.append(Row(f"{title} of {name}", {at: 1}, -math.inf, upper))
    return replace(model.linear, columns=columns, rows=rows)


def _in_words(row: Row, model: Linear) -> str:
    terms = []
    for at, weight in row.terms.items():
        name = model.columns[at].name
        size = "" if abs(weight) == 1 else f"{spelt(abs(weight))} "
        terms.append(f"{'-' if weight < 0 else '+'} {size}{f'[{name}]' if ' ' in name else name}")
    if len(terms) > _MOST_TERMS:
        terms[_MOST_TERMS - 1 :] = [f"... ({len(terms) - _MOST_TERMS + 1} more)"]
    text = " ".join(terms).removeprefix("+ ") or "0"
    if row.lower == row.upper:
        return f"{text} = {row.lower}"
    if row.upper == math.inf:
        return f"{text} >= {row.lower}"
    return (
        f"{text} <= {row.upper}"
        if row.lower == -math.inf
        else f"{row.lower} <= {text} <= {row.upper}"
    )
