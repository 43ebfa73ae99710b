"""Score a submission as the contest would: seven subtasks, each all or nothing."""

import os
from collections.abc import Callable
from contextlib import AbstractContextManager, closing, nullcontext
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from crosscheck.campaigns.comparison import attempt, compare, compare_with_optimum
from crosscheck.campaigns.shrinking import ShrinkLimits
from crosscheck.campaigns.triage import pursue
from crosscheck.cases.case import Case
from crosscheck.functions.running import local_function
from crosscheck.hosting.limits import CallLimits
from crosscheck.judging.bank import TestBank, open_bank
from crosscheck.judging.score import Score, SubtaskResult
from crosscheck.judging.suite import Test
from crosscheck.processes.ahead import one_ahead
from crosscheck.programs.program import Program
from crosscheck.protocol.ours import SOLVERS
from crosscheck.protocol.outcome import Cost, Outcome
from crosscheck.protocol.plain import examiner_of
from crosscheck.protocol.solver import Solver
from crosscheck.reports.counterexample import Counterexample
from crosscheck.verdicts.calls import Subject
from crosscheck.verdicts.marks import ACCEPTED, contest_verdict
from tickets.contest import SUBTASKS, TIME_LIMIT, Subtask
from tickets.errors import SolverError, UsageError
from tickets.instance import Instance

_LIMITS = ("time_limit", "memory_limit", "output_limit")


@dataclass(frozen=True)
class _TestRun:
    verdict: str
    cause: str
    caution: str
    cost: Cost


def judge(
    program: Program | Callable[[Instance], Any],
    tests: str | os.PathLike[str] | None = None,
    *,
    progress: Callable[[SubtaskResult], object] | None = None,
    shrink: bool = False,
    time_limit: float | None = None,
) -> Score:
    """Run each subtask's tests, smallest first, up to its first failure.

    A test counts in every subtask whose restriction it meets, and is run only once. A subtask
    with no test is left out of the ``max_score``.

    Parameters
    ----------
    program : Program or callable
        A function is one that `assert_optimal` takes. It runs in your process as it does there, so
        it has no memory limit.
    tests : path, optional
        A folder, zip or tar of input files to use in place of the standard suite.
    progress : callable, optional
        Receives each subtask's result as soon as it is known.
    shrink : bool
        Whether to shrink the counterexample, inside the first subtask that it fails.
    time_limit : float, optional
        Seconds for each call of a function; by default 2. A `Program` has its own.

    Raises
    ------
    UsageError
        If it is neither a program nor a function, or a program is given a time limit here.
    """
    with _solver(program, time_limit) as solver, open_bank(tests) as bank:
        return Judging(solver, bank, progress).run(shrink=shrink)


def _solver(program: Any, time_limit: float | None) -> AbstractContextManager[Solver]:
    if not isinstance(program, Program):
        limits = CallLimits(Subject.FUNCTION, TIME_LIMIT if time_limit is None else time_limit)
        return local_function(program, limits)
    if time_limit is not None:
        raise UsageError("give a program's time limit to Program, and not to judge")
    return nullcontext(program.as_solver())


def no_points(bank: TestBank, verdict: str, cause: str) -> Score:
    """The score of a submission that cannot be run."""
    results = (
        replace(_untried(subtask, _tests_of(subtask, bank)), verdict=verdict, cause=cause)
        for subtask in SUBTASKS
    )
    return Score(0, tuple(results), census=bank.census)


def _tests_of(subtask: Subtask, bank: TestBank) -> list[Test]:
    return [test for test in bank.tests if subtask.number in test.subtasks]


def _untried(subtask: Subtask, tests: list[Test]) -> SubtaskResult:
    return SubtaskResult(subtask.number, subtask.restriction, subtask.points, len(tests))


class Judging:
    """One submission's way through the tests, whose `score` can be had at any time.

    ``on_test`` hears how many tests have run, how many are left, and what is done next.
    """

    def __init__(
        self,
        solver: Solver,
        bank: TestBank,
        on_subtask: Callable[[SubtaskResult], object] | None = None,
        on_test: Callable[[int, int, str], object] = lambda *_: None,
    ) -> None:
        self._solver, self._bank = solver, bank
        self._on_subtask, self._on_test = on_subtask, on_test
        self._solvers = [SOLVERS["greedy"], solver]
        self._tests = {subtask: _tests_of(subtask, bank) for subtask in SUBTASKS}
        self._trials: dict[str, _TestRun] = {}
        self._failed: set[int] = set()
        self._totals_only, self._source = False, ""
        self._found: Counterexample | None = None
        self._found_in: Subtask | None = None

    def run(self, *, shrink: bool, look_closer: bool = True) -> Score:
        """To ``look_closer`` is to run a counterexample again, and to seek its cause."""
        for subtask in SUBTASKS:
            self._run_subtask(subtask)
            if self._on_subtask:
                self._on_subtask(self._result(subtask))
        if self._found and look_closer:
            self._on_test(len(self._trials), 0, "a closer look")
            keep = partial(setattr, self, "_found")
            limits = ShrinkLimits(self._found_in)
            pursue(self._found, self._solvers, keep, shrink=shrink, limits=limits)
        return self.score()

    def score(self) -> Score:
        """A subtask with no failure and some test left to run is ``unfinished``."""
        results = tuple(map(self._result, self._tests))
        points = sum(result.points for result in results)
        return Score(
            points, results, self._found, self._bank.census, self._totals_only, self._source
        )

    def _run_subtask(self, subtask: Subtask) -> None:
        fresh = [test for test in self._tests[subtask] if test.name not in self._trials]
        # To prepare a test beside a run is fair, since a wait for a core is not counted.
        with closing(one_ahead(map(self._bank.prepared, fresh))) as prepared:
            for test in self._tests[subtask]:
                if test.name not in self._trials:
                    self._on_test(len(self._trials), max(self._left(), 1), f"test {test.name}")
                    self._trials[test.name] = self._try(test, subtask, *next(prepared))
                if self._trials[test.name].verdict != ACCEPTED:
                    self._failed |= test.subtasks
                    break

    def _left(self) -> int:
        """How many tests have yet to run, if no more subtasks fail."""
        untried = (test for test in self._bank.tests if test.name not in self._trials)
        return sum(bool(test.subtasks - self._failed) for test in untried)

    def _result(self, subtask: Subtask) -> SubtaskResult:
        tests = self._tests[subtask]
        result = _untried(subtask, tests)
        for test in tests:
            if (trial := self._trials.get(test.name)) is None:
                continue
            result = replace(
                result,
                verdict=trial.verdict,
                seconds=max(result.seconds, trial.cost.seconds),
                memory=max(result.memory, trial.cost.memory),
            )
            if trial.verdict != ACCEPTED:
                caution = None if trial.verdict in _LIMITS else result.caution
                return replace(
                    result, test=test.name, origin=test.origin, cause=trial.cause, caution=caution
                )
            result = replace(
                result, passed=result.passed + 1, caution=trial.caution or result.caution
            )
        if result.passed < len(tests):
            return replace(result, verdict="unfinished")
        return replace(result, points=subtask.points if tests else 0)

    def _try(self, test: Test, subtask: Subtask, instance: Instance, jury: Outcome) -> _TestRun:
        jury, theirs = compare(instance, self._solvers, made=[jury])
        if not jury.certified:
            raise SolverError(f"{test.name}: the judge has failed, not the program: {jury.cause}")
        verdict, cause = contest_verdict(theirs.result), theirs.cause
        self._source = theirs.source
        self._totals_only |= theirs.claimed is not None
        if theirs.at_fault and (theirs.hung or verdict not in _LIMITS) and self._found is None:
            (jury,) = compare_with_optimum(instance, [attempt(instance, SOLVERS["greedy"])])
            case = Case(f"test {test.name}", instance)
            self._found, self._found_in = Counterexample(case, instance, [jury, theirs]), subtask
        needs_a_diagnosis = verdict == "crash" or theirs.hung
        if needs_a_diagnosis and (diagnosis := examiner_of(self._solver).diagnose(instance)):
            cause += f"\nrun again with the sanitizers: {diagnosis}"
        return _TestRun(verdict, cause, theirs.caution, theirs.cost)
