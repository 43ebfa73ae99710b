"""Judge several submissions on the same tests, so that none can harm the others."""

import contextlib
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import NamedTuple

import psutil

from crosscheck.functions.running import hosted_function
from crosscheck.hosting.limits import CallLimits
from crosscheck.judging.bank import TestBank
from crosscheck.judging.score import Score
from crosscheck.judging.scoring import Judging, no_points
from crosscheck.judging.submissions import Submission
from crosscheck.processes.trees import end_trees
from crosscheck.programs import cpp
from crosscheck.programs.program import Program
from crosscheck.programs.running import SetupError
from crosscheck.protocol.examiner import TURN
from crosscheck.protocol.solver import Solver
from crosscheck.verdicts.calls import Subject
from tickets.errors import FileError, ProgramError, UsageError

NOT_JUDGED = "not_judged"
"""The verdict where this machine lacks what it takes, such as a compiler."""
_PATIENCE = 0.3  # seconds for a host or a warden to clear up


class Rules(NamedTuple):
    """The same for every submission. ``sanitize`` is for C++, and ``python`` for its programs."""

    seconds: float
    memory: int
    sanitize: bool = False
    python: str | None = None
    shrink: bool = True
    look_closer: bool = True

    def build_options(self, submission: Submission) -> tuple[bool, str | None]:
        """``sanitize`` and ``python``, as far as they apply to this submission."""
        name = submission.file.lower() if submission.kind == "program" else ""
        is_cpp = name.endswith(tuple(cpp.SUFFIXES))
        return self.sanitize and is_cpp, self.python if name.endswith(".py") else None


class Judged(NamedTuple):
    """A submission with its score, and the ``notes`` on how it was built."""

    submission: Submission
    score: Score
    notes: tuple[str, ...] = ()


def cannot_run(submission: Submission, error: Exception, bank: TestBank) -> Score:
    """No points, with the cause."""
    verdict = "load_error" if submission.kind == "function" else "compile_error"
    return no_points(bank, NOT_JUDGED if isinstance(error, SetupError) else verdict, str(error))


def judge_each(
    submissions: Sequence[Submission],
    bank: TestBank,
    rules: Rules,
    jobs: int,
    on_test: Callable[[Submission, str], object],
) -> Generator[Judged, None, None]:
    """Each submission as it is finished. Closing this ends those that are still running.

    Each runs in processes of its own, and a thread here only waits for those.
    """
    shared = _Shared(bank, rules, on_test)
    with ThreadPoolExecutor(jobs) as threads:
        running: set[Future[Judged]] = set()
        try:
            running.update(threads.submit(shared.judge, each) for each in submissions)
            while running:
                (first, *_), _ = wait(running, return_when=FIRST_COMPLETED)
                running.remove(first)
                yield first.result()
        finally:
            shared.has_ended.set()
            running = {future for future in running if not future.cancel()}
            while running := wait(running, _PATIENCE).not_done:
                end_trees(psutil.Process().children(), _PATIENCE)


class _EndedError(Exception):
    """Nobody is waiting for this score any more."""


@dataclass(frozen=True)
class _Shared:
    bank: TestBank
    rules: Rules
    on_test: Callable[[Submission, str], object]
    has_ended: threading.Event = field(default_factory=threading.Event)

    def judge(self, submission: Submission) -> Judged:
        def on_test(done: int, left: int, doing: str) -> None:
            if self.has_ended.is_set():
                raise _EndedError
            self.on_test(submission, doing)

        try:
            with self._opened(submission) as (solver, notes):
                judging = Judging(solver, self.bank, on_test=on_test)
                score = judging.run(shrink=self.rules.shrink, look_closer=self.rules.look_closer)
                return Judged(submission, score, notes)
        except (ProgramError, UsageError, FileError) as error:
            if isinstance(error, FileError) and not str(error).startswith(submission.path):
                raise  # such as a full disk, which is nobody's fault
            return Judged(submission, cannot_run(submission, error, self.bank))

    @contextlib.contextmanager
    def _opened(self, submission: Submission) -> Iterator[tuple[Solver, tuple[str, ...]]]:
        rules, file = self.rules, submission.file
        if submission.kind == "function":
            with hosted_function(
                file, CallLimits(Subject.FUNCTION, rules.seconds, rules.memory)
            ) as solver:
                yield solver, ()
            return
        sanitize, python = rules.build_options(submission)
        with (
            TURN,  # programs share one warden, so they take turns
            Program(
                file,
                time_limit=rules.seconds,
                memory_limit=rules.memory,
                sanitize=sanitize,
                python=python,
            ) as program,
        ):
            yield program.as_solver(), program.notes
