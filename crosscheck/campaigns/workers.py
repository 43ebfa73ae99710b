"""Compare cases in worker processes, and hand the results back in order."""

import functools
import itertools
import multiprocessing
import os
import pickle
import signal
import threading
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from dataclasses import replace
from multiprocessing.connection import Connection

from crosscheck.campaigns.comparison import compare
from crosscheck.campaigns.outcome import Outcome
from crosscheck.campaigns.solvers import Solver
from crosscheck.cases.case import Case
from tickets.errors import SolverError, UsageError
from tickets.surroundings import current_folder

_PACED_TICKETS = 100  # in a batch for a model, so that each worker sees it slow down by degrees
_BATCH_CASES, _BATCH_TICKETS, _BATCH_SECONDS = 20, 20_000, 0.1
# Held by a worker except while it computes. If it were stopped halfway through sending a
# result, the pool would wait for the rest for ever.
_SENDING = threading.Lock()

Compared = tuple[Case, list[Outcome]]
_Results = Future[list[list[Outcome]]]


def compare_all(
    cases: Iterable[Case], solvers: Sequence[Solver], jobs: int
) -> Generator[Compared, None, None]:
    """Each case with its outcomes, up to the first fault. Closing this stops the workers."""
    if jobs == 1:
        yield from _until_fault(cases, solvers)
        return
    from crosscheck import processes

    current_folder()  # each worker starts there
    others = set(multiprocessing.active_children())
    packed = {solver.name: _pack(solver) for solver in solvers}
    stop, hang_up = multiprocessing.Pipe(duplex=False)
    # Forking is unsafe once HiGHS or OpenBLAS has started its threads.
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker, (stop,))
    waiting, size = iter(cases), 1
    tickets = _PACED_TICKETS if any(solver.examiner for solver in solvers) else _BATCH_TICKETS
    pending: deque[tuple[list[Case], _Results]] = deque()
    death = (
        "the worker processes cannot start: a script that uses several jobs must be a file, "
        'with its work under `if __name__ == "__main__":`'
    )
    try:
        for warm_up in [_submit(pool, [], packed) for _ in range(jobs)]:
            warm_up.result()
        death = "a worker process died; run with one job to see where"
        while True:
            while len(pending) < 4 * jobs and (batch := _batch(waiting, size, tickets)):
                pending.append((batch, _submit(pool, batch, packed)))
            if not pending:
                return
            batch, results = pending.popleft()
            yield from zip(batch, done := results.result(), strict=False)
            # Slow cases travel alone, so that each is reported as soon as it is known.
            each = sum(outcome.seconds for outcomes in done for outcome in outcomes) / len(done)
            size = min(1 + int(_BATCH_SECONDS / max(each, 1e-6)), _BATCH_CASES)
    except BrokenExecutor:
        raise SolverError(death) from None
    finally:
        workers = set(multiprocessing.active_children()) - others
        theirs = processes.children_of(worker.pid for worker in workers)
        hang_up.close()
        pool.shutdown()
        stop.close()
        processes.end(theirs)


def _until_fault(cases: Iterable[Case], solvers: Sequence[Solver]) -> Iterable[Compared]:
    for case in cases:
        outcomes = compare(case.instance, solvers, quick=case.quick, confirm=case.confirm)
        if any(outcome.at_fault for outcome in outcomes):
            yield case, outcomes
            return
        # Right allocations are of no more use, and large ones are slow to send.
        yield case, [replace(outcome, solution=None) for outcome in outcomes]


def _batch(cases: Iterator[Case], size: int, most_tickets: int) -> list[Case]:
    batch, tickets = [], 0
    for case in itertools.islice(cases, size):
        batch.append(case)
        if (tickets := tickets + case.instance.values.size) >= most_tickets:
            break
    return batch + list(itertools.islice(cases, 1 if batch and batch[-1].leads else 0))


def _pack(solver: Solver) -> bytes:
    """Pickle it here: the pool can hang on a task that it fails to pickle itself."""
    try:
        return pickle.dumps(solver)
    except Exception as error:
        raise _transfer_error(solver.name, "pickled for", error) from None


@functools.cache
def _unpack(name: str, packed: bytes) -> Solver:
    """Once in each worker, so that a solver keeps what it has learnt."""
    try:
        solver: Solver = pickle.loads(packed)
    except Exception as error:
        raise _transfer_error(name, "loaded by", error) from None
    return solver


def _transfer_error(name: str, how: str, error: Exception) -> UsageError:
    return UsageError(
        f"solver {name!r} cannot be {how} a worker process ({error}); use jobs=1, or define it "
        "at the top level of a module that can be imported, not in a notebook or a function"
    )


def _compare_batch(batch: list[Case], packed: dict[str, bytes]) -> list[list[Outcome]]:
    _SENDING.release()
    try:
        solvers = [_unpack(*item) for item in packed.items()]
        return [outcomes for _, outcomes in _until_fault(batch, solvers)]
    finally:
        _SENDING.acquire()


def _submit(pool: ProcessPoolExecutor, batch: list[Case], packed: dict[str, bytes]) -> _Results:
    """Submit with Ctrl-C held back, so that a worker started here is born deaf to it."""
    if not hasattr(signal, "pthread_sigmask"):
        return pool.submit(_compare_batch, batch, packed)
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        return pool.submit(_compare_batch, batch, packed)
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start_worker(stop: Connection) -> None:
    def stop_when_told() -> None:
        stop.poll(None)
        with _SENDING:
            os._exit(0)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _SENDING.acquire()
    for watch in (stop_when_told, follow_parent):
        threading.Thread(target=watch, daemon=True).start()
