"""Check one case of a model: call the function, read what it returns, and run the checker."""

import contextlib
import itertools
from dataclasses import replace
from functools import partial

from crosscheck.cases.families import generate
from crosscheck.exact.reading.errors import NoSolverError, PastLimitError
from crosscheck.exact.reading.patches import BuildAgainError
from crosscheck.hosting.caller import Caller, Stage
from crosscheck.hosting.capture import silence
from crosscheck.models.caller import ModelCaller
from crosscheck.models.evidence_source import EvidenceSource, target_of
from crosscheck.models.explaining import causes, diagnosis, wording
from crosscheck.models.explaining.judged_model import JudgedModel
from crosscheck.models.options import ModelOptions
from crosscheck.models.returned import SMALLER_MODEL, ReturnedModel, read_model, unwrapped
from crosscheck.processes.clock import now, processor_seconds
from crosscheck.processes.scratch import require_room
from crosscheck.protocol.endings import CallEndedError, EndedCall, outcome_of, raised
from crosscheck.protocol.examiner import TURN, Examiner
from crosscheck.protocol.outcome import Blame, Cost, Outcome, Transcript
from crosscheck.protocol.refereeing import is_answer, refereed
from crosscheck.verdicts.calls import OutOfMemory, Subject, TimedOut, TooMuchOutput
from crosscheck.verdicts.models import SecondOpinion
from crosscheck.verdicts.results import UNSUPPORTED, Agreed, Claimed, ModelResult, Unfinished, Wrong
from crosscheck.verdicts.tolerances import SMALL_VALUE, TINY_TICKETS
from tickets.display import one_line
from tickets.errors import SolverError, SolverTimeoutError, TooLargeError, UndecidedError
from tickets.instance import Instance, widened
from tickets.solution import Solution, fully_read

_IN_EVERY_SUBTASK = Instance([[0], [1]], 1)
_NO_RESULT = (CallEndedError, UndecidedError, NoSolverError, SolverError, TooLargeError)


class ModelExaminer(Examiner):
    """Checks one model for each instance, in this process."""

    subject = Subject.MODEL
    is_paced = True

    def __init__(self, caller: Caller, options: ModelOptions) -> None:
        self._options, self._users = options, caller
        self._caller = ModelCaller(caller, options)
        self._relatives: dict[Instance, JudgedModel | None] = {}
        # A likely cause must show on these too. Their values are large enough to rule out chance.
        top = 999 if options.max_value is None else min(999, options.max_value)
        self._probes = [generate(*s, max_value=top) for s in ((2, 2, 1), (4, 2, 2), (4, 3, 2))]
        self._minimum = options.optimum

    def examine(
        self, instance: Instance, *, second_opinion: bool = False, seconds: float | None = None
    ) -> Outcome:
        """The outcome's ``seconds`` are the processor's, which a busy machine does not stretch."""
        with TURN:
            began, worked = now(), processor_seconds()
            captured = self._users.start_case(seconds or self.time_limit(instance))
            outcome = self._outcome_or_ending(instance, second_opinion)
            seconds = min(now() - began, processor_seconds() - worked)
        if isinstance(outcome, EndedCall):
            outcome = outcome_of(outcome, self.subject, instance)
        transcript = Transcript(b"", captured.printed, "")
        return replace(
            outcome,
            seconds=seconds,
            cost=Cost(min(seconds, captured.seconds), 0, captured.seconds),
            transcript=transcript,
            warnings=captured.warnings,
            source=self._users.source,
        )

    def time_limit(self, instance: Instance) -> float:
        return self._options.limits.seconds_for(instance)

    def blame(self, instance: Instance) -> Blame | None:
        """What is wrong with the model of this instance, if the function returns a wrong one."""
        with TURN:
            self._users.start_case(self.time_limit(instance))
            case = self._try_to_check(instance)
            if case is None or (
                isinstance(case, JudgedModel) and not isinstance(case.result, Wrong)
            ):
                return None
            probes = list(map(self._try_to_check, self._probes))
            cases = [case, *probes] if None not in probes else []
            return diagnosis.blame(case, [each for each in cases if each is not None])

    def _outcome_or_ending(self, instance: Instance, second_opinion: bool) -> Outcome | EndedCall:
        try:
            return self._examine(instance, second_opinion)
        except CallEndedError as error:
            return error.ended
        except PastLimitError as error:
            return EndedCall(TooMuchOutput(), str(error), remedy=SMALLER_MODEL)
        except TooLargeError as error:
            return raised(error, is_users=False)
        except SolverTimeoutError as error:
            cause = str(error) or "HiGHS ran out of time as it measured its tolerances."
            return EndedCall(TimedOut(), cause, is_users=False)
        except MemoryError:
            return EndedCall(OutOfMemory(), "the process could get no more.", is_users=False)
        except OSError as error:
            require_room(error)
            raise
        except UndecidedError as error:
            return Outcome("", UNSUPPORTED, one_line(error.cause), remedy=error.remedy)

    def _examine(self, instance: Instance, second_opinion: bool) -> Outcome:
        """Check one case. A fault always gets a second opinion, and an agreement if asked."""
        returned = self._build(instance)
        if isinstance(returned, Outcome):
            return returned
        source = self._source(instance, returned)
        solves_itself = returned.model is not None and bool(returned.is_solved())
        if source.is_minimised and self._minimum is None:
            self._minimum = self._meaning_of_the_minimum()
            returned = self._build(instance)  # the other calls may have changed what it returned
            if isinstance(returned, Outcome):
                return returned
            source = self._source(instance, returned)
        waiting, asked = self._relatives_of(instance), list[JudgedModel]()

        def next_relative(provisional: Outcome) -> ModelResult | None:
            if not waiting:
                return None
            relative = self._checked_relative(waiting.pop(0), provisional)
            asked.extend([relative] if relative else [])
            return relative.result if relative else Unfinished()

        opinion = SecondOpinion.ALWAYS if second_opinion else SecondOpinion.ON_A_FAULT
        case = source.check(opinion, next_relative)
        if asked and case.result is asked[-1].result:
            outcome = wording.as_outcome(asked[-1])
            cause = f"{outcome.cause} This was seen on {asked[-1].instance!r}."
            return replace(outcome, cause=cause, claimed=None)
        return replace(wording.as_outcome(case), solves_itself=solves_itself)

    def _meaning_of_the_minimum(self) -> str:
        """Find out whether the model's minimum is the total, or minus it.

        Fixed instances decide that, so that it is the same for all cases, jobs and replays.
        """
        for probe, meaning in itertools.product(
            [*self._probes, _IN_EVERY_SUBTASK], ("minus", "total")
        ):
            self._minimum = meaning
            case = self._try_to_check(probe, decodes=False)
            if isinstance(case, JudgedModel) and isinstance(case.result, Agreed) and case.total:
                return meaning
        return "minus"

    def _source(self, instance: Instance, returned: ReturnedModel) -> EvidenceSource:
        return EvidenceSource(instance, returned, self._caller, self._options, self._minimum)

    def _build(self, instance: Instance) -> ReturnedModel | Outcome:
        call = partial(self._users.function, widened(instance))
        theirs, decode = unwrapped(self._caller.call(Stage.FUNCTION, call))
        if not is_answer(theirs):
            try:
                with silence():  # a library may chatter as it gives out its model
                    return read_model(theirs, decode)
            except BuildAgainError:
                return self._build(instance)
        read = partial(fully_read, theirs, instance.values.size)
        answer = self._caller.call(Stage.FUNCTION, read) if isinstance(theirs, Solution) else theirs
        outcome = replace(
            refereed(answer, self.subject, instance), basis="answer", solves_itself=True
        )
        if self._options.optimum == "minus" and isinstance(claim := outcome.result, Claimed):
            total = -claim.total
            outcome = replace(outcome, result=replace(claim, total=total), claimed=total)
        return replace(outcome, remarks=(wording.DECODE_UNUSED,)) if decode else outcome

    def _relatives_of(self, instance: Instance) -> list[Instance]:
        """Instances with small values, on which a misreading cannot hide within a tolerance."""
        top, relatives = int(instance.values.max()), list(self._probes)
        if top > SMALL_VALUE and instance.values.size <= TINY_TICKETS:
            relatives.append(Instance(widened(instance).values * SMALL_VALUE // top, instance.k))
        return relatives

    def _checked_relative(self, instance: Instance, provisional: Outcome) -> JudgedModel | None:
        """If the library's solver crashes or hangs on it, the ``provisional`` outcome stands."""
        if instance not in self._relatives:
            self._relatives[instance] = None
            with contextlib.suppress(*_NO_RESULT):
                returned = self._build(instance)
                if isinstance(returned, ReturnedModel) and returned.model:
                    source = self._source(instance, replace(returned, decode=None))
                    source.provisional = provisional
                    self._relatives[instance] = source.check(SecondOpinion.ALWAYS)
        return self._relatives[instance]

    def _try_to_check(
        self, instance: Instance, *, decodes: bool = True
    ) -> JudgedModel | causes.CaseWithoutModel | None:
        with contextlib.suppress(*_NO_RESULT):
            if isinstance(returned := self._build(instance), ReturnedModel):
                returned = returned if decodes else replace(returned, decode=None)
                return self._source(instance, returned).check(SecondOpinion.NEVER)
            if returned.claimed is not None:
                target = target_of(instance, self._options.optimum, minimised=False)
                return causes.CaseWithoutModel(target, returned.claimed)
        return None
