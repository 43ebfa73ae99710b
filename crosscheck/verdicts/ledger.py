"""The verdict of a campaign, from the result of each solver on each case."""

import enum
from collections import Counter
from collections.abc import Collection
from typing import Literal

from crosscheck.verdicts.results import (
    Agreed,
    Fault,
    Reason,
    Result,
    Skipped,
    Stopped,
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


def is_open(result: Result) -> bool:
    """Whether this one result keeps a campaign from agreeing."""
    never_ends = isinstance(result, Stopped) and result.is_hang
    return never_ends or isinstance(result, Undecided)


def is_near_miss(result: Result) -> bool:
    """Whether only the library's solver was asked, and it missed within its tolerance."""
    return isinstance(result, WithinTolerance) and result.reason is Reason.TOLERANCE


class Ledger:
    """The results so far. Each of the ``users`` solvers must agree on some case.

    With ``require_all``, each of them must also finish every case.
    One of our own solvers may skip every case, as long as some solver does not.
    """

    def __init__(self, users: Collection[str] = (), *, require_all: bool = False) -> None:
        self.has_fault = False
        self._users, self._require_all = users, require_all
        self._agreed, self._near_misses = Counter[str](), Counter[str]()
        self._open: set[str] = set()
        self._incomplete: set[str] = set()

    def add(self, solver: str, result: Result) -> None:
        """Count the solver's result on a case."""
        self.has_fault |= isinstance(result, Fault)
        self._agreed[solver] += isinstance(result, Agreed)
        self._near_misses[solver] += is_near_miss(result)
        if isinstance(result, Stopped | Unfinished | Skipped):
            self._incomplete.add(solver)
        self.add_shrunk(solver, result)

    def add_shrunk(self, solver: str, result: Result) -> None:
        """An instance that was found by shrinking can be open, but is no sample of the cases."""
        if is_open(result):
            self._open.add(solver)

    def doubts(self) -> dict[str, Doubt]:
        """For each solver that keeps the campaign undecided, the weightiest reason."""
        doubts = {}
        for solver, agreed in self._agreed.items():
            missed = self._near_misses[solver]
            if solver in self._open:
                doubts[solver] = Doubt.OPEN_CASE
            elif CASES_FOR_A_MISS * missed > missed + agreed:
                doubts[solver] = Doubt.MISSES_TOO_OFTEN
            elif not agreed and (solver in self._users or not self._agreed.total()):
                doubts[solver] = Doubt.NEVER_AGREED
            elif self._require_all and solver in self._users and solver in self._incomplete:
                doubts[solver] = Doubt.NOT_ALL_RAN
        return doubts


def judge_campaign(
    *, has_fault: bool, agreed: int, has_doubt: bool, interrupted: bool
) -> CampaignVerdict:
    """``agreed`` counts the agreements of all solvers on all cases."""
    if has_fault:
        return "disagreed"
    return "agreed" if agreed and not has_doubt and not interrupted else "undecided"
