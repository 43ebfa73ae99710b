"""Solve the integer program with HiGHS, and prove the answer in integers."""

from __future__ import annotations

import functools
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

import highspy
import numpy as np

from flowmodel.certifying import check_certificate
from flowmodel.child_process import run_in_child
from flowmodel.dealing import deal
from flowmodel.ilp.duals import exact_duals
from flowmodel.ilp.formulation import build_constraints, count_binaries
from flowmodel.ilp.lp_rounding import NOISE, integer_signs
from flowmodel.linear.from_pulp import from_pulp
from flowmodel.linear.highs import HighsResult, optimise, to_highs
from flowmodel.linear.milp import Milp
from tickets.certificate import upper_bound
from tickets.errors import SolverError, SolverTimeoutError, TooLargeError, UsageError
from tickets.instance import Instance, require_instance
from tickets.solution import UNUSED, Ints, Solution

MAX_BINARIES = 30_000
IN_PROCESS_SECONDS = 1.0  # seconds for which HiGHS may keep this process deaf to Ctrl-C


@dataclass(frozen=True, eq=False, repr=False)
class IlpSolution(Solution):
    """A solution with the dual of the LP relaxation.

    ``duals`` maps each constraint's name (``once_i_j``, ``colour_i_round_r``, ``balance_r``) to
    an ``int`` or a ``Fraction``. They come from HiGHS's solve, and have been checked in exact
    arithmetic to be feasible, and to have the total as their value.
    """

    duals: Mapping[str, int | Fraction] = field(default_factory=dict, repr=False)


class _Constraints(NamedTuple):
    """A shape's constraints, as data and for HiGHS; each column's colour, ticket, round, sign."""

    model: Milp
    lp: highspy.HighsLp
    keys: Ints


def solve_ilp(instance: Instance, time_limit: float = 60.0) -> IlpSolution:
    """Solve the program with HiGHS, and certify the optimum with the relaxation's duals.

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
    The relaxation's duals give a bound in integers. An integer solution that meets it and is
    feasible is optimal, however it was found; so a fractional optimum is rounded, and HiGHS
    branches only if that fails.

    Examples
    --------
    >>> solve_ilp(Instance([[0, 2, 5], [1, 1, 3]], k=2)).total
    7
    """
    require_instance(instance)
    if not time_limit > 0:
        raise UsageError(f"the time limit must be positive, not {time_limit}")
    if count_binaries(instance) > MAX_BINARIES:
        raise TooLargeError(
            f"the ILP takes up to {MAX_BINARIES:,} binaries (2nmk), not "
            f"{count_binaries(instance):,}; use the flow model or the greedy"
        )
    _constraints(instance.n, instance.m, instance.k)  # PuLP's time is not HiGHS's
    began = time.monotonic()
    solution = _solve(instance, min(time_limit, IN_PROCESS_SECONDS))
    if solution is None and IN_PROCESS_SECONDS <= (spent := time.monotonic() - began) < time_limit:
        solution = run_in_child(_solve, instance, time_limit - spent)
    if solution is None:
        raise SolverTimeoutError(f"the ILP proved no optimum within {time_limit:g} s")
    return solution


def _solve(instance: Instance, time_limit: float) -> IlpSolution | None:
    """The optimum, or None if time runs out."""
    shape = _constraints(instance.n, instance.m, instance.k)
    deadline = time.monotonic() + time_limit
    i, j, r, sign = shape.keys
    signed = sign * instance.values[i, j]
    # Balanced signs cancel a shift, and HiGHS is several times as quick about the median.
    shift = int(np.sort(instance.values, axis=None)[instance.values.size // 2])
    costs = (signed - sign * shift).astype(float)

    def maximise(*, relaxed: bool) -> HighsResult | None:
        options = {"solve_relaxation": relaxed, "presolve": "off"}
        result = optimise(shape.lp, deadline, options, costs)
        if result.status not in ("optimal", "timed_out"):
            raise SolverError(f"HiGHS proved no optimum: its status is {result.status}")
        return result if result.status == "optimal" else None

    if not (relaxation := maximise(relaxed=True)):
        return None
    # The balance rows come last. Each one's dual is the price of a plus in its round.
    certificate = round(sum(relaxation.duals[-instance.k :]) / instance.k) + 2 * shift
    bound, values = upper_bound(instance, certificate), _rounded(instance, relaxation, deadline)
    if values is None or signed @ values != bound or shape.model.broken_by(values.tolist()):
        if not (search := maximise(relaxed=False)):
            return None
        values = np.round(search.solution).astype(np.int64)
    played = values > 0
    allocation = np.full((instance.n, instance.m), UNUSED, dtype=np.int32)
    allocation[i[played], j[played]] = r[played]
    total = int(signed @ values)
    check_certificate(instance, Solution(total, allocation, certificate), "ILP")
    duals = exact_duals(instance, relaxation.duals, shift, certificate, total)
    return IlpSolution(total, allocation, certificate, duals)


def _rounded(instance: Instance, relaxation: HighsResult, deadline: float) -> Ints | None:
    """An integer solution that should be as good as the relaxation's, for the caller to check."""
    values = np.array(relaxation.solution)
    if np.abs(values - values.round()).max() <= NOISE:
        return values.round().astype(np.int64)
    i, j, r, sign = _constraints(instance.n, instance.m, instance.k).keys
    shares = np.zeros((instance.n, instance.m, 2))
    np.add.at(shares, (i, j, (sign < 0).astype(int)), values)
    signs = integer_signs(shares, instance.k, deadline)
    if signs is None:
        return None
    chosen: Ints = ((deal(signs, instance.k)[i, j] == r) & (signs[i, j] == sign)).astype(np.int64)
    return chosen


@functools.lru_cache(maxsize=128)
def _constraints(n: int, m: int, k: int) -> _Constraints:
    """Building takes several times as long as a small solve, and a campaign repeats its shapes."""
    built = build_constraints(n, m, k)
    model = from_pulp(built.problem)
    keys = {play.name: key for key, play in built.plays.items()}
    columns = np.array([keys[column.name] for column in model.columns], dtype=np.int64)
    return _Constraints(model, to_highs(model), columns.T)
