"""Run a program that has been built, and say what became of each run."""

import io
import os
import shutil
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from crosscheck.processes.scratch import require_room
from crosscheck.processes.watching import Breach, Ending
from crosscheck.programs import cpp, faults, sanitizers
from crosscheck.programs.running import WARDEN, Streams, limits_for
from crosscheck.programs.tools import Executable
from crosscheck.protocol.endings import EndedCall, outcome_of
from crosscheck.protocol.examiner import TURN, Examiner
from crosscheck.protocol.outcome import Cost, Outcome, Transcript
from crosscheck.protocol.refereeing import refereed
from crosscheck.verdicts.calls import Died, NoAnswer, Subject
from crosscheck.verdicts.tolerances import HANG_TICKETS
from tickets.contest import contest_breach
from tickets.errors import FileError, FormatError, ProgramError, UsageError
from tickets.formats.strict.answers import most_answer_bytes, read_strict_answer
from tickets.formats.writing import instance_chunks
from tickets.instance import Instance
from tickets.solution import Solution

_GRADER_FAULTS = ("not_called", "called_twice", "wrong_shape", "malformed")
_ALTERNATIONS = 4  # so that a program which is merely random is seldom said to read unset memory
_FILL_DROPPED = "filling unset memory made it break a limit, so from there on it ran without"


@dataclass
class ProgramExaminer(Examiner):
    """Runs the ``executable`` within its limits. Our files for it go to the ``folder``.

    ``source`` is what the user has named. It may be built with the sanitizers, and may need an
    empty folder of its own though we did not compile it.
    """

    executable: Executable
    folder: Path
    seconds: float
    mebibytes: int
    source: str
    is_sanitized: bool = False
    has_own_folder: bool = False

    subject = Subject.PROGRAM

    def __post_init__(self) -> None:
        self._unfilled: Executable | None = None
        self._twin: ProgramExaminer | None = None

    def examine(
        self, instance: Instance, *, second_opinion: bool = False, seconds: float | None = None
    ) -> Outcome:
        if breach := contest_breach(instance):
            raise UsageError(f"a program is only given contest-legal instances, but {breach[1]}")
        seconds = seconds or self.seconds
        with TURN:
            ending = self._fair_run(instance, seconds)
            answer, transcript = self._answer(ending, instance, seconds), self._transcript()
        if isinstance(answer, Solution):
            outcome = refereed(answer, self.subject, instance)
        else:
            outcome = outcome_of(answer, self.subject, instance)
            if outcome.hung:
                hang = f"on {instance.values.size} tickets that is a hang, not slowness"
                outcome = replace(outcome, cause=f"{outcome.cause}; {hang}")
            if self.executable.opens_files:
                transcript = replace(transcript, remarks=transcript.remarks + faults.USES_FILES)
        caution = faults.caution(ending, seconds, self.mebibytes)
        return replace(
            outcome,
            transcript=transcript,
            caution=caution or (_FILL_DROPPED if self.executable is self._unfilled else ""),
            cost=Cost(ending.processor_seconds, ending.memory),
            source=self.source,
        )

    def time_limit(self, instance: Instance) -> float:
        return self.seconds

    def reads_unset_memory(self, instance: Instance) -> bool:
        """Say whether it always does one thing with unset memory filled, and never that without."""
        if not self.executable.filled or self.is_sanitized:
            return False

        def result(executable: Executable) -> tuple[object, ...]:
            ending = self._run(instance, executable, self.seconds)
            printed = b"" if ending.breach else Streams.within(self.folder).output.read_bytes()
            return ending.breach, ending.code, printed

        first = result(self.executable)
        return all(
            result(self._without_fill()) != first == result(self.executable)
            for _ in range(1 if first[0] else _ALTERNATIONS)
        )

    def diagnose(self, instance: Instance) -> str | None:
        """Say what the sanitizers make of this input; None unless it is C++ built without them."""
        if self.is_sanitized or self.executable.source is None:
            return None
        # If it hangs on a case that is too small to be slow, more time would only be lost.
        factor = 1 if instance.values.size <= HANG_TICKETS else sanitizers.TIME_FACTOR
        try:
            self._twin = twin = self._twin or replace(
                self,
                executable=self._built_again(sanitize=True, fill=True),
                mebibytes=self.mebibytes * sanitizers.MEMORY_FACTOR,
                is_sanitized=True,
            )
            twin._fair_run(instance, factor * self.seconds)
        except ProgramError:
            return "this compiler cannot build or run the program with them"
        return twin._finding() or sanitizers.NOTHING

    def _fair_run(self, instance: Instance, seconds: float) -> Ending:
        """Run it. A broken limit may be the fault of our filling, and a near miss the machine's.

        With more time than usual it runs unfilled at once, since that run decides a limit anyway.
        """
        if seconds > self.seconds and not self.is_sanitized:
            return self._run(instance, self._without_fill(), seconds)
        ending = self._run(instance, self.executable, seconds)
        is_late = ending.breach in (Breach.PROCESSOR_TIME, Breach.TIME)
        if is_late and ending.stopped and instance.values.size <= HANG_TICKETS:
            return ending
        if faults.is_near_miss(ending, seconds):
            return self._run(instance, self._without_fill(), seconds)
        if ending.breach in (Breach.PROCESSOR_TIME, Breach.MEMORY) and self.executable.filled:
            ending = self._run(instance, self._without_fill(), seconds)
            if not ending.breach and not faults.is_near_miss(ending, seconds):
                self.executable = self._without_fill()
        return ending

    def _without_fill(self) -> Executable:
        if self.executable.source is None or not self.executable.filled:
            return self.executable
        self._unfilled = self._unfilled or self._built_again(sanitize=self.is_sanitized, fill=False)
        return self._unfilled

    def _built_again(self, *, sanitize: bool, fill: bool) -> Executable:
        assert self.executable.source
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        return cpp.build(self.executable.source, folder, sanitize=sanitize, fill=fill)

    def _run(self, instance: Instance, executable: Executable, seconds: float) -> Ending:
        streams = Streams.within(self.folder)
        workdir, environment = None, executable.environment
        if executable.compiled or self.has_own_folder:
            workdir = self.folder / f"{os.getpid()}.cwd"
            environment = {**environment, "TMPDIR": str(workdir)}
        try:
            streams.reset(instance_chunks(instance))
            if workdir and (not workdir.exists() or os.listdir(workdir)):
                shutil.rmtree(workdir, ignore_errors=True)  # no run sees another's files
                workdir.mkdir(exist_ok=True)
        except OSError as error:
            require_room(error)
            name = error.filename or streams.input
            raise FileError(f"{name}: cannot write: {error.strerror}") from None
        limits, most = limits_for(seconds, self.mebibytes), most_answer_bytes(instance)
        try:
            return WARDEN.run(executable.command, streams, limits, most, workdir, environment)
        except ProgramError as error:
            raise faults.cannot_start(error, self.folder) if executable.source else error from None

    def _answer(self, ending: Ending, instance: Instance, seconds: float) -> Solution | EndedCall:
        streams, most = Streams.within(self.folder), most_answer_bytes(instance)
        if ended := faults.past_a_limit(ending, seconds, self.mebibytes, most):
            return ended
        if ending.code:
            return faults.crash(ending.code, faults.contents(streams.errors))
        output = streams.output.read_bytes()
        if self.executable.graded and not output:
            return EndedCall(Died(0), "it exited before find_maximum returned")
        if self.executable.graded and output.startswith(b"!"):
            kind, _, cause = output[1:].decode(errors="replace").strip().partition(" ")
            if kind in _GRADER_FAULTS:
                return EndedCall(NoAnswer(kind), cause)
        try:
            return read_strict_answer(io.BytesIO(output), instance)
        except FormatError as error:
            return EndedCall(NoAnswer("malformed"), f"its output, line {error.line}: {error.cause}")

    def _transcript(self) -> Transcript:
        """Give what the latest run printed."""
        streams = Streams.within(self.folder)
        output, errors = faults.contents(streams.output), faults.contents(streams.errors)
        if self.executable.graded and output.startswith(b"!"):
            output = b""  # the grader's words, not an answer
        if found := self._finding():
            return Transcript(output, errors, f"\nthe sanitizers found: {found}")
        own_main = faults.quote_own_main(output) if self.executable.own_main else ""
        if own_main and not output.strip():
            own_main += self.executable.if_silent
        return Transcript(output, errors, faults.quote_errors(errors) + own_main)

    def _finding(self) -> str | None:
        if not (self.is_sanitized and self.executable.source):
            return None
        errors = faults.contents(Streams.within(self.folder).errors)
        return sanitizers.finding(errors.decode(errors="replace"), self.executable.source)
