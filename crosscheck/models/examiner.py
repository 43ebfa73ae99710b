"""Anyone's optimisation model, as a solver."""

import contextlib
import math
import reprlib
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from crosscheck.campaigns.answers import is_answer, raised, returned, rounding_noise
from crosscheck.campaigns.comparison import NoAnswerError, certified_optimum, settle
from crosscheck.campaigns.outcome import Blame, Outcome, Transcript
from crosscheck.campaigns.solvers import Solver
from crosscheck.cases.families import generate
from crosscheck.cases.ladder import TINY_TICKETS
from crosscheck.models.blaming import blame
from crosscheck.models.calling import Printed, alone, within
from crosscheck.models.forms import Model, is_path, understand
from crosscheck.models.rationals import MalformedError, UndecidableError
from crosscheck.models.verdicts import Verdict, decide
from tickets.contest import TIME_LIMIT
from tickets.errors import SolverError, SolverTimeoutError, TooLargeError, UsageError
from tickets.instance import Instance
from tickets.solution import Solution

_QUICK = 0.2  # of the time limit, since the next size takes several times as long
# So many slow cases of a size or below, and a campaign's own cases of that size are skipped.
_STRIKES, _TINY_STRIKES = 2, 10
_SIGN_PROBES = ((2, 2, 1), (4, 2, 2), (4, 3, 2))


def model_solver(
    function: Callable[[Instance], Any], name: str = "model", *, time_limit: float = TIME_LIMIT
) -> Solver:
    """A solver for a campaign, which solves the function's models and faults only exact errors.

    Parameters
    ----------
    function : callable
        From an `Instance` to a ``pulp.LpProblem``; a networkx digraph with ``demand``,
        ``capacity``, ``weight`` and perhaps ``graph["offset"]``; the path or text of an LP or MPS
        file; a total; or a `Solution`. A minimised model's optimum is minus the total.
    name : str
    time_limit : float
        Seconds for the function, and as many to solve its model.

    Raises
    ------
    UsageError
        If the function is none, or the time limit is not positive.

    Examples
    --------
    >>> from crosscheck import random_cases, run_campaign
    >>> from flowmodel import build_network
    >>> run_campaign(random_cases(5), [model_solver(build_network)]).tallies["model"].agreed
    5
    """
    if not callable(function):
        raise UsageError(f"expected a function that builds a model, not {reprlib.repr(function)}")
    if not 0 < time_limit < math.inf:
        raise UsageError(f"the time limit must be positive, not {time_limit}")
    examiner = ModelExaminer(function, name, time_limit)
    return Solver(name, examiner.solve, examiner.is_quick, examiner=examiner)


class ModelExaminer:
    """Builds, solves and judges one model an instance."""

    def __init__(self, function: Callable[[Instance], Any], name: str, seconds: float) -> None:
        self._function, self._name, self._seconds = function, name, seconds
        self._slow_sizes: list[int] = []
        self._may_write = True  # until it has returned something other than a path

    def solve(self, instance: Instance) -> Solution | float:
        """The answer if it is the optimum. Otherwise raises SolverError, with the cause."""
        (outcome,) = settle(instance, [self.examine(instance)])
        if outcome.status != "agreed":
            raise NoAnswerError(outcome.kind or outcome.status, outcome.cause)
        return outcome.solution or outcome.claimed or 0

    def is_quick(self, instance: Instance) -> bool:
        strikes = sum(size <= _size(instance) for size in self._slow_sizes)
        return strikes < (_TINY_STRIKES if instance.values.size <= TINY_TICKETS else _STRIKES)

    def examine(self, instance: Instance) -> Outcome:
        began, printed = time.monotonic(), Printed()
        try:
            outcome = self._examine(instance, printed)
        except SolverTimeoutError:
            self._slow_sizes.append(_size(instance))
            raise
        slow = time.monotonic() - began > _QUICK * self._seconds
        if slow and instance.values.size > TINY_TICKETS:
            self._slow_sizes.append(_size(instance))
        return replace(outcome, transcript=Transcript(b"", printed.text, ""))

    def blame(self, instance: Instance) -> Blame | None:
        """What is wrong with the model of this instance, if the function returns a wrong one."""
        if not (judged := self._judged(instance)) or not judged[1].kind or judged[1].doubt:
            return None
        # On a few tickets, minus the optimum is easily met by chance.
        probes = [instance, *(generate(*shape, max_value=999) for shape in _SIGN_PROBES)]
        sign_only = all(map(self._is_negated, probes))
        return blame(*judged, _optimum(instance), sign_only=sign_only)

    def _examine(self, instance: Instance, printed: Printed) -> Outcome:
        try:
            built = self._build(instance, printed)
            if not isinstance(built, Model):
                return built
            optimum, noise = _optimum(instance), rounding_noise(instance)
            verdict = decide(built, optimum, noise, self._seconds)
        except MalformedError as error:
            return Outcome(self._name, "failed", "malformed", str(error))
        except UndecidableError as error:
            return Outcome(self._name, "unconfirmed", cause=str(error))
        return _as_outcome(self._name, verdict, instance, optimum)

    def _build(self, instance: Instance, printed: Printed) -> Model | Outcome:
        with alone(_source_of(self._function) if self._may_write else None):
            try:
                with printed, within(self._seconds, "the function"):
                    built = self._function(instance)
            except (TooLargeError, SolverTimeoutError):
                raise
            except (Exception, SystemExit) as error:
                return raised(self._name, error)
            self._may_write = is_path(built)
            return returned(self._name, instance, built) if is_answer(built) else understand(built)

    def _judged(self, instance: Instance) -> tuple[Model, Verdict] | None:
        with contextlib.suppress(MalformedError, UndecidableError, SolverError, TooLargeError):
            if isinstance(model := self._build(instance, Printed()), Model):
                noise = rounding_noise(instance)
                return model, decide(model, _optimum(instance), noise, self._seconds)
        return None

    def _is_negated(self, instance: Instance) -> bool:
        judged = self._judged(instance)
        return judged is not None and judged[1].total == -_optimum(instance)


def _as_outcome(name: str, verdict: Verdict, instance: Instance, optimum: int) -> Outcome:
    if verdict.doubt:
        cause = f"{verdict.cause}; that is not proved, since {verdict.doubt}"
        return Outcome(name, "unconfirmed", verdict.kind, cause)
    if verdict.kind:
        total = verdict.total
        claimed = None if total is None else int(total) if total == int(total) else float(total)
        return Outcome(name, "disagreed", verdict.kind, verdict.cause, claimed=claimed)
    caution, gap = "", None
    if verdict.misled:
        caution = (
            f"it is numerically fragile: on a case of {instance.n} x {instance.m}, "
            f"{verdict.misled}, but in exact arithmetic the model has the optimum {optimum}"
        )
    if verdict.relaxation is not None:
        gap = verdict.relaxation - optimum
        gap = gap if gap > 100 * rounding_noise(instance) else 0.0
    return Outcome(name, "agreed", caution=caution, claimed=optimum, gap=gap)


def _optimum(instance: Instance) -> int:
    if (optimum := certified_optimum(instance)) is None:
        raise SolverError("the greedy's optimum fails its certificate; please report this instance")
    return optimum


def _size(instance: Instance) -> int:
    return instance.values.size * instance.k


def _source_of(function: Any) -> str:
    """Any file will do that is the same in every worker."""
    code = getattr(function, "__code__", None)
    return str(getattr(function, "path", code.co_filename if code else __file__))
