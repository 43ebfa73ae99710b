"""Score a program as the contest would: seven subtasks, each all or nothing."""

import os
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial

from crosscheck.campaigns.comparison import attempt, compare
from crosscheck.campaigns.shrinking import ShrinkLimits
from crosscheck.campaigns.triage import pursue
from crosscheck.cases.case import Case
from crosscheck.judging.score import Score, SubtaskResult
from crosscheck.judging.suite import Test, standard_suite, suite_of
from crosscheck.judging.testsets import Census, open_test_set
from crosscheck.processes.warden import RunEnd
from crosscheck.programs.program import Program
from crosscheck.protocol.ours import SOLVERS
from crosscheck.protocol.outcome import Outcome
from crosscheck.reports.counterexample import Counterexample
from tickets.contest import SUBTASKS, Subtask
from tickets.errors import SolverError
from tickets.instance import Instance

_WRONG_ANSWERS = ("malformed", "illegal", "wrong_total", "suboptimal")
_LIMITS = ("time_limit", "memory_limit", "output_limit")


@dataclass(frozen=True)
class _TestRun:
    verdict: str
    cause: str
    caution: str
    usage: RunEnd


def judge(
    program: Program,
    tests: str | os.PathLike[str] | None = None,
    *,
    progress: Callable[[SubtaskResult], object] | None = None,
    shrink: bool = False,
) -> Score:
    """Run each subtask's tests, smallest first, up to its first failure.

    A test counts in every subtask whose restriction it meets, and is run only once. A subtask
    with no test earns nothing.

    Parameters
    ----------
    program : Program
    tests : path, optional
        A folder, zip or tar of input files to use in place of the standard suite.
    progress : callable, optional
        Receives each subtask's result as soon as it is known.
    shrink : bool
        Whether to shrink the counterexample, inside the first subtask that it fails.
    """
    return Judging(program, progress).run(tests, shrink=shrink)


class Judging:
    """One program's way through a suite, whose `score` can be had at any time.

    ``on_test`` hears how many tests have run, how many are left, and what is done next.
    """

    def __init__(
        self,
        program: Program,
        on_subtask: Callable[[SubtaskResult], object] | None = None,
        on_test: Callable[[int, int, str], object] = lambda *_: None,
    ) -> None:
        self._program, self._on_subtask, self._on_test = program, on_subtask, on_test
        self._solvers = [SOLVERS["greedy"], program.as_solver()]
        self._tests: dict[Subtask, list[Test]] = {}
        self._trials: dict[str, _TestRun] = {}
        self._failed: set[int] = set()
        self._census: Census | None = None
        self._found: Counterexample | None = None
        self._found_in: Subtask | None = None

    def run(self, tests: str | os.PathLike[str] | None, *, shrink: bool) -> Score:
        if tests is None:
            self._run_suite(standard_suite())
        else:
            with open_test_set(tests) as test_set:
                self._census = test_set.census
                self._run_suite(suite_of(test_set))
        if self._found:
            self._on_test(len(self._trials), 0, "a closer look")
            keep = partial(setattr, self, "_found")
            limits = ShrinkLimits(self._found_in)
            pursue(self._found, self._solvers, keep, shrink=shrink, limits=limits)
        return self.score()

    def score(self) -> Score:
        """A subtask with no failure and some test left to run is ``unfinished``."""
        results = tuple(map(self._result, self._tests))
        return Score(sum(result.points for result in results), results, self._found, self._census)

    def _run_suite(self, suite: list[Test]) -> None:
        suite.sort(key=lambda test: test.tickets)
        self._tests = {s: [test for test in suite if s.number in test.subtasks] for s in SUBTASKS}
        for subtask in SUBTASKS:
            self._run_subtask(subtask, suite)
            if self._on_subtask:
                self._on_subtask(self._result(subtask))

    def _run_subtask(self, subtask: Subtask, suite: list[Test]) -> None:
        fresh = [test for test in self._tests[subtask] if test.name not in self._trials]
        with closing(_each_prepared(fresh)) as prepared:
            for test in self._tests[subtask]:
                if test.name not in self._trials:
                    left = [
                        t for t in suite if t.name not in self._trials and t.subtasks - self._failed
                    ]
                    self._on_test(len(self._trials), max(len(left), 1), f"test {test.name}")
                    self._trials[test.name] = self._try(test, subtask, *next(prepared))
                if self._trials[test.name].verdict != "accepted":
                    self._failed |= test.subtasks
                    break

    def _result(self, subtask: Subtask) -> SubtaskResult:
        tests = self._tests[subtask]
        result = SubtaskResult(subtask.number, subtask.restriction, subtask.points, len(tests))
        for test in tests:
            if (trial := self._trials.get(test.name)) is None:
                continue
            result = replace(
                result,
                verdict=trial.verdict,
                seconds=max(result.seconds, trial.usage.seconds),
                memory=max(result.memory, trial.usage.memory),
            )
            if trial.verdict != "accepted":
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
        jury, theirs = outcomes = compare(instance, self._solvers, made=[jury])
        if not jury.certified or theirs.kind == "exception":
            fault = theirs if jury.certified else jury
            raise SolverError(f"{test.name}: the judge has failed, not the program: {fault.cause}")
        verdict = "wrong_answer" if theirs.kind in _WRONG_ANSWERS else theirs.kind or "accepted"
        if theirs.at_fault and (theirs.hung or verdict not in _LIMITS) and self._found is None:
            self._found = Counterexample(Case(f"test {test.name}", instance), instance, outcomes)
            self._found_in = subtask
        cause = theirs.cause
        if (verdict == "crash" or theirs.hung) and (diagnosis := self._program.diagnose(instance)):
            cause += f"\nrun again with the sanitizers: {diagnosis}"
        return _TestRun(verdict, cause, theirs.caution, self._program.usage)


def _each_prepared(tests: list[Test]) -> Generator[tuple[Instance, Outcome], None, None]:
    """Each test with the jury's answer, made while the one before it runs.

    That takes a fraction of a second, and a program's wait for a core is not counted.
    """

    def prepare(test: Test) -> tuple[Instance, Outcome]:
        instance = test.load()
        return instance, attempt(instance, SOLVERS["greedy"])

    with ThreadPoolExecutor(1) as thread:
        coming = thread.submit(prepare, tests[0])
        for test in tests[1:]:
            current, coming = coming, thread.submit(prepare, test)
            yield current.result()
        yield coming.result()
