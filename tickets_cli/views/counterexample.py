"""A counterexample as JSON, and what to do next."""

from crosscheck.reports.counterexample import Counterexample
from tickets_cli.evidence import Evidence


def as_json(found: Counterexample, evidence: Evidence) -> dict[str, object]:
    check = found.check
    return {
        "case": found.case.label,
        "solver": found.fault.solver,
        "kind": found.fault.kind,
        "cause": found.fault.cause,
        "k": found.instance.k,
        "values": found.instance.values,
        "outcomes": found.outcomes,
        "exchange": found.exchange,
        "dealt_again": None if check is None else check.dealt_again,
        "with_extremes": None if check is None else check.with_extremes,
        "needs_sorted_rows": found.needs_sorted_rows,
        "learnt": found.learnt,
        "reruns": found.reruns,
        "failed_again": found.failed_again,
        "diagnosis": found.diagnosis,
        "unset_memory": found.unset_memory,
        "constraints": found.constraints,
        "variables": found.blame.variables if found.blame else {},
        "remark": found.blame.remark if found.blame else None,
        "sign_only": bool(found.blame and found.blame.sign_only),
        "objective": (found.blame and found.blame.objective) or None,
        "fixed": found.blame.fixed if found.blame else {},
        "keeps_state": found.keeps_state,
        "earlier": found.earlier and {"k": found.earlier.k, "values": found.earlier.values},
        "saved": evidence.saved[0] if evidence.saved else None,
        "replay": evidence.replay,
        "explain": evidence.explain,
    }


def next_steps(evidence: Evidence | None) -> list[str]:
    if evidence is None:
        return []
    commands = {
        "saved": ", ".join(evidence.saved),
        "replay": evidence.replay,
        "step through it": evidence.explain,
    }
    return [f"{name}: {text}" for name, text in commands.items() if text]
