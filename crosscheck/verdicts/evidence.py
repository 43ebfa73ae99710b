"""What solvers return, and the bounds on a MILP's maximum that follow from it exactly."""

import enum
import math
from dataclasses import replace
from fractions import Fraction
from typing import Literal, NamedTuple, Self, TypeAlias

from flowmodel.linear.milp import Column, Milp, Number, Row, Vector, dot

Goal: TypeAlias = tuple[Literal[">", ">="], Number] | None
"""What the objective must be, if anything."""


class Candidate(NamedTuple):
    """A solution that may or may not be feasible."""

    values: Vector


class Multipliers(NamedTuple):
    """Dual multipliers of the rows. Those of ``farkas`` are meant to prove infeasibility."""

    values: Vector
    denominator: int
    farkas: bool = False


class Ray(NamedTuple):
    """A direction in which the objective is said to grow without limit."""

    values: Vector


class Unsatisfiable(NamedTuple):
    """An exact solver's word, which we cannot check, that no solution is above ``value``.

    With ``or_equal``, none is at that value either.
    """

    value: Number
    or_equal: bool

    @classmethod
    def of(cls, goal: Goal) -> Self:
        """That no solution meets the goal; with no goal, that there is no solution."""
        comparison, value = goal or (">=", -math.inf)
        return cls(value, or_equal=comparison == ">=")


class GaveUp(enum.Enum):
    """Z3 used up its budget of ``STEPS``, or was not asked because of the MILP's ``SIZE``."""

    STEPS = enum.auto()
    SIZE = enum.auto()


class Estimate(NamedTuple):
    """A solver's word on the ``maximum``, which is infinite if it has no solution to give.

    An ``exact`` solver works in integers. Another's tolerances can move the maximum by
    ``objective_tolerance``, where we have measured that. A library's solver has worked on a model
    whose coefficients and bounds, with 1, lie apart by the factor ``spread``.
    """

    solver: str
    status: str
    maximum: Number
    exact: bool = False
    objective_tolerance: float = 0.0
    spread: float = 1.0


class Decoding(NamedTuple):
    """What ``decode``'s allocation ``won``, if it is legal, and how it read the solution."""

    won: int | None
    raised: bool = False
    called_value: bool = True
    value_failed: bool = False
    is_solved: bool | None = None


class Bounds:
    """The best feasible ``solution`` has the value ``lower``, and none is above ``upper``.

    None is at or above ``unreachable``. Evidence that fails its check is ignored, and no field
    of it is trusted, except those of `Unsatisfiable`.
    """

    def __init__(self, milp: Milp) -> None:
        self.milp = milp
        self.solution: Vector | None = None
        self.ray: Vector | None = None
        self.lower: Number = -math.inf
        self.upper: Number = math.inf
        self.unreachable: Number = math.inf

    def excludes(self, value: Number) -> bool:
        """Whether no solution has this value or more."""
        return bool(self.upper < value or self.unreachable <= value)

    def add(self, evidence: Candidate | Multipliers | Ray | Unsatisfiable) -> None:
        milp = self.milp
        match evidence:
            case Unsatisfiable(value, or_equal):
                self.upper = min(self.upper, value)
                self.unreachable = min(self.unreachable, value if or_equal else math.inf)
            case _ if not _is_well_formed(evidence, milp):
                pass
            case Candidate(values) if not milp.broken_by(values):
                if (value := milp.value_at(values)) > self.lower:
                    self.solution, self.lower = values, value
            case Multipliers(values, denominator, farkas=False):
                self.upper = min(self.upper, milp.dual_bound(values, denominator))
            case Multipliers(values) if _is_infeasible(milp, values):
                self.upper = -math.inf
            case Ray(values) if self.solution is not None and _is_ray(milp, self.solution, values):
                self.ray = values


def recession_cone(milp: Milp) -> Milp:
    """The MILP whose solutions are the rays of this one.

    No variable need be an integer there, since a rational ray has an integer multiple.
    """

    def side(bound: Number) -> Number:
        return bound if math.isinf(bound) else 0

    columns = [
        c._replace(lower=side(c.lower), upper=side(c.upper), integer=False) for c in milp.columns
    ]
    rows = [row._replace(lower=side(row.lower), upper=side(row.upper)) for row in milp.rows]
    return replace(milp, columns=columns, rows=rows)


def _is_well_formed(evidence: Candidate | Multipliers | Ray, milp: Milp) -> bool:
    """Whether the evidence has the right length and exact numbers.

    A float would make the checks inexact, and a negative denominator would reverse a bound.
    """
    if isinstance(evidence, Multipliers):
        length = len(milp.rows)
        if not isinstance(evidence.denominator, int) or evidence.denominator < 1:
            return False
    else:
        length = len(milp.columns)
    is_exact = all(isinstance(value, int | Fraction) for value in evidence.values)
    return is_exact and len(evidence.values) == length


def _is_ray(milp: Milp, solution: Vector, values: Vector) -> bool:
    is_direction = not recession_cone(milp.without_logic(solution)).broken_by(values)
    return is_direction and dot(milp.objective, values) > 0


def _is_infeasible(milp: Milp, multipliers: Vector) -> bool:
    bounded: list[Column | Row] = [*milp.columns, *milp.rows]
    bounds_cross = any(each.lower > each.upper for each in bounded)
    constant = replace(milp, objective={}, offset=0)
    return bounds_cross or constant.dual_bound(multipliers, 1) < 0
