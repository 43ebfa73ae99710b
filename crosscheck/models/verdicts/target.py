"""What a model's optimum must be, and the words for each way of missing it."""

from dataclasses import dataclass

from crosscheck.models.reading.numbers import spelt
from flowmodel.linear.program import Number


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
        A point that beats the optimum, or the direction in which the model is unbounded.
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

    @property
    def agreed(self) -> bool:
        return not (self.kind or self.explained)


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
    tiny : bool
        Whether Z3 is likely to be quick.
    seconds : float
        For one solve.
    """

    optimum: int
    turn: int
    noise: float
    scale: int
    tiny: bool
    seconds: float

    @property
    def goal(self) -> int:
        """What the turned model's maximum must be."""
        return self.turn * self.optimum

    def kind_of(self, *, above: bool) -> str:
        """The fault of a model whose maximum is above the goal, or below it."""
        return "too_high" if above == (self.turn > 0) else "too_low"

    def beaten(self, value: Number, point: list[Number]) -> Verdict:
        total = self.turn * value
        cause = f"it allows a total of {spelt(total)}, but the optimum is {self.optimum}"
        return Verdict(self.kind_of(above=True), cause, total=total, point=point)

    def missed(self, value: Number | None) -> Verdict:
        total = None if value is None else self.turn * value
        cause = f"none of its points {'reaches' if self.turn > 0 else 'gets down to'} the optimum"
        best = "" if total is None else f"; the best that was found is {spelt(total)}"
        return Verdict(self.kind_of(above=False), f"{cause} {self.optimum}{best}", total=total)

    def infeasible(self) -> Verdict:
        cause = f"it allows no point at all, but the optimum is {self.optimum}"
        return Verdict("infeasible", cause)

    def unbounded(self, ray: list[Number]) -> Verdict:
        cause = f"its total has no limit, but the optimum is {self.optimum}"
        return Verdict("unbounded", cause, point=ray)
