"""Call the user's code, and say how the call has ended."""

import abc
import contextlib
import enum
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import IO, Any, TypeVar

from crosscheck.hosting import capture
from crosscheck.hosting.messages import Provisional
from crosscheck.hosting.obstacles import require_no_obstacle, with_advice
from crosscheck.processes.alarm import Interruption, LateError
from crosscheck.processes.clock import now
from crosscheck.processes.scratch import require_room
from crosscheck.protocol.endings import CallEndedError, EndedCall, raised
from crosscheck.protocol.tracebacks import noting_warnings, running_line
from crosscheck.verdicts.calls import TimedOut
from tickets.instance import Instance
from tickets.surroundings import fill_standard_streams

T = TypeVar("T")


class Stage(enum.Enum):
    """What is being called, as a message names it."""

    FUNCTION = "The function"
    DECODE = "decode"
    LIBRARY = "The library's solver"

    @property
    def is_users(self) -> bool:
        return self is not Stage.LIBRARY


@dataclass
class Captured:
    """What the user's code has printed, its warnings, and its time by the wall clock."""

    printed: bytes = b""
    warnings: tuple[str, ...] = ()
    seconds: float = 0.0


class Caller(abc.ABC):
    """Calls the user's ``function``, whose own modules are beside ``path``, if there is one.

    A subclass sets the limits.

    Attributes
    ----------
    source : str
        The function's name, with the file that defines it.
    is_hosted : bool
        It runs in a process of ours, which Ctrl-C does not reach.
    is_debugged : bool
        A debugger is following it.
    """

    is_hosted = is_debugged = False

    def __init__(self, function: Callable[[Instance], Any], path: str | None, source: str) -> None:
        self.function, self._path, self.source = function, path, source
        self.captured, self._seconds = Captured(), 0.0

    def start_case(self, seconds: float) -> Captured:
        """Give each call from now on so many seconds, and collect what those calls print."""
        self.captured, self._seconds = Captured(), seconds
        return self.captured

    def call(self, stage: Stage, work: Callable[[], T]) -> T:
        """Run the user's code quietly.

        Raises CallEndedError if it gives no result, or ProgramError if it cannot run here.
        """

        def guarded() -> T:
            began = now()
            try:
                return work()
            except Interruption:
                raise
            except BaseException as error:  # after a real Ctrl-C, `keeping_interrupts` raises again
                raise _CarrierError(error) from None
            finally:
                self.captured.seconds += now() - began

        fill_standard_streams()  # the last call may have closed one
        with self.capturing():
            try:
                return self.limited(stage, guarded, self._seconds)
            except _CarrierError as carrier:
                raise self.failure(*carrier.args) from None
            except LateError as late:
                cause = f"{late}{running_line(late.stack)}"
                raise CallEndedError(EndedCall(TimedOut(), cause)) from None

    @abc.abstractmethod
    def limited(
        self,
        stage: Stage,
        work: Callable[[], T],
        seconds: float,
        provisional: Provisional | None = None,
    ) -> T:
        """Run the work within the limits.

        At a time-out, this raises LateError, or the process is killed and any ``provisional``
        outcome stands.
        """

    @abc.abstractmethod
    def capturing(self) -> contextlib.AbstractContextManager[object]:
        """Add what is printed meanwhile to ``captured``, with the help of `collecting`."""

    def failure(self, error: BaseException) -> BaseException:
        """Give what we raise for an exception of the user's code."""
        ended = raised(error)
        require_no_obstacle(error, ended.cause, self._path)
        return CallEndedError(replace(ended, cause=with_advice(error, ended.cause)))

    @contextlib.contextmanager
    def collecting(self, output: IO[bytes]) -> Iterator[None]:
        """Add the warnings, and what this file gets meanwhile, to ``captured``."""
        captured = self.captured
        capture.empty(output)
        with noting_warnings() as warnings:
            try:
                yield
            finally:
                fill_standard_streams()
                captured.printed += capture.caught_in(output)
                captured.warnings = tuple(dict.fromkeys([*captured.warnings, *warnings]))
                require_room()


class _CarrierError(Exception):
    """Carries the user's exception past the time limit, so that wording it takes none of that."""
