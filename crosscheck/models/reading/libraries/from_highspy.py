"""HiGHS's highspy."""

import itertools
from typing import Any

import highspy

from crosscheck.models.reading.building import Builder, Sum, unsupported
from flowmodel.linear.program import Linear


def convert(theirs: Any) -> Linear:
    is_solver = isinstance(theirs, highspy.Highs)
    if is_solver and theirs.getHessianNumNz():
        raise unsupported("its objective", "quadratic")
    if is_solver and getattr(theirs, "getNumLinearObjectives", int)():
        raise unsupported("its objective", "one of several")
    lp, model = theirs.getLp() if is_solver else theirs, Builder()
    kinds = [kind.name for kind in lp.integrality_] or ["kContinuous"] * lp.num_col_
    names = _filled(lp.col_names_, "column", lp.num_col_)
    for at, (lower, upper) in enumerate(zip(lp.col_lower_, lp.col_upper_, strict=True)):
        model.variable(at, names[at], lower, upper, whole=kinds[at].endswith("Integer"))
        if kinds[at].startswith("kSemi"):
            model.semi(at)
    names = _filled(lp.row_names_, "row", lp.num_row_)
    for name, pairs, lower, upper in zip(
        names, _rows(lp), lp.row_lower_, lp.row_upper_, strict=True
    ):
        model.row(name, Sum(pairs), lower, upper)
    objective = Sum(list(enumerate(map(float, lp.col_cost_))), lp.offset_)
    return model.finish(objective, maximise=lp.sense_ == highspy.ObjSense.kMaximize)


def _filled(names: list[str], noun: str, count: int) -> list[str]:
    return [(at < len(names) and names[at]) or f"{noun}_{at}" for at in range(count)]


def _rows(lp: Any) -> list[list[tuple[int, float]]]:
    matrix, by_column = lp.a_matrix_, lp.a_matrix_.format_ == highspy.MatrixFormat.kColwise
    places, weights = matrix.index_, matrix.value_
    rows: list[list[tuple[int, float]]] = [[] for _ in range(lp.num_row_)]
    for line, (start, end) in enumerate(itertools.pairwise(matrix.start_)):
        for at in range(start, end):
            row, column = (places[at], line) if by_column else (line, places[at])
            rows[row].append((column, weights[at]))
    return rows
