"""A MILP restricted to the choices that one of its solutions makes."""

from collections.abc import Mapping
from dataclasses import replace

from flowmodel.linear.milp import Milp, Number, Row, Vector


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


def integers_at(milp: Milp, solution: Vector) -> dict[int, Number]:
    return {at: solution[at] for at, column in enumerate(milp.columns) if column.integer}
