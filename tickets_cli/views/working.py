"""The greedy's working: tables for a small instance, one screen for a large one."""

import numpy as np

from greedy import Explanation, Optima
from greedy.explanation import HIGH, IDLE, LOW
from tickets import Instance
from tickets.display import halved, spaced, table
from tickets.solution import Ints
from tickets_cli.json_keys import public_fields

_MOST_COLOURS = _MOST_TICKETS = 12
_ROLES = {"low": LOW, "unused": IDLE, "high": HIGH}


def as_json(working: Explanation, optima: Optima) -> dict[str, object]:
    return {**public_fields(working.solution), **public_fields(working), "unique": optima.unique}


def as_lines(instance: Instance, working: Explanation, optima: Optima) -> list[str]:
    n, m, k = instance.n, instance.m, instance.k
    small = n <= _MOST_COLOURS and m <= _MOST_TICKETS
    threshold, gains = working.threshold, working.gains
    above, tied = np.count_nonzero(gains > threshold), np.count_nonzero(gains == threshold)
    taken = n * k // 2
    return [
        f"n = {n} colours, m = {m} tickets each, k = {k} rounds",
        "",
        f"gains: the largest {taken} of {n * k} become pluses",
        f"threshold: {threshold}; {above} above it, and {taken - above} of {tied} equal to it",
        "prices: every 2b from {} (the best gain left) to {} is tight".format(*working.thresholds),
        _optima_line(optima),
        "",
        *(_tables(instance, working) if small else _summary(working)),
        "",
        f"total: {working.solution.total}",
        bound_line(threshold, working.bound),
    ]


def bound_line(certificate: int, bound: int) -> str:
    return (
        f"bound: {bound} at b = {halved(certificate)} (certificate 2b = {certificate}), "
        "the sum of each colour's k largest |x - b|"
    )


def _optima_line(optima: Optima) -> str:
    if optima.unique:
        return "optima: only one choice of pluses and minuses is optimal"
    roles = optima.can_be_plus.astype(np.int8) + optima.can_be_minus + optima.can_be_unused
    return (
        "optima: several choices of pluses and minuses are optimal; "
        f"{np.count_nonzero(roles > 1)} tickets have more than one role in them"
    )


def _tables(instance: Instance, working: Explanation) -> list[str]:
    colours = [["colour", "gains (* taken)", "pluses", *_ROLES]]
    for i, (row, pluses) in enumerate(zip(instance.values, working.pluses, strict=True)):
        gains = (f"{gain}{'*' * int(p < pluses)}" for p, gain in enumerate(working.gains[i]))
        tickets = (spaced(np.sort(row[working.roles[i] == role])) for role in _ROLES.values())
        colours.append([str(i), spaced(gains), str(pluses), *tickets])
    rounds = [["round", "tickets, by colour", "median", "prize"]]
    for r, row in enumerate(working.rounds):
        rounds.append([str(r), spaced(row), str(working.medians[r]), str(working.prizes[r])])
    return [*table(colours, "<<><<<"), "", *table(rounds, "<<>>")]


def _summary(working: Explanation) -> list[str]:
    def spread(name: str, numbers: Ints) -> list[object]:
        ordered = np.sort(numbers, axis=None)
        return [name, ordered[0], ordered[(len(ordered) - 1) // 2], ordered[-1]]

    rows: list[list[object]] = [
        ["", "least", "median", "most"],
        spread("gains", working.gains),
        spread("pluses of a colour", working.pluses),
        spread("median of a round", working.medians),
        spread("prize of a round", working.prizes),
    ]
    counts = (f"{np.count_nonzero(working.roles == role)} {name}" for name, role in _ROLES.items())
    return [*table(rows, "<>>>"), "", f"tickets: {', '.join(counts)}"]
