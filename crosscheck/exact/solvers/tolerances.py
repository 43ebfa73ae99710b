"""How far a solver's tolerances, or lost digits, can move a model's optimum.

A solver takes 0.000001 for 0. Times a big M of 10^9, that is a thousand; but only in a constraint
that is binding at the optimum.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from crosscheck.exact.reading.model import Model
from crosscheck.exact.solvers import highs
from crosscheck.exact.solvers.limits import Limit
from crosscheck.exact.solvers.restrictions import with_fixed
from crosscheck.verdicts.evidence import Estimate
from crosscheck.verdicts.tolerances import HIGHS_TOLERANCE, LARGE_COEFFICIENT
from flowmodel.linear.highs import HighsResult
from flowmodel.linear.milp import Coefficients, Milp, Number, Row, Vector
from tickets.errors import SolverTimeoutError

_PRESOLVES: tuple[dict[str, object], ...] = ({}, {"presolve": "off"})


def estimates(model: Model, first: Estimate, floats: Vector, limit: Limit) -> Iterator[Estimate]:
    """HiGHS's ``first`` with its tolerance, and then more with the large numbers scaled away.

    Raises SolverTimeoutError.
    """
    yield (
        first._replace(
            objective_tolerance=objective_tolerance(model, floats, HIGHS_TOLERANCE, limit)
        )
        if floats
        else first
    )
    linear = model.linear
    scale = max((_size(row) for row in linear.rows), default=1)
    if scale < LARGE_COEFFICIENT:
        return
    amounts = _amounts(linear)
    units = [scale if at in amounts else 1 for at in range(len(linear.columns))]
    for options in _PRESOLVES:
        scaled = _solved(_scaled(linear, scale, units), limit, options)
        if scaled.status == "optimal":
            solution = [value * unit for value, unit in zip(scaled.solution, units, strict=True)]
            most = objective_tolerance(model, solution, HIGHS_TOLERANCE, limit)
            yield Estimate(
                "HiGHS", "optimal", scaled.value * scale + linear.offset, objective_tolerance=most
            )


def objective_tolerance(model: Model, solution: Vector, tolerance: float, limit: Limit) -> float:
    """What the objective can gain near a solution, if each variable may be off by the tolerance and
    each rounded number by its error. The integer variables with such numbers keep their values.

    Raises SolverTimeoutError.
    """
    linear, errors = model.linear.without_logic(solution), model.errors

    def slack(terms: Coefficients, *sides: Number) -> float:
        lost = sum(errors.get(abs(weight), 0) * abs(solution[at]) for at, weight in terms.items())
        lost += max(errors.get(abs(side), 0) for side in sides)
        return float(lost + tolerance * sum(map(abs, terms.values())))

    switches = {
        at: round(solution[at])
        for row in linear.rows
        for at, weight in row.terms.items()
        if linear.columns[at].integer
        and (abs(weight) >= LARGE_COEFFICIENT or abs(weight) in errors)
    }
    tight = with_fixed(linear, switches)
    rows = [
        row._replace(lower=row.lower - by, upper=row.upper + by)
        for row, by in zip(tight.rows, (slack(*row[1:]) for row in linear.rows), strict=True)
    ]
    columns = [
        c._replace(lower=c.lower - slack({}, c.lower), upper=c.upper + slack({}, c.upper))
        for c in tight.columns
    ]
    before, after = (
        _solved(each, limit, {"solve_relaxation": True})
        for each in (tight, replace(tight, columns=columns, rows=rows))
    )
    if after.status != "optimal":
        return slack(linear.objective, linear.offset)
    gain = after.value - before.value if before.status == "optimal" else math.inf
    return max(gain, 0) + slack(linear.objective, linear.offset)


def _solved(model: Milp, limit: Limit, options: dict[str, object]) -> HighsResult:
    result = highs.run(model, limit, options)
    if result.status == "timed_out":
        raise SolverTimeoutError
    return result


def _size(row: Row) -> float:
    return float(max(map(abs, row.terms.values()), default=0))


def _scaled(model: Milp, scale: float, units: Sequence[float]) -> Milp:
    """The model with the columns that hold amounts, and its objective, counted in units of
    ``scale``.
    """
    columns = [
        c._replace(lower=c.lower / unit, upper=c.upper / unit, integer=c.integer and unit == 1)
        for c, unit in zip(model.columns, units, strict=True)
    ]
    rows = []
    for name, terms, lower, upper in model.rows:
        size = max((abs(weight) * units[at] for at, weight in terms.items()), default=0) or 1
        terms = {at: weight * units[at] / size for at, weight in terms.items()}
        rows.append(Row(name, terms, lower / size, upper / size))
    objective = {at: cost * units[at] / scale for at, cost in model.objective.items()}
    return replace(model, columns=columns, rows=rows, objective=objective, offset=0)


def _amounts(model: Milp) -> set[int]:
    """The columns that hold amounts of the data's size, as a prize does.

    They have a wide range, and stand with a small weight beside a large coefficient or beside
    another such column.
    """
    wide = {at for at, c in enumerate(model.columns) if c.upper - c.lower >= LARGE_COEFFICIENT}
    amounts: set[int] = set()
    before = -math.inf
    while len(amounts) > before:
        before = len(amounts)
        for row in model.rows:
            if _size(row) >= LARGE_COEFFICIENT or not amounts.isdisjoint(row.terms):
                amounts |= {
                    at for at in wide & row.terms.keys() if abs(row.terms[at]) < LARGE_COEFFICIENT
                }
    return amounts
