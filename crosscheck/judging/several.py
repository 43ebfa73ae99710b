"""Judge several submissions on the same tests, so that none can harm the others."""

import contextlib
import threading
import traceback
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
from crosscheck.processes.scratch import temporary_folder
from crosscheck.processes.trees import end_trees
from crosscheck.programs import cpp
from crosscheck.programs.program import Program
from crosscheck.programs.running import SetupError
from crosscheck.protocol.examiner import TURN
from crosscheck.protocol.isolation import Isolation
from crosscheck.protocol.solver import Solver
from crosscheck.verdicts.calls import Subject
from crosscheck.verdicts.marks import NOT_JUDGED
from tickets.errors import ProgramError, TicketsError, UsageError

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
        name = submission.file.lower() if submission.kind is Subject.PROGRAM else ""
        is_cpp = name.endswith(tuple(cpp.SUFFIXES))
        return self.sanitize and is_cpp, self.python if name.endswith(".py") else None


class Judged(NamedTuple):
    """A submission with its score, and the ``notes`` on how it was built."""

    submission: Submission
    score: Score
    notes: tuple[str, ...] = ()


@contextlib.contextmanager
def opened(
    submission: Submission, rules: Rules, folder: str | None = None, command: Sequence[str] = ()
) -> Iterator[tuple[Solver, tuple[str, ...]]]:
    """Give the submission as a solver, with the notes on how it was built.

    It runs in the ``folder``, if there is one. A ``command`` takes the place of its file.
    """
    isolation = Isolation(folder, has_classmates=folder is not None and not submission.folder)
    if submission.kind is Subject.FUNCTION:
        limits = CallLimits(Subject.FUNCTION, rules.seconds, rules.memory)
        with hosted_function(submission.file, limits, isolation) as solver:
            yield solver, ()
        return
    sanitize, python = rules.build_options(submission) if folder else (rules.sanitize, rules.python)
    with (
        TURN,  # programs share one warden, so they take turns
        Program(
            command or submission.file,
            time_limit=rules.seconds,
            memory_limit=rules.memory,
            sanitize=sanitize,
            python=python,
            isolation=isolation,
        ) as program,
    ):
        yield program.as_solver(), program.notes


def cannot_run(submission: Submission, error: Exception, bank: TestBank) -> Score:
    """Give no points, with the cause. What is not the submission's doing leaves it not judged."""
    if isinstance(error, SetupError) or not isinstance(error, ProgramError | UsageError):
        return no_points(bank, NOT_JUDGED, trouble_in_words(error))
    verdict = "load_error" if submission.kind is Subject.FUNCTION else "compile_error"
    return no_points(bank, verdict, str(error))


def trouble_in_words(error: Exception) -> str:
    if isinstance(error, TicketsError | OSError):
        return str(error)
    return f"this is a bug of ours; please report it:\n{''.join(traceback.format_exception(error))}"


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

        if submission.no_entry:
            return Judged(submission, no_points(self.bank, "no_entry", submission.no_entry))
        try:
            with (
                temporary_folder() as folder,
                opened(submission, self.rules, str(folder)) as (solver, notes),
            ):
                judging = Judging(solver, self.bank, on_test=on_test)
                score = judging.run(shrink=self.rules.shrink, look_closer=self.rules.look_closer)
                return Judged(submission, score, notes)
        except Exception as error:  # even a bug of ours costs only this row
            return Judged(submission, cannot_run(submission, error, self.bank))
