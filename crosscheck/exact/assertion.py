"""Hold a total to a model's exact optimum, and say why it is not that."""

import contextlib
import math
import numbers
import reprlib
from decimal import Decimal
from fractions import Fraction
from typing import Any

from crosscheck.exact.exact_result import ExactResult
from crosscheck.exact.formulas import Formatter, exact_text
from crosscheck.exact.iis import Conflict, find_conflict
from crosscheck.exact.reading.model import Model
from crosscheck.exact.solvers.limits import Deadline
from crosscheck.exact.solving import SolvedModel, deadline_of, settle
from crosscheck.verdicts.evidence import Goal
from crosscheck.verdicts.optimum import is_rounding_error
from flowmodel.linear.milp import Number, Vector
from tickets.display import one_line
from tickets.errors import SolverTimeoutError, UsageError

_MOST_LINES, _MOST_TERMS = 60, 30


def assert_agrees(total: Any, model: Any, *, time_limit: float = 60) -> ExactResult:
    """Assert that ``total`` is exactly the optimum of the model.

    Parameters
    ----------
    total : int, Fraction, Decimal, float or None
        None claims that the model is infeasible. A float counts with its exact binary value.
    model, time_limit
        As for `solve_exactly`.

    Returns
    -------
    ExactResult

    Raises
    ------
    AssertionError
        If it is not. The message has a better solution, or the constraints that forbid the total.
    UndecidedError
        If the model cannot be read or settled.
    UsageError
        If the total is no number.

    Examples
    --------
    >>> knapsack = "Maximize\\n 3 a + 2 b\\nSubject To\\n room: a + b <= 1\\nBinaries\\n a b\\nEnd"
    >>> assert_agrees(3, knapsack).value("a")
    1
    >>> assert_agrees(5, knapsack)
    Traceback (most recent call last):
    AssertionError: The total is 5, but the model's maximum is 3.
    These constraints forbid the total (an irreducible infeasible subsystem, IIS):
      room: a + b <= 1
    """
    __tracebackhide__ = True
    claimed, deadline = _claim_of(total), deadline_of(time_limit)
    solved = settle(model, deadline)
    if solved.result.status == "unbounded" or claimed != solved.result.optimum:
        raise AssertionError("\n".join(map(one_line, _report(total, claimed, solved, deadline))))
    return solved.result


def _claim_of(total: Any) -> Number | None:
    """Give the total as a Fraction. None, an infinity and NaN stay as they are."""
    if total is None:
        return None
    if isinstance(total, bool) or not isinstance(total, numbers.Real | Decimal):
        raise UsageError(f"the total must be a number or None, not {reprlib.repr(total)}")
    if isinstance(total, numbers.Rational):
        return Fraction(int(total.numerator), int(total.denominator))
    if not math.isfinite(total):
        return float(total)
    return Fraction(total if isinstance(total, Decimal) else float(total))


def _report(total: Any, claimed: Number | None, solved: SolvedModel, limit: Deadline) -> list[str]:
    result, model, bounds = solved
    shown = exact_text(claimed) if isinstance(total, numbers.Rational) else str(total)
    if total is None:
        shown += ", which claims infeasibility"
    opening = f"The total is {shown}, but"
    if result.status == "infeasible":
        heading = f"{opening} the model is infeasible."
        return [heading, *_conflict("contradict each other", model, None, limit)]
    assert bounds.solution is not None
    if bounds.ray is not None:
        return [
            f"{opening} the model is unbounded.",
            *_nonzero("this solution", model, bounds.solution),
            *_nonzero("a ray from there", model, bounds.ray),
        ]
    sense = "minimum" if model.minimised else "maximum"
    heading = f"{opening} the model's {sense} is {exact_text(result.optimum)}."
    if isinstance(claimed, Fraction):
        reached = model.sign * claimed
        is_inexact = not isinstance(total, numbers.Rational)
        if is_inexact and is_rounding_error(reached - bounds.lower, model.linear, bounds.solution):
            return [heading, "They differ only by rounding. Work out the total in int or Fraction."]
        if reached > bounds.lower:
            return [heading, *_conflict("forbid the total", model, (">=", reached), limit)]
    return [heading, *_nonzero("an optimal solution", model, bounds.solution)]


def _nonzero(what: str, model: Model, values: Vector) -> list[str]:
    things = "arcs" if model.network else "variables"
    pairs = zip(model.linear.columns, values, strict=True)
    lines = [f"{c.name} = {exact_text(value)}" for c, value in pairs if value and not c.helper]
    if not lines:
        return [f"All {things} are 0 in {what}."]
    return [f"These {things} are nonzero in {what}:", *_indented(lines)]


def _conflict(verb: str, model: Model, goal: Goal, deadline: Deadline) -> list[str]:
    conflict = None
    with contextlib.suppress(SolverTimeoutError):
        conflict = find_conflict(model, goal, deadline.seconds)
    if not isinstance(conflict, Conflict):
        return [f"Z3 did not find the constraints that {verb}. Try a smaller instance."]
    formatter = Formatter(model, _MOST_TERMS)
    if not conflict.constraints:
        return [f"The total is out of reach even without constraints: {formatter.objective()}"]
    lines = [f"{each.name}: {formatter.constraint(each)}" for each in conflict.constraints]
    return [f"These constraints {verb} ({conflict.name}):", *_indented(lines)]


def _indented(lines: list[str]) -> list[str]:
    if len(lines) > _MOST_LINES:
        lines = [*lines[:_MOST_LINES], f"... ({len(lines) - _MOST_LINES} more)"]
    return [f"  {line}" for line in lines]
