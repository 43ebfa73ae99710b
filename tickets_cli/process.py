"""Signals, and the shortcuts that only a whole process may take."""

import contextlib
import gc
import importlib
import os
import signal
import sys
from collections.abc import Callable
from typing import NoReturn

from tickets.surroundings import fill_standard_streams
from tickets_cli.output import INTERRUPTED

_PATIENCE = 1.5  # seconds for a command to clear up after Ctrl-C, before it is told again


class _CtrlC:
    """Raises KeyboardInterrupt until the command ends: libraries can lose one, or disguise it."""

    def __init__(self) -> None:
        self.pressed = False
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, self._raise)

    def _raise(self, *_: object) -> NoReturn:
        self.pressed = True
        sys.unraisablehook = lambda _: None
        if hasattr(signal, "setitimer"):
            signal.signal(signal.SIGALRM, self._raise)
            signal.setitimer(signal.ITIMER_REAL, _PATIENCE)
        raise KeyboardInterrupt

    def stand_down(self) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        if self.pressed and hasattr(signal, "setitimer"):
            signal.signal(signal.SIGALRM, signal.SIG_IGN)


def run_as_process(main: Callable[[], int]) -> NoReturn:
    """Run ``main``, and exit with its code."""
    endings = [signal.SIGTERM]
    if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # as by nohup
        endings.append(signal.SIGHUP)
    for ending in endings:
        signal.signal(ending, lambda number, _: sys.exit(128 + number))  # so that we clean up
    ctrl_c, code = _CtrlC(), INTERRUPTED
    try:
        try:
            fill_standard_streams()
            _import_numpy_quickly()
            code = main()
        finally:
            ctrl_c.stand_down()
            for ending in endings:
                signal.signal(ending, signal.SIG_DFL)  # raising in Python's exit prints noise
    except BaseException:
        if not ctrl_c.pressed:
            raise
    sys.exit(INTERRUPTED if ctrl_c.pressed else code)


def _import_numpy_quickly() -> None:
    """Without collecting garbage, and without OpenBLAS's threads: we multiply no matrices."""
    name = "OPENBLAS_NUM_THREADS"
    ours = name not in os.environ
    os.environ.setdefault(name, "1")
    gc.disable()
    with contextlib.suppress(Exception):  # the command will meet it again, and report it
        importlib.import_module("numpy")
    gc.freeze()
    gc.enable()
    if ours:
        del os.environ[name]
