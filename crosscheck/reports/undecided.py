"""Why a campaign that found no fault is undecided, and the smallest case that shows it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from crosscheck.answer_check import certified_optimum
from crosscheck.cases.case import Case
from crosscheck.protocol.outcome import Outcome
from crosscheck.reports.counterexample import shown_instance
from crosscheck.reports.tallies import Tally
from crosscheck.verdicts.calls import Subject
from crosscheck.verdicts.ledger import Doubt, allows_a_pass
from crosscheck.verdicts.results import (
    Agreed,
    Fault,
    Limit,
    Skipped,
    Stopped,
    Undecided,
    WithinTolerance,
)
from crosscheck.verdicts.tolerances import SMALL_VALUE
from tickets.display import printable
from tickets.instance import Instance

_SMALLER = "smaller instances (--max-size limits the generated ones)"
_REMEDIES = {
    "timed_out": f"Give a higher --time-limit, or use {_SMALLER}.",
    "skipped": f"Use {_SMALLER}.",
    "unconfirmed": f"If it is meant only for small values, use those (--max-value {SMALL_VALUE}).",
}


@dataclass(frozen=True)
class UndecidedCase:
    """A ``case`` on which the ``solver`` neither agreed nor was shown to be wrong.

    ``total`` is the solver's, if it had one. ``cause`` says why the case is open, and ``remedy``
    what would settle it. A case that was skipped ``needs_its_campaign`` to be skipped again.
    """

    solver: str
    case: str
    instance: Instance
    total: int | float | None
    optimum: int | None
    cause: str
    remedy: str
    warnings: tuple[str, ...] = ()
    needs_its_campaign: bool = False

    def __str__(self) -> str:
        return printable("\n".join(self.lines()))

    @property
    def headline(self) -> str:
        return f"{self.solver}: {self.cause}"

    def lines(self, commands: Sequence[str] = ()) -> list[str]:
        """Give the cause, the remedy, the instance and the ``commands`` to go on with."""
        total, optimum = ("none" if each is None else each for each in (self.total, self.optimum))
        return [
            f"why it is open: {self.cause}",
            f"what would settle it: {self.remedy}",
            f"the smallest open case is {self.case}:",
            shown_instance(self.instance),
            *commands,
            "",
            f"total of {self.solver}: {total}",
            f"optimum: {optimum}",
            *(f"warning: {warning}" for warning in self.warnings),
        ]


class OpenCases:
    """Keeps each solver's smallest open difference, or else its smallest case without agreement."""

    def __init__(self, subjects: Mapping[str, Subject]) -> None:
        self._subjects = subjects
        self._least: dict[str, tuple[Case, Outcome]] = {}

    def add(self, case: Case, outcome: Outcome) -> None:
        if not isinstance(outcome.result, Agreed | Fault):
            known = self._least.setdefault(outcome.solver, (case, outcome))
            self._least[outcome.solver] = min(known, (case, outcome), key=self._rank)

    def of(self, solver: str) -> tuple[Case, Outcome]:
        return self._least[solver]

    def undecided(
        self, doubts: Mapping[str, Doubt], tallies: Mapping[str, Tally]
    ) -> UndecidedCase | None:
        """The case that best shows one of the checker's doubts."""
        shown = [entry for name, entry in self._least.items() if name in doubts]
        if not shown:
            return None
        case, outcome = min(shown, key=self._rank)
        doubt = doubts[outcome.solver]
        return UndecidedCase(
            outcome.solver,
            case.label,
            case.instance,
            outcome.claimed if outcome.won is None else outcome.won,
            certified_optimum(case.instance),
            _why_open(doubt, outcome, tallies[outcome.solver]),
            _remedy(doubt, outcome),
            outcome.warnings,
            needs_its_campaign=outcome.result == Skipped(Limit.BUDGET),
        )

    def _rank(self, entry: tuple[Case, Outcome]) -> tuple[int, ...]:
        """The cases that say most come first, and among those the smallest."""
        case, outcome = entry
        result, values = outcome.result, case.instance.values
        says = (
            isinstance(result, Stopped | Undecided),
            not allows_a_pass(result, self._subjects.get(outcome.solver, Subject.MODEL)),
            isinstance(result, WithinTolerance),
            result != Skipped(Limit.BUDGET),
        )
        return *(not each for each in says), values.size, case.instance.k, int(values.max())


def _remedy(doubt: Doubt, outcome: Outcome) -> str:
    if doubt is Doubt.MISSES_TOO_OFTEN:
        return f"{outcome.remedy} {_REMEDIES['unconfirmed']}".lstrip()
    return outcome.remedy or _REMEDIES[outcome.status]


def _why_open(doubt: Doubt, outcome: Outcome, tally: Tally) -> str:
    if doubt is Doubt.MISSES_TOO_OFTEN:
        cases = tally.unconfirmed + tally.agreed
        return (
            f"It is unconfirmed on {tally.unconfirmed} of {cases} cases, and a pass allows "
            f"one in ten. On this case: {outcome.cause}"
        )
    if doubt is Doubt.NEVER_AGREED:
        return f"The solver {outcome.solver!r} agreed on no case. On this one: {outcome.cause}"
    if doubt is Doubt.NOT_ALL_RAN:
        return (
            f"All cases were required, but it timed out on {tally.timed_out} and skipped "
            f"{tally.skipped}. On this one: {outcome.cause}"
        )
    return outcome.cause
