"""A MILP restricted to the choices that one of its solutions makes."""

from collections.abc import Mapping
from dataclasses import replace

from flowmodel.linear.milp import Milp, Number, Row, Vector, dot


def with_fixed(milp: Milp, values: Mapping[int, Number]) -> Milp:
    """Fix these columns, and move their terms to the rows' sides, so that no big M is left."""

    def moved(row: Row) -> Row:
        known = sum(weight * values[at] for at, weight in row.terms.items() if at in values)
        terms = {at: weight for at, weight in row.terms.items() if at not in values}
        return Row(row.name, terms, row.lower - known, row.upper - known)

    columns = [
        c._replace(lower=values[at], upper=values[at], integer=False) if at in values else c
        for at, c in enumerate(milp.columns)
    ]
    logical = [
        each._replace(clauses=[list(map(moved, clause)) for clause in each.clauses])
        for each in milp.logical
    ]
    return replace(milp, columns=columns, rows=list(map(moved, milp.rows)), logical=logical)


def without_logic(milp: Milp, solution: Vector) -> Milp:
    """Replace each clause by the one of its rows that comes nearest to holding at the solution."""

    def violation(row: Row) -> Number:
        total = dot(row.terms, solution)
        return max(row.lower - total, total - row.upper, 0)

    chosen = [min(rows, key=violation) for each in milp.logical for rows in each.clauses if rows]
    return replace(milp, rows=[*milp.rows, *chosen], logical=())


def integers_at(milp: Milp, solution: Vector) -> dict[int, Number]:
    return {at: solution[at] for at, column in enumerate(milp.columns) if column.integer}
