"""The record of a campaign: each solver's outcomes, and the sizes that were covered."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from crosscheck.campaigns.counterexample import Counterexample
from crosscheck.campaigns.outcome import Outcome
from crosscheck.campaigns.tallies import (
    Coverage,
    Reach,
    Relaxation,
    Tally,
    coverage_table,
    tally_table,
)
from crosscheck.campaigns.undecided import UndecidedCase
from crosscheck.campaigns.verdict import CampaignVerdict, of_campaign
from crosscheck.cases.case import Case
from tickets.display import counted, printable


@dataclass
class Report:
    """What a campaign did. It ends at the first counterexample, or when interrupted.

    ``print`` shows the command line's tables. By solver, ``cautions`` are notes on answers that
    passed, ``doubts`` say why the first unconfirmed case was so, and ``relaxations`` have the
    gaps of each model with whole variables. ``remarks`` say how a model was read, and
    ``undecided`` is the smallest case that keeps the verdict open. ``read`` names the solvers whose
    models we read, and the ``confirmers`` were asked only about a counterexample.
    """

    tallies: dict[str, Tally] = field(default_factory=dict)
    cases: int = 0
    seconds: float = 0.0
    counterexample: Counterexample | None = None
    interrupted: bool = False
    coverage: list[Coverage] = field(default_factory=list)
    cautions: dict[str, str] = field(default_factory=dict)
    doubts: dict[str, str] = field(default_factory=dict)
    relaxations: dict[str, Relaxation] = field(default_factory=dict)
    undecided: UndecidedCase | None = None
    remarks: dict[str, list[str]] = field(default_factory=dict)
    reaches: dict[str, Reach] = field(default_factory=dict)
    read: set[str] = field(default_factory=set)
    confirmers: tuple[str, ...] = ()

    @property
    def verdict(self) -> CampaignVerdict:
        """``agreed`` only if each of your solvers did on some case, and nothing is left open."""
        return of_campaign(
            has_fault=self.counterexample is not None,
            agreed=sum(tally.agreed for tally in self.tallies.values()),
            is_open=self.undecided is not None,
            interrupted=self.interrupted,
        )

    def __repr__(self) -> str:
        return f"<Report: {printable(_summary(self, None))}>"

    def __str__(self) -> str:
        return report_text(self)


def record(report: Report, case: Case, outcomes: Sequence[Outcome]) -> None:
    """Count one more case."""
    report.cases += 1
    for outcome in outcomes:
        name = outcome.solver
        report.tallies[name].add(outcome)
        if outcome.caution:
            report.cautions[name] = outcome.caution
        if outcome.status == "unconfirmed":
            report.doubts.setdefault(name, f"{case.label}: {outcome.cause}")
        for remark in outcome.remarks:
            known = report.remarks.setdefault(name, [])
            # What follows a colon is one case's detail, and the first will do.
            if not any(each.partition(": ")[0] == remark.partition(": ")[0] for each in known):
                known.append(remark)
        if outcome.status == "agreed" and outcome.claimed is not None:
            report.reaches.setdefault(name, Reach()).add(case.instance)
        if outcome.confirmed is not None:
            report.read.add(name)
        if outcome.gap is not None:
            report.relaxations.setdefault(name, Relaxation()).add(outcome.gap, case.label)
    if any(outcome.at_fault for outcome in outcomes):
        report.counterexample = Counterexample(case, case.instance, outcomes)
        return
    agreed = tuple(outcome.solver for outcome in outcomes if outcome.status == "agreed")
    group = next((group for group in report.coverage if group.solvers == agreed), None)
    if group is None:
        report.coverage.append(group := Coverage(agreed, certificate=bool(agreed)))
    group.add(case.instance)


def report_text(report: Report, scope: str | None = None) -> str:
    """The tables, the notes and any counterexample. ``scope`` says what the cases were."""
    asked = {name: t for name, t in report.tallies.items() if name not in report.confirmers}
    lines = [*tally_table(asked), ""]
    if report.coverage and not report.counterexample:
        lines += [*coverage_table(report.coverage), ""]
    lines += [f"note: {name}: {note}" for name in report.tallies for note in _notes(report, name)]
    lines.append(_summary(report, scope))
    if details := report.counterexample or report.undecided:
        lines += ["", str(details)]
    return printable("\n".join(lines))


def _notes(report: Report, name: str) -> list[str]:
    notes, tally = [], report.tallies[name]
    if name in report.reaches and not report.counterexample:
        notes.append(f"shown: {'; '.join(_shown(report, name))}")
        notes.append(f"{report.reaches[name]}; the largest agreed total is {tally.largest_total}")
        notes.append(f"not shown: {'; '.join(_not_shown(report, name))}")
    notes += report.remarks.get(name, [])
    if name in report.cautions:
        notes.append(report.cautions[name])
    if name in report.doubts:
        notes.append(f"unconfirmed on {report.doubts[name]}")
    return notes


def _shown(report: Report, name: str) -> Iterator[str]:
    tally = report.tallies[name]
    yield f"{tally.proved} of {counted(tally.agreed, 'agreed case')} proved in exact arithmetic"
    if tally.confirmed:
        yield f"its own solver confirmed our reading on {counted(tally.confirmed, 'case')}"
    if tally.refereed:
        yield f"{counted(tally.refereed, 'optimal point')} decoded and refereed"
    if name in report.relaxations:
        yield str(report.relaxations[name])


def _not_shown(report: Report, name: str) -> Iterator[str]:
    tally = report.tallies[name]
    yield "any other case"
    if tally.proved < tally.agreed:
        yield "the agreed cases that are not proved rely on floats"
    if name in report.read and not tally.confirmed:
        yield "our reading of the model was not confirmed by a solver of its own"
    if tally.refereed:
        yield "it may have other optimal points"
    if tally.refereed and tally.unrefereed:
        yield f"no point was refereed on {counted(tally.unrefereed, 'case')}"
    elif tally.unrefereed:
        yield "no allocation was refereed (for that, return Formulation(model, decode))"


def _summary(report: Report, scope: str | None) -> str:
    done = f"{counted(report.cases, 'case')} in {report.seconds:.1f} s"
    if report.interrupted:
        done = f"interrupted after {done}"
    elif scope and not report.counterexample:
        done += f" ({scope})"
    if found := report.counterexample:
        return f"{done}: disagreement on {found.case.label}"
    doubts = []
    for name, tally in report.tallies.items():
        if tally.timed_out:
            doubts.append(f"{name} timed out on {tally.timed_out}")
        if tally.unconfirmed:
            doubts.append(f"{name} is unconfirmed on {tally.unconfirmed}")
    verdict = "no disagreement"
    if not any(tally.agreed for tally in report.tallies.values()):
        verdict = "undecided, as nothing was shown"
    elif report.undecided:
        return f"{done}: undecided" + "".join(f"; {doubt}" for doubt in doubts)
    return f"{done}: {verdict}" + (f", but {', and '.join(doubts)}" if doubts else "")
