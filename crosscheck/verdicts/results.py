"""The results that one solver can have on one case. ``status`` is what a campaign counts it as."""

import enum
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple, TypeAlias

from crosscheck.verdicts.evidence import Estimate
from flowmodel.linear.milp import Number, Vector

Status = Literal["agreed", "unconfirmed", "disagreed", "failed", "timed_out", "skipped"]


class Reason(enum.Enum):
    """Why a difference is not a proved fault."""

    FLOATS = "It shows only in floating point."
    ROUNDING = "Some of the model's numbers were rounded before they reached us."
    IGNORED = "It shows only with attributes that the model's library ignores."
    HIDDEN = "A callback may add constraints that we cannot see."
    MISREAD = "The library's solver contradicts our reading."
    TOLERANCE = "The library's solver's tolerance can cause it."
    LARGE_NUMBERS = "Only the library's solver shows it, on a model whose numbers lie far apart."
    NO_ANSWER = "The library's solver ended with a status that is no answer."
    ONE_RUN = "The library's solver found too little once, and a second run did not bear that out."
    UNSOLVED = "The decode function reads a model that nobody has solved."
    UNEVALUATED = "We cannot evaluate what the decode function asked for."
    GAP = "The user's own solve may have stopped within its gap."
    UNSUPPORTED = "We cannot take what the function returned as a model."


class Limit(enum.Enum):
    """What a case has run out of."""

    TIME = enum.auto()
    MEMORY = enum.auto()
    SIZE = enum.auto()
    BUDGET = enum.auto()
    LICENCE = enum.auto()


class Difference(NamedTuple):
    """The ``kind`` of a fault, and the ``value`` that was found in place of the one ``expected``.

    A model's value comes with its ``solution`` or ray, or else with a solver's ``estimate``.
    """

    kind: str
    value: Number = None
    solution: Vector | None = None
    estimate: Estimate | None = None
    expected: int | None = None


@dataclass(frozen=True)
class Proved:
    """Exact arithmetic shows that it has the optimum."""

    solution: Vector | None = None
    status: ClassVar[Status] = "agreed"


@dataclass(frozen=True)
class AgreedInFloats:
    """It has the optimum, but a part of the evidence is in floating point."""

    solution: Vector | None = None
    status: ClassVar[Status] = "agreed"


@dataclass(frozen=True)
class Wrong:
    """Its answer or its model is at fault."""

    difference: Difference
    status: ClassVar[Status] = "disagreed"


@dataclass(frozen=True)
class Failed:
    """It gave no answer, by a fault of its own such as an exception or a crash.

    It ``is_hang`` if it had to be stopped on a case that is too small for that to be slowness.
    """

    kind: str
    is_hang: bool = False
    status: ClassVar[Status] = "failed"


@dataclass(frozen=True)
class WithinTolerance:
    """It differs by no more than a tolerance can cause, so it has neither agreed nor failed."""

    difference: Difference
    reason: Reason
    status: ClassVar[Status] = "unconfirmed"


@dataclass(frozen=True)
class Undecided:
    """It differs, and we can neither prove the fault nor rule it out."""

    difference: Difference
    reason: Reason
    status: ClassVar[Status] = "unconfirmed"


@dataclass(frozen=True)
class Unfinished:
    """A solver ran out of time."""

    status: ClassVar[Status] = "timed_out"


@dataclass(frozen=True)
class Stopped:
    """The user's own code ran out of time or memory."""

    limit: Limit

    @property
    def status(self) -> Status:
        return "timed_out" if self.limit is Limit.TIME else "skipped"


@dataclass(frozen=True)
class Skipped:
    """The case was not checked. It was given up at a ``limit``, or else for some other cause."""

    limit: Limit | None = None
    status: ClassVar[Status] = "skipped"


@dataclass(frozen=True)
class Declined:
    """The solver's author has taken the case out, as by raising TooLargeError."""

    status: ClassVar[Status] = "skipped"


@dataclass(frozen=True)
class Allocated:
    """A legal allocation that has ``won`` so much, and has not been compared with an optimum."""

    won: int
    certificate: int | None = None
    status: ClassVar[Status] = "unconfirmed"


@dataclass(frozen=True)
class Claimed:
    """A ``total`` with no allocation, which has not been compared with an optimum.

    One that ``is_from_a_solver`` may be off by that solver's tolerance.
    """

    total: int | float
    is_from_a_solver: bool = False
    status: ClassVar[Status] = "unconfirmed"


Agreed: TypeAlias = Proved | AgreedInFloats
Fault: TypeAlias = Wrong | Failed
ModelResult: TypeAlias = Agreed | Wrong | WithinTolerance | Undecided | Unfinished
Result: TypeAlias = ModelResult | Failed | Stopped | Skipped | Declined | Allocated | Claimed

UNSUPPORTED = Undecided(Difference("unsupported"), Reason.UNSUPPORTED)
