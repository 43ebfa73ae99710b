"""The result of one call of a function, a model's function or a program, from the way it ended.

Whatever runs such code only reports a `CallEnd`. No other file turns one into a result.
"""

import enum
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from crosscheck.verdicts.results import (
    UNSUPPORTED,
    Allocated,
    Claimed,
    Declined,
    Difference,
    Failed,
    Limit,
    Result,
    Skipped,
    Stopped,
    Unfinished,
    Wrong,
)
from crosscheck.verdicts.tolerances import (
    HANG_TICKETS,
    HIGHS_TOLERANCE,
    SIX_DIGITS,
    rounding_error,
)
from tickets.errors import MissingExtraError, SolverTimeoutError, TooLargeError

_SIGKILL = 9


class Subject(enum.Enum):
    """What is being checked."""

    FUNCTION = enum.auto()
    MODEL = enum.auto()
    PROGRAM = enum.auto()


class Call(NamedTuple):
    """A call on a case of so many ``tickets``. No sum of played tickets reaches ``scale``.

    It ``is_users`` if the user's own code was running, and not a solver or a step of ours.
    """

    subject: Subject
    tickets: int
    scale: int
    is_users: bool = True


class Complaint(enum.Enum):
    """What a library has said that it lacks, as it gave up."""

    MEMORY = enum.auto()
    LICENCE = enum.auto()


@dataclass(frozen=True)
class ReturnedTotal:
    """It returned a finite number, and no allocation."""

    total: int | float


@dataclass(frozen=True)
class ReturnedAllocation:
    """It claims a ``total``. The referee has found what it ``won``, or None if it is illegal."""

    total: int | float
    won: int | None
    certificate: object = None


@dataclass(frozen=True)
class NoAnswer:
    """It ended by itself, but gave nothing to referee. ``kind`` says how."""

    kind: str


@dataclass(frozen=True)
class Raised:
    """It raised an exception of this type."""

    error: type[BaseException]
    complaint: Complaint | None = None


@dataclass(frozen=True)
class TimedOut:
    """It took too long. A program that only just misses the limit may end by itself."""

    was_stopped: bool = True


@dataclass(frozen=True)
class OutOfMemory:
    """It held more memory than the limit."""


@dataclass(frozen=True)
class TooMuchOutput:
    """What a program printed, or the model that a function built, is past a stated limit."""


@dataclass(frozen=True)
class Died:
    """Its process ended with this exit ``code``, or minus this signal."""

    code: int
    complaint: Complaint | None = None


CallEnd: TypeAlias = (
    ReturnedTotal
    | ReturnedAllocation
    | NoAnswer
    | Raised
    | TimedOut
    | OutOfMemory
    | TooMuchOutput
    | Died
)


def judge_call(call: Call, ending: CallEnd) -> Result:
    """An answer with no fault so far has yet to be compared with the optimum.

    The contest's limits are a part of a program's task, so to break one is a fault. A function or a
    model that breaks one has shown nothing on that case.
    """
    is_program = call.subject is Subject.PROGRAM
    match ending:
        case ReturnedTotal(total):
            return Claimed(total, is_from_a_solver=call.subject is Subject.MODEL)
        case ReturnedAllocation():
            return _judge_claim(call, ending)
        case NoAnswer(kind):
            return Failed(kind)
        case Raised():
            return _judge_exception(call, ending)
        case TimedOut(was_stopped) if is_program:
            return Failed("time_limit", is_hang=was_stopped and call.tickets <= HANG_TICKETS)
        case TimedOut():
            return _out_of_time(call)
        case OutOfMemory():
            return _out_of_memory(call)
        case TooMuchOutput():
            return Failed("output_limit") if is_program else Skipped(Limit.SIZE)
        case Died():
            return _judge_death(call, ending)


def _judge_claim(call: Call, answer: ReturnedAllocation) -> Result:
    if answer.won is None:
        return Wrong(Difference("illegal"))
    if answer.total != answer.won and not _is_rounded(call, answer.total, answer.won):
        return Wrong(Difference("wrong_total"))
    if not isinstance(answer.certificate, int | None):
        return Wrong(Difference("bad_certificate"))
    return Allocated(answer.won, answer.certificate)


def _is_rounded(call: Call, total: int | float, won: int) -> bool:
    """Whether a model's total is what its allocation has won, as a solver reports that."""
    if call.subject is not Subject.MODEL or not isinstance(total, float):
        return False
    tolerance = max(rounding_error(call.scale), HIGHS_TOLERANCE * call.scale, SIX_DIGITS * won)
    return abs(total - won) <= tolerance


def _judge_exception(call: Call, raised: Raised) -> Result:
    """The type decides. Only a model may plead the words of the library that solves it."""
    complaint = raised.complaint if call.subject is Subject.MODEL else None
    if issubclass(raised.error, MemoryError) or complaint is Complaint.MEMORY:
        return _out_of_memory(call)
    if issubclass(raised.error, TooLargeError):
        return Declined() if call.is_users else Skipped(Limit.BUDGET)
    if issubclass(raised.error, MissingExtraError):
        return Skipped()
    if complaint is Complaint.LICENCE:
        return Skipped(Limit.LICENCE)
    if issubclass(raised.error, SolverTimeoutError):
        return _out_of_time(call)
    return Failed("exception")


def _judge_death(call: Call, death: Died) -> Result:
    if death.complaint is Complaint.MEMORY and call.subject is not Subject.FUNCTION:
        return _out_of_memory(call)
    # No bug sends SIGKILL, but the system does when memory is short.
    is_killed = death.code == -_SIGKILL and call.subject is not Subject.PROGRAM
    return UNSUPPORTED if is_killed or not call.is_users else Failed("crash")


def _out_of_time(call: Call) -> Result:
    return Stopped(Limit.TIME) if call.is_users else Unfinished()


def _out_of_memory(call: Call) -> Result:
    if call.subject is Subject.PROGRAM:
        return Failed("memory_limit")
    return Stopped(Limit.MEMORY) if call.is_users else Skipped(Limit.MEMORY)
