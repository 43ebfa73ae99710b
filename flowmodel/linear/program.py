"""A linear program as plain data, which can be held to a point in exact arithmetic."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

Number: TypeAlias = Any
"""An int, a Fraction or a float; typed loosely, as their arithmetic has no common type."""
Terms: TypeAlias = Mapping[int, Number]
"""A coefficient for each of some columns."""


class Column(NamedTuple):
    """A variable. A bound that it does not have is infinite."""

    name: str
    lower: Number
    upper: Number
    whole: bool


class Row(NamedTuple):
    """The constraint ``lower <= terms <= upper``."""

    name: str
    terms: Terms
    lower: Number
    upper: Number


@dataclass(frozen=True)
class Linear:
    """The best ``objective + offset`` over the points that keep to all rows and columns."""

    columns: Sequence[Column]
    rows: Sequence[Row]
    objective: Terms
    offset: Number
    maximise: bool

    def value_at(self, point: Sequence[Number]) -> Number:
        return self.offset + _sum_at(self.objective, point)

    def broken_by(self, point: Sequence[Number]) -> Column | Row | None:
        """The first column or row that the point does not keep to. There is no tolerance."""
        for column, value in zip(self.columns, point, strict=True):
            if not column.lower <= value <= column.upper or (column.whole and value % 1):
                return column
        for row in self.rows:
            if not row.lower <= _sum_at(row.terms, point) <= row.upper:
                return row
        return None


def _sum_at(terms: Terms, point: Sequence[Number]) -> Number:
    return sum(weight * point[at] for at, weight in terms.items() if point[at])


def from_pulp(problem: Any) -> Linear:
    """A problem of PuLP 3 or 4, whose variables have names of their own."""
    columns = [
        Column(v.name, *_bounds(v.lowBound, v.upBound), whole=v.cat != "Continuous")
        for v in problem.variables()
    ]
    places = {column.name: at for at, column in enumerate(columns)}

    def terms(expression: Any) -> Terms:
        return {places[variable.name]: weight for variable, weight in expression.items() if weight}

    rows, nameless = [], 0
    for constraint in problem.constraints():
        nameless += not constraint.name  # PuLP 3 numbers these only in its files
        name = constraint.name or f"_C{nameless}"
        rows.append(Row(name, terms(constraint), *_bounds(constraint.getLb(), constraint.getUb())))
    goal, maximise = problem.objective, problem.sense < 0
    if goal is None:
        return Linear(columns, rows, {}, 0, maximise)
    return Linear(columns, rows, terms(goal), goal.constant, maximise)


def _bounds(lower: Number | None, upper: Number | None) -> tuple[Number, Number]:
    return -math.inf if lower is None else lower, math.inf if upper is None else upper
