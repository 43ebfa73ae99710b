"""PuLP 3 and 4. In both, a variable's hash is its identity."""

import re
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import pulp

from crosscheck.models.reading.building import Builder, Sum, account_for, known, sides
from crosscheck.models.reading.errors import NoSolverError, invalid, unsupported
from crosscheck.models.reading.formulation import Assignment, default_value
from crosscheck.models.reading.model import Model
from crosscheck.models.reading.solved import SolverResult, Values, refusals, solved, unchanged
from flowmodel.linear.program import Number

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
    remarks = tuple(f"PuLP takes the category {cat} as continuous, and so do we" for cat in odd)
    return replace(read, remarks=remarks)


def solve(problem: Any, seconds: float) -> SolverResult:
    if _has_sets(problem):
        raise NoSolverError("PuLP does not hand special ordered sets to HiGHS")
    copy, solver = problem.deepcopy(), pulp.HiGHS(msg=False, gapRel=0, timeLimit=seconds)
    with unchanged(copy.variables()):  # under PuLP 3, the copy shares them
        with refusals("PuLP"):
            copy.solve(solver)

        def optimum() -> tuple[float, Values]:
            solution: dict[object, float] = {hash(v): v.varValue or 0 for v in copy.variables()}
            goal = Sum([]) if copy.objective is None else _sum(copy.objective)
            total = goal.constant + sum(weight * solution.get(key, 0) for key, weight in goal.pairs)
            return total, [(hash(v), v.name, solution[hash(v)]) for v in copy.variables()]

        status = copy.solverModel.getModelStatus().name
        return solved("HiGHS", status, optimum, maximise=problem.sense == pulp.LpMaximize)


def value(problem: Any, variable: Any, solution: Assignment) -> Number:
    return solution.get(hash(variable), default_value(variable.lowBound, variable.upBound))


def _sum(linear: Any) -> Sum:
    return Sum([(hash(v), weight) for v, weight in linear.items()], linear.constant)


def _has_sets(problem: Any) -> bool:
    return bool(problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2)


def _ordered_sets(problem: Any) -> Iterator[tuple[int, list[tuple[str, float]]]]:
    """PuLP 4 gives them out only in a file."""
    with tempfile.TemporaryDirectory(prefix="tickets-") as folder:
        problem.writeLP(str(path := Path(folder, "model.lp")))
        sets = re.split(r"S([12])\s*::", path.read_text())[1:]
    if not sets:
        raise unsupported("its special ordered sets", "PuLP does not write them")
    for order, text in zip(sets[::2], sets[1::2], strict=True):
        members = re.findall(r"(\S+?)\s*:[ \t]*([-+]?[\d.][\d.e+-]*)", text)
        yield int(order), [(name, float(weight)) for name, weight in members]
