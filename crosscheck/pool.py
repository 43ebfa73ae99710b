"""Compare cases in worker processes, and hand the results back in order."""

import itertools
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Generator, Iterable, Sequence
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from multiprocessing.connection import Connection

from crosscheck.cases.case import Case
from crosscheck.comparison import Outcome, compare
from crosscheck.solvers import Solver
from tickets.errors import SolverError

_BATCH = 10
# Held by a worker except while it computes. If it were stopped halfway through sending a
# result, the pool would wait for the rest for ever.
_TALKING = threading.Lock()

Compared = tuple[Case, list[Outcome]]


def compare_all(
    cases: Iterable[Case], solvers: Sequence[Solver], jobs: int
) -> Generator[Compared, None, None]:
    """Each case with its outcomes, up to the first fault. Closing this stops the workers."""
    if jobs == 1:
        yield from _until_fault(cases, solvers)
        return
    stop, hang_up = multiprocessing.Pipe(duplex=False)
    # Forking is unsafe once HiGHS or OpenBLAS has started its threads.
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker, (stop,))
    remaining = iter(cases)
    pending: deque[Future[list[Compared]]] = deque()
    try:
        while True:
            while len(pending) < 4 * jobs and (batch := list(itertools.islice(remaining, _BATCH))):
                pending.append(_submit(pool, batch, solvers))
            if not pending:
                return
            yield from pending.popleft().result()
    except BrokenExecutor:
        raise SolverError("a worker process died; run with one job to see where") from None
    finally:
        hang_up.close()
        pool.shutdown()
        stop.close()


def _until_fault(cases: Iterable[Case], solvers: Sequence[Solver]) -> Iterable[Compared]:
    for case in cases:
        outcomes = compare(case.instance, solvers)
        yield case, outcomes
        if any(outcome.at_fault for outcome in outcomes):
            return


def _compare_batch(batch: list[Case], solvers: Sequence[Solver]) -> list[Compared]:
    _TALKING.release()
    try:
        return list(_until_fault(batch, solvers))
    finally:
        _TALKING.acquire()


def _submit(
    pool: ProcessPoolExecutor, batch: list[Case], solvers: Sequence[Solver]
) -> Future[list[Compared]]:
    """Submit with Ctrl-C held back, so that a worker started here is born deaf to it."""
    if not hasattr(signal, "pthread_sigmask"):
        return pool.submit(_compare_batch, batch, solvers)
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        return pool.submit(_compare_batch, batch, solvers)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(stop: Connection) -> None:
    def stop_when_told() -> None:
        stop.poll(None)
        with _TALKING:
            os._exit(0)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _TALKING.acquire()
    for watch in (stop_when_told, follow_parent):
        threading.Thread(target=watch, daemon=True).start()
