"""Run work in a process of its own: native solvers do not hear Ctrl-C."""

import ctypes
import os
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable
from typing import TypeVar

from tickets.errors import SolverError, SolverTimeoutError, TicketsError

T = TypeVar("T")
_PR_SET_PDEATHSIG = 1


def command(module: str) -> list[str]:
    """The words that run one of our modules, with the imports that this process has."""
    path = [os.fspath(folder) for folder in sys.path]
    code = (
        f"import runpy, sys; sys.path[:] = {path!r}; runpy.run_module({module!r}, {{}}, '__main__')"
    )
    return [sys.executable, "-P", "-c", code]


def on_parents_death(name: str) -> None:
    """Have this process get the signal of that name when its parent dies. Only Linux can."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.Signals[name].value, 0, 0, 0)


def run_in_child(function: Callable[..., T], *arguments: object, seconds: float | None = None) -> T:
    """Call ``function(*arguments)`` in a child, which is killed if this process is interrupted.

    After so many ``seconds`` it is killed too, and this raises SolverTimeoutError.
    """
    try:
        done = subprocess.run(
            command(__name__),
            input=pickle.dumps((function, arguments)),
            capture_output=True,
            start_new_session=True,
            timeout=seconds,
        )
    except subprocess.TimeoutExpired:
        raise SolverTimeoutError from None
    if done.returncode or not done.stdout:
        said = done.stderr.decode(errors="replace").strip().splitlines()
        cause = said[-1] if said else "it may have run out of memory"
        raise SolverError(f"the solver's process ended with status {done.returncode}: {cause}")
    result: T | TicketsError = pickle.loads(done.stdout)
    if isinstance(result, TicketsError):
        raise result
    return result


def _serve() -> None:
    on_parents_death("SIGKILL")
    with os.fdopen(os.dup(1), "wb") as parent:
        os.dup2(2, 1)  # a solver's chatter must not reach the result
        function, arguments = pickle.load(sys.stdin.buffer)
        try:
            result = function(*arguments)
        except TicketsError as error:
            result = error
        pickle.dump(result, parent)


if __name__ == "__main__":
    _serve()
