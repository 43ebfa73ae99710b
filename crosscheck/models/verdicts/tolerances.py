"""Whether a solver's tolerances explain why it missed a model's optimum.

A solver takes 0.000001 for 0. Times a big M of 10^9, that is a thousand.
"""

import math
import time
from dataclasses import replace

from crosscheck.models.verdicts.by_highs import Found
from crosscheck.models.verdicts.target import Target
from flowmodel.linear.highs import optimise, to_highs
from flowmodel.linear.program import Linear, Row
from tickets.errors import SolverTimeoutError

_TOLERANCE = 1e-6
_LARGE = 1e4  # times an ordinary number


def is_fragile(model: Linear, found: Found, target: Target) -> bool:
    """True if the miss is within the tolerances, as it is or with the large numbers scaled away.

    Raises SolverTimeoutError.
    """
    leak = _leak(model)
    if found.status == "optimal" and abs(found.value - target.goal) <= leak:
        return True
    scale = max((_size(row) for row in model.rows), default=1)
    if scale < _LARGE:
        return False
    lp = to_highs(_scaled(model, scale))
    for options in ({}, {"presolve": "off"}):
        second = optimise(lp, time.monotonic() + target.seconds, options)
        if second.status == "timed_out":
            raise SolverTimeoutError(f"HiGHS proved no optimum within {target.seconds:g} s")
        miss = abs(second.value * scale + model.offset - target.goal)
        if second.status == "optimal" and miss <= leak + _TOLERANCE * scale * len(model.rows):
            return True
    return False


def _leak(model: Linear) -> float:
    """How far the objective can move if every whole variable is off by the tolerance."""
    sums = [model.objective, *(row.terms for row in model.rows)]
    sizes = (abs(w) for terms in sums for at, w in terms.items() if model.columns[at].whole)
    return _TOLERANCE * float(sum(sizes))


def _size(row: Row) -> float:
    return float(max(map(abs, row.terms.values()), default=0))


def _scaled(model: Linear, scale: float) -> Linear:
    """With the columns that hold amounts, and the objective, counted in units of ``scale``."""
    amounts = _amounts(model)
    units = [scale if at in amounts else 1 for at in range(len(model.columns))]
    columns = [
        c._replace(lower=c.lower / unit, upper=c.upper / unit, whole=c.whole and unit == 1)
        for c, unit in zip(model.columns, units, strict=True)
    ]
    rows = []
    for name, terms, lower, upper in model.rows:
        size = max((abs(weight) * units[at] for at, weight in terms.items()), default=0) or 1
        terms = {at: weight * units[at] / size for at, weight in terms.items()}
        rows.append(Row(name, terms, lower / size, upper / size))
    objective = {at: cost * units[at] / scale for at, cost in model.objective.items()}
    return replace(model, columns=columns, rows=rows, objective=objective, offset=0)


def _amounts(model: Linear) -> set[int]:
    """The wide columns that stand with small weights beside large numbers, or beside each other."""
    wide = {at for at, c in enumerate(model.columns) if c.upper - c.lower >= _LARGE}
    amounts: set[int] = set()
    before = -math.inf
    while len(amounts) > before:
        before = len(amounts)
        for row in model.rows:
            if _size(row) >= _LARGE or not amounts.isdisjoint(row.terms):
                amounts |= {at for at in wide & row.terms.keys() if abs(row.terms[at]) < _LARGE}
    return amounts
