"""A campaign's tables: the solvers, and the sizes that were covered."""

from crosscheck.report import Coverage, Report
from tickets.display import table

_COUNTS = ("ran", "agreed", "unconfirmed", "disagreed", "failed", "timed_out", "skipped")


def as_lines(report: Report, scope: str | None) -> list[str]:
    alone = any(tally.unconfirmed for tally in report.tallies.values())
    counts = [count for count in _COUNTS if alone or count != "unconfirmed"]
    rows = [["solver", *(count.replace("_", " ") for count in counts), "time"]]
    for name, tally in report.tallies.items():
        rows.append([name, *(getattr(tally, count) for count in counts), f"{tally.seconds:.2f} s"])
    lines = [*table(rows, "<" + ">" * (len(counts) + 1)), ""]
    if report.coverage and not report.counterexample:
        lines += [*_sizes(report.coverage), ""]
    lines += [f"note: {name}: {caution}" for name, caution in report.cautions.items()]
    return [*lines, _summary(report, scope)]


def as_json(report: Report) -> dict[str, object]:
    return {
        "cases": report.cases,
        "seconds": report.seconds,
        "interrupted": report.interrupted,
        "solvers": {name: {"ran": t.ran, **vars(t)} for name, t in report.tallies.items()},
        "coverage": report.coverage,
        "cautions": report.cautions,
    }


def _sizes(coverage: list[Coverage]) -> list[str]:
    rows: list[list[object]] = [["cases", "most n", "m", "k", "tickets", "held against"]]
    for group in sorted(coverage, key=lambda group: (-len(group.solvers), group.tickets)):
        against = ["referee", *["certificate"] * group.certificate, *group.solvers]
        against = [name for name in against if name not in ("greedy", "program")]
        held = ", ".join(against) if group.solvers else "nothing that shows the optimum"
        rows.append([group.cases, group.n, group.m, group.k, group.tickets, held])
    return table(rows, ">>>>><")


def _summary(report: Report, scope: str | None) -> str:
    done = f"{report.cases} case{'s' * (report.cases != 1)} in {report.seconds:.1f} s"
    if report.interrupted:
        done = f"interrupted after {done}"
    elif scope and not report.counterexample:
        done += f" ({scope})"
    if found := report.counterexample:
        return f"{done}: disagreement on {found.case.label}"
    doubts = []
    if late := [name for name, tally in report.tallies.items() if tally.timed_out]:
        doubts.append(f"{', '.join(late)} timed out")
    if unchecked := sum(group.cases for group in report.coverage if not group.solvers):
        doubts.append(f"{unchecked} had neither a second solver nor a certificate")
    return f"{done}: no disagreement" + (f", but {', and '.join(doubts)}" if doubts else "")
