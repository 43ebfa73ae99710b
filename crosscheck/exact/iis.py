"""The user's constraints that forbid a goal between them."""

import math
from dataclasses import replace
from typing import NamedTuple

from crosscheck.exact.reading.model import Model
from crosscheck.exact.solvers import smt
from crosscheck.verdicts.evidence import GaveUp, Goal
from flowmodel.linear.milp import LogicalConstraint, Milp, Row

_MOST_SECONDS = 15.0


class Conflict(NamedTuple):
    """Some ``constraints`` that no solution with the goal meets."""

    constraints: list[Row | LogicalConstraint]
    is_irreducible: bool

    @property
    def name(self) -> str:
        if self.is_irreducible:
            return "an irreducible infeasible subsystem, IIS"
        return "fewer may suffice"


def find_conflict(model: Model, goal: Goal, seconds: float = math.inf) -> Conflict | GaveUp:
    """Find the constraints and bounds that forbid the goal, and drop those that are not needed."""
    if smt.is_too_large(model.linear):
        return GaveUp.SIZE
    linear = _bounds_as_rows(model)
    helping = {name for name, own in model.words.items() if own is None}
    theirs = replace(linear, rows=[row for row in linear.rows if row.name not in helping])
    given = [row for row in linear.rows if row.name in helping]
    found = smt.find_iis(theirs, goal, given, min(seconds, _MOST_SECONDS))
    return GaveUp.STEPS if found is None else Conflict(*found)


def _bounds_as_rows(model: Model) -> Milp:
    """Turn the variables' bounds into constraints, so that an IIS can name them.

    We leave the bounds that only make a variable binary, or a flow positive.
    """
    columns, rows = [], list(model.linear.rows)
    for at, column in enumerate(model.linear.columns):
        name, lower, upper, integer, helper = column
        if helper or (integer and (lower, upper) == (0, 1)):
            columns.append(column)
            continue
        columns.append(column._replace(lower=0 if model.network else -math.inf, upper=math.inf))
        if lower > -math.inf and not model.network:
            rows.append(Row(f"lower bound of {name}", {at: 1}, lower, math.inf))
        if upper < math.inf:
            title = "capacity" if model.network else "upper bound"
            rows.append(Row(f"{title} of {name}", {at: 1}, -math.inf, upper))
    return replace(model.linear, columns=columns, rows=rows)
