"""The record of a campaign: each solver's outcomes, and the sizes that were covered."""

import math
import textwrap
from collections.abc import Sequence

from crosscheck.cases.case import Case
from crosscheck.cases.large import Shape
from crosscheck.protocol.outcome import Outcome
from crosscheck.reports.counterexample import Counterexample
from crosscheck.reports.summary import summary_block
from crosscheck.reports.tallies import (
    Coverage,
    Reach,
    Relaxation,
    Tally,
    coverage_table,
    tally_table,
)
from crosscheck.reports.undecided import UndecidedCase
from crosscheck.verdicts.ledger import CampaignVerdict, Ledger
from tickets.display import counted, printable
from tickets.instance import Instance

_MOST_IN_REPR = 400


class Report:
    """What a campaign did. It ends at the first counterexample, or when interrupted.

    It is true only if its ``verdict`` is ``agreed``.

    ``print`` shows the command line's tables. Each mapping below is by the solver's name.

    Attributes
    ----------
    tallies, coverage
        Each solver's counts, and the sizes on which each group of solvers agreed.
    counterexample, undecided
        The fault that was found; or else the smallest case that keeps the verdict open.
    cautions, doubts, remarks : mapping
        A note on answers that passed; why the first unconfirmed case was so; how a model was read.
    relaxations, reaches : mapping
        The LP gaps of a model with integer variables, and the largest sizes that agreed.
    least_differing : mapping
        Among the unconfirmed cases, the least of their largest values.
    unfinished : mapping
        The ``n``, ``m`` and ``k`` of the smallest case on which time or memory ran out.
    sources : mapping
        The function that ran, with its file; or the program.
    confirmers
        The solvers that only saw a counterexample.
    """

    def __init__(self, ledger: Ledger, solvers: Sequence[str], confirmers: Sequence[str]) -> None:
        self._ledger = ledger
        self.tallies = {name: Tally() for name in (*solvers, *confirmers)}
        self.confirmers = tuple(confirmers)
        self.cases, self.seconds, self.interrupted = 0, 0.0, False
        self.counterexample: Counterexample | None = None
        self.undecided: UndecidedCase | None = None
        self.coverage: list[Coverage] = []
        self.sources: dict[str, str] = {}
        self.cautions: dict[str, str] = {}
        self.doubts: dict[str, str] = {}
        self.remarks: dict[str, list[str]] = {}
        self.relaxations: dict[str, Relaxation] = {}
        self.reaches: dict[str, Reach] = {}
        self.least_differing: dict[str, int] = {}
        self.unfinished: dict[str, Shape] = {}

    @property
    def largest_values(self) -> dict[str, int | None]:
        """For each model, the largest value up to which no case differed."""
        return {
            name: reach.largest_value(self.least_differing.get(name, math.inf))
            for name, reach in self.reaches.items()
        }

    @property
    def verdict(self) -> CampaignVerdict:
        """It is ``agreed`` only if your solvers agreed on every case that was not taken out."""
        return self._ledger.verdict(interrupted=self.interrupted)

    def __bool__(self) -> bool:
        return self.verdict == "agreed"

    def __repr__(self) -> str:
        failure = self.counterexample or self.undecided
        cause = f"{textwrap.shorten(failure.headline, _MOST_IN_REPR)}; " if failure else ""
        return f"<Report: {printable(cause + _summary(self, None))}>"

    def __str__(self) -> str:
        return report_text(self)

    def record(self, case: Case, outcomes: Sequence[Outcome]) -> None:
        """Count one more case."""
        self.cases += 1
        for outcome in outcomes:
            name = outcome.solver
            self._ledger.add(name, outcome.result)
            self.tallies[name].add(outcome)
            if outcome.source:
                self.sources[name] = outcome.source
            if outcome.caution:
                self.cautions[name] = outcome.caution
            if outcome.status == "unconfirmed":
                self.doubts.setdefault(name, f"{case.label}: {outcome.cause}")
                top = int(case.instance.values.max())
                self.least_differing[name] = min(top, self.least_differing.get(name, top))
            for remark in outcome.remarks:
                known = self.remarks.setdefault(name, [])
                # Remarks that differ only after their colon are about the same thing.
                if not any(each.partition(": ")[0] == remark.partition(": ")[0] for each in known):
                    known.append(remark)
            if outcome.status == "agreed" and (outcome.basis or outcome.claimed is not None):
                self.reaches.setdefault(name, Reach()).add(case.instance)
            self.record_unfinished(case.instance, outcome)
            if outcome.gap is not None:
                self.relaxations.setdefault(name, Relaxation()).add(outcome.gap, case.label)
        if any(outcome.at_fault for outcome in outcomes):
            self.counterexample = Counterexample(case, case.instance, outcomes)
            return
        agreed = tuple(outcome.solver for outcome in outcomes if outcome.status == "agreed")
        group = next((group for group in self.coverage if group.solvers == agreed), None)
        if group is None:
            self.coverage.append(group := Coverage(agreed, certificate=bool(agreed)))
        group.add(case.instance)

    def record_unfinished(self, instance: Instance, outcome: Outcome) -> None:
        """Keep the smallest instance on which time or memory ran out, even a shrunk one."""
        if outcome.status == "timed_out" or outcome.kind == "out_of_memory":
            name, shape = outcome.solver, (instance.n, instance.m, instance.k)
            self.unfinished[name] = min(self.unfinished.get(name, shape), shape, key=_size)


def report_text(report: Report, scope: str | None = None, commands: Sequence[str] = ()) -> str:
    """Write any failure with the ``commands`` to go on with, and then the tables and the notes.

    ``scope`` says what the cases were.
    """
    failure = report.counterexample or report.undecided
    lines = [*failure.lines(commands), ""] if failure else []
    asked = {name: t for name, t in report.tallies.items() if name not in report.confirmers}
    lines += [*tally_table(asked), *source_lines(report), ""]
    blocks = {} if report.counterexample else report.reaches
    says_more = asked.keys() - {*blocks, "greedy"} or not blocks
    if report.coverage and not report.counterexample and says_more:
        lines += [*coverage_table(report.coverage), ""]
    for name, tally in report.tallies.items():
        notes = _notes(report, name)
        if name in blocks:
            top, relaxation = report.largest_values[name], report.relaxations.get(name)
            unfinished = report.unfinished.get(name)
            lines += summary_block(name, tally, blocks[name], top, unfinished, relaxation, notes)
            lines.append("")
        else:
            lines += [f"note: {name}: {note}" for note in notes]
    lines.append(_summary(report, scope))
    return printable("\n".join(lines))


def source_lines(report: Report) -> list[str]:
    return [f"{name} is {source}" for name, source in report.sources.items()]


def _size(shape: Shape) -> tuple[int, int]:
    n, m, k = shape
    return n * m, k


def _notes(report: Report, name: str) -> list[str]:
    notes = list(report.remarks.get(name, []))
    if name in report.cautions:
        notes.append(report.cautions[name])
    if name in report.doubts:
        notes.append(f"unconfirmed on {report.doubts[name]}")
    return notes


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
        if tally.timed_out and tally.unconfirmed:
            doubts.append(
                f"{name} has {tally.timed_out} timed out, {tally.unconfirmed} unconfirmed"
            )
        elif tally.timed_out:
            doubts.append(f"{name} timed out on {tally.timed_out}")
        elif name in report.unfinished:
            doubts.append(f"{name} ran out of memory")
        elif tally.unconfirmed:
            doubts.append(f"{name} is unconfirmed on {tally.unconfirmed}")
    verdict = "no disagreement"
    if not any(tally.agreed for tally in report.tallies.values()):
        verdict = "undecided, as nothing was shown"
    elif report.undecided:
        return f"{done}: undecided" + "".join(f"; {doubt}" for doubt in doubts)
    return f"{done}: {verdict}" + (f", but {', and '.join(doubts)}" if doubts else "")
