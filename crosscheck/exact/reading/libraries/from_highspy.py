"""HiGHS's highspy."""

import itertools
from collections.abc import Callable, Iterable
from typing import Any

import highspy
import numpy as np

from crosscheck.exact.reading.building import Builder, Sum, account_for, known, within_limits
from crosscheck.exact.reading.errors import invalid, unsupported
from crosscheck.exact.reading.model import OBJECTIVE, Assignment, Model, exact
from crosscheck.exact.reading.solved import (
    HIGHS_STATUSES,
    SolverResult,
    Values,
    options_for,
    solved,
)
from flowmodel.linear.highs import has_feasible_solution
from flowmodel.linear.milp import Milp

_IS_INTEGER = {
    "kContinuous": False,
    "kSemiContinuous": False,
    "kInteger": True,
    "kSemiInteger": True,
}


def convert(theirs: Any) -> Model:
    linear = milp(theirs)
    return exact(linear, {at: at for at in range(len(linear.columns))})


def solve(theirs: Any, seconds: float, presolve: bool) -> SolverResult:
    copy, goals = highspy.Highs(), _objectives(theirs)
    if isinstance(theirs, highspy.Highs):
        copy.passOptions(theirs.getOptions())
    for name, setting in {"output_flag": False, **options_for("highs", seconds, presolve)}.items():
        copy.setOptionValue(name, setting)
    model = theirs.getModel() if isinstance(theirs, highspy.Highs) else theirs
    if copy.passModel(model) == highspy.HighsStatus.kError:
        raise invalid("HiGHS", "kModelError")
    for goal in goals:
        copy.addLinearObjective(goal)
    lp = copy.getLp()
    copy.run()

    def best() -> tuple[float, Values]:
        values = copy.getSolution().col_value
        names = _filled(lp.col_names_, "column", lp.num_col_)
        total = _blend(copy, goals, values) if goals else copy.getObjectiveValue()
        return total, zip(
            itertools.count(), names, values, map(_IS_INTEGER.__getitem__, _kinds(lp))
        )

    maximise = not goals and lp.sense_ == highspy.ObjSense.kMaximize
    return result_of(copy, best, maximise=maximise)


def result_of(
    highs: Any, best: Callable[[], tuple[float, Values]], *, maximise: bool
) -> SolverResult:
    """Say how a run of HiGHS has ended. ``best`` is as for `solved`."""
    status, is_feasible = highs.getModelStatus().name, has_feasible_solution(highs)
    return solved(
        "HiGHS",
        status,
        HIGHS_STATUSES.get(status),
        best,
        maximise=maximise,
        has_incumbent=is_feasible,
    )


def coefficients(theirs: Any) -> Iterable[float | None]:
    lp = theirs
    if isinstance(theirs, highspy.Highs):
        lp = theirs.getLp()
        yield from theirs.getModel().hessian_.value_
    yield from (lp.offset_, *lp.col_cost_, *lp.a_matrix_.value_)
    yield from (*lp.col_lower_, *lp.col_upper_, *lp.row_lower_, *lp.row_upper_)
    for goal in _objectives(theirs):
        yield from (goal.weight * weight for weight in (goal.offset, *goal.coefficients))


def value(theirs: Any, item: Any, solution: Assignment) -> Any:
    """An integer is a column's number, as it is to ``Highs.val``."""
    if isinstance(item, highspy.highs_var | int | np.integer):
        return solution[int(item)]
    if isinstance(item, highspy.highs_linear_expression) and item.bounds is None:
        return Sum(list(zip(item.idxs, item.vals, strict=True)), item.constant or 0).at(solution)
    return NotImplemented


def is_solved(theirs: Any) -> bool | None:
    return theirs.getSolution().value_valid if isinstance(theirs, highspy.Highs) else None


def milp(theirs: Any) -> Milp:
    """In its floats."""
    is_solver = isinstance(theirs, highspy.Highs)
    if is_solver:
        within_limits(theirs.getNumCol(), theirs.getNumRow())
    if is_solver and theirs.getHessianNumNz():
        raise unsupported(OBJECTIVE, "quadratic")
    if _objectives(theirs):
        raise unsupported(OBJECTIVE, "one of several")
    lp = theirs.getLp() if is_solver else theirs
    model = Builder(lp.num_col_, lp.num_row_)
    kinds = _kinds(lp)
    names = _filled(lp.col_names_, "column", lp.num_col_)
    for at, (lower, upper) in enumerate(zip(lp.col_lower_, lp.col_upper_, strict=True)):
        model.variable(at, names[at], lower, upper, known(kinds[at], _IS_INTEGER, names[at]))
        if kinds[at].startswith("kSemi"):
            model.semi(at)
    account_for("variables", len(model.columns), lp.num_col_)
    names = _filled(lp.row_names_, "row", lp.num_row_)
    for name, pairs, lower, upper in zip(
        names, _rows(lp), lp.row_lower_, lp.row_upper_, strict=True
    ):
        model.row(name, Sum(pairs), lower, upper)
    objective = Sum(list(enumerate(map(float, lp.col_cost_))), lp.offset_)
    return model.milp(objective, maximise=lp.sense_ == highspy.ObjSense.kMaximize)


def _objectives(theirs: Any) -> list[Any]:
    """Those that take the place of the one in its MILP."""
    if isinstance(theirs, highspy.Highs):
        return list(map(theirs.getLinearObjective, range(theirs.getNumLinearObjectives())))
    return []


def _blend(highs: Any, goals: list[Any], values: list[float]) -> float:
    """What it minimises: the weighted sum of all, or else the one with the highest priority."""
    if not highs.getOptions().blend_multi_objectives:
        goals = [max(goals, key=lambda goal: goal.priority)]
    return float(sum(g.weight * (g.offset + np.dot(g.coefficients, values)) for g in goals))


def _kinds(lp: Any) -> list[str]:
    return [kind.name for kind in lp.integrality_] or ["kContinuous"] * lp.num_col_


def _filled(names: list[str], noun: str, count: int) -> list[str]:
    return [(at < len(names) and names[at]) or f"{noun}_{at}" for at in range(count)]


def _rows(lp: Any) -> list[list[tuple[int, float]]]:
    matrix = lp.a_matrix_
    by_column = known(matrix.format_.name, {"kColwise": True, "kRowwise": False}, "its matrix")
    places, weights = matrix.index_, matrix.value_
    rows: list[list[tuple[int, float]]] = [[] for _ in range(lp.num_row_)]
    for line, (start, end) in enumerate(itertools.pairwise(matrix.start_)):
        for at in range(start, end):
            row, column = (places[at], line) if by_column else (line, places[at])
            rows[row].append((column, weights[at]))
    return rows
