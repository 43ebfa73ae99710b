"""Why a campaign that found no fault has verified nothing, and the least case that shows it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from crosscheck.campaigns.comparison import certified_optimum
from crosscheck.campaigns.counterexample import shown_instance
from crosscheck.campaigns.outcome import Outcome
from crosscheck.campaigns.solvers import KNOWN, Solver
from crosscheck.campaigns.tallies import Tally
from crosscheck.cases.case import Case
from tickets.display import printable
from tickets.instance import Instance

_REMEDIES = {
    "timed_out": "a higher --time-limit, or smaller cases (--max-size)",
    "skipped": "smaller cases (--max-size), or another solver",
    "unconfirmed": "cases with smaller values",
}


@dataclass(frozen=True)
class UndecidedCase:
    """A ``case`` on which the ``solver`` neither agreed nor was shown to be wrong.

    ``total`` is the solver's, if it had one. ``cause`` says why the case is open, and ``remedy``
    what would settle it.
    """

    solver: str
    case: str
    instance: Instance
    total: int | float | None
    optimum: int | None
    cause: str
    remedy: str
    warnings: tuple[str, ...] = ()

    def __str__(self) -> str:
        total, optimum = ("none" if each is None else each for each in (self.total, self.optimum))
        lines = [
            f"the smallest open case is {self.case}:",
            shown_instance(self.instance),
            "",
            f"total of {self.solver}: {total}",
            f"optimum: {optimum}",
            f"why it is open: {self.cause}",
            *(f"warning: {warning}" for warning in self.warnings),
            f"what would settle it: {self.remedy}",
        ]
        return printable("\n".join(lines))


class OpenCases:
    """Keeps each solver's smallest open difference, or else its smallest case without agreement."""

    def __init__(self, lineup: Sequence[Solver]) -> None:
        ours = [solver.solve for solver in KNOWN.values()]
        self._theirs = [solver.name for solver in lineup if solver.solve not in ours]
        self._least: dict[str, tuple[Case, Outcome]] = {}

    def add(self, case: Case, outcome: Outcome) -> None:
        if outcome.status in _REMEDIES:
            known = self._least.setdefault(outcome.solver, (case, outcome))
            self._least[outcome.solver] = min(known, (case, outcome), key=_rank)

    def undecided(self, tallies: Mapping[str, Tally]) -> UndecidedCase | None:
        """One of our solvers may skip everything, as long as another does not."""
        anyone = any(tally.agreed for tally in tallies.values())
        needed = self._theirs if anyone else list(tallies)
        candidates = [
            (case, outcome)
            for name, (case, outcome) in self._least.items()
            if outcome.is_open or (name in needed and not tallies[name].agreed)
        ]
        if not candidates:
            return None
        case, outcome = min(candidates, key=_rank)
        cause = outcome.cause if outcome.is_open else f"it agreed on no case; here, {outcome.cause}"
        remedy = outcome.remedy or _REMEDIES[outcome.status]
        total = outcome.claimed if outcome.won is None else outcome.won
        optimum = certified_optimum(case.instance)
        return UndecidedCase(
            outcome.solver,
            case.label,
            case.instance,
            total,
            optimum,
            cause,
            remedy,
            outcome.warnings,
        )


def _rank(entry: tuple[Case, Outcome]) -> tuple[bool, bool, int, int, int]:
    (case, outcome), values = entry, entry[0].instance.values
    is_skip = outcome.status == "skipped" and not outcome.caution  # and so with no cause of its own
    return not outcome.is_open, is_skip, values.size, case.instance.k, int(values.max())
