"""Score a program as the contest would: seven subtasks, each all or nothing."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from crosscheck.cases.case import Case
from crosscheck.comparison import compare
from crosscheck.counterexample import Counterexample
from crosscheck.judging.suite import Test, standard_suite, suite_of
from crosscheck.judging.testsets import Census, open_test_set
from crosscheck.programs.program import Program
from crosscheck.programs.running import Ending
from crosscheck.pursuit import pursue
from crosscheck.solvers import SOLVERS
from tickets.contest import SUBTASKS, Subtask
from tickets.errors import SolverError

_WRONG_ANSWERS = ("malformed", "illegal", "wrong_total", "suboptimal")
_LIMITS = ("time_limit", "memory_limit", "output_limit")


@dataclass(frozen=True)
class SubtaskResult:
    """A subtask's verdict, with the longest time and the most bytes of the tests that ran.

    ``test``, ``origin`` and ``cause`` describe the failing test, if there is one. ``caution``
    says that a test passed close to a limit.
    """

    subtask: int
    restriction: str
    max_points: int
    tests: int
    verdict: str = "no_tests"
    points: int = 0
    passed: int = 0
    seconds: float = 0.0
    memory: int = 0
    test: str | None = None
    origin: str | None = None
    cause: str | None = None
    caution: str | None = None


@dataclass(frozen=True)
class Score:
    """The points out of 100, and a result for each subtask.

    The ``counterexample`` is the first wrong answer or crash. A user's tests have a ``census``.
    """

    score: int
    subtasks: tuple[SubtaskResult, ...]
    counterexample: Counterexample | None = None
    census: Census | None = None


@dataclass(frozen=True)
class _Trial:
    verdict: str
    cause: str
    caution: str
    usage: Ending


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
    session, census = _Session(program, progress), None
    if tests is None:
        results = session.score(standard_suite())
    else:
        with open_test_set(tests) as test_set:
            results, census = session.score(suite_of(test_set)), test_set.census
    found = session.investigate(shrink=shrink)
    return Score(sum(result.points for result in results), results, found, census)


class _Session:
    """One program's way through a suite."""

    def __init__(
        self, program: Program, progress: Callable[[SubtaskResult], object] | None
    ) -> None:
        self._program, self._progress = program, progress
        self._solvers = [SOLVERS["greedy"], program.as_solver()]
        self._trials: dict[str, _Trial] = {}
        self._found: Counterexample | None = None
        self._found_in: Subtask | None = None

    def score(self, suite: list[Test]) -> tuple[SubtaskResult, ...]:
        suite.sort(key=lambda test: test.tickets)
        results = []
        for subtask in SUBTASKS:
            results.append(
                self._subtask(subtask, [t for t in suite if subtask.number in t.subtasks])
            )
            if self._progress:
                self._progress(results[-1])
        return tuple(results)

    def investigate(self, *, shrink: bool) -> Counterexample | None:
        if self._found:
            keep = partial(setattr, self, "_found")
            pursue(self._found, self._solvers, keep, shrink=shrink, subtask=self._found_in)
        return self._found

    def _subtask(self, subtask: Subtask, tests: list[Test]) -> SubtaskResult:
        result = SubtaskResult(subtask.number, subtask.restriction, subtask.points, len(tests))
        for test in tests:
            if test.name not in self._trials:
                self._trials[test.name] = self._try(test, subtask)
            trial = self._trials[test.name]
            result = replace(
                result,
                verdict=trial.verdict,
                seconds=max(result.seconds, trial.usage.seconds),
                memory=max(result.memory, trial.usage.memory),
                caution=trial.caution or result.caution,
            )
            if trial.verdict != "accepted":
                return replace(result, test=test.name, origin=test.origin, cause=trial.cause)
            result = replace(result, passed=result.passed + 1)
        return replace(result, points=subtask.points if tests else 0)

    def _try(self, test: Test, subtask: Subtask) -> _Trial:
        instance = test.load()
        jury, theirs = outcomes = compare(instance, self._solvers)
        if not jury.certified or theirs.kind == "exception":
            fault = theirs if jury.certified else jury
            raise SolverError(f"{test.name}: the judge has failed, not the program: {fault.cause}")
        verdict = "wrong_answer" if theirs.kind in _WRONG_ANSWERS else theirs.kind or "accepted"
        if theirs.at_fault and verdict not in _LIMITS and self._found is None:
            self._found = Counterexample(Case(f"test {test.name}", instance), instance, outcomes)
            self._found_in = subtask
        cause = theirs.cause
        if verdict == "crash" and (diagnosis := self._program.diagnose(instance)):
            cause += f"\nrun again with the sanitizers: {diagnosis}"
        return _Trial(verdict, cause, theirs.caution, self._program.usage)
