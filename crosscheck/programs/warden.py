"""A small process that runs commands within limits, and leaves nothing of them behind.

It reads a JSON request a line and answers with a JSON line. It is a process of its own because
it must adopt orphans, because a child's peak memory starts from its parent's, and because it
still cleans up when its client is killed: that closes its standard input.
"""

import contextlib
import functools
import json
import os
import resource
import select
import signal
import sys
import time
from typing import Any

import psutil

from crosscheck.processes import (
    RSS_UNIT,
    adopt_orphans,
    descendants,
    hang_up_on_sigterm,
    kill,
    processor_seconds,
    wants_a_core,
)

_SHORTEST_WAIT, _LONGEST_WAIT = 0.0005, 0.02
_ENVIRONMENT = dict(os.environ)


def start(request: dict[str, Any]) -> int:
    """Start the command in a session or group of its own. Raises OSError if it cannot run."""
    # The child inherits the folder and the limits. Spawning costs far less than forking Python.
    os.chdir(request["cwd"])
    for limit, value in (
        (resource.RLIMIT_CORE, 0),
        (resource.RLIMIT_STACK, request["memory"]),  # deep recursion, as in contests
        (resource.RLIMIT_FSIZE, request["output_bytes"] + 4 * request["error_bytes"]),
    ):
        hard = resource.getrlimit(limit)[1]
        soft = value if hard == resource.RLIM_INFINITY else min(value, hard)
        with contextlib.suppress(ValueError, OverflowError, OSError):
            resource.setrlimit(limit, (soft, hard))
    writing = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
    streams = (("input", os.O_RDONLY), ("output", writing), ("errors", writing))
    spawn = functools.partial(
        os.posix_spawnp,
        request["command"][0],
        request["command"],
        _ENVIRONMENT | request["environment"],
        file_actions=[
            (os.POSIX_SPAWN_OPEN, number, request[name], flags, 0o600)
            for number, (name, flags) in enumerate(streams)
        ],
        setsigmask=(),
        setsigdef=(signal.SIGPIPE, signal.SIGXFSZ, signal.SIGINT),
    )
    try:
        return spawn(setsid=True)
    except NotImplementedError:  # a build without it; a group is killed just as well
        return spawn(setpgroup=0)


def own_memory(process: psutil.Process, *, shares: bool) -> int:
    """Resident bytes; a page that it shares with others counts in proportion."""
    if shares and sys.platform == "linux":
        with contextlib.suppress(psutil.AccessDenied):
            return process.memory_full_info().pss
    return process.memory_info().rss


class Watch:
    """One run: the processor time and memory of all its processes, held to the limits."""

    def __init__(self, request: dict[str, Any]) -> None:
        self.request, self.pid = request, start(request)
        self.began = self.sampled = time.monotonic()
        self.status: int | None = None
        self.reaped_seconds = self.seconds = self.asleep = 0.0
        self.memory = self.last_memory = self.processes = 0

    def run(self) -> dict[str, Any]:
        with contextlib.ExitStack() as stack:
            stack.callback(self._kill_all)
            ended = []
            with contextlib.suppress(AttributeError, OSError):  # Linux alone can wake us
                ended.append(os.pidfd_open(self.pid))
                stack.callback(os.close, ended[0])
            stopped = self._wait(ended)
        return {
            "breach": stopped or self._breach(self.request["seconds"]),
            "status": self.status,
            "seconds": self.seconds,
            "memory": self.memory,
            "stopped": stopped is not None,
        }

    def _wait(self, ended: list[int]) -> str | None:
        while True:
            elapsed = time.monotonic() - self.began
            pause = _LONGEST_WAIT if ended else min(max(elapsed / 8, _SHORTEST_WAIT), _LONGEST_WAIT)
            if 0 in select.select([0, *ended], [], [], pause)[0]:
                raise SystemExit  # the client has gone
            self._reap()
            if self.status is not None:
                return None
            if time.monotonic() - self.sampled >= _LONGEST_WAIT:
                self._sample()
            if breach := self._breach(self.request["grace_seconds"]):
                return breach
            if self.seconds + self.asleep > self.request["wall_seconds"]:
                return "wall"
            if elapsed > self.request["starved_seconds"]:
                return "starved"

    def _breach(self, seconds: float) -> str | None:
        request = self.request
        breaches = {
            "output": os.path.getsize(request["output"]) > request["output_bytes"],
            "errors": os.path.getsize(request["errors"]) > request["error_bytes"],
            "memory": self.memory > request["memory"],
            "processes": self.processes > request["processes"],
            "time": self.seconds > seconds,
        }
        return next((name for name, broken in breaches.items() if broken), None)

    def _sample(self) -> None:
        processes = descendants()
        seconds, memory, at_work = self.reaped_seconds, 0, False
        for process in processes:
            with contextlib.suppress(psutil.Error):
                seconds += processor_seconds(process)
                memory += own_memory(process, shares=len(processes) > 1)
                at_work = at_work or wants_a_core(process)
        # Shares shift while processes come and go, so a sum counts once it has been seen twice.
        self.memory = max(self.memory, min(memory, self.last_memory))
        self.seconds, self.last_memory = max(self.seconds, seconds), memory
        self.processes = len(processes)
        now = time.monotonic()
        if not at_work:  # if we were kept waiting ourselves, we saw little of that time
            self.asleep += min(now - self.sampled, 10 * _LONGEST_WAIT)
        self.sampled = now

    def _reap(self) -> bool:
        """Collect the children that have ended. True if any child is left."""
        while True:
            try:
                pid, status, usage = os.wait4(-1, os.WNOHANG)
            except ChildProcessError:
                return False
            if not pid:
                return True
            self.reaped_seconds += usage.ru_utime + usage.ru_stime
            self.seconds = max(self.seconds, self.reaped_seconds)
            self.memory = max(self.memory, usage.ru_maxrss * RSS_UNIT)
            if pid == self.pid:
                self.status = os.waitstatus_to_exitcode(status)

    def _kill_all(self) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.pid, signal.SIGKILL)
        # Those that left the group are our children by now, or will be when their parents die.
        while self._reap():
            kill(descendants())
            time.sleep(_SHORTEST_WAIT)


def main() -> None:
    adopt_orphans()
    hang_up_on_sigterm(0)
    for line in sys.stdin:
        try:
            answer = Watch(json.loads(line)).run()
        except OSError as error:
            answer = {"error": error.strerror}
        try:
            os.write(1, json.dumps(answer).encode() + b"\n")
        except BrokenPipeError:
            return


if __name__ == "__main__":
    main()
