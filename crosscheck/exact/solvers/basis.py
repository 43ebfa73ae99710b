"""The exact primal and dual solutions of an LP's basis. The checker finds out what they show."""

import math
from collections.abc import Iterator, Sequence

from crosscheck.exact.solvers.limits import Limit
from crosscheck.verdicts.evidence import Candidate, Multipliers
from flowmodel.linear.highs import HighsResult, Position
from flowmodel.linear.milp import Column, Milp, Number, Row, with_common_denominator

_DENOMINATORS = (2, 840)


def multipliers_from(milp: Milp, relaxation: HighsResult, limit: Limit) -> Iterator[Multipliers]:
    """Yield the duals rounded to small denominators, and then the exact ones, which cost more."""
    yield from rounded_duals(relaxation)
    yield from duals(milp, relaxation.basis, limit)


def rounded_duals(relaxation: HighsResult) -> Iterator[Multipliers]:
    for denominator in _DENOMINATORS:
        yield Multipliers([round(denominator * dual) for dual in relaxation.duals], denominator)


def primal_and_dual(
    milp: Milp, basis: Sequence[int], limit: Limit
) -> Iterator[Candidate | Multipliers]:
    yield from vertex(milp, basis, limit)
    yield from duals(milp, basis, limit)


def vertex(milp: Milp, basis: Sequence[int], limit: Limit) -> Iterator[Candidate]:
    """Yield the solution that has all but the basic columns and rows at their bounds, if any."""
    from crosscheck.exact.solvers import equations

    if not basis:
        return
    columns, rows = basis[: len(milp.columns)], basis[len(milp.columns) :]
    values = {
        at: _value_at(position, milp.columns[at])
        for at, position in enumerate(columns)
        if position != Position.BASIC
    }
    system = []
    for row, position in zip(milp.rows, rows, strict=True):
        if position != Position.BASIC:
            known = sum(weight * values[at] for at, weight in row.terms.items() if values.get(at))
            terms = {at: weight for at, weight in row.terms.items() if weight and at not in values}
            system.append((terms, _value_at(position, row) - known))
    if (basic := equations.solve(system, limit)) is not None:
        values |= basic
        yield Candidate([values.get(at, 0) for at in range(len(columns))])


def duals(milp: Milp, basis: Sequence[int], limit: Limit) -> Iterator[Multipliers]:
    """Yield the multipliers that give each basic column a reduced cost of 0, if any."""
    from crosscheck.exact.solvers import equations

    if not basis:
        return
    columns, rows = basis[: len(milp.columns)], basis[len(milp.columns) :]
    basic: dict[int, dict[int, Number]] = {
        at: {} for at, position in enumerate(columns) if position == Position.BASIC
    }
    for line, (row, position) in enumerate(zip(milp.rows, rows, strict=True)):
        if position != Position.BASIC:
            for at in filter(row.terms.get, row.terms.keys() & basic.keys()):
                basic[at][line] = row.terms[at]
    system = [(terms, milp.objective.get(at, 0)) for at, terms in basic.items()]
    if (solution := equations.solve(system, limit)) is not None:
        values = [solution.get(line, 0) for line in range(len(rows))]
        yield Multipliers(*with_common_denominator(values))


def _value_at(position: int, bounded: Column | Row) -> Number:
    side = bounded.upper if position == Position.UPPER else bounded.lower
    return 0 if position == Position.ZERO or math.isinf(side) else side
