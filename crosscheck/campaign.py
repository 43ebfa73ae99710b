"""Run many cases through the solvers, keep the score, and shrink the first disagreement."""

import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace

import greedy
from crosscheck import shrinking
from crosscheck.cases.case import Case
from crosscheck.comparison import Outcome, compare
from crosscheck.pool import compare_all
from crosscheck.solvers import SOLVERS, Solver
from tickets.contest import subtask_numbered
from tickets.errors import UsageError
from tickets.instance import Instance


@dataclass
class Tally:
    """One solver's cases by outcome, and its time with the referee's."""

    agreed: int = 0
    disagreed: int = 0
    failed: int = 0
    timed_out: int = 0
    skipped: int = 0
    seconds: float = 0.0

    @property
    def ran(self) -> int:
        return self.agreed + self.disagreed + self.failed + self.timed_out


@dataclass(frozen=True)
class Counterexample:
    """The ``case`` that failed, the ``instance`` it shrank to, and the outcomes on that."""

    case: Case
    instance: Instance
    outcomes: Sequence[Outcome]

    @property
    def fault(self) -> Outcome:
        """The outcome of the first solver at fault."""
        return next(outcome for outcome in self.outcomes if outcome.at_fault)

    @property
    def exchange(self) -> greedy.Step | None:
        """The first improving exchange, if the fault is a legal but worse answer."""
        if self.fault.kind != "suboptimal" or self.fault.solution is None:
            return None
        return greedy.improve(self.instance, self.fault.solution.allocation, max_steps=1).steps[0]


@dataclass
class Report:
    """What a campaign did. It ends at the first counterexample, or when interrupted."""

    tallies: dict[str, Tally] = field(default_factory=dict)
    cases: int = 0
    seconds: float = 0.0
    counterexample: Counterexample | None = None
    interrupted: bool = False


def run_campaign(
    cases: Iterable[Case],
    solvers: Iterable[Solver] | None = None,
    *,
    jobs: int = 1,
    shrink: bool = True,
    subtask: int | None = None,
    progress: Callable[[Report], object] | None = None,
) -> Report:
    """Referee every solver on every case that it fits, and require equal totals.

    Parameters
    ----------
    cases : iterable of Case
    solvers : iterable of Solver, optional
        At least two. By default the greedy, the flow model, the ILP and brute force.
    jobs : int
        Worker processes; the result does not depend on it. With more than one, a script
        needs the usual ``if __name__ == "__main__"`` guard.
    shrink : bool
        Whether to shrink a counterexample, keeping the solver and the kind of its fault.
    subtask : int, optional
        Keeps the shrinking inside this subtask.
    progress : callable, optional
        Receives the report so far, after each case.

    Returns
    -------
    Report
        Also after Ctrl-C, with ``interrupted`` set.

    Examples
    --------
    >>> from crosscheck import random_cases
    >>> report = run_campaign(random_cases(5, seed=1))
    >>> report.counterexample, report.tallies["ilp"].agreed
    (None, 5)
    """
    lineup = list(SOLVERS.values() if solvers is None else solvers)
    report = Report({solver.name: Tally() for solver in lineup})
    if len(lineup) < 2 or len(report.tallies) < len(lineup):
        raise UsageError("a campaign needs two or more solvers, each with a name of its own")
    if jobs < 1:
        raise UsageError(f"the number of jobs is 1 or more, not {jobs}")
    began = time.perf_counter()
    try:
        with closing(compare_all(cases, lineup, jobs)) as compared:
            for case, outcomes in compared:
                _record(report, case, outcomes)
                if progress:
                    progress(report)
                if report.counterexample:
                    break
        if shrink and report.counterexample:
            _shrink(report, report.counterexample, lineup, subtask)
    except KeyboardInterrupt:
        report.interrupted = True
    report.seconds = time.perf_counter() - began
    return report


def _record(report: Report, case: Case, outcomes: list[Outcome]) -> None:
    report.cases += 1
    for outcome in outcomes:
        tally = report.tallies[outcome.solver]
        setattr(tally, outcome.status, getattr(tally, outcome.status) + 1)
        tally.seconds += outcome.seconds
    if any(outcome.at_fault for outcome in outcomes):
        report.counterexample = Counterexample(case, case.instance, outcomes)


def _shrink(
    report: Report, found: Counterexample, solvers: list[Solver], subtask: int | None
) -> None:
    """Keep the report at the smallest counterexample so far, so that Ctrl-C loses nothing."""
    fault = found.fault
    culprit = next(solver for solver in solvers if solver.name == fault.solver)
    others = [solver for solver in solvers if solver is not culprit]
    # One solver that got it right is enough to show the fault again, and much quicker than all.
    right = {outcome.solver for outcome in found.outcomes if outcome.status == "agreed"}
    witnesses = [solver for solver in others if solver.name in right][:1] or others

    def still_fails(instance: Instance) -> bool:
        if subtask is not None and not subtask_numbered(subtask).admits(instance):
            return False
        outcomes = compare(instance, [culprit, *witnesses])
        if outcomes[0].kind == fault.kind:
            report.counterexample = replace(found, instance=instance, outcomes=outcomes)
        return outcomes[0].kind == fault.kind

    smallest = shrinking.shrink(found.instance, still_fails)
    if smallest is not found.instance:
        # The culprit may be flaky, so it is shown as it failed unless it fails again alike.
        outcomes = compare(smallest, solvers)
        if outcomes[solvers.index(culprit)].kind == fault.kind:
            report.counterexample = replace(found, instance=smallest, outcomes=outcomes)
