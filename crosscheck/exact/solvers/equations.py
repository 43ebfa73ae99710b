"""A sparse system of linear equations, solved in rationals."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from flint import fmpq, fmpq_mat

from crosscheck.exact.solvers.limits import Limit
from flowmodel.linear.milp import Coefficients, Number

_QUICK_UNKNOWNS = 500  # FLINT cannot be interrupted, and takes about a second for so many

Equation = tuple[Coefficients, Number]
"""The weight of each unknown, and what they add up to."""


def solve(equations: Sequence[Equation], limit: Limit) -> dict[int, Number] | None:
    """Solve as many equations as there are unknowns. Give None if they do not fix those.

    Most of an LP's basis is triangular. So we substitute as far as that goes, from both ends, and
    leave only the rest to FLINT's dense solver.
    """
    weights = [{at: _to_flint(weight) for at, weight in terms.items()} for terms, _ in equations]
    totals = [_to_flint(total) for _, total in equations]
    users = defaultdict[int, set[int]](set)
    for line, terms in enumerate(weights):
        for at in terms:
            users[at].add(line)
    if len(users) != len(equations):
        return None
    values = _substitute_forwards(weights, totals, users)
    set_aside = _set_aside(weights, users)
    lines = sorted(set().union(*users.values()))
    if len(lines) != len(users):
        return None
    dense = partial(_solve_dense, [(weights[line], totals[line]) for line in lines], list(users))
    rest = dense() if len(lines) <= _QUICK_UNKNOWNS else limit.run_long(dense)
    if rest is None:
        return None
    values |= rest
    for pivot, line in reversed(set_aside):
        known = sum(weight * values[at] for at, weight in weights[line].items() if at != pivot)
        values[pivot] = (totals[line] - known) / weights[line][pivot]
    return {at: _from_flint(value) for at, value in values.items()}


def _substitute_forwards(
    weights: list[dict[int, Any]], totals: list[Any], users: dict[int, set[int]]
) -> dict[int, Any]:
    """Solve each equation that has one unknown left, and take that out of all equations."""
    values = {}
    waiting = [line for line, terms in enumerate(weights) if len(terms) == 1]
    for line in waiting:
        if not weights[line]:
            continue
        ((at, weight),) = weights[line].items()
        values[at] = totals[line] / weight
        for other in users.pop(at):
            totals[other] -= weights[other].pop(at) * values[at]
            if len(weights[other]) == 1:
                waiting.append(other)
    return values


def _set_aside(weights: list[dict[int, Any]], users: dict[int, set[int]]) -> list[tuple[int, int]]:
    """Take out each unknown that only one equation has, with that equation, to solve it last."""
    pivots = []
    waiting = [at for at, lines in users.items() if len(lines) == 1]
    for pivot in waiting:
        if not users[pivot]:
            continue
        (line,) = users.pop(pivot)
        pivots.append((pivot, line))
        for at in weights[line].keys() - {pivot}:
            users[at].remove(line)
            if len(users[at]) == 1:
                waiting.append(at)
    return pivots


def _solve_dense(
    equations: Sequence[tuple[Mapping[int, Any], Any]], unknowns: list[int]
) -> dict[int, Any] | None:
    size, places = len(unknowns), {at: place for place, at in enumerate(unknowns)}
    matrix = fmpq_mat(size, size)
    for line, (terms, _) in enumerate(equations):
        for at, weight in terms.items():
            matrix[line, places[at]] = weight
    try:
        solution = matrix.solve(fmpq_mat(size, 1, [total for _, total in equations]))
    except ZeroDivisionError:
        return None
    return dict(zip(unknowns, solution.entries(), strict=True))


def _to_flint(number: Number) -> Any:
    return fmpq(*number.as_integer_ratio())


def _from_flint(number: Any) -> Number:
    return int(number.p) if number.q == 1 else Fraction(int(number.p), int(number.q))
