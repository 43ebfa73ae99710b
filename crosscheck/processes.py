"""Watch the processes that we started, and leave nothing of them behind."""

import contextlib
import ctypes
import os
import signal
import sys
import time
from collections.abc import Iterable
from typing import Protocol

import psutil

RSS_UNIT = 1 if sys.platform == "darwin" else 1024  # bytes, of ru_maxrss
_PR_SET_CHILD_SUBREAPER = 36
_AT_WORK = (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP)
_PATIENCE = 0.7  # seconds for a child to clear up after itself


class Child(Protocol):
    @property
    def pid(self) -> int: ...

    def poll(self) -> int | None:
        """Its exit code or minus its signal, once it has ended."""


class Forked:
    def __init__(self, pid: int) -> None:
        self.pid = pid

    def poll(self) -> int | None:
        ended, status = os.waitpid(self.pid, os.WNOHANG)
        return os.waitstatus_to_exitcode(status) if ended else None


def adopt_orphans() -> None:
    """Keep every descendant a descendant, even when its parent dies. Only Linux can."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def hang_up_on_sigterm(client: int) -> None:
    """Make SIGTERM look as if the client had closed this descriptor.

    A handler that raised could strike anywhere: between starting a child and noting it, halfway
    through clearing up, or while Python exits.
    """
    nothing = os.open(os.devnull, os.O_RDWR)
    signal.signal(signal.SIGTERM, lambda *_: os.dup2(nothing, client, inheritable=False))


def descendants() -> list[psutil.Process]:
    return psutil.Process().children(recursive=True)


def children_of(parents: Iterable[int | None]) -> list[psutil.Process]:
    children = []
    for parent in parents:
        with contextlib.suppress(psutil.Error):
            children += psutil.Process(parent).children()
    return children


def kill(processes: list[psutil.Process]) -> None:
    for process in processes:
        with contextlib.suppress(psutil.Error):
            process.kill()


def kill_descendants(leader: int) -> None:
    """And the process group of the ``leader``. Returns once they have all gone."""
    if sys.platform == "win32":
        kill(found := descendants())
        psutil.wait_procs(found, _PATIENCE)
        return
    with contextlib.suppress(OSError):
        os.killpg(leader, signal.SIGKILL)
    with contextlib.suppress(ChildProcessError):
        while True:
            kill(descendants())
            os.wait()


def end(children: list[psutil.Process]) -> None:
    """Ask these children to end, and soon kill what is left of them and of theirs."""
    theirs = []
    for child in children:
        with contextlib.suppress(psutil.Error):
            theirs += child.children(recursive=True)
            child.terminate()
    deadline = time.monotonic() + _PATIENCE
    while any(map(_is_alive, children)) and time.monotonic() < deadline:
        time.sleep(0.005)
    kill([*theirs, *children])


def _is_alive(process: psutil.Process) -> bool:
    with contextlib.suppress(psutil.Error):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def processor_seconds(process: psutil.Process) -> float:
    """Its own, and those of the children that it has waited for."""
    return sum(process.cpu_times()[:4])


def peak_memory() -> int:
    """The most bytes that this process has held."""
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * RSS_UNIT


def wants_a_core(process: psutil.Process) -> bool:
    """Whether any of its threads runs, or waits for a core or the disk."""
    if process.status() in _AT_WORK:
        return True
    for thread in process.threads() if sys.platform == "linux" else ():
        with (
            contextlib.suppress(OSError),
            open(f"/proc/{process.pid}/task/{thread.id}/stat", "rb") as stat,
        ):
            if stat.read().rpartition(b") ")[2][:1] in (b"R", b"D"):
                return True
    return False
