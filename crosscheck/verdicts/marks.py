"""The contest's verdict on one test, from the result of the call."""

from crosscheck.verdicts.results import Agreed, Declined, Failed, Limit, Result, Stopped, Wrong

ACCEPTED, NOT_JUDGED = "accepted", "not_judged"
# The contest's name for each kind of failure that has another in a campaign.
_OF_A_FAILURE = {"malformed": "wrong_answer", "exception": "crash"}


def contest_verdict(result: Result) -> str:
    """Name the verdict. A result that is neither an agreement nor the submission's doing is not
    judged."""
    match result:
        case _ if isinstance(result, Agreed):
            return ACCEPTED
        case Wrong():
            return "wrong_answer"
        case Failed(kind):
            return _OF_A_FAILURE.get(kind, kind)
        case Stopped(limit):
            return "time_limit" if limit is Limit.TIME else "memory_limit"
        case Declined():
            return "skipped"
    return NOT_JUDGED
