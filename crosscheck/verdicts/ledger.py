"""The verdict of a campaign, from the result of each solver on each case."""

import enum
from collections import Counter
from collections.abc import Mapping
from typing import Literal

from crosscheck.verdicts.calls import Subject
from crosscheck.verdicts.results import (
    Agreed,
    Declined,
    Fault,
    Result,
    Skipped,
    Undecided,
    Unfinished,
    WithinTolerance,
)
from crosscheck.verdicts.tolerances import CASES_FOR_A_MISS

CampaignVerdict = Literal["agreed", "disagreed", "undecided"]
EXIT_CODES = {"agreed": 0, "disagreed": 1, "undecided": 3}


class Doubt(enum.Enum):
    """Why a solver with no fault keeps a campaign undecided."""

    OPEN_CASE = enum.auto()
    MISSES_TOO_OFTEN = enum.auto()
    NEVER_AGREED = enum.auto()
    NOT_ALL_RAN = enum.auto()


def allows_a_pass(result: Result, subject: Subject) -> bool:
    """Say whether a user's code can pass with this result on a case. What is not listed cannot.

    Models are for small instances. So a limit of ours, or a solver's time-out, may take a case of
    theirs out, and a few cases may be within a solver's tolerance.
    """
    if isinstance(result, Agreed | Declined):
        return True
    if subject is not Subject.MODEL:
        return False
    is_past_a_limit = isinstance(result, Skipped) and result.limit is not None
    return is_past_a_limit or isinstance(result, Unfinished | WithinTolerance)


class Ledger:
    """The results so far. ``users`` says of each solver that is not ours what kind of code it is.

    With ``require_all``, no case of theirs may be taken out.
    One of our own solvers may skip every case, as long as some solver does not.
    """

    def __init__(self, users: Mapping[str, Subject], *, require_all: bool = False) -> None:
        self.has_fault = False
        self._users, self._require_all = users, require_all
        self._agreed, self._unconfirmed = Counter[str](), Counter[str]()
        self._open: set[str] = set()
        self._incomplete: set[str] = set()

    def add(self, solver: str, result: Result) -> None:
        """Count the solver's result on a case."""
        self._agreed[solver] += isinstance(result, Agreed)
        self._unconfirmed[solver] += result.status == "unconfirmed"
        if isinstance(result, Fault):
            self.has_fault = True
        elif solver in self._users and not allows_a_pass(result, self._users[solver]):
            self._open.add(solver)
        elif result.status in ("timed_out", "skipped"):
            self._incomplete.add(solver)

    def add_shrunk(self, solver: str, result: Result) -> None:
        """Note an instance that shrinking has found. It is no sample of the cases."""
        if isinstance(result, Undecided):
            self._open.add(solver)

    def doubts(self) -> dict[str, Doubt]:
        """Give the weightiest reason for each solver that keeps the campaign undecided."""
        doubts = {}
        for solver, agreed in self._agreed.items():
            missed = self._unconfirmed[solver]
            if solver in self._open:
                doubts[solver] = Doubt.OPEN_CASE
            elif CASES_FOR_A_MISS * missed > missed + agreed:
                doubts[solver] = Doubt.MISSES_TOO_OFTEN
            elif not agreed and (solver in self._users or not self._agreed.total()):
                doubts[solver] = Doubt.NEVER_AGREED
            elif self._require_all and solver in self._users and solver in self._incomplete:
                doubts[solver] = Doubt.NOT_ALL_RAN
        return doubts

    def verdict(self, *, interrupted: bool) -> CampaignVerdict:
        if self.has_fault:
            return "disagreed"
        if interrupted or self.doubts() or not self._agreed.total():
            return "undecided"
        return "agreed"
