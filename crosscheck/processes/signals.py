"""Let our caller's signals end our work whatever code is running, but not our clearing up."""

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator
from functools import partial
from types import FrameType

_NAMES = ("SIGINT", "SIGTERM", "SIGHUP", "SIGALRM")
_NUMBERS = [getattr(signal, name) for name in _NAMES if hasattr(signal, name)]


@contextlib.contextmanager
def keeping_interrupts() -> Iterator[None]:
    """Raise again what a signal's handler has raised to end the run, such as Ctrl-C or the failure
    of pytest-timeout. An `Exception` is not of that kind: the code may have asked for it."""
    interrupts = list[BaseException]()

    def noting(handler: Callable[..., object], number: int, frame: FrameType | None) -> None:
        try:
            handler(number, frame)
        except Exception:
            raise
        except BaseException as interrupt:
            interrupts.append(interrupt)
            raise

    wrapped = {}
    for number, handler in _handlers():
        wrapped[number] = handler, partial(noting, handler)
        signal.signal(number, wrapped[number][1])
    try:
        yield
    finally:
        for number, (handler, wrapper) in wrapped.items():
            # Some libraries leave Ctrl-C's handler changed. A timer's stays with whoever took it.
            if number == signal.SIGINT or signal.getsignal(number) is wrapper:
                signal.signal(number, handler)
        if interrupts:
            raise interrupts[0]


@contextlib.contextmanager
def deferring_interrupts() -> Iterator[None]:
    """Handle a signal only once the block has ended. The block must not be able to hang."""
    deferred = contextlib.ExitStack()

    def defer(handler: Callable[..., object], number: int, frame: FrameType | None) -> None:
        deferred.callback(handler, number, frame)

    with deferred, contextlib.ExitStack() as restoring:
        for number, handler in _handlers():
            restoring.callback(signal.signal, number, handler)
            signal.signal(number, partial(defer, handler))
        yield


def _handlers() -> Iterator[tuple[int, Callable[[int, FrameType | None], object]]]:
    """The handlers that may raise in this thread. Python runs them in the main one alone."""
    if threading.current_thread() == threading.main_thread():
        for number in _NUMBERS:
            if callable(handler := signal.getsignal(number)):
                yield number, handler
