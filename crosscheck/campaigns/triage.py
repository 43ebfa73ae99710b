"""From a case that failed to the best evidence: shrunk, confirmed by others, and run again."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from crosscheck.campaigns.comparison import attempt, compare, compare_with_optimum
from crosscheck.campaigns.shrinking import Shrinker, ShrinkLimits
from crosscheck.campaigns.state import History, earlier_call, in_a_fresh_process
from crosscheck.processes.clock import now
from crosscheck.protocol.ours import SOLVERS
from crosscheck.protocol.outcome import Blame, Outcome
from crosscheck.protocol.plain import examiner_of
from crosscheck.protocol.solver import Solver
from crosscheck.reports.counterexample import Counterexample
from tickets.instance import Instance

MAX_RERUNS, RERUN_SECONDS = 20, 2.0
_TRIES_ALONE = 3
# Times the limit, while shrinking. A slow run must miss it by far, or its replay might pass.
_SLOW_MARGIN, _HANG_MARGIN = 2.5, 0.25
_KEEPS_STATE = (
    "In a fresh process the function passes on this instance, so it keeps state between calls "
    "(or is random). Look for a cache, a global or a default argument that it changes."
)


def pursue(
    found: Counterexample,
    solvers: Sequence[Solver],
    keep: Callable[[Counterexample], object],
    *,
    shrink: bool,
    limits: ShrinkLimits,
    history: History | None = None,
) -> None:
    """Shrink, confirm and explain a counterexample.

    ``keep`` gets each better version of it at once, so that Ctrl-C loses nothing. The ``history``
    has the calls before the one that failed.
    """
    culprit = next(solver for solver in solvers if solver.name == found.fault.solver)
    first, examiner = found, examiner_of(culprit)
    test, learnt = _FaultTest(found, culprit, solvers), None

    def still_fails(instance: Instance) -> bool:
        nonlocal found
        if outcomes := test.failure(instance):
            keep(found := replace(found, instance=instance, outcomes=outcomes))
        return bool(outcomes)

    if shrink and found.fault.kind == "time_limit":
        margin = _HANG_MARGIN if found.fault.hung else _SLOW_MARGIN
        if least := _smallest(found.instance, test, margin, limits):
            still_fails(least)
    elif shrink:
        learnt = Shrinker(found.instance, still_fails, limits).run()
    keep(found := _with_every_solver(found, solvers))

    deadline, again = now() + RERUN_SECONDS, [bool(test.failure(found.instance))]
    while len(again) < MAX_RERUNS and now() < deadline:
        again.append(bool(test.failure(found.instance)))
    learnt = learnt if all(again) else None  # sizes say nothing about a fault that comes and goes
    keep(found := replace(found, learnt=learnt, reruns=len(again), failed_again=sum(again)))
    if not found.instance.rows_sorted and all(again):
        in_order = Instance(np.sort(found.instance.values), found.instance.k)
        agrees = compare(in_order, [culprit])[0].status == "agreed"
        keep(found := replace(found, needs_sorted_rows=agrees))
    if _agrees_in_a_fresh_process(found.instance, culprit):
        keep(_with_its_state(first, culprit, solvers, history or History()))
        return
    if found.fault.hung or found.fault.kind == "crash":
        keep(found := replace(found, diagnosis=examiner.diagnose(found.instance)))
    if found.fault.hung or found.fault.kind != "time_limit":
        keep(found := replace(found, unset_memory=examiner.reads_unset_memory(found.instance)))
    keep(replace(found, blame=examiner.blame(found.instance)))


def _agrees_in_a_fresh_process(instance: Instance, solver: Solver) -> bool:
    outcome = in_a_fresh_process(solver, instance)
    return outcome is not None and outcome.status == "agreed"


def _with_its_state(
    first: Counterexample, culprit: Solver, solvers: Sequence[Solver], history: History
) -> Counterexample:
    """The calls of the shrinking have misled it, so we go back to the case as it was found."""
    found = _with_every_solver(first, solvers)
    alone = in_a_fresh_process(culprit, found.instance)
    if alone and alone.at_fault:
        return replace(found, blame=examiner_of(culprit).blame(found.instance))
    earlier = earlier_call(culprit, found.instance, history)
    return replace(found, keeps_state=True, earlier=earlier, blame=Blame(_KEEPS_STATE, "", ""))


def shows_again(instance: Instance, outcome: Outcome, solver: Solver) -> bool:
    """Whether a fault or an open case is seen once more, with nothing running beside it."""
    for _ in range(_TRIES_ALONE):
        examiner_of(solver).restart()
        (again,) = compare(instance, [solver], second_opinion=outcome.confirmed is not None)
        if (again.status, again.kind) == (outcome.status, outcome.kind):
            return True
    return False


def _smallest(
    instance: Instance, test: _FaultTest, patience: float, limits: ShrinkLimits
) -> Instance | None:
    failures = []

    def still_fails(candidate: Instance) -> bool:
        if outcomes := test.failure(candidate, patience):
            failures.append(candidate)
        return bool(outcomes)

    Shrinker(instance, still_fails, limits).run()
    return failures[-1] if failures else None


class _FaultTest:
    """The quickest test of whether an instance shows the same fault."""

    def __init__(self, found: Counterexample, culprit: Solver, solvers: Sequence[Solver]) -> None:
        fault = found.fault
        self.kinds, self.place, self.lineup = {fault.kind}, fault.place, [culprit]
        self.hung = fault.hung
        if fault.kind not in ("suboptimal", "too_high", "too_low"):
            return  # it needs no optimum beside it
        if culprit is not SOLVERS["greedy"]:
            name = "certified greedy" if culprit.name == "greedy" else "greedy"
            self.lineup.append(replace(SOLVERS["greedy"], name=name))
        elif fault.solution and fault.solution.certificate is not None:
            self.kinds.add("loose_certificate")  # no bound meets a worse total
        else:
            better = [o.solver for o in found.outcomes if (o.won or 0) > (fault.won or 0)]
            self.lineup += [solver for solver in solvers if solver.name in better[:1]]

    def failure(self, instance: Instance, patience: float = 1) -> list[Outcome]:
        """The outcomes if the instance shows the same fault, and otherwise an empty list."""
        theirs, *_ = outcomes = compare(instance, self.lineup, patience=patience)
        same = theirs.at_fault and theirs.kind in self.kinds and theirs.place == self.place
        return outcomes if same and (theirs.hung or not self.hung) else []


def _with_every_solver(found: Counterexample, solvers: Sequence[Solver]) -> Counterexample:
    """Add an outcome for every other solver.

    We keep those that we have, because a flaky solver may not fail again.
    """
    known = {outcome.solver: outcome for outcome in found.outcomes}
    attempts = [
        known.pop(solver.name)
        if solver.name in known
        else attempt(found.instance, solver, quick=True)
        for solver in solvers
    ]
    attempts += known.values()  # a witness from outside the line-up
    outcomes = compare_with_optimum(found.instance, attempts)
    # Another solver may be wrong here too, and this is not its counterexample.
    outcomes.sort(key=lambda outcome: outcome.at_fault and outcome.solver != found.fault.solver)
    return replace(found, outcomes=outcomes)
