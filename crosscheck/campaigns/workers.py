"""Compare cases in worker processes, and hand the results back in order."""

import contextlib
import itertools
import multiprocessing.spawn
import os
import pickle
import signal
import sys
import threading
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from multiprocessing.connection import Connection, wait
from typing import Any, NamedTuple

import psutil

from crosscheck.campaigns.comparison import compare
from crosscheck.cases.case import Case
from crosscheck.processes import starting
from crosscheck.processes.trees import end_trees
from crosscheck.protocol.outcome import Outcome
from crosscheck.protocol.plain import examiner_of
from crosscheck.protocol.solver import Solver
from flowmodel.child_process import on_parents_death
from tickets.errors import SolverError, UsageError
from tickets.surroundings import current_folder

_BATCH_CASES, _BATCH_TICKETS, _BATCH_SECONDS = 20, 20_000, 0.1
_PACED_TICKETS = 100  # in a batch for a model, so that workers run few cases that are then dropped
_PATIENCE = 0.5  # seconds for the host or the warden of a worker to clear up
_CANNOT_START = (
    "the worker processes cannot start: a script that uses several jobs must be a file, "
    'with its work under `if __name__ == "__main__":`'
)
_LOADING_THE_SCRIPT = threading.Event()


class Task(NamedTuple):
    """A case, and by solver the outcomes that stand for those that skip it.

    The first solvers' attempts may have been ``made`` already.
    """

    case: Case
    skips: Mapping[str, Outcome]
    made: Sequence[Outcome]


Compared = tuple[Case, list[Outcome]]


def compare_task(task: Task, solvers: Sequence[Solver]) -> list[Outcome]:
    case, skips, made = task
    return compare(
        case.instance,
        solvers,
        quick=case.quick,
        second_opinion=case.second_opinion,
        made=made,
        skips=skips,
    )


@dataclass
class _Batch:
    tasks: list[Task]
    results: list[list[Outcome]] | BaseException | None = None


def compare_in_workers(
    tasks: Iterator[Task], solvers: Sequence[Solver], jobs: int
) -> Generator[Compared, None, None]:
    """Each case with its outcomes. Closing this ends the workers."""
    if _LOADING_THE_SCRIPT.is_set():  # this is a worker, and would start workers without end
        os._exit(1)
    current_folder()  # each worker starts there
    packed = {solver.name: _pack(solver) for solver in solvers}
    script = _callers_script()
    workers, death = list[starting.Child](), _CANNOT_START
    try:
        for _ in range(jobs):
            workers.append(starting.Child(_work, quiet=False))
            workers[-1].connection.send((script, packed))
        for worker in workers:
            if error := worker.connection.recv():
                raise error
        death = "a worker process died; run with one job to see where"
        connections = [worker.connection for worker in workers]
        yield from _in_order(tasks, connections, _is_paced(solvers))
    except starting.HUNG_UP:
        raise SolverError(death) from None
    finally:
        starting.end(*workers)


def _callers_script() -> dict[str, object]:
    """What `multiprocessing.spawn.prepare` needs to load the caller's script in a worker.

    The standard library's own function for this would fix the caller's start method.
    """
    script: dict[str, object] = {"sys_path": sys.path, "sys_argv": sys.argv}
    main = sys.modules["__main__"]
    if name := getattr(getattr(main, "__spec__", None), "name", None):
        script["init_main_from_name"] = name
    elif path := getattr(main, "__file__", None):
        script["init_main_from_path"] = os.path.abspath(path)
    return script


def _is_paced(solvers: Sequence[Solver]) -> bool:
    return any(examiner_of(solver).is_paced for solver in solvers)


def _in_order(tasks: Iterator[Task], idle: list[Any], is_paced: bool) -> Iterator[Compared]:
    most_tickets, most_ahead = (_PACED_TICKETS, 2) if is_paced else (_BATCH_TICKETS, 4)
    most_ahead *= len(idle)
    pending, busy, size = deque[_Batch](), dict[Any, _Batch](), 1
    while True:
        while idle and len(pending) < most_ahead and (some := _some(tasks, size, most_tickets)):
            pending.append(batch := _Batch(some))
            busy[worker := idle.pop()] = batch
            worker.send(some)
        if not pending:
            return
        if (results := pending[0].results) is None:
            ready: list[Any] = wait(list(busy))
            for worker in ready:
                busy.pop(worker).results = worker.recv()
                idle.append(worker)
            continue
        if isinstance(results, BaseException):
            raise results
        yield from zip((task.case for task in pending.popleft().tasks), results, strict=False)
        # Slow cases travel alone, so that each is reported as soon as it is known.
        each = sum(outcome.seconds for outcomes in results for outcome in outcomes) / len(results)
        size = min(1 + int(_BATCH_SECONDS / max(each, 1e-6)), _BATCH_CASES)


def _some(tasks: Iterator[Task], size: int, most_tickets: int) -> list[Task]:
    batch, tickets = [], 0
    for task in itertools.islice(tasks, size):
        batch.append(task)
        if (tickets := tickets + task.case.instance.values.size) >= most_tickets:
            break
    return batch


def _pack(solver: Solver) -> bytes:
    try:
        return pickle.dumps(solver)
    except Exception as error:
        raise _transfer_error(solver.name, "pickled for", error) from None


def _transfer_error(name: str, how: str, error: Exception) -> UsageError:
    return UsageError(
        f"solver {name!r} cannot be {how} a worker process ({error}); use jobs=1, or define it "
        "at the top level of a module that can be imported, not in a notebook or a function"
    )


def _work(parent: Connection) -> None:
    """A worker. It loads the caller's script, which may define a solver, and answers batches."""
    on_parents_death("SIGKILL")
    signal.signal(signal.SIGTERM, _leave)
    threading.Thread(target=_follow, args=(psutil.Process().parent(),), daemon=True).start()
    script, packed = parent.recv()
    _LOADING_THE_SCRIPT.set()
    multiprocessing.spawn.prepare(script)
    _LOADING_THE_SCRIPT.clear()
    solvers = []
    for name, solver in packed.items():
        try:
            solvers.append(pickle.loads(solver))
        except Exception as error:
            parent.send(_transfer_error(name, "loaded by", error))
            return
    parent.send(None)
    with contextlib.suppress(*starting.HUNG_UP):
        while True:
            tasks = parent.recv()
            try:
                parent.send(list(_compare_batch(tasks, solvers)))
            except BaseException as error:
                parent.send(error)
    _leave()


def _leave(*_: object) -> None:
    """Wait for our own children, so that none is left for the system to collect."""
    children = psutil.Process().children()
    end_trees(children, _PATIENCE)
    psutil.wait_procs(children, _PATIENCE)
    os._exit(0)


def _follow(parent: psutil.Process) -> None:
    """End with the parent also where the system cannot see to that."""
    parent.wait()
    os._exit(1)


def _compare_batch(tasks: list[Task], solvers: Sequence[Solver]) -> Iterable[list[Outcome]]:
    """It ends at a fault, unless the campaign may yet decide to skip that case."""
    for task in tasks:
        outcomes = compare_task(task, solvers)
        if not any(outcome.at_fault for outcome in outcomes):
            # Right allocations are of no more use, and large ones are slow to send.
            yield [replace(outcome, solution=None) for outcome in outcomes]
            continue
        yield outcomes
        if not _is_paced(solvers):
            return
