"""What a model's optimum must be, and the words for each way of missing it."""

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from crosscheck.models.reading.numbers import int_or_text
from flowmodel.linear.program import Number
from tickets.solution import Solution

HALF = Fraction(1, 2)


class Decoded(NamedTuple):
    """The ``variables`` that are not zero at a point, its ``solution``, and what that ``won``."""

    variables: dict[str, int | str]
    solution: Solution | None
    won: int | None


@dataclass(frozen=True)
class Verdict:
    """The ``kind`` of fault; or None, if the model has the optimum or nothing could be shown.

    Attributes
    ----------
    doubt, remedy : str
        Why the fault is not proved, if it is not, and what would settle it.
    explained : str
        Why a difference that was seen is no sign of a fault, though the model has not agreed.
    total : number or None
        The model's best total as far as it is known: exactly, unless there is a doubt.
    point : list or None
        The best exact point that is known, or the direction in which the model is unbounded.
    by_z3, floats : bool, list or None
        That point is Z3's; and HiGHS's own, where only floats show a difference.
    confirmed : bool
        The model's own solver says the same.
    refereed, decoded : int, Decoded or None
        How many optimal points passed the referee; or else the one that did not.
    proved : bool
        Exact arithmetic shows that a point has the optimum, and that none is better.
    misled : str
        What HiGHS said of a model that is right.
    gap : float or None
        How much better the LP relaxation is, if the model has whole variables.
    """

    kind: str | None = None
    cause: str = ""
    doubt: str = ""
    remedy: str = ""
    explained: str = ""
    total: Number | None = None
    point: list[Number] | None = None
    proved: bool = False
    misled: str = ""
    gap: float | None = None
    by_z3: bool = False
    floats: list[float] | None = None
    confirmed: bool = False
    refereed: int = 0
    decoded: Decoded | None = None

    @property
    def agreed(self) -> bool:
        return not (self.kind or self.explained)

    @property
    def is_fault(self) -> bool:
        return bool(self.kind and not self.doubt)


@dataclass(frozen=True)
class Target:
    """The ``optimum`` of one case, for a model that has been turned to maximise.

    Attributes
    ----------
    turn : int
        1 if the model maximises the total; -1 if it minimises it, as a dual does.
    noise : float
        How far off a float may be, merely for its rounding.
    scale : int
        No sum of played tickets is larger.
    tiny, plain : bool
        Whether Z3 is likely to be quick; and whether the values are small as well.
    seconds : float
        For one solve.
    """

    optimum: int
    sign: int
    noise: float
    scale: int
    tiny: bool
    plain: bool
    seconds: float

    @property
    def goal(self) -> int:
        """What the turned model's maximum must be."""
        return self.sign * self.optimum

    def kind_of(self, *, above: bool) -> str:
        """The fault of a model whose maximum is above the goal, or below it."""
        return "too_high" if above == (self.sign > 0) else "too_low"

    def is_above(self, verdict: Verdict) -> bool:
        """Whether the fault is that the model allows too much."""
        return verdict.kind in ("unbounded", self.kind_of(above=True))

    def miss_of(self, verdict: Verdict) -> Number:
        """How far the model's total is from the optimum; infinitely, if it has none."""
        if verdict.decoded:
            return 0
        if verdict.total is None:
            return math.inf if verdict.kind else 0
        return abs(verdict.total - self.optimum)

    def may_excuse(self, verdict: Verdict) -> bool:
        """On a tiny case with small values, half a unit is too much for any excuse."""
        return not self.plain or self.miss_of(verdict) < HALF

    def beaten(self, value: Number, point: list[Number]) -> Verdict:
        total = self.sign * value
        cause = f"it allows a total of {int_or_text(total)}, but the optimum is {self.optimum}"
        return Verdict(self.kind_of(above=True), cause, total=total, point=point)

    def missed(self, value: Number | None, point: list[Number] | None) -> Verdict:
        total = None if value is None else self.sign * value
        cause = f"none of its points {'reaches' if self.sign > 0 else 'gets down to'} the optimum"
        best = "" if total is None else f"; the best that was found is {int_or_text(total)}"
        cause = f"{cause} {self.optimum}{best}"
        return Verdict(self.kind_of(above=False), cause, total=total, point=point)

    def infeasible(self) -> Verdict:
        cause = f"it allows no point at all, but the optimum is {self.optimum}"
        return Verdict("infeasible", cause)

    def unbounded(self, ray: list[Number]) -> Verdict:
        cause = f"its total has no limit, but the optimum is {self.optimum}"
        return Verdict("unbounded", cause, point=ray)
