"""The results that a case can have. ``status`` is what a campaign counts the case as."""

import enum
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, TypeAlias

from crosscheck.campaigns.verdict import Status
from crosscheck.models.verdicts.evidence import Estimate
from flowmodel.linear.program import Number, Vector

Reason = enum.Enum(
    "Reason", "FLOATS ROUNDING IGNORED HIDDEN MISREAD TOLERANCE NO_ANSWER UNSOLVED UNEVALUATED GAP"
)


class Difference(NamedTuple):
    """The model's best ``value``, with its ``solution`` or ray, or else a solver's ``estimate``."""

    kind: str
    value: Number
    solution: Vector | None = None
    estimate: Estimate | None = None


@dataclass(frozen=True)
class Proved:
    solution: Vector | None
    status: ClassVar[Status] = "agreed"


@dataclass(frozen=True)
class AgreedInFloats:
    solution: Vector | None
    status: ClassVar[Status] = "agreed"


@dataclass(frozen=True)
class Wrong:
    difference: Difference
    status: ClassVar[Status] = "disagreed"


@dataclass(frozen=True)
class WithinTolerance:
    difference: Difference
    reason: Reason
    status: ClassVar[Status] = "unconfirmed"


@dataclass(frozen=True)
class Undecided:
    difference: Difference
    reason: Reason
    status: ClassVar[Status] = "unconfirmed"


@dataclass(frozen=True)
class Unfinished:
    status: ClassVar[Status] = "timed_out"


Agreed: TypeAlias = Proved | AgreedInFloats
Result: TypeAlias = Agreed | Wrong | WithinTolerance | Undecided | Unfinished
