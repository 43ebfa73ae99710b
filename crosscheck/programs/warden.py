"""A small process that runs commands within limits, and leaves nothing of them behind.

It reads a JSON request a line and answers with a JSON line. It is a process of its own because
it must adopt orphans, because a child's peak memory starts from its parent's, and because it
still cleans up when its client is killed: that closes its standard input.
"""

import contextlib
import ctypes
import json
import os
import resource
import select
import signal
import sys
import time
from typing import Any

import psutil

_PR_SET_CHILD_SUBREAPER = 36
_RSS_UNIT = 1 if sys.platform == "darwin" else 1024
_SHORTEST_WAIT, _LONGEST_WAIT = 0.0005, 0.02


def start(request: dict[str, Any]) -> int:
    """Fork the command into a session of its own. Raises OSError if it cannot be executed."""
    failure, report = os.pipe()
    pid = os.fork()
    if pid == 0:
        try:
            _become(request)
        except OSError as error:
            os.write(report, str(error.errno).encode())
        finally:
            os._exit(127)
    os.close(report)
    with open(failure, "rb") as pipe:
        if code := pipe.read():
            os.waitpid(pid, 0)
            raise OSError(int(code), os.strerror(int(code)))
    return pid


def _become(request: dict[str, Any]) -> None:
    os.setsid()
    os.chdir(request["cwd"])
    writing = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
    for number, (name, flags) in enumerate(
        (("input", os.O_RDONLY), ("output", writing), ("errors", writing))
    ):
        os.dup2(os.open(request[name], flags, 0o600), number)
    for limit, value in (
        (resource.RLIMIT_CORE, 0),
        (resource.RLIMIT_STACK, min(request["memory"], 1 << 30)),  # deep recursion, as in contests
        (resource.RLIMIT_FSIZE, request["output_bytes"] + 4 * request["error_bytes"]),
    ):
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(limit, (value, resource.getrlimit(limit)[1]))
    signal.pthread_sigmask(signal.SIG_SETMASK, ())
    for ignored in (signal.SIGPIPE, signal.SIGXFSZ, signal.SIGINT):
        signal.signal(ignored, signal.SIG_DFL)
    os.execvp(request["command"][0], request["command"])


class Watch:
    """One run: the processor time and memory of all its processes, held to the limits."""

    def __init__(self, request: dict[str, Any]) -> None:
        self.request, self.pid = request, start(request)
        self.began = time.monotonic()
        self.status: int | None = None
        self.reaped_seconds = self.seconds = 0.0
        self.memory = self.processes = 0

    def run(self) -> dict[str, Any]:
        try:
            stopped = self._wait()
        finally:
            self._kill_all()
        return {
            "breach": stopped or self._breach(),
            "status": self.status,
            "seconds": self.seconds,
            "memory": self.memory,
        }

    def _wait(self) -> str | None:
        while True:
            elapsed = time.monotonic() - self.began
            pause = min(max(elapsed / 8, _SHORTEST_WAIT), _LONGEST_WAIT)
            if select.select([sys.stdin], [], [], pause)[0]:
                raise SystemExit  # the client has gone
            self._reap()
            if self.status is not None:
                return None
            if elapsed > _LONGEST_WAIT:
                self._sample()
            if breach := self._breach():
                return breach
            if elapsed > self.request["wall_seconds"]:
                return "wall"

    def _breach(self) -> str | None:
        request = self.request
        breaches = {
            "output": os.path.getsize(request["output"]) > request["output_bytes"],
            "errors": os.path.getsize(request["errors"]) > request["error_bytes"],
            "memory": self.memory > request["memory"],
            "processes": self.processes > request["processes"],
            "time": self.seconds > request["seconds"],
        }
        return next((name for name, broken in breaches.items() if broken), None)

    def _sample(self) -> None:
        processes = psutil.Process().children(recursive=True)
        seconds, memory = self.reaped_seconds, 0
        for process in processes:
            with contextlib.suppress(psutil.Error):
                seconds += sum(process.cpu_times()[:4])
                memory += process.memory_info().rss
        self.seconds, self.memory = max(self.seconds, seconds), max(self.memory, memory)
        self.processes = len(processes)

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
            self.memory = max(self.memory, usage.ru_maxrss * _RSS_UNIT)
            if pid == self.pid:
                self.status = os.waitstatus_to_exitcode(status)

    def _kill_all(self) -> None:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(self.pid, signal.SIGKILL)
        # Those that left the group are our children by now, or will be when their parents die.
        while self._reap():
            for process in psutil.Process().children(recursive=True):
                with contextlib.suppress(psutil.Error):
                    process.kill()
            time.sleep(_SHORTEST_WAIT)


def main() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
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
