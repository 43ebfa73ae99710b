"""The host's end of one runner: ask it, watch it, and say in words how it has ended."""

import contextlib
import signal
from multiprocessing.connection import Connection

from crosscheck.hosting.activity import Activity
from crosscheck.hosting.caller import Stage
from crosscheck.hosting.capture import caught_in, trim
from crosscheck.hosting.limits import CallLimits
from crosscheck.hosting.messages import Provisional, Request, RunnerEnded
from crosscheck.processes.platforms import ending_in_words
from crosscheck.processes.scratch import require_room
from crosscheck.processes.starting import Process
from crosscheck.processes.trees import end_descendants
from crosscheck.processes.watching import Breach, Ending, Limits, State, watch
from crosscheck.protocol.complaints import NO_MEMORY
from crosscheck.protocol.endings import EndedCall
from crosscheck.protocol.outcome import Cost, Transcript
from crosscheck.protocol.tracebacks import running_line
from crosscheck.verdicts.calls import Complaint, Died, OutOfMemory, TimedOut
from tickets.contest import TIME_LIMIT

# Our own solvers can hang too. Between two calls they get this beyond ten times their limit.
_OUR_SECONDS = {"examine": 15, "blame": 90}
_IF_KILLED = "See what killed it. If that was for lack of memory, lower the --memory-limit."


class Supervisor:
    """Has one runner answer requests, for as long as that ``is_alive``."""

    def __init__(
        self, process: Process, runner: Connection, limits: CallLimits, activity: Activity
    ) -> None:
        self._process, self._runner, self.wakers = process, runner, [runner]
        self._limits, self._activity, self.is_alive = limits, activity, True
        self._our_seconds = 0.0
        self._stage: Stage | None = None
        self._answers: list[object] = []
        self._provisional: Provisional | None = None

    def ask(self, request: Request, client: Connection) -> object:
        """Give the runner's answer, or `RunnerEnded`."""
        solver_seconds = self._limits.seconds or TIME_LIMIT
        self._our_seconds = _OUR_SECONDS[request.question] + 10 * solver_seconds
        self._answers, self._provisional = [], None
        with contextlib.suppress(OSError):
            self._runner.send(request)
        ending = watch(self, client)
        if self._answers and not ending.breach:
            return self._answers.pop()
        ended = self._in_words(ending)
        self.kill()
        if isinstance(ended.ending, Died):
            require_room(caught_in(self._activity.output)[-1000:])
        return RunnerEnded(ended, Cost(ending.seconds, ending.memory), self._provisional)

    def look(self) -> State:
        activity = self._activity
        code = self._process.poll()  # first, so that we read all that it sent before it died
        with contextlib.suppress(EOFError, OSError):
            while not self._answers and self._runner.poll():
                if isinstance(message := self._runner.recv(), Provisional):
                    self._provisional = message
                else:
                    self._answers.append(message)
        trim(activity.output)
        self._stage = activity.stage
        seconds = activity.seconds if self._stage else self._our_seconds
        return State(
            is_done=bool(self._answers) or code is not None,
            code=code,
            limits=Limits(seconds, self._limits.memory << 20),
            step=(activity.calls, self._stage),
            counts=not activity.importing,
            memory=activity.peak,
        )

    def kill(self) -> None:
        self.is_alive = False
        self._runner.close()
        end_descendants(self._process.pid)

    def _in_words(self, ending: Ending) -> EndedCall:
        activity, stage, mebibytes = self._activity, self._stage, self._limits.memory
        is_users = stage is not None and stage.is_users
        peak = f"Its peak was {ending.memory >> 20} MiB."
        if ending.breach is None:
            return self._death(ending.code or 0, peak, is_users)
        line = running_line(activity.stack(self._process.pid)) if is_users else ""
        if ending.breach is Breach.MEMORY:
            cause = f"its process took more than the --memory-limit of {mebibytes} MiB.{line}"
            return EndedCall(
                OutOfMemory(), cause, is_users or activity.users_peak > mebibytes << 20
            )
        if stage is None:
            return EndedCall(
                TimedOut(), f"There was no result after {self._our_seconds:g} s.", False
            )
        cause = f"{stage.value} had not ended after {activity.seconds:.3g} s. {peak}{line}"
        return EndedCall(TimedOut(), cause, is_users)

    def _death(self, code: int, peak: str, is_users: bool) -> EndedCall:
        activity, how = self._activity, ending_in_words(code)
        printed = caught_in(activity.output)
        lacks_memory = NO_MEMORY.search(printed.decode(errors="replace"))
        death = Died(code, Complaint.MEMORY if lacks_memory else None)
        if -code == getattr(signal, "SIGKILL", None):
            cause = f"The function's process {how}. {peak}"
            return EndedCall(death, cause, is_users, remedy=_IF_KILLED)
        if not is_users:
            return EndedCall(death, f"The process {how}, outside your code.", is_users)
        transcript = Transcript(b"", printed + caught_in(activity.stacks), "")
        cause = f"The function's process {how}{running_line(activity.stack())}"
        return EndedCall(death, cause, place=how, transcript=transcript)
