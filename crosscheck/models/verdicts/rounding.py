"""Whether numbers that were rounded before they reached us can account for a model's fault."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from crosscheck.models.reading.model import Model
from crosscheck.models.verdicts.as_read import of_program
from crosscheck.models.verdicts.by_z3 import ask
from crosscheck.models.verdicts.parts import with_fixed, without_logic
from crosscheck.models.verdicts.target import HALF, Target, Verdict
from crosscheck.models.verdicts.tolerances import explain, leeway
from flowmodel.linear.program import Coefficients, LinearProgram, Number, Row

_FINE = 1e-11  # of a number's size: no solver tells such numbers apart
_MOST_EQUATIONS = 12  # with a rounded number, that are tried at both ends
_WIDE = 1000  # a whole variable with such a range holds an amount, and not a choice

Errors = Mapping[Number, Fraction]
"""How far off a number of each size may be. Those that are not listed are exact."""
Finding = Literal["stands", "cleared", "within reach", "out of reach"]


def weigh(model: Model, verdict: Verdict, target: Target) -> Finding:
    """Whether the fault ``stands`` for all the numbers that may have been meant; is ``cleared`` by
    numbers that no solver tells from these; or else is ``within reach`` of the rounding, or not.
    """
    if verdict.kind == "unbounded":
        return "stands"
    if verdict.point is not None and target.is_above(verdict):
        if _survives(model.linear, model.errors, verdict.point, target.goal):
            return "stands"
        reach = 2 * leeway(model, verdict.point, 0, target.seconds)
        return "within reach" if target.miss_of(verdict) <= reach else "out of reach"
    wide = of_program(_widened(model.linear, model.errors, target.scale), target)
    if wide.kind and not target.is_above(wide):
        if not wide.doubt:
            return "stands"
        return "within reach" if explain(model, wide, target) else "out of reach"
    return "cleared" if is_fine(model) and target.miss_of(wide) < HALF else "within reach"


def is_fine(model: Model) -> bool:
    """Whether nothing worse than a float's own rounding has happened to its numbers."""
    return all(error <= _FINE * size for size, error in model.errors.items())


def _widened(model: LinearProgram, errors: Errors, scale: int) -> LinearProgram:
    """A model that allows all that the meant one does, for at least as much.

    A column with no bound is taken to stay within four times the largest total, ``scale``.
    """
    sizes = [min(max(abs(c.lower), abs(c.upper)), 4 * scale) for c in model.columns]

    def moved(bound: Number, by: Number, way: int) -> Number:
        return bound if math.isinf(bound) else bound + way * (by + errors.get(abs(bound), 0))

    def stretched(row: Row) -> Row:
        by = _error_of(row.terms, errors, sizes)
        return row._replace(lower=moved(row.lower, by, -1), upper=moved(row.upper, by, 1))

    columns = [
        c._replace(lower=moved(c.lower, 0, -1), upper=moved(c.upper, 0, 1)) for c in model.columns
    ]
    rules = [
        rule._replace(clauses=[list(map(stretched, clause)) for clause in rule.clauses])
        for rule in model.logical
    ]
    offset = moved(model.offset, _error_of(model.objective, errors, sizes), 1)
    rows = list(map(stretched, model.rows))
    return replace(model, columns=columns, rows=rows, logical=rules, offset=offset)


def _survives(model: LinearProgram, errors: Errors, point: Sequence[Number], goal: int) -> bool:
    """Whether the point's choices beat the goal, whatever the numbers were meant to be.

    Only its amounts may adapt. So what it can cope with is convex, and the corners settle it.
    """
    choices = {
        at: point[at]
        for at, c in enumerate(model.columns)
        if c.integer and c.upper - c.lower < _WIDE
    }
    sizes = [abs(value) if at in choices else 2 * abs(value) + 1 for at, value in enumerate(point)]
    model = _with_bounds_as_rows(without_logic(model, point), errors, sizes, choices)
    least = goal + _error_of(model.objective, errors, sizes) + errors.get(abs(model.offset), 0)
    doubts = [
        _error_of(row.terms, errors, sizes)
        + max(errors.get(abs(side), 0) for side in (row.lower, row.upper))
        for row in model.rows
    ]
    corners = _corners(with_fixed(model, choices), doubts)
    if len(choices) == len(point):
        return all(c and not c.broken_by(point) and c.value_at(point) > least for c in corners)
    return all(corner and ask(corner, (">", least)).point for corner in corners)


def _with_bounds_as_rows(
    model: LinearProgram, errors: Errors, sizes: Sequence[Number], choices: Mapping[int, Number]
) -> LinearProgram:
    """Rounded bounds become rows, and an amount with a rounded weight keeps to its ``sizes``."""
    columns, rows = list(model.columns), list(model.rows)
    for at, c in enumerate(columns):
        if abs(c.lower) in errors or abs(c.upper) in errors:
            columns[at] = c._replace(lower=-math.inf, upper=math.inf)
            sides = [(c.lower, math.inf), (-math.inf, c.upper)]
            rows += [Row("", {at: 1}, *s) for s in (sides if c.lower < c.upper else [c[1:3]])]
    sums = [model.objective, *(row.terms for row in model.rows)]
    for at in {
        at for terms in sums for at, w in terms.items() if abs(w) in errors
    } - choices.keys():
        c = columns[at]
        columns[at] = c._replace(lower=max(c.lower, -sizes[at]), upper=min(c.upper, sizes[at]))
    return replace(model, columns=columns, rows=rows)


def _corners(model: LinearProgram, doubts: Sequence[Number]) -> Iterator[LinearProgram | None]:
    """Each inequality at its tightest, and one equation at a time moved far enough for all.

    None stands for a corner that is not worth trying.
    """
    rows, equations = list(model.rows), []
    for at, (row, doubt) in enumerate(zip(model.rows, doubts, strict=True)):
        if doubt and row.lower == row.upper:
            equations.append(at)
        elif doubt:
            rows[at] = row._replace(lower=row.lower + doubt, upper=row.upper - doubt)
    if len(equations) > _MOST_EQUATIONS:
        yield None
    if not equations:
        yield replace(model, rows=rows)
    for at in equations:
        far = len(equations) * doubts[at]
        if all(model.columns[column].integer for column in rows[at].terms):
            far = math.ceil(far)
        for side in (rows[at].lower - far, rows[at].lower + far):
            moved = rows[at]._replace(lower=side, upper=side)
            yield replace(model, rows=[*rows[:at], moved, *rows[at + 1 :]])


def _error_of(terms: Coefficients, errors: Errors, sizes: Sequence[Number]) -> Number:
    return sum(errors.get(abs(weight), 0) * sizes[at] for at, weight in terms.items())
