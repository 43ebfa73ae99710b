"""Notice a debugger, whose user must see its prompt and may take any time."""

import bdb
import contextlib
import os
import pdb
import sys
from collections.abc import Callable, Iterator
from typing import Any


def is_debugged() -> bool:
    """Whether pdb, or the debugger of an editor, is following this process."""
    if isinstance(getattr(sys.gettrace(), "__self__", None), bdb.Bdb):
        return True
    monitoring = getattr(sys, "monitoring", None)  # since Python 3.12
    if monitoring and monitoring.get_tool(monitoring.DEBUGGER_ID):
        return True
    pydevd = sys.modules.get("pydevd")  # a notebook imports it before it is in use
    return bool(pydevd and pydevd.get_global_debugger())


def is_a_quit(error: BaseException) -> bool:
    """Whether this is how a debugger is left for good. Under pytest it raises that one's Exit."""
    quits = bdb.BdbQuit, getattr(sys.modules.get("_pytest.outcomes"), "Exit", ())
    return isinstance(error, quits)


@contextlib.contextmanager
def before_a_breakpoint(prepare: Callable[[], object]) -> Iterator[None]:
    """Call ``prepare`` as ``breakpoint()`` or ``pdb.set_trace()`` is about to start a debugger."""
    entries: list[tuple[Any, str]] = [(pdb, "set_trace")]
    if os.environ.get("PYTHONBREAKPOINT") != "0":
        entries.append((sys, "breakpointhook"))
    with contextlib.ExitStack() as undo:
        for module, name in entries:
            undo.callback(setattr, module, name, entry := getattr(module, name))
            setattr(module, name, _Entry(entry, prepare))
        yield


class _Entry:
    """A debugger stops in the frame that called it, so a wrapper must leave no frame of its own.

    Python looks ``__call__`` up, which runs the property, and then calls the result directly.
    """

    def __init__(self, entry: Callable[..., object], prepare: Callable[[], object]) -> None:
        self._entry, self._prepare = entry, prepare

    @property
    def __call__(self) -> Callable[..., object]:
        self._prepare()
        return self._entry
