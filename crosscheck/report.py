"""The record of a campaign: each solver's outcomes, and the sizes that were covered."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from crosscheck.cases.case import Case
from crosscheck.comparison import Outcome
from crosscheck.counterexample import Counterexample


@dataclass
class Tally:
    """One solver's cases by outcome, and its time with the referee's.

    ``unconfirmed`` answers were legal, with no second solver and no certificate beside them.
    """

    agreed: int = 0
    disagreed: int = 0
    failed: int = 0
    timed_out: int = 0
    skipped: int = 0
    seconds: float = 0.0
    unconfirmed: int = 0

    @property
    def ran(self) -> int:
        return self.agreed + self.unconfirmed + self.disagreed + self.failed + self.timed_out


@dataclass
class Coverage:
    """The cases on which the same ``solvers`` agreed, and their largest sizes."""

    solvers: tuple[str, ...]
    certificate: bool
    cases: int = 0
    n: int = 0
    m: int = 0
    k: int = 0
    tickets: int = 0


@dataclass
class Report:
    """What a campaign did. It ends at the first counterexample, or when interrupted."""

    tallies: dict[str, Tally] = field(default_factory=dict)
    cases: int = 0
    seconds: float = 0.0
    counterexample: Counterexample | None = None
    interrupted: bool = False
    coverage: list[Coverage] = field(default_factory=list)
    cautions: dict[str, str] = field(default_factory=dict)


def record(report: Report, case: Case, outcomes: Sequence[Outcome]) -> None:
    """Count one more case."""
    report.cases += 1
    for outcome in outcomes:
        tally = report.tallies[outcome.solver]
        setattr(tally, outcome.status, getattr(tally, outcome.status) + 1)
        tally.seconds += outcome.seconds
        if outcome.caution:
            report.cautions[outcome.solver] = outcome.caution
    if any(outcome.at_fault for outcome in outcomes):
        report.counterexample = Counterexample(case, case.instance, outcomes)
        return
    agreed = tuple(outcome.solver for outcome in outcomes if outcome.status == "agreed")
    held = agreed, any(outcome.certified for outcome in outcomes)
    group = next((c for c in report.coverage if (c.solvers, c.certificate) == held), None)
    if group is None:
        report.coverage.append(group := Coverage(*held))
    game = case.instance
    group.cases += 1
    group.n, group.m, group.k = max(group.n, game.n), max(group.m, game.m), max(group.k, game.k)
    group.tickets = max(group.tickets, game.values.size)
