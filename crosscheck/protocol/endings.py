"""From the way a call ended to its outcome: the checker gives the result, and this the words."""

import sys
import traceback
from dataclasses import dataclass, replace

from crosscheck.protocol.complaints import NO_MEMORY, SIZE_LIMITED
from crosscheck.protocol.outcome import Outcome, Transcript
from crosscheck.protocol.tracebacks import described, is_library, message_of
from crosscheck.verdicts.calls import Call, CallEnd, Complaint, Died, Raised, Subject, judge_call
from crosscheck.verdicts.results import Limit, Skipped, Stopped
from tickets.errors import MissingExtraError, SolverTimeoutError, TooLargeError
from tickets.instance import Instance, scale_of

_LESS_MEMORY = (
    "Use less memory, give a higher --memory-limit, "
    "or use smaller instances (--max-size, --max-value)."
)
_REFUSED = (
    "The model's library refused a case as too large, so such cases are skipped; "
    "--max-size keeps the cases small."
)


@dataclass(frozen=True)
class EndedCall:
    """A call that gave no answer: its ``ending`` for the checker, and its ``cause`` in words.

    It ``is_users`` if their own code was running. The other fields are those of an `Outcome`.
    """

    ending: CallEnd
    cause: str
    is_users: bool = True
    place: str = ""
    remedy: str = ""
    transcript: Transcript | None = None


class CallEndedError(Exception):
    """A call has ``ended`` with no answer."""

    def __init__(self, ended: EndedCall) -> None:
        super().__init__(ended.cause)
        self.ended = ended


def call_on(instance: Instance, subject: Subject, *, is_users: bool = True) -> Call:
    return Call(subject, instance.values.size, scale_of(instance), is_users)


def raised(error: BaseException, *, is_users: bool = True) -> EndedCall:
    """The call that this exception has ended."""
    ending = Raised(type(error), _complaint(error))
    if isinstance(error, TooLargeError | MissingExtraError | SolverTimeoutError):
        return EndedCall(ending, message_of(error), is_users)  # these are raised for their message
    cause, place = described(error)
    return EndedCall(ending, cause, is_users, place)


def outcome_of(ended: EndedCall, subject: Subject, instance: Instance) -> Outcome:
    """The campaign fills in the solver's name."""
    ending, cause = ended.ending, ended.cause
    result = judge_call(call_on(instance, subject, is_users=ended.is_users), ending)
    outcome = Outcome(
        "", result, cause, place=ended.place, remedy=ended.remedy, transcript=ended.transcript
    )
    match result, ending:
        case Stopped(Limit.MEMORY) | Skipped(Limit.MEMORY), _:
            cause = f"{'Your code' if ended.is_users else 'We'} ran out of memory: {cause}"
            caution = "" if ended.is_users else f"{cause} Such cases are skipped."
            return replace(outcome, cause=cause, caution=caution, remedy=_LESS_MEMORY)
        case Skipped(Limit.SIZE), _:
            return replace(outcome, caution=f"{cause} Such cases are skipped.")
        case Skipped(Limit.LICENCE), _:
            return replace(outcome, cause=f"{_REFUSED} {cause}", caution=f"{_REFUSED} {cause}")
        case Skipped(), Raised(error) if issubclass(error, MissingExtraError):
            return replace(outcome, caution=cause)
        case _, Died() if not outcome.at_fault and not ended.is_users:
            remedy = "Have your function return the total as an int. Please report this case."
            return replace(outcome, remedy=ended.remedy or remedy)
    return outcome


def _complaint(error: BaseException) -> Complaint | None:
    """What the text says, if it is a library's text and not the user's own."""
    source = getattr(sys.modules.get(type(error).__module__), "__file__", None)
    files = [source, *(frame.filename for frame in traceback.extract_tb(error.__traceback__)[-1:])]
    if not any(map(is_library, filter(None, files))):
        return None
    if NO_MEMORY.search(message_of(error)):
        return Complaint.MEMORY
    return Complaint.LICENCE if SIZE_LIMITED.search(message_of(error)) else None
