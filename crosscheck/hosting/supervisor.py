"""Hold a runner to its limits from outside, so that native code is stopped too."""

import contextlib
import signal
import time
from multiprocessing.connection import Connection, wait

from crosscheck.hosting.activity import Activity
from crosscheck.hosting.capture import caught_in, trim
from crosscheck.hosting.limits import CallLimits
from crosscheck.hosting.messages import Provisional, Request, RunnerEnded
from crosscheck.processes.clock import Usage
from crosscheck.processes.platforms import ending_in_words
from crosscheck.processes.scratch import require_room
from crosscheck.processes.starting import Process
from crosscheck.processes.trees import end_descendants
from crosscheck.protocol.complaints import NO_MEMORY
from crosscheck.protocol.endings import EndedCall
from crosscheck.protocol.outcome import Cost, Transcript
from crosscheck.protocol.tracebacks import running_line
from crosscheck.verdicts.calls import Complaint, Died, OutOfMemory, TimedOut

_TICK = 0.04
# Beyond ten times the limit: for our own solvers, which can hang too, and in the end for anything.
_OUR_SECONDS = {"examine": 15, "blame": 90}
_WALL_SECONDS = 600
_NOTHING = object()
_IF_KILLED = "See what killed it. If that was for lack of memory, lower the --memory-limit."


class Supervisor:
    """The host's end of one runner."""

    def __init__(
        self,
        process: Process,
        runner: Connection,
        client: Connection,
        limits: CallLimits,
        activity: Activity,
    ) -> None:
        self._process, self._runner, self._client = process, runner, client
        self._limits, self._activity = limits, activity
        self.is_alive = True

    def ask(self, request: Request) -> object:
        """The runner's answer, or `RunnerEnded`."""
        activity, limits, usage, provisional = self._activity, self._limits, Usage(), None
        patience = _OUR_SECONDS[request.question] + 10 * (
            request.seconds or limits.seconds_for(request.instance)
        )
        deadline = time.monotonic() + patience + _WALL_SECONDS
        in_all, in_call, call = 0.0, 0.0, 0
        with contextlib.suppress(OSError):
            self._runner.send(request)
        while True:
            answer = self._next_message()
            if isinstance(answer, Provisional):
                provisional = answer
                continue
            if answer is not _NOTHING and activity.peak <= limits.memory << 20:
                return answer
            lap = usage.sample() * (not activity.importing)
            in_call = in_call + lap if activity.stage and activity.calls == call else 0
            in_all, call = in_all + lap, activity.calls
            memory = max(usage.memory, activity.peak)
            ended = self._trouble(memory, in_call)
            if not ended and (in_all > patience or time.monotonic() > deadline):
                cause = f"There was no result after {patience:g} s."
                ended = EndedCall(TimedOut(), cause, is_users=False)
            if ended:
                break
        # The runner may have sent one between our last read and its death.
        while isinstance(answer := self._next_message(), Provisional):
            provisional = answer
        self.kill()
        require_room(caught_in(activity.output)[-1000:] if isinstance(ended.ending, Died) else "")
        return RunnerEnded(ended, Cost(in_all, memory), provisional)

    def kill(self) -> None:
        self.is_alive = False
        self._runner.close()
        end_descendants(self._process.pid)

    def _next_message(self) -> object:
        ready = wait([self._client, self._runner], _TICK)
        if self._client in ready:
            raise EOFError  # it has gone
        with contextlib.suppress(EOFError, OSError):
            return self._runner.recv() if ready else _NOTHING
        return _NOTHING

    def _trouble(self, memory: int, seconds: float) -> EndedCall | None:
        """The runner has held so many bytes, and its present call has taken so many seconds."""
        activity, limits, pid = self._activity, self._limits, self._process.pid
        stage = activity.stage
        is_users = stage is not None and stage.is_users
        if memory > limits.memory << 20:
            cause = f"its process took more than the --memory-limit of {limits.memory} MiB."
            cause += running_line(activity.stack(pid)) if is_users else ""
            is_users |= activity.users_peak > limits.memory << 20
            return EndedCall(OutOfMemory(), cause, is_users)
        trim(activity.output)
        if (code := self._process.poll()) is not None:
            return self._death(code, memory)
        limit = activity.seconds
        if stage is None or seconds <= limit:
            return None
        cause = f"{stage.value} had not ended after {limit:.3g} s."
        cause += f" Its peak was {memory >> 20} MiB."
        cause += running_line(activity.stack(pid)) if is_users else ""
        return EndedCall(TimedOut(), cause, is_users)

    def _death(self, code: int, memory: int) -> EndedCall:
        activity, how = self._activity, ending_in_words(code)
        printed, stage = caught_in(activity.output), activity.stage
        is_users = stage is not None and stage.is_users
        lacks_memory = NO_MEMORY.search(printed.decode(errors="replace"))
        death = Died(code, Complaint.MEMORY if lacks_memory else None)
        if -code == getattr(signal, "SIGKILL", None):
            cause = f"The function's process {how}. Its peak was {memory >> 20} MiB."
            return EndedCall(death, cause, is_users, remedy=_IF_KILLED)
        if not is_users:
            return EndedCall(death, f"The process {how}, outside your code.", is_users)
        transcript = Transcript(b"", printed + caught_in(activity.stacks), "")
        cause = f"The function's process {how}{running_line(activity.stack())}"
        return EndedCall(death, cause, place=how, transcript=transcript)
