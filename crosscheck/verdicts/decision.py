"""What the evidence on a MILP shows: the table in docs/model-reference.md, in order."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Self

from crosscheck.verdicts.evidence import Bounds, Estimate
from crosscheck.verdicts.results import (
    Agreed,
    AgreedInFloats,
    Difference,
    ModelResult,
    Proved,
    Reason,
    Undecided,
    Unfinished,
    WithinTolerance,
    Wrong,
)
from crosscheck.verdicts.tolerances import (
    HALF_A_UNIT,
    SMALL_VALUE,
    TINY_TICKETS,
    rounding_error,
)
from flowmodel.linear.milp import Number
from tickets.instance import Instance, scale_of


def is_tiny_with_small_values(instance: Instance) -> bool:
    """Whether no solver's tolerances should matter on it."""
    return instance.values.size <= TINY_TICKETS and int(instance.values.max()) <= SMALL_VALUE


class Target(NamedTuple):
    """The ``optimum`` of a case. The model, as a maximisation, must reach it times ``sign``.

    A float may be off by ``rounding_error``. No sum of played tickets reaches ``scale``. A case
    ``is_tiny`` if it has few tickets. `tolerances` says what is tiny, and which values are small.
    """

    optimum: int
    sign: int
    rounding_error: float
    scale: int
    is_tiny_with_small_values: bool
    is_tiny: bool = False

    @classmethod
    def of(cls, instance: Instance, optimum: int, meaning: str | None, *, minimised: bool) -> Self:
        """Make the target of a model whose optimum has this ``meaning``, as for ``--optimum``.

        With none, a maximum is the total and a minimum is minus the total.
        """
        unusual, scale = "total" if minimised else "minus", scale_of(instance)
        return cls(
            optimum,
            sign=-1 if meaning == unusual else 1,
            rounding_error=rounding_error(scale),
            scale=scale,
            is_tiny_with_small_values=is_tiny_with_small_values(instance),
            is_tiny=instance.values.size <= TINY_TICKETS,
        )

    @property
    def goal(self) -> int:
        return self.sign * self.optimum

    def kind_of(self, value: Number) -> str:
        return "too_high" if self.sign * value > self.optimum else "too_low"

    def total_of(self, value: Number) -> Number | None:
        return None if math.isinf(value) else self.sign * value

    def miss(self, value: Number) -> Number:
        return abs(value - self.goal)

    def difference(self, estimate: Estimate) -> Difference:
        kind = estimate.status.removeprefix("unbounded_or_")
        if math.isfinite(estimate.maximum):
            kind = self.kind_of(estimate.maximum)
        return Difference(kind, estimate.maximum, estimate=estimate)

    def tolerate(self, difference: Difference, reason: Reason) -> ModelResult:
        """Accept a difference as within tolerance, unless it is half a unit or more on a tiny
        case with small values.
        """
        if self.is_tiny_with_small_values and self.miss(difference.value) >= HALF_A_UNIT:
            return Undecided(difference, reason)
        return WithinTolerance(difference, reason)


def decide(bounds: Bounds, estimates: Sequence[Estimate], target: Target) -> ModelResult:
    """The result from the exact bounds, or failing that from estimates in floating point.

    The first estimate is HiGHS's on the model, and any others are on scaled copies.
    """
    goal, lower, solution = target.goal, bounds.lower, bounds.solution
    if bounds.ray is not None:
        return Wrong(Difference("unbounded", math.inf, bounds.ray))
    if bounds.upper == -math.inf:
        return Wrong(Difference("infeasible", -math.inf))
    if lower > goal or bounds.excludes(goal):
        return Wrong(Difference(target.kind_of(lower), lower, solution))
    if lower == bounds.upper == goal:
        return Proved(solution)
    if not estimates or any(each.status == "timed_out" for each in estimates):
        return Unfinished()
    if target.miss(estimates[0].maximum) <= target.rounding_error:
        return AgreedInFloats(solution if lower == goal else None)
    if any(target.miss(each.maximum) <= each.objective_tolerance for each in estimates):
        return target.tolerate(target.difference(estimates[0]), Reason.FLOATS)
    return Undecided(target.difference(estimates[0]), Reason.FLOATS)


def unproved(result: ModelResult) -> ModelResult:
    """Weaken a proof to an agreement, for a model that may differ from the one that we checked."""
    return AgreedInFloats(result.solution) if isinstance(result, Proved) else result


def with_ignored_attributes(result: Agreed | Wrong, with_them: ModelResult) -> ModelResult:
    """Keep a graph's result only if it is the same with the attributes that networkx ignores."""
    if isinstance(result, Wrong):
        is_wrong_anyway = isinstance(with_them, Wrong)
        return result if is_wrong_anyway else Undecided(result.difference, Reason.IGNORED)
    if isinstance(with_them, Wrong | Undecided):
        return Undecided(with_them.difference, Reason.IGNORED)
    return with_them if isinstance(with_them, Unfinished) else result


def with_hidden_constraints(result: ModelResult, target: Target) -> ModelResult:
    """More constraints can only remove solutions, so only a model that is too tight is wrong."""
    if isinstance(result, Wrong) and result.difference.value >= target.goal:
        return Undecided(result.difference, Reason.HIDDEN)
    return unproved(result)
