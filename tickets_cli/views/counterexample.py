"""A counterexample: the instance, each solver's outcome, and what to do next."""

import textwrap

import numpy as np

from crosscheck.counterexample import Counterexample
from tickets import Instance, Solution, format_instance
from tickets.display import spaced, table
from tickets.rules import pay, played_values
from tickets_cli.evidence import MOST_SHOWN, Evidence
from tickets_cli.views.exchange import first_exchange


def as_json(found: Counterexample, evidence: Evidence) -> dict[str, object]:
    return {
        "case": found.case.label,
        "solver": found.fault.solver,
        "kind": found.fault.kind,
        "cause": found.fault.cause,
        "k": found.instance.k,
        "values": found.instance.values,
        "outcomes": [
            {key: value for key, value in vars(outcome).items() if key != "transcript"}
            for outcome in found.outcomes
        ],
        "exchange": found.exchange,
        "learnt": found.learnt,
        "reruns": found.reruns,
        "failed_again": found.failed_again,
        "diagnosis": found.diagnosis,
        "saved": evidence.saved[0] if evidence.saved else None,
        "replay": evidence.replay,
        "explain": evidence.explain,
    }


def as_lines(found: Counterexample, evidence: Evidence) -> list[str]:
    instance, fault = found.instance, found.fault
    small = instance.values.size <= MOST_SHOWN
    shrunk = instance != found.case.instance
    lines = ["", f"instance{f', shrunk from {_shape(found.case.instance)}' if shrunk else ''}:"]
    lines.append(_indented(format_instance(instance) if small else _shape(instance)))
    if found.learnt:
        lines.append(found.learnt)
    rows = [("solver", "total", "outcome")]
    for outcome in found.outcomes:
        total = str(outcome.solution.total) if outcome.solution else "-"
        rows.append((outcome.solver, total, (outcome.kind or outcome.status).replace("_", " ")))
    lines += ["", *table(rows, "<><")]
    right = next((o.solution for o in found.outcomes if o.solution and not o.at_fault), None)
    if small and fault.solution:
        lines += ["", *_side_by_side(instance, fault.solver, fault.solution, fault.won, right)]
    lines += ["", f"cause: {fault.solver}: {fault.cause}"]
    if step := found.exchange:
        lines.append(first_exchange(step))
    if found.diagnosis:
        lines.append(f"run again with the sanitizers: {found.diagnosis}")
    if found.failed_again < found.reruns:
        lines.append(
            f"the result varies: it failed in this way on {found.failed_again} of {found.reruns} "
            "more runs; look for randomness, uninitialised memory or a close time limit"
        )
    commands = {
        "saved": ", ".join(evidence.saved),
        "replay": evidence.replay,
        "step through it": evidence.explain,
    }
    return [*lines, "", *(f"{name}: {text}" for name, text in commands.items() if text)]


def _side_by_side(
    instance: Instance, name: str, theirs: Solution, won: int | None, right: Solution | None
) -> list[str]:
    columns = [["round", *map(str, range(instance.k)), "total"]]
    lines = []
    if won is None:  # an illegal allocation has no rounds
        rows = "\n".join(map(spaced, np.atleast_2d(theirs.allocation).tolist()))
        lines += [f"the allocation of {name}:", _indented(rows), ""]
    for title, solution in ((name, theirs if won is not None else None), ("optimal", right)):
        if solution:
            rounds = played_values(instance, solution.allocation)
            prizes = pay(rounds)[1].tolist()
            columns.append([title, *map(spaced, rounds), ""])
            columns.append(["prize", *map(str, prizes), str(sum(prizes))])
    return lines + table(list(zip(*columns, strict=True)), "<" + "<>" * (len(columns) // 2))


def _shape(instance: Instance) -> str:
    return f"{instance.n} x {instance.m} with k = {instance.k}"


def _indented(text: str) -> str:
    return textwrap.indent(text.rstrip(), "  ")
