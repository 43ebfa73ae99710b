"""Call the user's code in their own process, which has to limit itself."""

import contextlib
import math
import reprlib
from collections.abc import Callable, Iterator
from typing import IO, Any, TypeVar

import greedy
from crosscheck.hiding import hiding_message
from crosscheck.hosting import capture, debuggers
from crosscheck.hosting.caller import Caller, Stage
from crosscheck.hosting.messages import Provisional
from crosscheck.hosting.obstacles import neighbours
from crosscheck.processes.alarm import within
from crosscheck.processes.signals import keeping_interrupts
from crosscheck.protocol.tracebacks import source_of
from tickets.errors import UsageError
from tickets.instance import Instance

T = TypeVar("T")


class LocalCaller(Caller):
    """With no time limit, or once a debugger is seen, it sets no timer and captures nothing."""

    def __init__(self, function: Callable[[Instance], Any]) -> None:
        if not callable(function):
            raise UsageError(
                f"expected a function that takes an Instance, not {reprlib.repr(function)}"
            )
        if function is greedy.solve and (theirs := neighbours(".").get("greedy")):
            raise UsageError(f"this is our own solve. {hiding_message('greedy', theirs)}")
        code = getattr(function, "__code__", None)
        super().__init__(function, code.co_filename if code else __file__, source_of(function))
        self._output: IO[bytes] | None = None
        self._redirection = contextlib.ExitStack()

    def limited(
        self,
        stage: Stage,
        work: Callable[[], T],
        seconds: float,
        provisional: Provisional | None = None,
    ) -> T:
        with keeping_interrupts(), debuggers.before_a_breakpoint(self._stand_back):
            if math.isinf(seconds) or self.is_debugged:
                return work()
            return within(seconds, stage.value, work, self._trim, self._notices_a_debugger)

    @contextlib.contextmanager
    def capturing(self) -> Iterator[None]:
        if math.isinf(self._seconds) or self._notices_a_debugger():
            yield
            return
        with capture.new_file() as output, self.collecting(output), self._redirection:
            self._output = output
            self._redirection.callback(setattr, self, "_output", None)
            self._redirection.enter_context(capture.printing_to(output))
            yield

    def failure(self, error: BaseException) -> BaseException:
        return error if self.is_debugged and debuggers.is_a_quit(error) else super().failure(error)

    def _trim(self) -> None:
        if output := self._output:
            capture.trim(output)

    def _notices_a_debugger(self) -> bool:
        if debuggers.is_debugged():
            self._stand_back()
        return self.is_debugged

    def _stand_back(self) -> None:
        self.is_debugged = True
        self._redirection.close()
