"""Say what in a wrong model is at fault, by the names that its author gave."""

import math
from dataclasses import replace

from crosscheck.models.reading.forms import Model
from crosscheck.models.reading.numbers import spelt
from crosscheck.models.verdicts.by_z3 import Goal, conflict, obstacle
from crosscheck.models.verdicts.target import Target, Verdict
from flowmodel.linear.program import Linear, Row, Rule

_MOST_TERMS, _MOST_CHOICES = 8, 4

Variables = dict[str, int | str]


def blame(model: Model, verdict: Verdict, target: Target) -> tuple[str, Variables, dict[str, str]]:
    """A remark, and what it introduces: variables with their values, or constraints in words."""
    if verdict.point is not None:
        things = "arcs" if model.network else "variables"
        values = zip(model.linear.columns, verdict.point, strict=True)
        variables = {c.name: spelt(value) for c, value in values if value and not c.helper}
        remark = f"the cheat that it allows has these {things} not at zero:"
        if verdict.kind == "unbounded":
            moves = "grows" if target.turn > 0 else "falls"
            remark = f"the total {moves} for ever as these {things} move, in these proportions:"
        return remark if variables else "that is with all at zero", variables, {}
    goal: Goal = None if verdict.kind == "infeasible" else (">=", target.goal)
    remark, culprits = _cutting_off(model, goal)
    return remark, {}, {each.name: _in_words(each, model.linear) for each in culprits}


def _cutting_off(model: Model, goal: Goal) -> tuple[str, list[Row | Rule]]:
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
        name, lower, upper, whole, helper = column
        if helper or (whole and (lower, upper) == (0, 1)):
            columns.append(column)
            continue
        columns.append(column._replace(lower=0 if model.network else -math.inf, upper=math.inf))
        if lower > -math.inf and not model.network:
            rows.append(Row(f"lower bound of {name}", {at: 1}, lower, math.inf))
        if upper < math.inf:
            title = "capacity" if model.network else "upper bound"
            rows.append(Row(f"{title} of {name}", {at: 1}, -math.inf, upper))
    return replace(model.linear, columns=columns, rows=rows)


def _in_words(constraint: Row | Rule, model: Linear) -> str:
    if isinstance(constraint, Row):
        return _row_in_words(constraint, model)
    if constraint.kind == "indicator":
        ((*switches, row),) = constraint.clauses
        values = ((min(off.terms), int(off.upper == 0)) for off in switches)
        condition = " and ".join(f"{model.columns[at].name} = {value}" for at, value in values)
        return f"if {condition}, then {_row_in_words(row, model)}"
    if sum(map(len, constraint.clauses)) > _MOST_CHOICES:
        return f"({constraint.kind})"
    clauses = (" or ".join(_row_in_words(r, model) for r in rows) for rows in constraint.clauses)
    return f"({constraint.kind}) {'; and '.join(clauses)}"


def _row_in_words(row: Row, model: Linear) -> str:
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
