"""The one way to end a process, with all that it has started."""

import contextlib
import os
import time
from collections.abc import Iterable
from typing import NamedTuple

import psutil

from crosscheck.processes import platforms

_PAUSE = 0.001  # seconds


class Ended(NamedTuple):
    """A child's exit ``code`` or minus its signal, its processor time and its peak in bytes."""

    pid: int
    code: int
    seconds: float
    memory: int


def descendants() -> list[psutil.Process]:
    return psutil.Process().children(recursive=True)


def tree(root: psutil.Process) -> list[psutil.Process]:
    """The process after its descendants, or nothing if it has ended."""
    try:
        return [*root.children(recursive=True), root]
    except psutil.Error:
        return []


def end_trees(roots: Iterable[psutil.Process], patience: float = 0) -> None:
    """Kill these and their descendants. With ``patience``, they first get so many seconds after
    SIGTERM to clear up by themselves."""
    members = []
    for root in roots:
        members += tree(root)
        with contextlib.suppress(psutil.Error):
            if patience:
                root.terminate()
    deadline = time.monotonic() + patience
    while any(map(_is_alive, members)) and time.monotonic() < deadline:
        time.sleep(_PAUSE)
    for member in members:
        with contextlib.suppress(psutil.Error):
            member.kill()


def end_descendants(leader: int) -> list[Ended]:
    """End every descendant, and the process group of ``leader``. Gives the children that ended.

    A descendant that outlives its parent becomes our child, so we go on until none is left.
    """
    with contextlib.suppress(OSError):
        platforms.kill_group(leader)
    ended: list[Ended] = []
    if not hasattr(os, "wait4"):
        end_trees(psutil.Process().children())
    while hasattr(os, "wait4") and reap(ended):
        end_trees(psutil.Process().children())
        time.sleep(_PAUSE)
    return ended


def reap(ended: list[Ended]) -> bool:
    """Collect the children that have ended, and say whether any child is left."""
    while True:
        try:
            pid, status, usage = os.wait4(-1, os.WNOHANG)
        except ChildProcessError:
            return False
        if not pid:
            return True
        seconds, memory = usage.ru_utime + usage.ru_stime, usage.ru_maxrss * platforms.RSS_UNIT
        ended.append(Ended(pid, os.waitstatus_to_exitcode(status), seconds, memory))


def _is_alive(process: psutil.Process) -> bool:
    with contextlib.suppress(psutil.Error):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False
