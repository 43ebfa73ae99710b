"""The game as an integer program. It takes only lemma 1 on trust."""

from __future__ import annotations

import itertools
import time
from collections.abc import Iterable
from dataclasses import dataclass

import highspy
import numpy as np
import pulp

from flowmodel.apart import apart
from tickets.errors import SolverError, SolverTimeoutError, TooLargeError, UsageError
from tickets.instance import Instance
from tickets.solution import UNUSED, Solution

MAX_BINARIES = 30_000
_A_MOMENT = 1.0  # seconds for which HiGHS may keep this process deaf to Ctrl-C
_WHOLE = 1e-9
_MOST_SPARES, _SPARE_BINARIES = 200, 1000
Axis = Iterable[int]
SIGNS = {1: "plus", -1: "minus"}


@dataclass(frozen=True)
class IlpModel:
    """A PuLP ``problem``, and its binaries ``plays[colour, ticket, round, sign]``."""

    problem: pulp.LpProblem
    plays: dict[tuple[int, int, int, int], pulp.LpVariable]


# Small models that are not in use, by shape: building one takes as long as solving it.
_spare: dict[tuple[int, int, int], IlpModel] = {}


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
    return _aimed(_rules(instance.n, instance.m, instance.k), instance)


def _rules(n: int, m: int, k: int) -> IlpModel:
    """The binaries and the constraints, which depend on the shape alone."""
    colours, tickets, rounds = range(n), range(m), range(k)
    problem = pulp.LpProblem("carnival_tickets", pulp.LpMaximize)
    plays = {
        (i, j, r, sign): problem.add_variable(f"{SIGNS[sign]}_{i}_{j}_{r}", cat=pulp.LpBinary)
        for i, j, r, sign in itertools.product(colours, tickets, rounds, SIGNS)
    }

    def chosen(i: Axis, j: Axis, r: Axis, signs: Axis) -> pulp.LpAffineExpression:
        """How many binaries are 1, among these colours, tickets, rounds and signs."""
        return _linear([(plays[key], 1) for key in itertools.product(i, j, r, signs)])

    for i, j in itertools.product(colours, tickets):
        problem += chosen([i], [j], rounds, SIGNS) <= 1, f"once_{i}_{j}"
    for i, r in itertools.product(colours, rounds):
        problem += chosen([i], tickets, [r], SIGNS) == 1, f"colour_{i}_round_{r}"
    for r in rounds:
        problem += chosen(colours, tickets, [r], [1]) == n // 2, f"balance_{r}"
    return IlpModel(problem, plays)


def _aimed(model: IlpModel, instance: Instance) -> IlpModel:
    """The model, with this instance's signed total as its objective."""
    x, plays = instance.values.tolist(), model.plays.items()
    model.problem.setObjective(_linear([(play, sign * x[i][j]) for (i, j, _, sign), play in plays]))
    return model


def _linear(terms: list[tuple[pulp.LpVariable, int]]) -> pulp.LpAffineExpression:
    """A weighted sum, built in one go: ``lpSum`` and ``*`` cost more than solving a small case."""
    build = getattr(pulp.LpAffineExpression, "from_list", pulp.LpAffineExpression)  # PuLP 4, or 3
    return build([term for term in terms if term[1]])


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
    solution = _solve(instance, min(time_limit, _A_MOMENT))
    if solution is None and _A_MOMENT <= (spent := time.monotonic() - began) < time_limit:
        solution = apart(_solve, instance, time_limit - spent)
    if solution is None:
        raise SolverTimeoutError(f"the ILP proved no optimum within {time_limit:g} s")
    return solution


def _solve(instance: Instance, time_limit: float) -> Solution | None:
    """The optimum, or None if time runs out."""
    deadline, shape = time.monotonic() + time_limit, (instance.n, instance.m, instance.k)
    spare = _spare.pop(shape, None)
    model = _aimed(spare or _rules(*shape), instance)
    if not _optimise(model.problem, deadline, relaxed=True):
        return None
    fractional = any(_WHOLE < play.varValue < 1 - _WHOLE for play in model.plays.values())
    if fractional and not _optimise(model.problem, deadline, relaxed=False):
        return None
    allocation = np.full((instance.n, instance.m), UNUSED, dtype=np.int32)
    total = 0
    for (i, j, r, sign), play in model.plays.items():
        if round(play.varValue):
            allocation[i, j] = r
            total += sign * int(instance.values[i, j])
    if len(model.plays) <= _SPARE_BINARIES and len(_spare) < _MOST_SPARES:
        model.problem.solverModel = None  # HiGHS's own copy is far larger
        _spare[shape] = model
    return Solution(total, allocation)


def _optimise(problem: pulp.LpProblem, deadline: float, *, relaxed: bool) -> bool:
    """Whether HiGHS proved an optimum before the deadline."""
    # A second thread only spins, and slows every other worker. But HiGHS keeps the count of its
    # first solve in the process, and silently solves nothing if asked for another.
    for threads in (1, None):
        solver = pulp.HiGHS(
            mip=not relaxed,
            msg=False,
            gapRel=0,
            gapAbs=0,
            timeLimit=max(deadline - time.monotonic(), 1e-9),
            threads=threads,
            # These two cost more than they save: the relaxation is already tight.
            presolve="off",
            mip_heuristic_run_feasibility_jump=False,
        )
        problem.solve(solver)
        # Ask HiGHS itself: PuLP 3 calls a timed-out solve optimal, and PuLP 4 has another status.
        status = problem.solverModel.getModelStatus()
        if status != highspy.HighsModelStatus.kNotset:
            break
    if status == highspy.HighsModelStatus.kTimeLimit:
        return False
    if status != highspy.HighsModelStatus.kOptimal:
        raise SolverError(f"HiGHS proved no optimum: its status is {status.name}")
    return True
