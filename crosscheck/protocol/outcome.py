"""What one solver made of one instance."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from crosscheck.verdicts.results import (
    Failed,
    Fault,
    Limit,
    Proved,
    Reason,
    Result,
    Skipped,
    Status,
    Stopped,
    Undecided,
    Wrong,
)
from tickets.display import brief
from tickets.solution import Solution

_KINDS_OF_LIMIT = {Limit.MEMORY: "out_of_memory", Limit.SIZE: "past_limit"}
_KINDS_OF_REASON = {
    Reason.MISREAD: "misread",
    Reason.NO_ANSWER: "no_answer",
    Reason.UNSOLVED: "unsupported",
    Reason.UNEVALUATED: "unsupported",
}


@dataclass(frozen=True)
class Transcript:
    """What was printed in one run, and ``remarks`` on that to go after the cause of a fault."""

    output: bytes
    errors: bytes
    remarks: str

    __repr__ = brief


class Cost(NamedTuple):
    """The ``seconds`` that count against a time limit, and the peak of ``memory`` in bytes.

    A call of a user's Python also has the time that ``elapsed`` in it, with any sleep.
    """

    seconds: float
    memory: int
    elapsed: float = 0.0


_UNMEASURED = Cost(0.0, 0)


@dataclass(frozen=True)
class Outcome:
    """The checker's ``result``, with its ``cause`` in words and all else that a report shows.

    The ``status``, the ``kind`` and ``proved`` are views of the result, for users.

    Attributes
    ----------
    won : int or None
        The referee's total, if there is a legal allocation.
    certified : bool
        The solver's own certificate meets that total.
    caution : str
        Worth telling even if all is well.
    claimed : int, float or None
        A total that came with no allocation.
    gap : float or None
        How far a model's LP relaxation is above the optimum, if it has integer variables.
    place : str
        An exception's type and where it was raised, which shrinking keeps the same.
    remedy : str
        What would settle a difference that is open.
    remarks : tuple of str
        How a model was read.
    confirmed : bool or None
        Whether a library's solver says what our reading does; None if we read no model.
    refereed : int
        How many optimal allocations passed the referee. A model may give several.
    warnings : tuple of str
        Those that the user's code gave.
    basis : str
        What a model's outcome rests on: our ``reading``, its ``library_solver``, or its ``answer``.
        A function that was checked as one has ``function``.
    is_heavy : bool
        By the counts of its model's size and its solver's steps, a larger case would be slow.
    solves_itself : bool
        A model's function has solved the model, in a time that our counts do not foresee.
    library_solver_was_late : bool
        The library's solver ran out of time, or had to be stopped.
    cost : Cost
        What the call itself took, where that is measured.
    source : str
        The user's function that ran, with its file; or their program.
    """

    solver: str
    result: Result
    cause: str = ""
    solution: Solution | None = None
    won: int | None = None
    seconds: float = 0.0
    certified: bool = False
    caution: str = ""
    transcript: Transcript | None = None
    claimed: int | float | None = None
    gap: float | None = None
    place: str = ""
    remedy: str = ""
    remarks: tuple[str, ...] = ()
    confirmed: bool | None = None
    refereed: int = 0
    warnings: tuple[str, ...] = ()
    basis: Literal["", "reading", "library_solver", "answer", "function"] = ""
    is_heavy: bool = False
    solves_itself: bool = False
    library_solver_was_late: bool = False
    cost: Cost = _UNMEASURED
    source: str = ""

    def __repr__(self) -> str:
        shown = "solver", "status", "kind", "cause", "won", "claimed", "gap"
        return f"Outcome({', '.join(f'{name}={getattr(self, name)!r}' for name in shown)})"

    @property
    def status(self) -> Status:
        return "failed" if self.kind == "exception" and self.at_fault else self.result.status

    @property
    def kind(self) -> str | None:
        """The kind of a fault, of an open difference, or of the limit at which it was given up."""
        match self.result:
            case Failed(kind):
                return kind
            case Wrong(difference):
                return difference.kind
            case Undecided(difference, reason):
                return _KINDS_OF_REASON.get(reason, difference.kind)
            case Skipped(limit) | Stopped(limit) if limit:
                return _KINDS_OF_LIMIT.get(limit)
        return None

    @property
    def proved(self) -> bool:
        """Whether exact arithmetic alone shows that it agreed."""
        return isinstance(self.result, Proved)

    @property
    def at_fault(self) -> bool:
        return isinstance(self.result, Fault)

    @property
    def hung(self) -> bool:
        """Whether a program had to be stopped on a case too small for that to be slowness."""
        return isinstance(self.result, Failed) and self.result.is_hang


@dataclass(frozen=True)
class Blame:
    """What in a wrong model is at fault.

    Attributes
    ----------
    variables : mapping
        The variables or arcs that are nonzero in a solution that should not be feasible.
    constraints : mapping
        The text of each constraint in an IIS that cuts the optimum off, by its name.
    remark : str
        What those are, or why there are none.
    sign_only : bool
        On every instance that was tried, the model's total is minus the optimum.
    suffix, text : str
        The model as a file.
    unsaved : str
        Why there is no such text, if there is none.
    objective, fixed : str, mapping
        The objective with its sense and constant, and the variables that have only one value.
    decoded : bool
        The total was right, and the variables are those of a solution that failed the referee.
    """

    remark: str
    suffix: str
    text: str = field(repr=False)
    variables: Mapping[str, int | str] = field(default_factory=dict)
    constraints: Mapping[str, str] = field(default_factory=dict)
    sign_only: bool = False
    unsaved: str = ""
    objective: str = ""
    fixed: Mapping[str, int | str] = field(default_factory=dict)
    decoded: bool = False

    __repr__ = brief
