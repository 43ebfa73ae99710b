"""A campaign as JSON."""

from crosscheck.reports.report import Report
from crosscheck.reports.undecided import UndecidedCase
from tickets_cli.evidence import Evidence
from tickets_cli.json_keys import public_fields


def as_json(report: Report) -> dict[str, object]:
    return {
        **public_fields(report),
        "solvers": report.tallies,
        "reaches": {name: reach.shapes for name, reach in report.reaches.items()},
    }


def undecided_as_json(undecided: UndecidedCase, evidence: Evidence) -> dict[str, object]:
    return {
        **public_fields(undecided),
        "k": undecided.instance.k,
        "values": undecided.instance.values,
        "saved": evidence.saved[0] if evidence.saved else None,
        "replay": evidence.replay,
    }
