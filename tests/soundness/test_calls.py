"""The result of a call, from the way it ended."""

import pytest

from crosscheck.verdicts.calls import (
    Call,
    Complaint,
    Died,
    NoAnswer,
    OutOfMemory,
    Raised,
    ReturnedAllocation,
    ReturnedTotal,
    Subject,
    TimedOut,
    TooMuchOutput,
    judge_call,
)
from crosscheck.verdicts.decision import is_tiny_with_small_values
from crosscheck.verdicts.marks import contest_verdict
from crosscheck.verdicts.results import (
    UNSUPPORTED,
    Allocated,
    Claimed,
    Declined,
    Difference,
    Failed,
    Limit,
    Proved,
    Skipped,
    Stopped,
    Unfinished,
    Wrong,
)
from tickets import Instance, MissingExtraError, SolverTimeoutError, TooLargeError, UsageError

FUNCTION, MODEL, PROGRAM = Subject
EXCEPTION, CRASH, SLOW = Failed("exception"), Failed("crash"), Stopped(Limit.TIME)
FULL, WRONG_TOTAL = Stopped(Limit.MEMORY), Wrong(Difference("wrong_total"))

# Each ending, with its result for a function, a model and a program, on a large case.
TABLE = [
    (ReturnedTotal(7.5), Claimed(7.5), Claimed(7.5, is_from_a_solver=True), Claimed(7.5)),
    (ReturnedAllocation(7, 7), *[Allocated(7)] * 3),
    (ReturnedAllocation(7.0, 7, 4), *[Allocated(7, 4)] * 3),
    (ReturnedAllocation(7, 7, 4.5), *[Wrong(Difference("bad_certificate"))] * 3),
    (ReturnedAllocation(7, None), *[Wrong(Difference("illegal"))] * 3),
    (ReturnedAllocation(8, 7), *[WRONG_TOTAL] * 3),
    (ReturnedAllocation(-900.0, 1000), WRONG_TOTAL, Allocated(1000), WRONG_TOTAL),
    (NoAnswer("malformed"), *[Failed("malformed")] * 3),
    (Raised(ValueError), *[EXCEPTION] * 3),
    (Raised(UsageError), *[EXCEPTION] * 3),
    (Raised(ValueError, Complaint.MEMORY), EXCEPTION, FULL, EXCEPTION),
    (Raised(ValueError, Complaint.LICENCE), EXCEPTION, Skipped(Limit.LICENCE), EXCEPTION),
    (Raised(MemoryError), FULL, FULL, Failed("memory_limit")),
    (Raised(TooLargeError), *[Declined()] * 3),
    (Raised(MissingExtraError), *[Skipped()] * 3),
    (Raised(SolverTimeoutError), *[SLOW] * 3),
    (TimedOut(), SLOW, SLOW, Failed("time_limit")),
    (OutOfMemory(), FULL, FULL, Failed("memory_limit")),
    (TooMuchOutput(), Skipped(Limit.SIZE), Skipped(Limit.SIZE), Failed("output_limit")),
    (Died(-11), *[CRASH] * 3),
    (Died(9), *[CRASH] * 3),
    (Died(-6, Complaint.MEMORY), CRASH, FULL, Failed("memory_limit")),
    (Died(-9), UNSUPPORTED, UNSUPPORTED, CRASH),
]


@pytest.mark.parametrize("row", TABLE, ids=lambda row: repr(row[0]))
def test_each_ending_on_a_large_case(row):
    ending, *results = row
    assert [judge_call(Call(each, 17, 2 * 10**9), ending) for each in Subject] == results


@pytest.mark.parametrize(
    ("subject", "ending", "result"),
    [
        (FUNCTION, TimedOut(), Stopped(Limit.TIME)),
        (MODEL, OutOfMemory(), Stopped(Limit.MEMORY)),
        (FUNCTION, Raised(MemoryError), Stopped(Limit.MEMORY)),
        (PROGRAM, TimedOut(), Failed("time_limit", is_hang=True)),
        (PROGRAM, TimedOut(was_stopped=False), Failed("time_limit")),
    ],
)
def test_a_limit_on_a_tiny_case(subject, ending, result):
    assert judge_call(Call(subject, 16, 9), ending) == result


@pytest.mark.parametrize(
    ("ending", "result"),
    [
        (TimedOut(), Unfinished()),
        (Raised(SolverTimeoutError), Unfinished()),
        (Raised(TooLargeError), Skipped(Limit.BUDGET)),
        (OutOfMemory(), Skipped(Limit.MEMORY)),
        (Died(-11), UNSUPPORTED),
    ],
)
def test_trouble_outside_the_users_code_is_not_theirs(ending, result):
    assert judge_call(Call(MODEL, 2, 9, is_users=False), ending) == result


@pytest.mark.parametrize(
    ("total", "won", "scale", "is_accepted"),
    [
        (1e6 + 5, 10**6, 1, True),
        (1e6 - 6, 10**6, 1, False),
        (1e6 + 9, 10**6, 9 * 10**6, True),
        (10**6 + 1, 10**6, 10**9, False),
        (1.000000005e-6, 0, 1, True),
    ],
)
def test_only_a_float_can_be_a_models_rounded_total(total, won, scale, is_accepted):
    result = judge_call(Call(MODEL, 2, scale), ReturnedAllocation(total, won))
    assert result == (Allocated(won) if is_accepted else WRONG_TOTAL)


@pytest.mark.parametrize(
    ("m", "top", "expected"), [(6, 1000, True), (7, 9, False), (1, 1001, False)]
)
def test_what_is_tiny_with_small_values(m, top, expected):
    assert is_tiny_with_small_values(Instance([[0] * m, [top] * m], 1)) is expected


@pytest.mark.parametrize(
    ("result", "verdict"),
    [
        (Proved(), "accepted"),
        (Wrong(Difference("too_low")), "wrong_answer"),
        (Failed("malformed"), "wrong_answer"),
        (EXCEPTION, "crash"),
        (Failed("not_called"), "not_called"),
        (SLOW, "time_limit"),
        (FULL, "memory_limit"),
        (Declined(), "skipped"),
        *((each, "not_judged") for each in (UNSUPPORTED, Unfinished(), Skipped(), Claimed(7))),
    ],
)
def test_the_contests_verdict(result, verdict):
    assert contest_verdict(result) == verdict
