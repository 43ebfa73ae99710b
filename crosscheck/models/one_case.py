"""One case's trip: call the function, read its model, decide, referee, and get a second opinion."""

import contextlib
import functools
import os
import time
import zlib
from collections.abc import Callable
from dataclasses import replace
from typing import IO, Any

from crosscheck.campaigns.answers import is_answer, returned, rounding_noise
from crosscheck.campaigns.comparison import certified_optimum
from crosscheck.campaigns.outcome import UNSUPPORTED, Blame, Outcome, Transcript
from crosscheck.cases.families import generate
from crosscheck.cases.generator import RandomGenerator
from crosscheck.cases.model_plans import SMALL_VALUE, TINY_TICKETS, is_tiny_with_small_values
from crosscheck.models.explaining import causes, culprits
from crosscheck.models.hosting.calling import DECODE, Caller, Limit, in_this_process
from crosscheck.models.hosting.failures import (
    FailedError,
    not_confirmed,
    past_a_limit,
    too_large_for_its_licence,
)
from crosscheck.models.hosting.options import ModelOptions
from crosscheck.models.reading.errors import (
    SOLVE_IT_YOURSELF,
    NoSolverError,
    PastLimitError,
    UndecidableError,
)
from crosscheck.models.reading.forms import ReturnedModel, read_model
from crosscheck.models.reading.solved import SIZE_LIMITED, SolverResult
from crosscheck.models.verdicts import own_solver, solutions
from crosscheck.models.verdicts.decision import decide, despite_hidden_rows
from crosscheck.models.verdicts.judged import Judged, as_outcome
from crosscheck.models.verdicts.target import Target, Verdict
from tickets.errors import SolverError, SolverTimeoutError, TooLargeError
from tickets.instance import Instance, widened

# On a few tickets, almost any number is easily met by chance.
_PROBES = [generate(*shape, max_value=999) for shape in ((2, 2, 1), (4, 2, 2), (4, 3, 2))]
_NO_VERDICT = (FailedError, UndecidableError, NoSolverError, SolverError, TooLargeError)


class CaseChecker:
    """Judges one model an instance, in this process."""

    def __init__(
        self,
        function: Callable[[Instance], Any],
        options: ModelOptions,
        limit: Limit = in_this_process,
        output_file: IO[bytes] | None = None,
    ) -> None:
        self._options, self._caller = options, Caller(function, options.seconds, limit, output_file)
        self._misreadings: dict[Instance, Verdict | None] = {}

    def examine(self, instance: Instance, *, confirm: bool = False) -> Outcome:
        """A fault always gets a second opinion, and with ``confirm`` an agreement does too.

        Its ``seconds`` are the processor's, which a busy machine does not stretch.
        """
        began, worked, captured = (
            time.monotonic(),
            sum(os.times()[:4]),
            self._caller.start_capture(),
        )
        try:
            outcome = self._examine(instance, confirm)
        except FailedError as error:
            outcome = error.outcome
        except (PastLimitError, MemoryError) as error:
            outcome = past_a_limit(str(error) or "its process ran out of memory")
        except UndecidableError as error:
            outcome = Outcome("", "unconfirmed", UNSUPPORTED, str(error), remedy=error.remedy)
        seconds = min(time.monotonic() - began, sum(os.times()[:4]) - worked)
        transcript = Transcript(b"", captured.printed, "")
        return replace(outcome, seconds=seconds, transcript=transcript, warnings=captured.warnings)

    def afresh(self, instance: Instance) -> Outcome | None:
        """None, since there is no other process to run it in."""
        return None

    def blame(self, instance: Instance) -> Blame | None:
        """What is wrong with the model of this instance, if the function returns a wrong one."""
        judged = self._tried(instance)
        if not judged or not judged.verdict.is_fault:
            return None
        probes = list(map(self._tried, _PROBES))
        return culprits.blame(judged, [judged, *filter(None, probes)] if all(probes) else [])

    def _examine(self, instance: Instance, confirm: bool) -> Outcome:
        built = self._build(instance)
        if isinstance(built, Outcome):
            return built
        judged = self._judge(instance, built)
        outcome = as_outcome(judged)
        is_wanted = outcome.at_fault or (confirm and judged.verdict.agreed)
        if not (is_wanted and built.model and built.library and self._options.own_solver):
            return outcome
        judged = self._with_second_opinion(judged, built, outcome)
        if judged.verdict.is_fault and not judged.verdict.confirmed:
            judged = replace(
                judged, verdict=self._misread_nearby(instance, outcome) or judged.verdict
            )
        return as_outcome(judged)

    def _build(self, instance: Instance) -> ReturnedModel | Outcome:
        with self._caller.building(widened(instance)) as (theirs, decode):
            if not is_answer(theirs):
                return read_model(theirs, decode)
        outcome = returned(self._options.name, instance, theirs)
        if self._options.optimum == "minus" and outcome.claimed is not None:
            return replace(outcome, claimed=-outcome.claimed)
        return outcome

    def _judge(self, instance: Instance, built: ReturnedModel) -> Judged:
        """By our own reading, or failing that by its own solver; and then by the referee."""
        if model := built.model:
            target = self._target(instance, minimised=model.minimised)
            verdict = decide(model, target)
            rng = RandomGenerator(
                self._options.seed, zlib.crc32(instance.values.tobytes()), instance.k
            )
            points = solutions.of_reading(model, verdict, target, rng)
            remarks = (*model.remarks, *causes.reading_remarks(model.minimised, target))
        else:
            solved = self._only_solver(built)
            target = self._target(instance, minimised=not solved.maximise)
            verdict, points = own_solver.only_opinion(solved, target), solutions.of_solver(solved)
            remark = f"we judged the total that its own solver found: {built.unread}"
            remarks = (remark, *causes.reading_remarks(not solved.maximise, target))
        if built.decode and verdict.agreed:
            decode = functools.partial(self._caller.call, DECODE, built.decode)
            verdict = solutions.refereed(verdict, instance, target, points, built, decode)
        if built.hidden:
            verdict = despite_hidden_rows(verdict, built.hidden, target)
            remarks += (f"more rows may come from {built.hidden}, and we cannot see those",)
        return Judged(instance, model, target, verdict, remarks)

    def _only_solver(self, built: ReturnedModel) -> SolverResult:
        if not self._options.own_solver:
            remedy = f"let its own solver be asked, or {SOLVE_IT_YOURSELF}"
            raise UndecidableError(built.unread, remedy)
        try:
            return self._caller.solve(built)
        except NoSolverError as error:
            if SIZE_LIMITED.search(str(error)):
                raise FailedError(too_large_for_its_licence(str(error))) from None
            cause = f"{built.unread}, and no local solver of its library took it: {error}"
            raise UndecidableError(cause, SOLVE_IT_YOURSELF) from None

    def _with_second_opinion(
        self, judged: Judged, built: ReturnedModel, provisional: Outcome
    ) -> Judged:
        assert built.model
        try:
            solved = self._caller.solve(built, provisional)
            verdict = own_solver.second_opinion(built.model, judged.verdict, solved, judged.target)
        except (NoSolverError, SolverTimeoutError) as error:
            return replace(judged, remarks=(*judged.remarks, not_confirmed(str(error))))
        return replace(judged, verdict=verdict)

    def _misread_nearby(self, instance: Instance, provisional: Outcome) -> Verdict | None:
        """Large values leave a misreading room to hide in the tolerances, and small ones do not."""
        top, relatives = int(instance.values.max()), list(_PROBES)
        if top > SMALL_VALUE and instance.values.size <= TINY_TICKETS:
            relatives.append(Instance(widened(instance).values * SMALL_VALUE // top, instance.k))
        for relative in relatives:
            if relative not in self._misreadings:
                self._misreadings[relative] = self._misreading(relative, provisional)
        return next(filter(None, map(self._misreadings.get, relatives)), None)

    def _misreading(self, instance: Instance, provisional: Outcome) -> Verdict | None:
        with contextlib.suppress(*_NO_VERDICT):
            built = self._build(instance)
            if not (isinstance(built, ReturnedModel) and built.model and built.library):
                return None
            judged = self._judge(instance, replace(built, decode=None))
            if judged.verdict.agreed or judged.verdict.is_fault:
                verdict = self._with_second_opinion(judged, built, provisional).verdict
                if verdict.doubt:
                    return replace(verdict, cause=f"on {instance!r}, {verdict.cause}", total=None)
        return None

    def _tried(self, instance: Instance) -> Judged | None:
        """With a verdict on a returned total, too."""
        with contextlib.suppress(*_NO_VERDICT):
            if isinstance(built := self._build(instance), ReturnedModel):
                return self._judge(instance, built)
            if built.claimed is not None:
                target = self._target(instance, minimised=False)
                kind = target.kind_of(above=True) if built.claimed != target.optimum else None
                return Judged(instance, None, target, Verdict(kind, total=built.claimed))
        return None

    def _target(self, instance: Instance, *, minimised: bool) -> Target:
        if (optimum := certified_optimum(instance)) is None:
            raise SolverError(
                "the greedy's optimum fails its certificate; please report this instance"
            )
        unusual = "total" if minimised else "minus"
        return Target(
            optimum,
            sign=-1 if self._options.optimum == unusual else 1,
            noise=rounding_noise(instance),
            scale=1 + instance.n * instance.k * int(instance.values.max()),
            tiny=instance.values.size <= TINY_TICKETS,
            plain=is_tiny_with_small_values(instance),
            seconds=self._options.seconds,
        )
