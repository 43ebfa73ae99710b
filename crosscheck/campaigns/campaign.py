"""Run many cases through the solvers, keep the score, and shrink the first disagreement."""

import itertools
import math
import numbers
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from crosscheck.campaigns import triage
from crosscheck.campaigns.comparison import attempt, compare
from crosscheck.campaigns.follow_up import follow_up
from crosscheck.campaigns.lineup import Cases, Solvers, as_cases, as_solvers
from crosscheck.campaigns.pace import AFTER_A_STOP, Pace
from crosscheck.campaigns.shrinking import ShrinkLimits
from crosscheck.campaigns.state import History
from crosscheck.campaigns.stops import Stops
from crosscheck.campaigns.workers import Compared, Task, compare_in_workers, compare_task
from crosscheck.cases.case import Case
from crosscheck.cases.schedule import Schedule
from crosscheck.processes.ahead import one_ahead
from crosscheck.processes.clock import now
from crosscheck.protocol.ours import SOLVERS, is_ours
from crosscheck.protocol.outcome import Outcome
from crosscheck.protocol.plain import examiner_of
from crosscheck.protocol.solver import Solver
from crosscheck.reports.report import Report
from crosscheck.reports.undecided import OpenCases
from crosscheck.verdicts.decision import is_tiny_with_small_values
from crosscheck.verdicts.ledger import Doubt, Ledger
from crosscheck.verdicts.results import Stopped, Undecided, WithinTolerance
from tickets.contest import subtask_numbered
from tickets.errors import UsageError, require_integer

_FOLLOW_UPS = 3  # of each kind of difference for each solver, since each takes seconds
_SECOND_OPINIONS = 30
_RAN_AGAIN = (
    "With {} jobs, {} was {}, but not when we tried it again alone. So we ran all cases again "
    "with one job. Calls that share a file or keep state can cause that."
)


def run_campaign(
    cases: Cases,
    solvers: Solvers | None = None,
    *,
    jobs: int = 1,
    shrink: bool = True,
    subtask: int | None = None,
    progress: Callable[[Report], object] | None = None,
    confirmers: Solvers = (),
    max_value: int | None = None,
    require_all: bool = False,
) -> Report:
    """Referee every solver on every case that it fits, and hold it to the certified optimum.

    Parameters
    ----------
    cases : iterable of Case or Instance
    solvers : iterable, optional
        Each a `Solver`, the name of one of ours, or a function. By default ``SOLVERS``.
    jobs : int
        Worker processes; the result does not depend on it. With more than one, a script
        needs the usual ``if __name__ == "__main__"`` guard. If what they find does not show
        again without them, the campaign runs again with one job, and so keeps all its cases.
    shrink : bool
        Whether to shrink a counterexample, keeping the solver and the kind of its fault.
    subtask : int, optional
        Keeps the shrinking inside this subtask.
    progress : callable, optional
        Receives the report so far, after each case.
    confirmers : iterable
        More solvers, which skip every case and only look at a counterexample.
    max_value : int, optional
        Shrinking tries no value above this, unless the case itself has one.
    require_all : bool
        Whether the verdict is undecided if a solver of yours has any case taken out: by
        `TooLargeError`, or for a model by our budget or a solver's time-out.

    Returns
    -------
    Report
        Its ``verdict`` says how it went. Also after Ctrl-C, with ``interrupted`` set.

    Raises
    ------
    UsageError
        If a case or a solver is none, or a solver cannot be sent to the worker processes.

    Examples
    --------
    >>> from crosscheck import random_cases
    >>> report = run_campaign(random_cases(5, seed=1))
    >>> report.verdict, report.tallies["ilp"].agreed
    ('agreed', 5)
    """
    if max_value is not None:
        require_integer(max_value, "the largest value")
    lineup = as_solvers(SOLVERS if solvers is None else solvers)
    limits = ShrinkLimits(None if subtask is None else subtask_numbered(subtask), max_value)
    campaign = Campaign(lineup, as_solvers(confirmers), limits, shrink, progress, require_all)
    may_run_again = jobs > 1 and not all(map(is_ours, lineup))
    copies = itertools.tee(as_cases(cases), 2) if may_run_again else [as_cases(cases)]
    return campaign.run(iter(copies).__next__, jobs)


def run_beside_the_greedy(
    solver: Solver,
    cases: Any,
    schedule: Schedule,
    *,
    seed: int,
    max_size: int | None,
    max_value: int | None,
    require_all: bool,
    unsorted: bool = False,
) -> Report:
    """A campaign for one solver of a user's. ``cases`` are theirs, or how many to generate."""
    subtask = None
    if isinstance(cases, numbers.Integral | float):
        require_integer(cases, "the number of cases")
        if cases < 1:
            raise UsageError(f"the number of cases is 1 or more, not {cases}")
        subtask = None if unsorted else 7
        cases = schedule(int(cases), seed, subtask, max_size, max_value)
    elif max_size is not None:
        require_integer(max_size, "the largest size")
        raise UsageError("max_size is for generated cases; leave the larger ones out of your own")
    greedy, *others = SOLVERS.values()
    return run_campaign(
        cases,
        [greedy, solver],
        subtask=subtask,
        confirmers=others,
        max_value=max_value,
        require_all=require_all,
    )


@dataclass(frozen=True)
class Campaign:
    """What `run_campaign` does, for a caller that can make its cases twice.

    If it ``works_ahead``, a thread makes the next case and runs our greedy on it. That is for one
    job whose other solver is in a process of its own, which leaves a core free.
    """

    lineup: Sequence[Solver]
    confirmers: Sequence[Solver]
    limits: ShrinkLimits
    shrink: bool
    progress: Callable[[Report], object] | None
    require_all: bool = False
    works_ahead: bool = False

    def __post_init__(self) -> None:
        names = [solver.name for solver in (*self.lineup, *self.confirmers)]
        if not self.lineup:
            raise UsageError("a campaign needs a solver")
        if len(set(names)) < len(names):
            raise UsageError("each solver of a campaign needs a name of its own")

    def run(self, cases: Callable[[], Iterable[Case]], jobs: int, alone: float = 0.0) -> Report:
        """The workers start only if the campaign has not ended after ``alone`` seconds."""
        require_integer(jobs, "the number of jobs")
        if jobs < 1:
            raise UsageError(f"the number of jobs is 1 or more, not {jobs}")
        began, run = now(), _Pass(self)
        try:
            run.compare_all(cases(), jobs, alone if jobs > 1 else math.inf)
            if vanished := run.vanished():
                case, outcome = vanished
                what = "at fault" if outcome.at_fault else "open"
                run = _Pass(self)
                run.report.remarks[outcome.solver] = [_RAN_AGAIN.format(jobs, case.label, what)]
                for solver in self.lineup:
                    examiner_of(solver).restart()
                run.compare_all(cases(), 1, math.inf)
            if found := run.report.counterexample:
                keep = partial(setattr, run.report, "counterexample")
                everyone = [*self.lineup, *self.confirmers]
                triage.pursue(
                    found,
                    everyone,
                    keep,
                    shrink=self.shrink,
                    limits=self.limits,
                    history=run.history,
                )
            else:
                run.explain_doubts()
        except KeyboardInterrupt:
            run.report.interrupted = True
        run.report.seconds = now() - began
        return run.report


def _names(solvers: Sequence[Solver]) -> list[str]:
    return [solver.name for solver in solvers]


class _Pass:
    """One pass through a campaign's cases, up to the first fault."""

    def __init__(self, campaign: Campaign) -> None:
        self._campaign, self._lineup = campaign, campaign.lineup
        examiners = {solver.name: examiner_of(solver) for solver in self._lineup}
        users = [solver for solver in self._lineup if not is_ours(solver)]
        subjects = {solver.name: examiners[solver.name].subject for solver in users}
        self._ledger = Ledger(subjects, require_all=campaign.require_all)
        self.report = Report(self._ledger, _names(self._lineup), _names(campaign.confirmers))
        self._paces = {name: Pace() for name, each in examiners.items() if each.is_paced}
        self._stops = {solver.name: Stops(solver, campaign.limits) for solver in users}
        self.history = History()
        self._open_cases, self._followed = OpenCases(subjects), Counter[tuple[str, type]]()
        self._had_workers = False

    def compare_all(self, cases: Iterable[Case], jobs: int, alone: float) -> None:
        report = self.report
        with closing(self._compared(self._tasks(cases), jobs, alone)) as compared:
            for case, outcomes in compared:
                skips = self._skips(case)  # a worker may have run ahead of what we know by now
                outcomes = [skips.get(outcome.solver, outcome) for outcome in outcomes]
                report.record(case, outcomes)
                self.history.add(case.instance)
                for solver, outcome in zip(self._lineup, outcomes, strict=True):
                    self._note(case, outcome)
                    self._follow_up(case, outcome, solver)
                for confirmer in report.confirmers:
                    report.tallies[confirmer].skipped = report.cases
                if self._campaign.progress:
                    self._campaign.progress(report)
                if report.counterexample:
                    break

    def vanished(self) -> tuple[Case, Outcome] | None:
        """A fault or an open case that was found beside workers, and does not show without them."""
        if not self._had_workers:
            return None
        if found := self.report.counterexample:
            suspects = [(found.case, found.fault)]
        else:
            doubts = self._ledger.doubts().items()
            suspects = [self._open_cases.of(name) for name, why in doubts if why is Doubt.OPEN_CASE]
        for case, outcome in suspects:
            (solver,) = (each for each in self._lineup if each.name == outcome.solver)
            if not is_ours(solver) and not triage.shows_again(case.instance, outcome, solver):
                return case, outcome
        return None

    def explain_doubts(self) -> None:
        """Put the case that best shows why the verdict is undecided into the report, if it is."""
        report = self.report
        report.undecided = self._open_cases.undecided(self._ledger.doubts(), report.tallies)
        if report.undecided and self._campaign.shrink:
            case, outcome = self._open_cases.of(report.undecided.solver)
            if isinstance(outcome.result, Stopped):
                remedy = self._stops[outcome.solver].remedy(case.instance, outcome)
                report.undecided = replace(report.undecided, remedy=remedy)

    def _compared(
        self, tasks: Iterator[Task], jobs: int, alone: float
    ) -> Generator[Compared, None, None]:
        deadline = now() + alone
        while now() < deadline:
            if (task := next(tasks, None)) is None:
                return
            yield task.case, compare_task(task, self._lineup)
        self._had_workers = True
        yield from compare_in_workers(tasks, self._lineup, jobs)

    def _tasks(self, cases: Iterable[Case]) -> Iterator[Task]:
        """The cases for a second opinion are chosen here, so that the jobs do not matter."""
        left = _SECOND_OPINIONS
        for case, made in self._prepared(cases):
            chosen = left > 0 and is_tiny_with_small_values(case.instance)
            left -= chosen
            if chosen and all(p.is_worth_an_opinion(case.instance) for p in self._paces.values()):
                case = replace(case, second_opinion=True)
            yield Task(case, self._skips(case), made)

    def _prepared(self, cases: Iterable[Case]) -> Iterator[tuple[Case, list[Outcome]]]:
        """Each case, with the attempts that have been made ahead of it."""
        first = self._lineup[0]
        if self._campaign.works_ahead and first is SOLVERS["greedy"]:
            return one_ahead((case, [attempt(case.instance, first)]) for case in cases)
        return ((case, []) for case in cases)

    def _skips(self, case: Case) -> dict[str, Outcome]:
        skips = {name: pace.skip(case.instance) for name, pace in self._paces.items() if case.quick}
        return {name: replace(skip, solver=name) for name, skip in skips.items() if skip}

    def _note(self, case: Case, outcome: Outcome) -> None:
        self._open_cases.add(case, outcome)
        if isinstance(outcome.result, Stopped) or outcome.cause == AFTER_A_STOP.cause:
            self._stops[outcome.solver].add(case)
        if pace := self._paces.get(outcome.solver):
            pace.note(case.instance, outcome)

    def _follow_up(self, case: Case, outcome: Outcome, solver: Solver) -> None:
        """Where a case has not agreed, look for a smaller one that shows more."""
        result, name = outcome.result, solver.name
        self._followed[name, type(result)] += 1
        count = self._followed[name, type(result)]
        differs = isinstance(result, Undecided | WithinTolerance) and outcome.kind != "unsupported"
        if self.report.counterexample:
            return
        if isinstance(result, Stopped) and count == 1 and self._campaign.shrink:
            instance, theirs = self._stops[name].shrink(case.instance, outcome)
        elif differs and count <= _FOLLOW_UPS:
            instance, theirs = follow_up(case.instance, outcome, solver, self._campaign.limits)
        else:
            return
        relative = Case(f"a smaller relative of {case.label}", instance, case.quick)
        if theirs.at_fault:
            self.report.record(relative, compare(instance, self._lineup))
        elif instance != case.instance:
            self._ledger.add_shrunk(name, theirs.result)
            self._open_cases.add(relative, theirs)
            self.report.record_unfinished(instance, theirs)
            if isinstance(theirs.result, Stopped):
                self._stops[name].add(relative)
                if name in self._paces:
                    self._paces[name].note_shrunk_stop(instance)
