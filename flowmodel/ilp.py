"""Solve the integer program with HiGHS."""

from __future__ import annotations

import functools
import time
from typing import TYPE_CHECKING

import highspy
import numpy as np
import pulp

from flowmodel.apart import apart
from flowmodel.program import count_binaries, rules
from tickets.errors import SolverError, SolverTimeoutError, TooLargeError, UsageError
from tickets.instance import Instance
from tickets.solution import UNUSED, Ints, Solution

if TYPE_CHECKING:
    from numpy.typing import NDArray

MAX_BINARIES = 30_000
A_MOMENT = 1.0  # seconds for which HiGHS may keep this process deaf to Ctrl-C
_WHOLE = 1e-9
_OPTIONS = {
    "output_flag": False,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 0.0,
    # These two cost more than they save: the relaxation is already tight.
    "presolve": "off",
    "mip_heuristic_run_feasibility_jump": False,
}


def solve_ilp(instance: Instance, time_limit: float = 60.0) -> Solution:
    """Solve the program with HiGHS, to a gap of zero.

    Parameters
    ----------
    instance : Instance
    time_limit : float
        Seconds that HiGHS may take.

    Raises
    ------
    TooLargeError
        Past 30,000 binaries (``2nmk``).
    SolverTimeoutError
        If time runs out first. The best allocation so far is not returned.
    SolverError
        If HiGHS ends in any other way without a proven optimum.

    Notes
    -----
    The relaxation is solved first. Its optimum bounds the program's, so if it is whole there is
    nothing to search for. HiGHS works in floating point; the total is added up again in integers.

    Examples
    --------
    >>> solve_ilp(Instance([[0, 2, 5], [1, 1, 3]], k=2)).total
    7
    """
    if not time_limit > 0:
        raise UsageError(f"the time limit must be positive, not {time_limit}")
    if count_binaries(instance) > MAX_BINARIES:
        raise TooLargeError(
            f"the ILP takes up to {MAX_BINARIES:,} binaries (2nmk), not "
            f"{count_binaries(instance):,}; use the flow model or the greedy"
        )
    began = time.monotonic()
    solution = _solve(instance, min(time_limit, A_MOMENT))
    if solution is None and A_MOMENT <= (spent := time.monotonic() - began) < time_limit:
        solution = apart(_solve, instance, time_limit - spent)
    if solution is None:
        raise SolverTimeoutError(f"the ILP proved no optimum within {time_limit:g} s")
    return solution


def _solve(instance: Instance, time_limit: float) -> Solution | None:
    """The optimum, or None if time runs out."""
    deadline = time.monotonic() + time_limit
    matrix, (i, j, r, sign) = _constraints(instance.n, instance.m, instance.k)
    signed = sign * instance.values[i, j]
    chosen = maximise(matrix, signed, deadline, relaxed=True)
    if chosen is not None and np.abs(chosen - chosen.round()).max() > _WHOLE:
        chosen = maximise(matrix, signed, deadline, relaxed=False)
    if chosen is None:
        return None
    played = chosen > 0.5
    allocation = np.full((instance.n, instance.m), UNUSED, dtype=np.int32)
    allocation[i[played], j[played]] = r[played]
    return Solution(int(signed[played].sum()), allocation)


@functools.lru_cache(maxsize=128)
def _constraints(n: int, m: int, k: int) -> tuple[highspy.HighsLp, Ints]:
    """The rules as PuLP hands them to HiGHS, and each column's colour, ticket, round and sign.

    That takes several times as long as a small solve, and a campaign meets each shape often.
    """
    model = rules(n, m, k)
    model.problem.setObjective(pulp.lpSum([model.plays[0, 0, 0, 1]]))  # PuLP insists on one
    model.problem.solve(pulp.HiGHS(msg=False, timeLimit=1e-9, threads=1))
    keys = {play.name: key for key, play in model.plays.items()}
    columns = np.array([keys[play.name] for play in model.problem.variables()], dtype=np.int64)
    return model.problem.solverModel.getLp(), columns.T


def maximise(
    matrix: highspy.HighsLp, weights: Ints, deadline: float, *, relaxed: bool
) -> NDArray[np.float64] | None:
    """The columns' values at a proven optimum, or None if the deadline comes first."""
    # A second thread only spins, and slows every other worker. But HiGHS keeps the count of its
    # first solve in the process, and silently solves nothing if asked for another; 0 is any.
    for threads in (1, 0):
        highs, seconds = highspy.Highs(), max(deadline - time.monotonic(), 1e-9)
        options = {
            **_OPTIONS,
            "threads": threads,
            "time_limit": seconds,
            "solve_relaxation": relaxed,
        }
        for name, value in options.items():
            highs.setOptionValue(name, value)
        highs.passModel(matrix)
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
        highs.changeColsCost(
            len(weights), np.arange(len(weights), dtype=np.int32), weights.astype(float)
        )
        highs.run()
        if (status := highs.getModelStatus()) != highspy.HighsModelStatus.kNotset:
            break
    if status == highspy.HighsModelStatus.kTimeLimit:
        return None
    if status != highspy.HighsModelStatus.kOptimal:
        raise SolverError(f"HiGHS proved no optimum: its status is {status.name}")
    return np.array(highs.getSolution().col_value)
