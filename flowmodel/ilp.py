"""The game as an integer program. It takes only lemma 1 on trust."""

from __future__ import annotations

import itertools
from collections.abc import Iterable
from dataclasses import dataclass

import highspy
import numpy as np
import pulp

from tickets.errors import SolverError, SolverTimeoutError, TooLargeError, UsageError
from tickets.instance import Instance
from tickets.solution import UNUSED, Solution

MAX_BINARIES = 30_000
Axis = Iterable[int]
SIGNS = {1: "plus", -1: "minus"}


@dataclass(frozen=True)
class IlpModel:
    """A PuLP ``problem``, and its binaries ``plays[colour, ticket, round, sign]``."""

    problem: pulp.LpProblem
    plays: dict[tuple[int, int, int, int], pulp.LpVariable]


def count_binaries(instance: Instance) -> int:
    """One for each ticket, round and sign."""
    return 2 * instance.n * instance.m * instance.k


def build_ilp(instance: Instance) -> IlpModel:
    """Build the program whose maximum is the optimum. A sign is 1 or -1.

    Examples
    --------
    >>> model = build_ilp(Instance([[0, 2, 5], [1, 1, 3]], k=2))
    >>> len(model.plays), model.plays[0, 2, 1, -1].name
    (24, 'minus_0_2_1')
    """
    colours, tickets, rounds = range(instance.n), range(instance.m), range(instance.k)
    x = instance.values.tolist()
    problem = pulp.LpProblem("carnival_tickets", pulp.LpMaximize)
    plays = {
        (i, j, r, sign): problem.add_variable(f"{SIGNS[sign]}_{i}_{j}_{r}", cat=pulp.LpBinary)
        for i, j, r, sign in itertools.product(colours, tickets, rounds, SIGNS)
    }

    def chosen(i: Axis, j: Axis, r: Axis, signs: Axis) -> pulp.LpAffineExpression:
        """How many binaries are 1, among these colours, tickets, rounds and signs."""
        return pulp.lpSum(plays[key] for key in itertools.product(i, j, r, signs))

    problem += pulp.lpSum(sign * x[i][j] * play for (i, j, _, sign), play in plays.items())
    for i, j in itertools.product(colours, tickets):
        problem += chosen([i], [j], rounds, SIGNS) <= 1, f"once_{i}_{j}"
    for i, r in itertools.product(colours, rounds):
        problem += chosen([i], tickets, [r], SIGNS) == 1, f"colour_{i}_round_{r}"
    for r in rounds:
        problem += chosen(colours, tickets, [r], [1]) == instance.n // 2, f"balance_{r}"
    return IlpModel(problem, plays)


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
    HiGHS proves optimality in floating point. The total is added up again in integers.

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
    model = build_ilp(instance)
    # A second thread only spins, and slows every other worker. But HiGHS keeps the count of its
    # first solve in the process, and silently solves nothing if asked for another.
    status = _run_highs(model.problem, time_limit, threads=1)
    if status == highspy.HighsModelStatus.kNotset:
        model = build_ilp(instance)
        status = _run_highs(model.problem, time_limit, threads=None)
    if status == highspy.HighsModelStatus.kTimeLimit:
        raise SolverTimeoutError(f"the ILP proved no optimum within {time_limit:g} s")
    if status != highspy.HighsModelStatus.kOptimal:
        raise SolverError(f"HiGHS proved no optimum: its status is {status.name}")
    allocation = np.full((instance.n, instance.m), UNUSED, dtype=np.int32)
    total = 0
    for (i, j, r, sign), play in model.plays.items():
        if round(play.varValue):
            allocation[i, j] = r
            total += sign * int(instance.values[i, j])
    return Solution(total, allocation)


def _run_highs(
    problem: pulp.LpProblem, time_limit: float, threads: int | None
) -> highspy.HighsModelStatus:
    solver = pulp.HiGHS(
        msg=False,
        gapRel=0,
        gapAbs=0,
        timeLimit=time_limit,
        threads=threads,
        # These two cost more than they save: the relaxation is already tight.
        presolve="off",
        mip_heuristic_run_feasibility_jump=False,
    )
    problem.solve(solver)
    # Ask HiGHS itself: PuLP 3 calls a timed-out solve optimal, and PuLP 4 has another status.
    status: highspy.HighsModelStatus = problem.solverModel.getModelStatus()
    return status
