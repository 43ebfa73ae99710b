"""A model with rounded numbers is wrong only if it is wrong whatever they stood for."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from crosscheck.verdicts.decision import Target
from crosscheck.verdicts.evidence import Bounds
from crosscheck.verdicts.results import (
    Agreed,
    AgreedInFloats,
    ModelResult,
    Reason,
    Undecided,
    Unfinished,
    Wrong,
)
from crosscheck.verdicts.tolerances import (
    HALF_A_UNIT,
    INVISIBLE_SHARE,
    NARROW_RANGE,
    ROUNDING_MARGIN,
    VARIABLE_REACH,
)
from flowmodel.linear.milp import Coefficients, Milp, Number, Row, Vector

Errors = Mapping[Number, Number]  # how far off a number of each size may be, if it is not exact


def too_loose(
    wrong: Wrong, corners: Sequence[Bounds], objective_tolerance: float, target: Target
) -> ModelResult:
    """A model that is too loose is wrong only if it is so in each of its `worst_cases`, whose
    bounds are the ``corners``.

    Otherwise we ask whether the rounding can gain that much.
    """
    if corners and all(corner.lower > target.goal for corner in corners):
        return wrong
    if target.miss(wrong.difference.value) <= ROUNDING_MARGIN * objective_tolerance:
        return target.tolerate(wrong.difference, Reason.ROUNDING)
    return Undecided(wrong.difference, Reason.ROUNDING)


def too_tight(wrong: Wrong, relaxed: ModelResult, errors: Errors, target: Target) -> ModelResult:
    """A model that is too tight is wrong only if its `relaxation` is too, whose result is
    ``relaxed``.
    """
    if isinstance(relaxed, Unfinished):
        return relaxed
    excess = 0 if isinstance(relaxed, Agreed) else relaxed.difference.value - target.goal
    if excess < 0 and isinstance(relaxed, Wrong | Undecided):
        return wrong if isinstance(relaxed, Wrong) else Undecided(wrong.difference, Reason.ROUNDING)
    if 0 <= excess < HALF_A_UNIT and are_float_errors(errors):
        return AgreedInFloats(None)
    return target.tolerate(wrong.difference, Reason.ROUNDING)


def within_rounding_error(wrong: Wrong, target: Target) -> ModelResult:
    is_rounding = target.miss(wrong.difference.value) <= target.rounding_error
    return AgreedInFloats(wrong.difference.solution) if is_rounding else wrong


def are_float_errors(errors: Errors) -> bool:
    """Whether the errors are so small that no solver tells the numbers apart."""
    return all(error <= INVISIBLE_SHARE * size for size, error in errors.items())


def relaxation(milp: Milp, errors: Errors, scale: int) -> Milp:
    """Loosen each constraint by what its rounded numbers may be off.

    The result has every solution of the model that was meant, if its variables stay within their
    reach.
    """
    sizes = [min(max(abs(c.lower), abs(c.upper)), VARIABLE_REACH * scale) for c in milp.columns]

    def relaxed(row: Row) -> Row:
        lower = row.lower - _error(row.terms, row.lower, errors, sizes)
        return row._replace(
            lower=lower, upper=row.upper + _error(row.terms, row.upper, errors, sizes)
        )

    columns = [
        c._replace(
            lower=c.lower - errors.get(abs(c.lower), 0), upper=c.upper + errors.get(abs(c.upper), 0)
        )
        for c in milp.columns
    ]
    logical = [
        each._replace(clauses=[list(map(relaxed, clause)) for clause in each.clauses])
        for each in milp.logical
    ]
    offset = milp.offset + _error(milp.objective, milp.offset, errors, sizes)
    rows = list(map(relaxed, milp.rows))
    return replace(milp, columns=columns, rows=rows, logical=logical, offset=offset)


def worst_cases(milp: Milp, errors: Errors, solution: Vector) -> Iterator[Milp]:
    """If each of these has a solution above the goal, then so has the meant model.

    Integers with a narrow range keep their values in ``solution``, and so do the logical choices.
    What the other variables can absorb is then convex, so its corners settle it: each inequality
    is at its tightest, and one equation at a time is moved far enough for all.
    """
    choices = (clause for each in milp.logical for clause in each.clauses)
    rows = [*milp.rows, *(next(r for r in c if r.holds_at(solution)) for c in choices)]
    sums = [milp.objective, *(row.terms for row in rows)]
    rounded = {at for terms in sums for at, weight in terms.items() if abs(weight) in errors}
    columns = []
    for at, column in enumerate(milp.columns):
        size = 2 * abs(solution[at]) + 1 if at in rounded else math.inf
        is_kept = column.integer and column.upper - column.lower < NARROW_RANGE
        lower, upper = (solution[at], solution[at]) if is_kept else (-size, size)
        columns.append(column._replace(lower=lower, upper=upper))
        rows.append(Row(column.name, {at: 1}, column.lower, column.upper))
    sizes = [abs(column.upper) for column in columns]
    equations = {}
    for at, row in enumerate(rows):
        below, above = (_error(row.terms, side, errors, sizes) for side in (row.lower, row.upper))
        if row.lower != row.upper:
            rows[at] = row._replace(lower=row.lower + below, upper=row.upper - above)
        elif above:
            equations[at] = above
    offset = milp.offset - _error(milp.objective, milp.offset, errors, sizes)
    tightest = replace(milp, columns=columns, rows=rows, logical=(), offset=offset)
    if not equations:
        yield tightest
    for at, error in equations.items():
        shift = len(equations) * error
        if all(columns[column].integer for column in rows[at].terms):
            shift = math.ceil(shift)
        for side in (rows[at].lower - shift, rows[at].lower + shift):
            moved = rows[at]._replace(lower=side, upper=side)
            yield replace(tightest, rows=[*rows[:at], moved, *rows[at + 1 :]])


def _error(terms: Coefficients, constant: Number, errors: Errors, sizes: Vector) -> Number:
    """How far off a sum and its constant may be, if no variable is larger than its size."""
    of_terms = sum(errors[abs(w)] * sizes[at] for at, w in terms.items() if abs(w) in errors)
    return of_terms + errors.get(abs(constant), 0)
