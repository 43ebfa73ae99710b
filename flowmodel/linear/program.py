"""A linear program as plain data, which can be held to a point in exact arithmetic."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

Number: TypeAlias = Any
"""An int, a Fraction or a float; typed loosely, as their arithmetic has no common type."""
Coefficients: TypeAlias = Mapping[int, Number]
"""A coefficient for each of some columns."""


class Column(NamedTuple):
    """A variable. A bound that it does not have is infinite. No user wrote a ``helper``."""

    name: str
    lower: Number
    upper: Number
    integer: bool
    helper: bool = False


class Row(NamedTuple):
    """The constraint ``lower <= terms <= upper``."""

    name: str
    terms: Coefficients
    lower: Number
    upper: Number

    def holds_at(self, point: Sequence[Number]) -> bool:
        return bool(self.lower <= _sum_at(self.terms, point) <= self.upper)


class LogicalConstraint(NamedTuple):
    """A logical constraint: in each of its ``clauses``, at least one row holds."""

    name: str
    kind: str
    clauses: Sequence[Sequence[Row]]

    def holds_at(self, point: Sequence[Number]) -> bool:
        return all(any(row.holds_at(point) for row in clause) for clause in self.clauses)


@dataclass(frozen=True)
class LinearProgram:
    """The best ``objective + offset`` over the points that keep to all columns, rows and rules."""

    columns: Sequence[Column]
    rows: Sequence[Row]
    objective: Coefficients
    offset: Number
    maximise: bool
    logical: Sequence[LogicalConstraint] = ()

    @property
    def constraints(self) -> list[Row | LogicalConstraint]:
        return [*self.rows, *self.logical]

    def with_opposite_sense(self) -> LinearProgram:
        """The same problem with the other sense, and so with its objective negated."""
        costs = {at: -cost for at, cost in self.objective.items()}
        return replace(self, objective=costs, offset=-self.offset, maximise=not self.maximise)

    def value_at(self, point: Sequence[Number]) -> Number:
        return self.offset + _sum_at(self.objective, point)

    def broken_by(self, point: Sequence[Number]) -> Column | Row | LogicalConstraint | None:
        """The first column or constraint that the point does not keep to. There is no tolerance."""
        for column, value in zip(self.columns, point, strict=True):
            if not column.lower <= value <= column.upper or (column.integer and value % 1):
                return column
        return next((each for each in self.constraints if not each.holds_at(point)), None)


def _sum_at(terms: Coefficients, point: Sequence[Number]) -> Number:
    return sum(weight * point[at] for at, weight in terms.items() if point[at])


def from_pulp(problem: Any) -> LinearProgram:
    """A problem of PuLP 3 or 4, with a name for each variable and row."""
    columns = [
        Column(v.name, *_bounds(v.lowBound, v.upBound), integer=v.cat != "Continuous")
        for v in problem.variables()
    ]
    places = {column.name: at for at, column in enumerate(columns)}

    def terms(expression: Any) -> Coefficients:
        return {places[variable.name]: weight for variable, weight in expression.items() if weight}

    rows = [Row(c.name, terms(c), *_bounds(c.getLb(), c.getUb())) for c in problem.constraints()]
    goal = problem.objective
    if goal is None:
        return LinearProgram(columns, rows, {}, 0, maximise=problem.sense < 0)
    return LinearProgram(columns, rows, terms(goal), goal.constant, maximise=problem.sense < 0)


def _bounds(lower: Number | None, upper: Number | None) -> tuple[Number, Number]:
    return -math.inf if lower is None else lower, math.inf if upper is None else upper
