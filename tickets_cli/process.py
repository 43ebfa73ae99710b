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

_PATIENCE = 1.5  # seconds between two looks at whether a Ctrl-C has been lost


class _CtrlC:
    """Raises KeyboardInterrupt again if it is lost: libraries can swallow one, or disguise it."""

    pressed = False

    def listen(self) -> None:
        if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            signal.signal(signal.SIGINT, self._raise)

    def stop_repeating(self) -> None:
        if self.pressed and hasattr(signal, "setitimer"):
            signal.signal(signal.SIGALRM, signal.SIG_IGN)

    def stand_down(self) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        self.stop_repeating()

    def _raise(self, *_: object) -> NoReturn:
        self.pressed = True
        sys.unraisablehook = lambda _: None
        if hasattr(signal, "setitimer"):
            signal.signal(signal.SIGALRM, self._repeat)
            signal.setitimer(signal.ITIMER_REAL, _PATIENCE, _PATIENCE)
        raise KeyboardInterrupt

    def _repeat(self, *_: object) -> None:
        """While the first is being handled, a second would only cut the clearing up short."""
        if not _is_handling_an_interrupt():
            raise KeyboardInterrupt


_CTRL_C = _CtrlC()


def acknowledge_ctrl_c() -> None:
    """For a command that has caught Ctrl-C, and goes on to clear up and to print what it has."""
    _CTRL_C.stop_repeating()


def _is_handling_an_interrupt() -> bool:
    error = sys.exception()
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__context__
    return error is not None


def run_as_process(main: Callable[[], int]) -> NoReturn:
    """Run ``main``, and exit with its code."""
    endings = [signal.SIGTERM]
    if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # as by nohup
        endings.append(signal.SIGHUP)
    for ending in endings:
        signal.signal(ending, lambda number, _: sys.exit(128 + number))  # so that we clean up
    _CTRL_C.listen()
    code = INTERRUPTED
    try:
        try:
            fill_standard_streams()
            _import_numpy_quickly()
            code = main()
        finally:
            _CTRL_C.stand_down()
            for ending in endings:
                signal.signal(ending, signal.SIG_DFL)  # raising in Python's exit prints noise
    except BaseException:
        if not _CTRL_C.pressed:
            raise
    sys.exit(INTERRUPTED if _CTRL_C.pressed else code)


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
