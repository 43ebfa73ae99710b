"""The part of a model that lies round one of its points."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flowmodel.linear.program import LinearProgram, Number, Row


def with_fixed(model: LinearProgram, values: Mapping[int, Number]) -> LinearProgram:
    """These columns have their values, and are moved to the rows' sides: so no big M is left."""

    def moved(row: Row) -> Row:
        known = sum(weight * values[at] for at, weight in row.terms.items() if at in values)
        terms = {at: weight for at, weight in row.terms.items() if at not in values}
        return Row(row.name, terms, row.lower - known, row.upper - known)

    columns = [
        c._replace(lower=values[at], upper=values[at], integer=False) if at in values else c
        for at, c in enumerate(model.columns)
    ]
    rules = [
        rule._replace(clauses=[list(map(moved, clause)) for clause in rule.clauses])
        for rule in model.logical
    ]
    return replace(model, columns=columns, rows=list(map(moved, model.rows)), logical=rules)


def without_logic(model: LinearProgram, point: Sequence[Number]) -> LinearProgram:
    """Each clause becomes that of its rows which comes nearest to holding at the point."""

    def breach(row: Row) -> Number:
        total = sum(weight * point[at] for at, weight in row.terms.items())
        return max(row.lower - total, total - row.upper, 0)

    chosen = [min(rows, key=breach) for rule in model.logical for rows in rule.clauses if rows]
    return replace(model, rows=[*model.rows, *chosen], logical=())


def integers_at(model: LinearProgram, point: Sequence[Number]) -> dict[int, Number]:
    return {at: point[at] for at, column in enumerate(model.columns) if column.integer}
