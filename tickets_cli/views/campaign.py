"""A campaign's table, and its counterexample."""

import textwrap

import numpy as np

from crosscheck.campaign import Counterexample, Report
from tickets import Instance, Solution, format_instance
from tickets.rules import pay, played_values
from tickets_cli.output import spaced, table
from tickets_cli.views.exchange import first_exchange

MOST_SHOWN = 60

_COUNTS = ("ran", "agreed", "disagreed", "failed", "timed_out", "skipped")


def as_lines(report: Report, scope: str | None, saved: str | None, replay: str | None) -> list[str]:
    rows = [["solver", *(count.replace("_", " ") for count in _COUNTS), "time"]]
    for name, tally in report.tallies.items():
        rows.append([name, *(getattr(tally, count) for count in _COUNTS), f"{tally.seconds:.2f} s"])
    lines = [*table(rows, "<" + ">" * 7), "", _summary(report, scope)]
    if report.counterexample:
        lines += _counterexample(report.counterexample)
        lines += ["", *([f"saved: {saved}"] if saved else []), f"replay: {replay}"]
    return lines


def as_json(report: Report, saved: str | None, replay: str | None) -> dict[str, object]:
    counterexample = None
    if found := report.counterexample:
        counterexample = {
            "case": found.case.label,
            "solver": found.fault.solver,
            "kind": found.fault.kind,
            "cause": found.fault.cause,
            "k": found.instance.k,
            "values": found.instance.values,
            "outcomes": found.outcomes,
            "exchange": found.exchange,
            "saved": saved,
            "replay": replay,
        }
    return {
        "cases": report.cases,
        "seconds": report.seconds,
        "interrupted": report.interrupted,
        "solvers": {name: {"ran": t.ran, **vars(t)} for name, t in report.tallies.items()},
        "counterexample": counterexample,
    }


def _summary(report: Report, scope: str | None) -> str:
    done = f"{report.cases} case{'s' * (report.cases != 1)} in {report.seconds:.1f} s"
    if report.interrupted:
        done = f"interrupted after {done}"
    elif scope and not report.counterexample:
        done += f" ({scope})"
    if found := report.counterexample:
        return f"{done}: disagreement on {found.case.label}"
    late = [name for name, tally in report.tallies.items() if tally.timed_out]
    return f"{done}: no disagreement" + (f", but {', '.join(late)} timed out" if late else "")


def _counterexample(found: Counterexample) -> list[str]:
    instance, fault = found.instance, found.fault
    small = instance.values.size <= MOST_SHOWN
    shrunk = instance != found.case.instance
    lines = ["", f"instance{f', shrunk from {_shape(found.case.instance)}' if shrunk else ''}:"]
    lines.append(_indented(format_instance(instance) if small else _shape(instance)))
    rows = [("solver", "total", "outcome")]
    for outcome in found.outcomes:
        total = str(outcome.solution.total) if outcome.solution else "-"
        rows.append((outcome.solver, total, (outcome.kind or outcome.status).replace("_", " ")))
    lines += ["", *table(rows, "<><")]
    right = next((o.solution for o in found.outcomes if o.status == "agreed"), None)
    if small and fault.solution:
        lines += ["", *_side_by_side(instance, fault.solver, fault.solution, fault.won, right)]
    lines += ["", f"cause: {fault.solver}: {fault.cause}"]
    if step := found.exchange:
        lines.append(first_exchange(step))
    return lines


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
