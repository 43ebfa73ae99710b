"""Anyone's optimisation model, as a solver."""

import contextlib
import os
import reprlib
from collections.abc import Callable, Iterator
from typing import Any, Literal

from crosscheck.campaigns.comparison import NoAnswerError, settle
from crosscheck.campaigns.outcome import Blame, Outcome
from crosscheck.campaigns.solvers import Examiner, Solver
from crosscheck.models.hosting.client import HostedInspector
from crosscheck.models.hosting.pace import Pace
from crosscheck.models.hosting.terms import Job, Terms
from tickets.contest import TIME_LIMIT
from tickets.errors import SolverTimeoutError, UsageError
from tickets.instance import Instance
from tickets.solution import Solution


def model_solver(
    function: Callable[[Instance], Any],
    name: str = "model",
    *,
    time_limit: float = TIME_LIMIT,
    optimum: Literal["total", "minus"] | None = None,
) -> Solver:
    """A solver for a campaign, which solves the function's models and faults only exact errors.

    Parameters
    ----------
    function : callable
        From an `Instance` to a model of PuLP, Pyomo, OR-Tools or another library of
        ``docs/your-model.md``; a networkx digraph with ``demand``, ``capacity``, ``weight`` and
        perhaps ``graph["offset"]``; the path or text of an LP or MPS file; a total; or a
        `Solution`. It may be a lambda or a closure.
    name : str
    time_limit : float
        Seconds for the function, and as many to solve its model.
    optimum : {"total", "minus"}, optional
        Whether the model's optimum is the total, as a dual's minimum is, or minus the total.
        By default a maximum is the total, and a minimum is minus the total.

    Raises
    ------
    UsageError
        If the function is none, the time limit is not positive, or ``optimum`` is something else.

    Notes
    -----
    The function runs in your process. The limit stops Python code, a sleep, and processes that the
    function waits for; only in the main thread, and not on Windows. It cannot stop a call into a
    native solver before that returns, and a native crash ends your process. The command
    ``tickets crosscheck --model`` survives both.

    Examples
    --------
    >>> from crosscheck import random_cases, run_campaign
    >>> from flowmodel import build_network
    >>> report = run_campaign(random_cases(5), [model_solver(build_network)])
    >>> report.verdict, report.tallies["model"].proved
    ('agreed', 5)
    """
    from crosscheck.models.trip import Inspector

    if not callable(function):
        raise UsageError(f"expected a function that builds a model, not {reprlib.repr(function)}")
    terms = Terms(name, time_limit, optimum)
    return _solver(Inspector(function, terms), terms)


@contextlib.contextmanager
def hosted_solver(target: str, terms: Terms) -> Iterator[Solver]:
    """The same for ``FILE.py[:NAME]``, which runs in a process of its own where one can fork."""
    from crosscheck.models.trip import Inspector

    if not hasattr(os, "fork"):
        from crosscheck.models.hosting.loading import ModelFile

        yield _solver(Inspector(ModelFile(target), terms), terms)
        return
    with contextlib.closing(HostedInspector(Job(target, terms, Inspector))) as inspector:
        yield _solver(inspector, terms)


def _solver(inspector: Examiner, terms: Terms) -> Solver:
    pace = Pace(terms.seconds)
    examiner = _Paced(inspector, pace)
    return Solver(terms.name, examiner.solve, pace.is_quick, examiner=examiner)


class _Paced:
    """An examiner that notes how long each case took."""

    def __init__(self, inspector: Examiner, pace: Pace) -> None:
        self._inspector, self._pace = inspector, pace

    def solve(self, instance: Instance) -> Solution | float:
        """The answer if it is the optimum. Otherwise raises SolverError, with the cause."""
        (outcome,) = settle(instance, [self.examine(instance)])
        if outcome.status != "agreed":
            raise NoAnswerError(outcome.kind or outcome.status, outcome.cause)
        return outcome.solution or outcome.claimed or 0

    def examine(self, instance: Instance) -> Outcome:
        try:
            outcome = self._inspector.examine(instance)
        except SolverTimeoutError:
            self._pace.timed_out(instance)
            raise
        self._pace.ended(instance, outcome)
        return outcome

    def blame(self, instance: Instance) -> Blame | None:
        return self._inspector.blame(instance)
