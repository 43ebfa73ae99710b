"""From a case that failed to the best evidence: shrunk, confirmed by others, and run again."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import greedy
from crosscheck.cases.case import Case
from crosscheck.comparison import Outcome, attempt, compare, settle
from crosscheck.shrinking import Shrinker
from crosscheck.solvers import SOLVERS, Solver
from tickets.contest import subtask_numbered
from tickets.instance import Instance

MAX_RERUNS, RERUN_SECONDS = 20, 2.0


@dataclass(frozen=True)
class Counterexample:
    """The ``case`` that failed, the ``instance`` it shrank to, and the outcomes on that.

    ``learnt`` says from which size the fault shows. Of the ``reruns`` on the instance,
    ``failed_again`` met the same kind of fault. ``diagnosis`` is what the sanitizers found.
    """

    case: Case
    instance: Instance
    outcomes: Sequence[Outcome]
    learnt: str | None = None
    reruns: int = 0
    failed_again: int = 0
    diagnosis: str | None = None

    @property
    def fault(self) -> Outcome:
        """The outcome of the first solver at fault."""
        return next(outcome for outcome in self.outcomes if outcome.at_fault)

    @property
    def exchange(self) -> greedy.Step | None:
        """The first improving exchange, if the fault is a legal but worse answer."""
        if self.fault.kind != "suboptimal" or self.fault.solution is None:
            return None
        steps = greedy.improve(self.instance, self.fault.solution.allocation, max_steps=1).steps
        return steps[0] if steps else None


def pursue(
    found: Counterexample,
    solvers: Sequence[Solver],
    keep: Callable[[Counterexample], object],
    *,
    shrink: bool,
    subtask: int | None,
) -> None:
    """Hand ever better counterexamples to ``keep``, so that Ctrl-C loses nothing."""
    culprit = next(solver for solver in solvers if solver.name == found.fault.solver)
    trial = _Trial(found, culprit, solvers)

    near_misses = 0

    def still_fails(instance: Instance) -> bool:
        nonlocal found, near_misses
        outcomes = trial.failure(instance)
        if outcomes and (run := outcomes[0].transcript) and run.near_miss:
            near_misses += 1  # it would shrink to the very limit, where a replay may pass
            return False
        if outcomes:
            keep(found := replace(found, instance=instance, outcomes=outcomes))
        return bool(outcomes)

    learnt = None
    if shrink:
        limits = None if subtask is None else subtask_numbered(subtask)
        learnt = Shrinker(found.instance, still_fails, limits).run()
    keep(found := _confirmed(found, solvers))

    deadline, again = time.monotonic() + RERUN_SECONDS, [bool(trial.failure(found.instance))]
    while len(again) < MAX_RERUNS and time.monotonic() < deadline:
        again.append(bool(trial.failure(found.instance)))
    # Sizes say nothing about a fault that comes and goes, or about a time limit.
    learnt = learnt if all(again) and not near_misses else None
    keep(found := replace(found, learnt=learnt, reruns=len(again), failed_again=sum(again)))
    if culprit.recorder and found.fault.kind == "crash":
        keep(replace(found, diagnosis=culprit.recorder.diagnose(found.instance)))


class _Trial:
    """The quickest test of whether an instance shows the same kind of fault."""

    def __init__(self, found: Counterexample, culprit: Solver, solvers: Sequence[Solver]) -> None:
        fault = found.fault
        self.kinds, self.lineup = {fault.kind}, [culprit]
        if fault.kind != "suboptimal":
            return  # the referee shows it
        if culprit is not SOLVERS["greedy"]:
            name = "certified greedy" if culprit.name == "greedy" else "greedy"
            self.lineup.append(replace(SOLVERS["greedy"], name=name))
        elif fault.solution and fault.solution.certificate is not None:
            self.kinds.add("loose_certificate")  # no bound meets a worse total
        else:
            better = [o.solver for o in found.outcomes if (o.won or 0) > (fault.won or 0)]
            self.lineup += [solver for solver in solvers if solver.name == better[0]]

    def failure(self, instance: Instance) -> list[Outcome]:
        """The outcomes if it does, and none otherwise."""
        outcomes = compare(instance, self.lineup)
        return outcomes if outcomes[0].kind in self.kinds else []


def _confirmed(found: Counterexample, solvers: Sequence[Solver]) -> Counterexample:
    """With an outcome for each solver. Those at hand stay: a flaky one may not fail again."""
    known = {outcome.solver: outcome for outcome in found.outcomes}
    attempts = [
        known.pop(solver.name)
        if solver.name in known
        else attempt(found.instance, solver, quick=True)
        for solver in solvers
    ]
    attempts += known.values()  # a witness from outside the line-up
    return replace(found, outcomes=settle(found.instance, attempts))
