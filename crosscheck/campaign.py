"""Run many cases through the solvers, keep the score, and shrink the first disagreement."""

import time
from collections.abc import Callable, Iterable
from contextlib import closing
from functools import partial

from crosscheck.cases.case import Case
from crosscheck.counterexample import pursue
from crosscheck.pool import compare_all
from crosscheck.report import Report, Tally, record
from crosscheck.solvers import SOLVERS, Solver
from tickets.errors import UsageError


def run_campaign(
    cases: Iterable[Case],
    solvers: Iterable[Solver] | None = None,
    *,
    jobs: int = 1,
    shrink: bool = True,
    subtask: int | None = None,
    progress: Callable[[Report], object] | None = None,
    confirmers: Iterable[Solver] = (),
) -> Report:
    """Referee every solver on every case that it fits, and require equal totals.

    Parameters
    ----------
    cases : iterable of Case
    solvers : iterable of Solver, optional
        At least two, or the greedy alone, which has its certificate. By default ``SOLVERS``.
    jobs : int
        Worker processes; the result does not depend on it. With more than one, a script
        needs the usual ``if __name__ == "__main__"`` guard.
    shrink : bool
        Whether to shrink a counterexample, keeping the solver and the kind of its fault.
    subtask : int, optional
        Keeps the shrinking inside this subtask.
    progress : callable, optional
        Receives the report so far, after each case.
    confirmers : iterable of Solver
        More solvers, which skip every case and only look at a counterexample.

    Returns
    -------
    Report
        Also after Ctrl-C, with ``interrupted`` set.

    Raises
    ------
    UsageError
        Before any work, if a solver cannot be sent to the worker processes.

    Examples
    --------
    >>> from crosscheck import random_cases
    >>> report = run_campaign(random_cases(5, seed=1))
    >>> report.counterexample, report.tallies["ilp"].agreed
    (None, 5)
    """
    lineup = list(SOLVERS.values() if solvers is None else solvers)
    everyone = [*lineup, *confirmers]
    report = Report({solver.name: Tally() for solver in everyone})
    if len(lineup) < 2 and lineup != [SOLVERS["greedy"]]:
        raise UsageError("a campaign needs two or more solvers, or the greedy with its certificate")
    if len(report.tallies) < len(everyone):
        raise UsageError("each solver of a campaign needs a name of its own")
    if jobs < 1:
        raise UsageError(f"the number of jobs is 1 or more, not {jobs}")
    began = time.perf_counter()
    try:
        with closing(compare_all(cases, lineup, jobs)) as compared:
            for case, outcomes in compared:
                record(report, case, outcomes)
                for confirmer in everyone[len(lineup) :]:
                    report.tallies[confirmer.name].skipped += 1
                if progress:
                    progress(report)
                if report.counterexample:
                    break
        if report.counterexample:
            keep = partial(setattr, report, "counterexample")
            pursue(report.counterexample, everyone, keep, shrink=shrink, subtask=subtask)
    except KeyboardInterrupt:
        report.interrupted = True
    report.seconds = time.perf_counter() - began
    return report
