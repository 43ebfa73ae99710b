"""Call the user's code: quietly, and within the limits."""

import contextlib
import enum
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import IO, Any, Protocol, TypeVar

from crosscheck.hosting import capture, debuggers
from crosscheck.hosting.limits import CallLimits
from crosscheck.hosting.messages import Provisional
from crosscheck.hosting.obstacles import require_no_obstacle, with_advice
from crosscheck.processes.alarm import Interruption, LateError, within
from crosscheck.processes.clock import now
from crosscheck.processes.scratch import require_room
from crosscheck.processes.signals import keeping_interrupts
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


class Supervised(Protocol):
    """A runner's link to its host, which holds it to its limits from outside."""

    @property
    def output(self) -> IO[bytes]:
        """The file that catches what is printed, which the host can read after a crash."""

    def run(self, stage: Stage, work: Callable[[], T], provisional: Provisional | None) -> T:
        """If the runner has to be killed meanwhile, any ``provisional`` outcome stands."""


@dataclass
class Captured:
    """What the user's code has printed, its warnings, and its time by the wall clock."""

    printed: bytes = b""
    warnings: tuple[str, ...] = ()
    seconds: float = 0.0


class Caller:
    """Calls the user's code. With no ``host``, this process has to limit itself.

    With no ``limits``, and from the moment that a debugger is seen, it sets no timer and captures
    nothing.
    """

    def __init__(
        self,
        function: Callable[[Instance], Any],
        limits: CallLimits | None,
        host: Supervised | None = None,
    ) -> None:
        self.function, self.host, self._limits = function, host, limits
        self.captured, self.is_debugged = Captured(), False
        self._is_first_call = True
        self._redirection = contextlib.ExitStack()
        code = getattr(function, "__code__", None)
        self._source = getattr(function, "path", code.co_filename if code else __file__)

    def start_capture(self) -> Captured:
        """What is printed and warned of from now on."""
        self.captured = Captured()
        return self.captured

    def call(self, stage: Stage, work: Callable[[], T]) -> T:
        """Raises CallEndedError if it gives no result, or ProgramError if it cannot run here."""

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

        with self._capturing() as output:
            try:
                result = self.limited(stage, guarded, output)
            except _CarrierError as carrier:
                (error,) = carrier.args
                if self.is_debugged and debuggers.is_a_quit(error):
                    raise error from None
                ended = raised(error)
                require_no_obstacle(error, ended.cause, self._source)
                cause = with_advice(error, ended.cause)
                raise CallEndedError(replace(ended, cause=cause)) from None
            except LateError as late:
                cause = f"{late}{running_line(late.stack)}"
                raise CallEndedError(EndedCall(TimedOut(), cause)) from None
            if output:
                capture.check_printing(output)
        return result

    def limited(
        self,
        stage: Stage,
        work: Callable[[], T],
        output: IO[bytes] | None = None,
        provisional: Provisional | None = None,
    ) -> T:
        """Run the work within the limits. In this process, a time-out raises LateError."""
        if self.host:
            return self.host.run(stage, work, provisional)

        def check() -> bool:
            if debuggers.is_debugged():
                self._stand_back()
            if output:
                capture.check_printing(output)
            return not self.is_debugged

        is_first, self._is_first_call = self._is_first_call, False
        with keeping_interrupts(), debuggers.before_a_breakpoint(self._stand_back):
            if self._limits is None or self.is_debugged:
                return work()
            seconds = self._limits.first_seconds if is_first else self._limits.seconds
            return within(seconds, stage.value, work, check)

    def _stand_back(self) -> None:
        self.is_debugged = True
        self._redirection.close()

    @contextlib.contextmanager
    def _capturing(self) -> Iterator[IO[bytes] | None]:
        fill_standard_streams()  # the last call may have closed one
        self.is_debugged |= not self.host and debuggers.is_debugged()
        if self._limits is None or self.is_debugged:
            yield None
            return
        captured = self.captured
        with contextlib.ExitStack() as stack:
            if self.host:
                output = self.host.output
            else:
                output = stack.enter_context(tempfile.TemporaryFile(buffering=0))
            capture.empty(output)
            warnings = stack.enter_context(noting_warnings())
            try:
                with self._redirection:
                    self._redirection.enter_context(capture.printing_to(output))
                    yield output
            finally:
                fill_standard_streams()
                printed = captured.printed + capture.caught_in(output)
                captured.printed = printed[: capture.MOST_KEPT]
                captured.warnings = tuple(dict.fromkeys([*captured.warnings, *warnings]))
                require_room()


class _CarrierError(Exception):
    """Carries the user's exception past the time limit, so that wording it takes none of that."""
