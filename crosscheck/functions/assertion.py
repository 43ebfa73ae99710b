"""Check a function in one line of a test."""

from collections.abc import Callable
from typing import Any, Literal

from crosscheck.campaigns.campaign import run_beside_the_greedy
from crosscheck.campaigns.lineup import Cases
from crosscheck.cases.schedule import CONTEST_CASES, contest_cases
from crosscheck.functions.running import local_function
from crosscheck.hosting.limits import CallLimits
from crosscheck.reports.report import Report
from crosscheck.verdicts.calls import Subject
from tickets.instance import Instance


def assert_optimal(
    function: Callable[[Instance], Any],
    *,
    cases: int | Cases = CONTEST_CASES,
    seed: int = 0,
    unsorted: bool = False,
    time_limit: float | Literal["auto"] | None = "auto",
    max_size: int | None = None,
    max_value: int | None = None,
    require_all: bool = False,
) -> Report:
    """Raise AssertionError unless the function agrees with the certified optimum.

    It is what ``tickets crosscheck --function`` does, on the same cases, in your process.

    Parameters
    ----------
    function : callable
        From an `Instance` to a total, an allocation, ``(total, allocation)`` or a `Solution`.
    cases : int, or iterable of Instance
        How many cases to generate, or your own. The default ones reach 1500 x 1500, and
        100 or fewer are all small.
    seed : int
        The seed of the generated cases.
    unsorted : bool
        Whether some cases have shuffled rows. By default all are sorted, as in the contest.
    time_limit : float, "auto" or None
        Seconds of processor time for each call. By default they are 2, and 10 more for each million
        tickets. With None, or under a debugger, there is no limit, and nothing is captured.
    max_size : int, optional
        The largest ``n`` and ``m`` of the generated cases.
    max_value : int, optional
        The largest value in the generated cases.
    require_all : bool
        Whether to fail if the function skips a case by raising `TooLargeError`.

    Returns
    -------
    Report
        Its verdict is ``agreed``, and ``print`` shows which sizes were reached.

    Raises
    ------
    AssertionError
        If the verdict is ``disagreed`` or ``undecided``. The message is the whole report. A call
        that runs out of time or memory makes it ``undecided``.
    UsageError
        If an argument is out of range.

    Notes
    -----
    The limit stops Python code, a sleep, and processes that the function waits for; only in the
    main thread, and not on Windows. It cannot stop native code before that returns, and a native
    crash ends your process. The command survives both.

    Examples
    --------
    >>> import greedy
    >>> from crosscheck import gallery
    >>> assert_optimal(greedy.solve, cases=20).verdict
    'agreed'
    >>> assert_optimal(gallery.fixed_halves)  # doctest: +ELLIPSIS
    Traceback (most recent call last):
    AssertionError: The function is not optimal...
    """
    __tracebackhide__ = True  # pytest then ends the traceback at the caller's line
    seconds = None if time_limit == "auto" else time_limit
    limits = None if time_limit is None else CallLimits(Subject.FUNCTION, seconds)
    with local_function(function, limits) as solver:
        report = run_beside_the_greedy(
            solver,
            cases,
            contest_cases,
            seed=seed,
            unsorted=unsorted,
            max_size=max_size,
            max_value=max_value,
            require_all=require_all,
        )
    if report.interrupted:
        raise KeyboardInterrupt
    if not report:
        finding = "is not optimal" if report.counterexample else "was not shown to be optimal"
        raise AssertionError(f"The function {finding}.\n{report}")
    return report
