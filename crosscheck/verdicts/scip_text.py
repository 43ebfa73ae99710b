"""A MILP as an LP file in fractions. SCIP's word is about this text, so it must be trusted."""

import math

from flowmodel.linear.milp import Coefficients, Milp, Number

_INFINITE = 10**20  # SCIP takes this for infinity, even in its exact mode


def exact_lp(milp: Milp) -> str | None:
    """Write the MILP without its constant, or give None if SCIP would read another one.

    The variable of column ``i`` is ``x<i>`` there.
    """
    bounded = [(column.lower, column.upper) for column in milp.columns]
    bounded += [(row.lower, row.upper) for row in milp.rows]
    numbers = [side for sides in bounded for side in sides if math.isfinite(side)]
    numbers += [*milp.objective.values(), *(w for row in milp.rows for w in row.terms.values())]
    if milp.logical or not milp.columns or any(abs(each) >= _INFINITE for each in numbers):
        return None
    if any(lower == math.inf or upper == -math.inf for lower, upper in bounded):
        return None
    costs = {at: milp.objective.get(at, 0) for at in range(len(milp.columns))}
    lines = ["Maximize", f" goal: {_sum(costs)}", "Subject To"]
    for at, (_, terms, lower, upper) in enumerate(milp.rows):
        sides = {"=": lower} if lower == upper else {">=": lower, "<=": upper}
        for place, (sense, side) in enumerate(sides.items()):
            if math.isfinite(side):
                lines.append(f" r{at}_{place}: {_sum(terms or {0: 0})} {sense} {side}")
    lines.append("Bounds")
    for at, column in enumerate(milp.columns):
        lines.append(f" {_signed(column.lower)} <= x{at} <= {_signed(column.upper)}")
    lines.append("Generals")
    lines += [f" x{at}" for at, column in enumerate(milp.columns) if column.integer]
    return "\n".join([*lines, "End", ""])


def _sum(terms: Coefficients) -> str:
    return "\n  ".join(f"{_signed(weight)} x{at}" for at, weight in terms.items())


def _signed(number: Number) -> str:
    return f"{'-' if number < 0 else '+'}{abs(number)}"
