"""Whether numbers that were rounded before they reached us could explain a model's fault."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from flowmodel.linear.program import Linear, Number, Row, Terms

Errors = Mapping[Number, Fraction]
"""How far off a number of each size may be. Those that are not listed are exact."""


def survives(model: Linear, errors: Errors, point: Sequence[Number], goal: int) -> bool:
    """Whether the point is allowed and beats the goal, whatever the numbers were meant to be."""
    sizes = [abs(value) for value in point]
    narrowed = _stretched(model, errors, sizes, -1)
    return not narrowed.broken_by(point) and narrowed.value_at(point) > goal


def widened(model: Linear, errors: Errors, scale: int) -> Linear:
    """A model that allows all that the meant one does, for at least as much.

    A column with no bound is taken to stay within four times the largest total, ``scale``.
    """
    sizes = [min(max(abs(c.lower), abs(c.upper)), 4 * scale) for c in model.columns]
    return _stretched(model, errors, sizes, 1)


def _stretched(model: Linear, errors: Errors, sizes: Sequence[Number], sign: int) -> Linear:
    def error_of(terms: Terms) -> Number:
        return sum(errors.get(abs(weight), 0) * sizes[at] for at, weight in terms.items())

    def moved(bound: Number, by: Number, way: int) -> Number:
        return bound if math.isinf(bound) else bound + way * sign * (by + errors.get(abs(bound), 0))

    def stretched(row: Row) -> Row:
        by = error_of(row.terms)
        return row._replace(lower=moved(row.lower, by, -1), upper=moved(row.upper, by, 1))

    columns = [
        c._replace(lower=moved(c.lower, 0, -1), upper=moved(c.upper, 0, 1)) for c in model.columns
    ]
    rules = [
        rule._replace(clauses=[list(map(stretched, clause)) for clause in rule.clauses])
        for rule in model.rules
    ]
    rows, offset = (
        list(map(stretched, model.rows)),
        moved(model.offset, error_of(model.objective), 1),
    )
    return replace(model, columns=columns, rows=rows, rules=rules, offset=offset)
