"""HiGHS, in floating point. Nothing that it says is believed until it is checked."""

from __future__ import annotations

import contextlib
import enum
import itertools
import time
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import highspy
import numpy as np

from flowmodel.linear.milp import Milp

_OPTIONS = {
    "output_flag": False,
    "threads": 1,  # a second one only spins, and slows every other worker
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    "mip_heuristic_run_feasibility_jump": False,  # it costs small models more than it saves
}
_STATUSES = {
    "kOptimal": "optimal",
    "kTimeLimit": "timed_out",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kUnboundedOrInfeasible": "unbounded_or_infeasible",
}


class Position(enum.IntEnum):
    """Where a basis has a column or a row. A free one that is not basic is at ``ZERO``."""

    LOWER = highspy.HighsBasisStatus.kLower.value
    BASIC = highspy.HighsBasisStatus.kBasic.value
    UPPER = highspy.HighsBasisStatus.kUpper.value
    ZERO = highspy.HighsBasisStatus.kZero.value


class HighsResult(NamedTuple):
    """A status of `_STATUSES`, or HiGHS's own name for another; and its best solution.

    The ``basis`` of an optimal LP has a `Position` for each column, and then for each row.
    """

    status: str
    value: float
    solution: list[float]
    duals: list[float]
    basis: Sequence[int]
    iterations: int = 0
    nodes: int = 0

    @property
    def has_failed(self) -> bool:
        return self.status not in _STATUSES.values()


def to_highs(model: Milp) -> highspy.HighsLp:
    """The model in HiGHS's own arrays, which have no place for logical constraints."""
    lp, columns, rows = highspy.HighsLp(), model.columns, model.rows
    lp.num_col_, lp.num_row_ = len(columns), len(rows)
    lp.col_cost_ = [float(model.objective.get(at, 0)) for at in range(len(columns))]
    lp.col_lower_ = [float(column.lower) for column in columns]
    lp.col_upper_ = [float(column.upper) for column in columns]
    lp.row_lower_ = [float(row.lower) for row in rows]
    lp.row_upper_ = [float(row.upper) for row in rows]
    kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
    lp.integrality_ = [kinds[column.integer] for column in columns]
    lp.offset_ = float(model.offset)
    lp.sense_ = highspy.ObjSense.kMaximize if model.maximise else highspy.ObjSense.kMinimize
    matrix = lp.a_matrix_
    matrix.format_ = highspy.MatrixFormat.kRowwise
    matrix.start_ = [0, *itertools.accumulate(len(row.terms) for row in rows)]
    matrix.index_ = [at for row in rows for at in row.terms]
    matrix.value_ = [float(weight) for row in rows for weight in row.terms.values()]
    return lp


def optimise(
    lp: highspy.HighsLp, deadline: float, options: Mapping[str, object], costs: Any = None
) -> HighsResult:
    """Solve to a gap of zero by ``time.monotonic()``'s deadline, perhaps with other costs."""
    highs, seconds = highspy.Highs(), max(deadline - time.monotonic(), 1e-9)
    for name, value in {**_OPTIONS, **options, "time_limit": seconds}.items():
        highs.setOptionValue(name, value)
    if highs.passModel(lp) == highspy.HighsStatus.kError:
        return HighsResult("kModelError", 0.0, [], [], [])
    if costs is not None:
        highs.changeColsCost(len(costs), np.arange(len(costs), dtype=np.int32), costs)
    with separate_threads():
        highs.run()
    status, solution = highs.getModelStatus().name, highs.getSolution()
    return HighsResult(
        _STATUSES.get(status, status),
        highs.getObjectiveValue(),
        solution.col_value if status != "kTimeLimit" or has_feasible_solution(highs) else [],
        solution.row_dual,
        _basis(highs) if status == "kOptimal" and options.get("solve_relaxation") else [],
        max(highs.getInfo().simplex_iteration_count, 0),
        max(highs.getInfo().mip_node_count, 0),
    )


def _basis(highs: Any) -> list[int]:
    basis = highs.getBasis()
    return list(map(int, (*basis.col_status, *basis.row_status))) if basis.valid else []


def has_feasible_solution(highs: Any) -> bool:
    return bool(highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible)


@contextlib.contextmanager
def separate_threads() -> Iterator[None]:
    """HiGHS keeps the thread count of its first solve, and fails any solve that asks for another.

    So make it forget both the caller's count and ours.
    """
    highspy.Highs.resetGlobalScheduler(False)
    try:
        yield
    finally:
        highspy.Highs.resetGlobalScheduler(False)
