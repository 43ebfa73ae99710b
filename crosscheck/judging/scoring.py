"""Score a program as the contest would: seven subtasks, each all or nothing."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace

from crosscheck.checker import check_answer
from crosscheck.comparison import NoAnswerError
from crosscheck.judging.suite import Test, folder_suite, standard_suite
from crosscheck.programs.program import Program
from tickets.contest import SUBTASKS, Subtask


@dataclass(frozen=True)
class SubtaskResult:
    """A subtask's verdict, with the longest time and the most bytes of the tests that ran.

    ``test``, ``origin`` and ``cause`` describe the failing test, if there is one.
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


@dataclass(frozen=True)
class Score:
    """The points out of 100, and a result for each subtask."""

    score: int
    subtasks: tuple[SubtaskResult, ...]


@dataclass(frozen=True)
class _Trial:
    verdict: str
    cause: str
    seconds: float
    memory: int


def judge(
    program: Program,
    tests: str | os.PathLike[str] | None = None,
    *,
    progress: Callable[[SubtaskResult], object] | None = None,
) -> Score:
    """Run each subtask's tests, smallest first, up to its first failure.

    A test counts in every subtask whose restriction it meets, and is run only once. A subtask
    with no test earns nothing.

    Parameters
    ----------
    program : Program
    tests : path, optional
        A folder of input files to use in place of the standard suite.
    progress : callable, optional
        Receives each subtask's result as soon as it is known.
    """
    suite = standard_suite() if tests is None else folder_suite(tests)
    suite.sort(key=lambda test: test.tickets)
    trials: dict[str, _Trial] = {}

    def trial_of(test: Test) -> _Trial:
        if test.name not in trials:
            trials[test.name] = _try(program, test)
        return trials[test.name]

    results = []
    for subtask in SUBTASKS:
        results.append(_judge_subtask(subtask, suite, trial_of))
        if progress:
            progress(results[-1])
    return Score(sum(result.points for result in results), tuple(results))


def _judge_subtask(
    subtask: Subtask, suite: list[Test], trial_of: Callable[[Test], _Trial]
) -> SubtaskResult:
    tests = [test for test in suite if subtask.number in test.subtasks]
    result = SubtaskResult(subtask.number, subtask.restriction, subtask.points, len(tests))
    for test in tests:
        trial = trial_of(test)
        result = replace(
            result,
            verdict=trial.verdict,
            seconds=max(result.seconds, trial.seconds),
            memory=max(result.memory, trial.memory),
        )
        if trial.verdict != "accepted":
            return replace(result, test=test.name, origin=test.origin, cause=trial.cause)
        result = replace(result, passed=result.passed + 1)
    return replace(result, points=subtask.points if tests else 0)


def _try(program: Program, test: Test) -> _Trial:
    instance = test.load()
    run = program._run(instance)
    if isinstance(run.result, NoAnswerError):
        verdict = "wrong_answer" if run.result.kind == "malformed" else run.result.kind
        cause = run.result.cause
    else:
        check = check_answer(instance, run.result)
        verdict, cause = "accepted" if check.verdict == "optimal" else "wrong_answer", check.message
    return _Trial(verdict, cause, run.seconds, run.memory)
