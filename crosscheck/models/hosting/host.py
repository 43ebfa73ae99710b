"""A process that loads the user's file once, and forks a runner for as often as one dies.

It holds the function to its time limit from outside, so that native code is stopped too. When
its client ends or is killed, it leaves nothing behind.
"""

import contextlib
import multiprocessing
import os
import re
import signal
import sys
import tempfile
import time
from dataclasses import replace
from multiprocessing.connection import Connection, wait
from typing import IO

import psutil

from crosscheck import processes
from crosscheck.campaigns.answers import is_library
from crosscheck.campaigns.outcome import UNSUPPORTED, Outcome, Transcript
from crosscheck.models.hosting.calling import OWN_SOLVER, caught_in, check_printing
from crosscheck.models.hosting.failures import not_confirmed, out_of_memory, past_a_limit
from crosscheck.models.hosting.loading import ModelFile
from crosscheck.models.hosting.options import CANNOT_FORK, Job, Request
from crosscheck.models.hosting.runner import Activity, ProvisionalOutcome, serve, threads_left_by
from crosscheck.models.reading.errors import PastLimitError
from flowmodel.child_process import on_parents_death
from tickets.errors import TicketsError

_TICK = 0.04
# Beyond ten times the limit: for our own solvers, which can hang too, and in the end for anything.
_OUR_SECONDS = {"examine": 15, "afresh": 15, "blame": 90}
_WALL_SECONDS = 600
_NOTHING = object()


class Clock:
    """The time of the present ``call``, and ``in_all``, without imports or waits for a core.

    ``memory`` is the most bytes that any one process was seen to hold.
    """

    def __init__(self, activity: Activity) -> None:
        self._activity, self._number, self.memory = activity, 0, 0
        self.call = self.in_all = self._then = self._worked = 0.0

    def tick(self) -> None:
        now, worked, at_work = time.monotonic(), 0.0, False
        for process in processes.descendants():
            with contextlib.suppress(psutil.Error):
                worked += processes.processor_seconds(process)
                self.memory = max(self.memory, process.memory_info().rss)
                at_work = at_work or processes.wants_a_core(process)
        call, passed = self._activity.call, min(now - self._then, 10 * _TICK)
        if at_work:
            passed = min(max(worked - self._worked, 0), passed)
        if self._activity.importing:
            passed = 0
        self.call = self.call + passed if call and call == self._number else 0.0
        self.in_all += passed
        self._number, self._then, self._worked = call, now, worked


class Runner:
    """The host's end of one runner."""

    def __init__(
        self, client: Connection, model: ModelFile | str, job: Job, files: list[IO[bytes]]
    ) -> None:
        self._client, self._options, self._output_file = client, job.options, files[0]
        self._activity, self.alive = Activity(files[1]), True
        self._connection, theirs = multiprocessing.Pipe()
        self._pid = os.fork()
        if not self._pid:
            try:
                client.close()
                self._connection.close()
                os.setpgid(0, 0)
                on_parents_death(signal.SIGKILL)
                signal.signal(signal.SIGTERM, signal.SIG_DFL)
                serve(theirs, model, job, self._activity, self._output_file)
            finally:
                os._exit(1)
        theirs.close()

    def ask(self, request: Request) -> object:
        """The runner's answer; or, if it dies or has to be stopped, what stands for one."""
        clock, provisional = Clock(self._activity), None
        patience = _OUR_SECONDS[request.question] + 10 * self._options.seconds
        deadline = time.monotonic() + patience + _WALL_SECONDS
        with contextlib.suppress(OSError):
            self._connection.send(request)
        while True:
            answer = self._next_message()
            if isinstance(answer, ProvisionalOutcome):
                provisional = answer.outcome
                continue
            if answer is not _NOTHING and self._activity.peak <= self._options.memory << 20:
                return answer
            clock.tick()
            if trouble := self._trouble(clock, patience, deadline):
                self.kill()
                outcome = replace(_instead(trouble, provisional), seconds=clock.in_all)
                return None if request.question == "blame" else outcome

    def _next_message(self) -> object:
        ready = wait([self._client, self._connection], _TICK)
        if self._client in ready:
            raise SystemExit  # it has gone
        with contextlib.suppress(EOFError, OSError):
            return self._connection.recv() if ready else _NOTHING
        return _NOTHING

    def _trouble(self, clock: Clock, patience: float, deadline: float) -> Outcome | None:
        seconds, memory = self._options.seconds, self._options.memory
        if max(clock.memory, self._activity.peak) > memory << 20:
            return out_of_memory(f"its process took more than the --memory-limit of {memory} MiB")
        try:
            check_printing(self._output_file)
        except PastLimitError as error:
            return past_a_limit(error.cause, error.remedy)
        ended, status = os.waitpid(self._pid, os.WNOHANG)
        if ended:
            return self._crash(os.waitstatus_to_exitcode(status))
        if clock.call > seconds:
            cause = f"{self._activity.stage} had not ended after {seconds:g} s."
            return Outcome("", "timed_out", cause=cause)
        if clock.in_all > patience or time.monotonic() > deadline:
            return Outcome("", "timed_out", cause=f"there was no verdict after {patience:g} s")
        return None

    def kill(self) -> None:
        self.alive = False
        self._connection.close()
        with contextlib.suppress(OSError):
            os.killpg(self._pid, signal.SIGKILL)
        with contextlib.suppress(ChildProcessError):
            while True:
                processes.kill(processes.descendants())
                os.wait()

    def _crash(self, code: int) -> Outcome:
        how = f"ended with the exit code {code}"
        if code < 0:
            how = f"was killed by signal {-code} ({signal.strsignal(-code)})"
        if not self._activity.call or self._activity.stage == OWN_SOLVER:
            cause = f"the process that solved its model {how}"
            remedy = "see whether memory ran out, and otherwise please report this case"
            return Outcome("", "unconfirmed", UNSUPPORTED, cause, remedy=remedy)
        printed = caught_in(self._output_file)
        # From Python 3.14, "Current thread's C stack trace" follows.
        stack = printed.decode(errors="replace").rpartition("Current thread 0x")[2]
        frames = re.findall(r'(?m)^  File "(.*)", line (\d+) in', stack)
        own = [f"{file}:{line}" for file, line in frames if not is_library(file)][:1]
        cause = "\n  at ".join([f"its process {how}", *own])
        transcript = Transcript(b"", printed, "")
        return Outcome("", "failed", "crash", cause, transcript=transcript, place=how)


def _instead(trouble: Outcome, provisional: Outcome | None) -> Outcome:
    """Trouble in a second opinion leaves the first as it was."""
    if provisional is None:
        return trouble
    return replace(provisional, remarks=(*provisional.remarks, not_confirmed(trouble.cause)))


def _import_again(names: IO[bytes]) -> None:
    """Load what the last runner loaded, so that no later one has to."""
    for name in caught_in(names).decode().splitlines():
        with contextlib.suppress(Exception, SystemExit):
            __import__(name)
    names.seek(0)
    names.truncate()


def _host(client: Connection, model: ModelFile | str, job: Job, files: list[IO[bytes]]) -> None:
    runner = None
    try:
        while True:
            request = client.recv()
            if runner and runner.alive and request.question == "afresh":
                runner.kill()
            if not runner or not runner.alive:
                on_parents_death(signal.SIGKILL)  # an import may be deaf to anything else
                if isinstance(model, ModelFile) and threads_left_by(
                    lambda: _import_again(files[1])
                ):
                    client.send(CANNOT_FORK)
                    return
                on_parents_death(signal.SIGTERM)
                files[0].truncate(0)
                runner = Runner(client, model, job, files)
            client.send(runner.ask(request))
    finally:
        if runner:
            runner.kill()


def main() -> None:
    on_parents_death(signal.SIGKILL)
    processes.adopt_orphans()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    client, loaded = Connection(int(sys.argv.pop())), list[ModelFile]()
    os.set_inheritable(client.fileno(), False)
    job, load_once = client.recv()
    sys.argv = [job.target]
    try:
        has_threads = load_once and threads_left_by(lambda: loaded.append(ModelFile(job.target)))
        client.send(CANNOT_FORK if has_threads else None)
    except TicketsError as error:
        client.send(error)
        return
    processes.hang_up_on_sigterm(client.fileno())
    with (
        tempfile.TemporaryFile(buffering=0) as output_file,
        tempfile.TemporaryFile(buffering=0) as imports,
        contextlib.suppress(EOFError, BrokenPipeError, ConnectionResetError),
    ):
        _host(client, loaded[0] if loaded else job.target, job, [output_file, imports])


if __name__ == "__main__":
    main()
