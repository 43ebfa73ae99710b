"""A campaign as JSON."""

from crosscheck.campaigns.report import Report
from crosscheck.campaigns.undecided import UndecidedCase
from tickets_cli.evidence import Evidence


def as_json(report: Report) -> dict[str, object]:
    return {
        "verdict": report.verdict,
        "cases": report.cases,
        "seconds": report.seconds,
        "interrupted": report.interrupted,
        "solvers": {name: {"ran": t.ran, **vars(t)} for name, t in report.tallies.items()},
        "coverage": report.coverage,
        "cautions": report.cautions,
        "doubts": report.doubts,
        "relaxations": report.relaxations,
        "remarks": report.remarks,
        "reaches": {name: reach.shapes for name, reach in report.reaches.items()},
    }


def undecided_as_json(undecided: UndecidedCase, evidence: Evidence) -> dict[str, object]:
    return {
        **{key: value for key, value in vars(undecided).items() if key != "instance"},
        "k": undecided.instance.k,
        "values": undecided.instance.values,
        "saved": evidence.saved[0] if evidence.saved else None,
        "replay": evidence.replay,
    }
