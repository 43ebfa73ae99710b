"""A MILP as plain data, with exact checks of a solution and of a dual bound."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple, Self, TypeAlias

Number: TypeAlias = Any  # an int, a Fraction or a float, whose arithmetic has no common type
Vector: TypeAlias = Sequence[Number]
Coefficients: TypeAlias = Mapping[int, Number]  # by column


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

    def holds_at(self, numerators: Vector, denominator: int = 1) -> bool:
        """Test a solution whose values have a common denominator, which keeps the sum short."""
        total = dot(self.terms, numerators)
        if denominator > 1:
            total = Fraction(total, denominator)
        return bool(self.lower <= total <= self.upper)


class LogicalConstraint(NamedTuple):
    """In each of its ``clauses``, at least one row holds."""

    name: str
    kind: str
    clauses: Sequence[Sequence[Row]]

    def holds_at(self, numerators: Vector, denominator: int = 1) -> bool:
        return all(
            any(row.holds_at(numerators, denominator) for row in clause) for clause in self.clauses
        )


@dataclass(frozen=True)
class Milp:
    """Optimise ``objective + offset``, subject to the columns, rows and logical constraints."""

    columns: Sequence[Column]
    rows: Sequence[Row]
    objective: Coefficients
    offset: Number
    maximise: bool
    logical: Sequence[LogicalConstraint] = ()

    @property
    def constraints(self) -> list[Row | LogicalConstraint]:
        return [*self.rows, *self.logical]

    def with_opposite_sense(self) -> Self:
        costs = {at: -cost for at, cost in self.objective.items()}
        return replace(self, objective=costs, offset=-self.offset, maximise=not self.maximise)

    def with_numbers(self, convert: Callable[[Number, str], Number]) -> Self:
        """Replace each number but the infinite bounds by ``convert(number, place)``."""

        def bound(value: Number, place: str) -> Number:
            is_infinite = type(value) is not Fraction and value in (-math.inf, math.inf)
            return float(value) if is_infinite else convert(value, place)

        def terms(old: Coefficients, place: str) -> Coefficients:
            return {at: convert(weight, place) for at, weight in old.items()}

        def row(old: Row, place: str) -> Row:
            lower, upper = bound(old.lower, place), bound(old.upper, place)
            return Row(old.name, terms(old.terms, place), lower, upper)

        def logical(old: LogicalConstraint) -> LogicalConstraint:
            clauses = [[row(each, old.name) for each in clause] for clause in old.clauses]
            return old._replace(clauses=clauses)

        return replace(
            self,
            columns=[
                Column(name, bound(lower, name), bound(upper, name), integer, helper)
                for name, lower, upper, integer, helper in self.columns
            ],
            rows=[row(each, each.name) for each in self.rows],
            logical=list(map(logical, self.logical)),
            objective=terms(self.objective, "the objective"),
            offset=convert(self.offset, "the objective's constant"),
        )

    def without_logic(self, solution: Vector) -> Self:
        """Replace each clause by the one of its rows that comes nearest to holding at the solution.

        If no clause is empty, every solution of the result is one of this MILP.
        """

        def violation(row: Row) -> Number:
            total = dot(row.terms, solution)
            return max(row.lower - total, total - row.upper, 0)

        clauses = (clause for each in self.logical for clause in each.clauses)
        chosen = [min(clause, key=violation) for clause in clauses if clause]
        return replace(self, rows=[*self.rows, *chosen], logical=())

    def value_at(self, solution: Vector) -> Number:
        return self.offset + dot(self.objective, solution)

    def broken_by(self, solution: Vector) -> Column | Row | LogicalConstraint | None:
        """The first variable or constraint that the solution violates. There is no tolerance."""
        for column, value in zip(self.columns, solution, strict=True):
            if not column.lower <= value <= column.upper or (column.integer and value % 1):
                return column
        scaled = with_common_denominator(solution)
        return next((each for each in self.constraints if not each.holds_at(*scaled)), None)

    def dual_bound(self, multipliers: Vector, denominator: int) -> Number:
        """An upper bound on the objective, from any multipliers of the rows.

        The reduced costs are charged to the variables' bounds, so poor multipliers make the bound
        loose, and never false. The common ``denominator`` keeps the sums in integers.
        """
        reduced = defaultdict(int, {at: denominator * c for at, c in self.objective.items()})
        total = 0
        for row, multiplier in zip(self.rows, multipliers, strict=True):
            side = row.upper if multiplier > 0 else row.lower
            if multiplier and math.isfinite(side):
                total += multiplier * side
                for at, weight in row.terms.items():
                    reduced[at] -= multiplier * weight
        for at in filter(reduced.get, reduced):
            side = self.columns[at].upper if reduced[at] > 0 else self.columns[at].lower
            if math.isinf(side):
                return math.inf
            total += reduced[at] * side
        bound = Fraction(total, denominator)
        if all(self.columns[at].integer and c % 1 == 0 for at, c in self.objective.items() if c):
            return self.offset + math.floor(bound)
        return self.offset + bound


def with_common_denominator(values: Vector) -> tuple[list[int], int]:
    """Give the numerators of exact numbers over their least common denominator, and that."""
    ratios = [value.as_integer_ratio() for value in values]
    common = math.lcm(*{denominator for _, denominator in ratios})
    return [numerator * (common // denominator) for numerator, denominator in ratios], common


def dot(terms: Coefficients, solution: Vector) -> Number:
    return sum(weight * solution[at] for at, weight in terms.items() if solution[at])
