"""A campaign as JSON."""

from crosscheck.campaigns.report import Report


def as_json(report: Report) -> dict[str, object]:
    return {
        "cases": report.cases,
        "seconds": report.seconds,
        "interrupted": report.interrupted,
        "solvers": {name: {"ran": t.ran, **vars(t)} for name, t in report.tallies.items()},
        "coverage": report.coverage,
        "cautions": report.cautions,
        "doubts": report.doubts,
        "relaxations": report.relaxations,
    }
