"""Call the user's function on one instance, and judge what it returns."""

import contextlib
import os
import re
import time
from collections.abc import Callable
from dataclasses import replace
from typing import IO, Any

from crosscheck.alarm import within
from crosscheck.campaigns.answers import is_answer, raised, returned, rounding_noise
from crosscheck.campaigns.comparison import certified_optimum
from crosscheck.campaigns.outcome import UNSUPPORTED, Blame, Outcome, Transcript
from crosscheck.cases.families import generate
from crosscheck.cases.ladder import TINY_TICKETS
from crosscheck.models.explaining import causes
from crosscheck.models.explaining.culprits import blame
from crosscheck.models.hosting.calling import Printed, alone
from crosscheck.models.hosting.terms import Terms
from crosscheck.models.reading import libraries
from crosscheck.models.reading.forms import RETURN_THE_MODEL, Model, understand
from crosscheck.models.reading.numbers import MalformedError, UndecidableError
from crosscheck.models.verdicts.decision import decide
from crosscheck.models.verdicts.target import Target, Verdict
from tickets.errors import SolverError, SolverTimeoutError, TooLargeError
from tickets.instance import Instance

# On a few tickets, almost any number is easily met by chance.
_PROBES = ((2, 2, 1), (4, 2, 2), (4, 3, 2))
_SIZE_LIMITED = re.compile(
    r"size-limited|problem size limits|promotional version|community edition|too many rows and col",
    re.IGNORECASE,
)


class Inspector:
    """Builds, solves and judges one model an instance, in this process.

    ``limit`` surrounds each call of the function, and ``sink`` catches what that prints.
    """

    def __init__(
        self,
        function: Callable[[Instance], Any],
        terms: Terms,
        limit: Callable[[float, str], contextlib.AbstractContextManager[None]] = within,
        sink: IO[bytes] | None = None,
    ) -> None:
        self._function, self._terms, self._limit, self._sink = function, terms, limit, sink
        self._may_write = True  # until it has returned something that came from no file

    def examine(self, instance: Instance) -> Outcome:
        """Its ``seconds`` are the processor's, which a busy machine does not stretch."""
        began, worked, printed = time.monotonic(), sum(os.times()[:4]), Printed(self._sink)
        outcome = self._examine(instance, printed)
        seconds = min(time.monotonic() - began, sum(os.times()[:4]) - worked)
        return replace(outcome, seconds=seconds, transcript=Transcript(b"", printed.text, ""))

    def blame(self, instance: Instance) -> Blame | None:
        """What is wrong with the model of this instance, if the function returns a wrong one."""
        judged = self._judged(instance)
        if not judged:
            return self._status_blame(instance)
        if not judged.verdict.kind or judged.verdict.doubt:
            return None
        _, model, target, verdict = judged
        probes = [self._judged(generate(*shape, max_value=999)) for shape in _PROBES]
        everywhere = [judged, *filter(None, probes)] if all(probes) else []
        found = Blame("", model.suffix, "")
        try:
            found = replace(found, text=model.text())
        except UndecidableError as error:
            found = replace(found, unsaved=str(error))
        if everywhere and all(map(causes.is_negated, everywhere)):
            return replace(found, remark=causes.sign_remark(model, target), sign_only=True)
        if cause := model.omission or causes.lost_constant(everywhere):
            return replace(found, remark=f"likely cause: {cause}")
        remark, variables, constraints = blame(model, verdict, target)
        return replace(found, remark=remark, variables=variables, constraints=constraints)

    def _status_blame(self, instance: Instance) -> Blame | None:
        """Many solvers give their status as a plain int."""
        games = [instance, *(generate(*shape, max_value=999) for shape in _PROBES)]
        with contextlib.suppress(MalformedError, UndecidableError, SolverError, TooLargeError):
            answers = [self._build(game, Printed(self._sink)) for game in games]
            totals = {each.claimed if isinstance(each, Outcome) else None for each in answers}
            if len(totals) == 1 and isinstance(total := totals.pop(), int):
                remark = f"likely cause: it always returns {total}, as a solver's status would be"
                return Blame(f"{remark}; {RETURN_THE_MODEL}", "", "")
        return None

    def _examine(self, instance: Instance, printed: Printed) -> Outcome:
        name = self._terms.name
        try:
            model = self._build(instance, printed)
            if not isinstance(model, Model):
                return model
            target = self._target(instance, model)
            verdict = causes.with_rival(model, decide(model, target), target)
        except MalformedError as error:
            return Outcome(name, "failed", "malformed", str(error))
        except UndecidableError as error:
            return Outcome(name, "unconfirmed", UNSUPPORTED, str(error), remedy=error.remedy)
        remarks = (*model.remarks, *causes.reading_remarks(model, target))
        return replace(_as_outcome(name, verdict, instance, target), remarks=remarks)

    def _build(self, instance: Instance, printed: Printed) -> Model | Outcome:
        name = self._terms.name
        with alone(_source_of(self._function) if self._may_write else None):
            try:
                built = self._call(instance, printed)
                if libraries.must_build_again(built):
                    built = self._call(instance, printed)
            except (TooLargeError, SolverTimeoutError):
                raise
            except (Exception, SystemExit) as error:
                return _refused(raised(name, error), error, instance)
            self._may_write = isinstance(built, str | os.PathLike)
            if not is_answer(built):
                with Printed():  # a library may chatter as it gives out its model
                    return understand(built)
        outcome = returned(name, instance, built)
        if self._terms.optimum == "minus" and outcome.claimed is not None:
            return replace(outcome, claimed=-outcome.claimed)
        return outcome

    def _call(self, instance: Instance, printed: Printed) -> Any:
        with printed, self._limit(self._terms.seconds, "the function"):
            return self._function(instance)

    def _judged(self, instance: Instance) -> causes.Judged | None:
        with contextlib.suppress(MalformedError, UndecidableError, SolverError, TooLargeError):
            if isinstance(model := self._build(instance, Printed(self._sink)), Model):
                target = self._target(instance, model)
                return causes.Judged(instance, model, target, decide(model, target))
        return None

    def _target(self, instance: Instance, model: Model) -> Target:
        if (optimum := certified_optimum(instance)) is None:
            raise SolverError(
                "the greedy's optimum fails its certificate; please report this instance"
            )
        unusual = "total" if model.minimised else "minus"
        return Target(
            optimum,
            turn=-1 if self._terms.optimum == unusual else 1,
            noise=rounding_noise(instance),
            scale=1 + instance.n * instance.k * int(instance.values.max()),
            tiny=instance.values.size <= TINY_TICKETS,
            seconds=self._terms.seconds,
        )


def _refused(outcome: Outcome, error: BaseException, instance: Instance) -> Outcome:
    """A licence that allows only small models is no fault of the model."""
    if not _SIZE_LIMITED.search(str(error)):
        return outcome
    caution = (
        f"its library refused a case of {instance.n} x {instance.m} as too large, so such cases "
        f"are skipped; --max-size keeps the cases small. {outcome.cause}"
    )
    return Outcome(outcome.solver, "skipped", cause=caution, caution=caution)


def _as_outcome(name: str, verdict: Verdict, instance: Instance, target: Target) -> Outcome:
    total, case = verdict.total, f"on a case of {instance.n} x {instance.m}"
    claimed = None if total is None else int(total) if total == int(total) else float(total)
    if verdict.doubt:
        cause = f"{verdict.cause}; that is not proved, since {verdict.doubt}"
        return Outcome(
            name, "unconfirmed", verdict.kind, cause, claimed=claimed, remedy=verdict.remedy
        )
    if verdict.kind:
        return Outcome(name, "disagreed", verdict.kind, verdict.cause, claimed=claimed)
    if verdict.explained:
        return Outcome(name, "unconfirmed", cause=verdict.explained, gap=verdict.gap)
    caution = verdict.misled and (
        f"it is numerically fragile, so a solver's floats can miss its optimum: {case}, "
        f"{verdict.misled}, but in exact arithmetic the model has the optimum {target.optimum}"
    )
    return Outcome(
        name,
        "agreed",
        caution=caution,
        claimed=target.optimum,
        gap=verdict.gap,
        proved=verdict.proved,
    )


def _source_of(function: Any) -> str:
    """Any file will do that is the same in every worker."""
    code = getattr(function, "__code__", None)
    return str(getattr(function, "path", code.co_filename if code else __file__))
