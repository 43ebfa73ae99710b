"""PuLP 3 and 4. In both, a variable's hash is its identity."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import pulp

from crosscheck.exact.reading.building import Builder, Sum, account_for, known, sides
from crosscheck.exact.reading.errors import NoSolverError, invalid, unsupported
from crosscheck.exact.reading.libraries import from_highspy
from crosscheck.exact.reading.model import Assignment, Model
from crosscheck.exact.reading.solved import (
    SolverResult,
    Values,
    refusals,
    unchanged,
)
from crosscheck.exact.reading.values import default_value
from crosscheck.processes.scratch import temporary_folder

_CATEGORIES = (pulp.LpInteger, pulp.LpContinuous)
_MAXIMISES = {pulp.LpMaximize: True, pulp.LpMinimize: False}


def convert(problem: Any) -> Model:
    variables, constraints = problem.variables(), problem.constraints()
    model = Builder(len(variables), len(constraints))
    try:
        problem.checkDuplicateVars()
    except pulp.PulpError as error:
        raise invalid("PuLP", error) from None
    account_for("constraints", len(constraints), problem.numConstraints())
    for v in variables:
        model.variable(hash(v), v.name, v.lowBound, v.upBound, integer=v.cat == pulp.LpInteger)
    nameless = 0
    for row in constraints:
        nameless += not row.name  # PuLP 3 numbers these only in its files
        name = row.name or f"_C{nameless}"
        sense = known(row.sense, pulp.LpConstraintSenses, f"the sense of {name}")
        model.row(name, _sum(row), *sides(sense))
    keys = {v.name: hash(v) for v in variables} if _has_sets(problem) else {}
    for at, (order, members) in enumerate(_ordered_sets(problem) if keys else ()):
        model.ordered_set(f"sos_{at}", order, [(keys[name], weight) for name, weight in members])
    objective = Sum([]) if problem.objective is None else _sum(problem.objective)
    read = model.finish(objective, maximise=known(problem.sense, _MAXIMISES, "its sense"))
    odd = sorted({repr(v.cat) for v in variables if v.cat not in _CATEGORIES})
    remarks = tuple(f"PuLP takes the category {cat} as continuous, and so do we." for cat in odd)
    return replace(read, remarks=remarks)


def solve(problem: Any, seconds: float, presolve: bool) -> SolverResult:
    if _has_sets(problem):
        raise NoSolverError("PuLP does not hand special ordered sets to HiGHS")
    copy = problem.deepcopy()
    more = {} if presolve else {"presolve": "off"}
    solver = pulp.HiGHS(msg=False, gapRel=0, gapAbs=0, timeLimit=seconds, threads=1, **more)
    with unchanged(copy.variables()):  # under PuLP 3, the copy shares them
        with refusals("PuLP"):
            copy.solve(solver)

        def best() -> tuple[float, Values]:
            values = [
                (hash(v), v.name, v.varValue or 0, v.cat == pulp.LpInteger)
                for v in copy.variables()
            ]
            by_key: Assignment = {key: number for key, _, number, _ in values}
            goal = Sum([]) if copy.objective is None else _sum(copy.objective)
            return goal.constant + sum(w * by_key.get(key, 0) for key, w in goal.pairs), values

        maximise = problem.sense == pulp.LpMaximize
        return from_highspy.result_of(copy.solverModel, best, maximise=maximise)


def coefficients(theirs: Any) -> Iterable[float | None]:
    sums = [*theirs.constraints(), *([] if theirs.objective is None else [theirs.objective])]
    for total in map(_sum, sums):
        yield from (total.constant, *(weight for _, weight in total.pairs))
    for v in theirs.variables():
        yield from (v.lowBound, v.upBound)


def value(theirs: Any, item: Any, solution: Assignment) -> Any:
    if isinstance(item, pulp.LpVariable):
        key = hash(item)
        return solution[key] if key in solution else default_value(item.lowBound, item.upBound)
    if isinstance(item, pulp.LpAffineExpression):
        values: Assignment = {hash(v): value(theirs, v, solution) for v, _ in item.items()}
        return _sum(item).at(values)
    return NotImplemented


def is_solved(theirs: Any) -> bool | None:
    return any(v.varValue is not None for v in theirs.variables())


def _sum(linear: Any) -> Sum:
    return Sum([(hash(v), weight) for v, weight in linear.items()], linear.constant)


def _has_sets(problem: Any) -> bool:
    return bool(problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2)


def _ordered_sets(problem: Any) -> Iterator[tuple[int, list[tuple[str, float]]]]:
    """PuLP 4 gives them out only in a file."""
    with temporary_folder() as folder:
        problem.writeLP(str(path := Path(folder, "model.lp")))
        sets = re.split(r"S([12])\s*::", path.read_text())[1:]
    if not sets:
        raise unsupported("its special ordered sets", "PuLP does not write them")
    for order, text in zip(sets[::2], sets[1::2], strict=True):
        members = re.findall(r"(\S+?)\s*:[ \t]*([-+]?[\d.][\d.e+-]*)", text)
        yield int(order), [(name, float(weight)) for name, weight in members]
