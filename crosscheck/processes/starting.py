"""The one way to start a child: it runs a function of ours, and talks to us over a connection."""

import contextlib
import ctypes
import gc
import multiprocessing
import os
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from multiprocessing.connection import Connection
from typing import IO, Any, Protocol

import psutil

from crosscheck.processes import platforms
from crosscheck.processes.signals import deferring_interrupts
from crosscheck.processes.trees import end_trees
from flowmodel import child_process

HUNG_UP = (EOFError, ConnectionError)
"""What a connection raises once the process at its other end has gone."""
_PATIENCE = 0.7  # seconds for children to clear up after themselves
_PR_SET_CHILD_SUBREAPER = 36


class Process(Protocol):
    @property
    def pid(self) -> int: ...

    def poll(self) -> int | None:
        """Its exit code or minus its signal, once it has ended."""


class Child:
    """A new Python that calls ``main(connection, *files)``. It is out of Ctrl-C's reach.

    Unless it is ``quiet``, it shares our standard output and error.
    """

    def __init__(
        self, main: Callable[..., None], files: Sequence[IO[bytes]] = (), *, quiet: bool = True
    ) -> None:
        self.connection, theirs = multiprocessing.Pipe()
        with theirs:
            numbers, options = platforms.pass_on(theirs.fileno(), [f.fileno() for f in files])
            command = [*child_process.command(__name__), *map(str, numbers)]
            output = subprocess.DEVNULL if quiet else None
            self.process = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, **options
            )
        self.connection.send(main)


@deferring_interrupts()
def end(*children: Child) -> None:
    """Hang up on them, and see that nothing is left of them or of what they have started."""
    for child in children:
        child.connection.close()
    alive = [psutil.Process(c.process.pid) for c in children if c.process.poll() is None]
    end_trees(alive, _PATIENCE)
    for child in children:
        with contextlib.suppress(OSError):  # for those that have lost their parent
            platforms.kill_group(child.process.pid)
        child.process.wait()


class Fork:
    """A copy of this process that calls ``main(connection)``, and so has nothing to import."""

    def __init__(self, main: Callable[[Any], None]) -> None:
        self.connection, theirs = multiprocessing.Pipe()
        self.pid = os.fork()
        if not self.pid:
            try:
                self.connection.close()
                os.setpgid(0, 0)
                signal.signal(signal.SIGTERM, signal.SIG_DFL)
                main(theirs)
            finally:
                os._exit(1)
        theirs.close()

    def poll(self) -> int | None:
        ended, status = os.waitpid(self.pid, os.WNOHANG)
        return os.waitstatus_to_exitcode(status) if ended else None


def become_guardian(parent: Connection) -> None:
    """Prepare this child to clear up after its own children, however its parent ends.

    On Linux, a descendant whose parent dies stays our descendant. SIGTERM looks as if the parent
    had hung up, because a handler that raised could strike between starting a child and noting it.
    """
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    nothing, number = os.open(os.devnull, os.O_RDWR), parent.fileno()
    signal.signal(signal.SIGTERM, lambda *_: os.dup2(nothing, number, inheritable=False))


@contextlib.contextmanager
def group_dies_with_us() -> Iterator[None]:
    """Meanwhile, our process group is killed if this child dies, even by SIGKILL.

    It is for code that we cannot make to clear up, and needs Linux.
    """
    if sys.platform != "linux" or not hasattr(os, "fork"):
        yield
        return

    def watch(parent: Connection) -> None:
        signal.signal(signal.SIGTERM, lambda *_: os.killpg(group, signal.SIGKILL))
        child_process.on_parents_death("SIGTERM")
        parent.poll(None)  # which returns only once the parent has gone
        os.killpg(group, signal.SIGKILL)

    group = os.getpgrp()
    watcher = Fork(watch)
    try:
        yield
    finally:
        os.kill(watcher.pid, signal.SIGKILL)
        os.waitpid(watcher.pid, 0)
        watcher.connection.close()


def run_child() -> None:
    """The start of every `Child`."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":  # if our caller ignores this, we could wait for no child
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    parent, numbers = platforms.take_over(list(map(int, sys.argv[1:])))
    with contextlib.suppress(*HUNG_UP):
        parent.recv()(parent, *(os.fdopen(number, "r+b", buffering=0) for number in numbers))
    gc.freeze()  # our parent is waiting, and need not wait for a last collection of garbage


if __name__ == "__main__":
    run_child()
