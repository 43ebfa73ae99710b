"""Serve the checker's requests about one model, and keep what a report will say of them."""

import zlib
from collections.abc import Callable, Iterator

from crosscheck.answer_check import certified_optimum
from crosscheck.cases.generator import RandomGenerator
from crosscheck.exact.reading.errors import NoSolverError
from crosscheck.exact.reading.solved import SolverResult
from crosscheck.exact.solvers import library
from crosscheck.exact.solvers.limits import ProcessorLimit
from crosscheck.exact.solvers.portfolio import Portfolio
from crosscheck.exact.solvers.rounding import nearest
from crosscheck.hosting.capture import silence
from crosscheck.models import budget
from crosscheck.models.caller import NOT_CONFIRMED, ModelCaller
from crosscheck.models.consulting import reading_of
from crosscheck.models.decoding import decode_and_referee
from crosscheck.models.explaining import causes, wording
from crosscheck.models.explaining.judged_model import Decoded, JudgedModel
from crosscheck.models.options import ModelOptions
from crosscheck.models.returned import SOLVE_IT_YOURSELF, ReturnedModel
from crosscheck.models.sampling import optimal_solutions
from crosscheck.protocol.complaints import SIZE_LIMITED
from crosscheck.protocol.endings import CallEndedError, EndedCall
from crosscheck.protocol.outcome import Outcome
from crosscheck.verdicts import model_requests, requests
from crosscheck.verdicts.calls import Complaint, Raised
from crosscheck.verdicts.decision import Target
from crosscheck.verdicts.evidence import Candidate, Decoding, Estimate
from crosscheck.verdicts.judgement import Judgement
from crosscheck.verdicts.library_solver import ANSWERS
from crosscheck.verdicts.models import ModelFacts, SecondOpinion, judge_model
from crosscheck.verdicts.results import ModelResult
from crosscheck.verdicts.search import EvidenceSearch
from flowmodel.linear.milp import Vector
from tickets.display import one_line
from tickets.errors import SolverError, SolverTimeoutError, UndecidedError
from tickets.instance import Instance

Relatives = Callable[[Outcome], ModelResult | None]
"""Gives the model's result on one more instance. It gets the outcome that stands meanwhile."""


def target_of(instance: Instance, meaning: str | None, *, minimised: bool) -> Target:
    """What a model of this instance must reach. ``meaning`` is as for ``--optimum``."""
    if (optimum := certified_optimum(instance)) is None:
        raise SolverError("the greedy's optimum fails its certificate; please report this instance")
    return Target.of(instance, optimum, meaning, minimised=minimised)


def _not_confirmed(reason: str) -> str:
    return NOT_CONFIRMED + one_line(reason)


class EvidenceSource:
    """Gets evidence on the model that the function has ``returned`` for the instance.

    ``minimum`` says what its optimum means if it minimises.
    If the library's solver crashes or hangs, the judgement so far stands, or else
    ``provisional`` if that has been set.
    """

    def __init__(
        self,
        instance: Instance,
        returned: ReturnedModel,
        caller: ModelCaller,
        options: ModelOptions,
        minimum: str | None,
    ) -> None:
        self._instance, self._returned = instance, returned
        self._caller, self._options = caller, options
        self._limit = ProcessorLimit(options.seconds)
        self.provisional: Outcome | None = None
        self._relatives: Relatives = lambda _: None
        self._optima: Iterator[Candidate] | None = None
        self._was_late, self._spread = False, 1.0
        self._decoded: Decoded | None = None
        self._solved: SolverResult | None = None
        if model := returned.model:
            self._portfolio = Portfolio(model, self._limit)
            minimised, self._hidden, self._remarks = model.minimised, model.hidden, [*model.remarks]
        else:  # only the library's solver can tell us even its sense
            self._solved = self._only_solver()
            minimised, self._hidden = not self._solved.maximise, self._solved.hidden
            self._remarks = [
                f"We judged the total that the library's solver found: {returned.unread}"
            ]
        self.is_minimised = minimised
        meaning = minimum if minimised else options.optimum
        self._target = target_of(instance, meaning, minimised=minimised)
        self._remarks += causes.sense_remarks(minimised, self._target)
        if self._hidden:
            self._remarks.append(
                f"More constraints may come from {self._hidden}, and we cannot see those."
            )

    def check(self, opinion: SecondOpinion, relatives: Relatives | None = None) -> JudgedModel:
        """Run the checker to its end. Raises SolverTimeoutError."""
        returned, self._relatives = self._returned, relatives or self._relatives
        case = ModelFacts(
            self._target,
            reading_of(returned.model) if returned.model else None,
            has_library_solver=bool(returned.library and self._options.own_solver),
            has_decode=returned.decode is not None,
            hidden_constraints=bool(self._hidden),
            second_opinion=opinion,
        )
        return self._checked(requests.run(judge_model(case), self._serve))

    def _serve(self, request: requests.MilpRequest | model_requests.ModelRequest) -> object:
        match request:
            case model_requests.AskLibrarySolver(so_far, presolve):
                return self._library_solver(so_far, presolve)
            case model_requests.MeasureTolerance(ours):
                return self._measured_tolerance(ours)
            case model_requests.NextOptimum(search):
                return self._next_optimum(search)
            case model_requests.Decode(solution):
                return self._decode(solution)
            case model_requests.NextRelative(so_far):
                return self._relatives(wording.as_outcome(self._checked(so_far)))
            case _:
                return self._portfolio.serve(request)

    def _checked(self, judgement: Judgement) -> JudgedModel:
        return JudgedModel(
            self._instance,
            self._target,
            judgement,
            self._options.seconds,
            self._returned.model,
            tuple(self._remarks),
            self._hidden,
            self._decoded if judgement.failed_decoding else None,
            budget.is_heavy(self._work(), self._options.seconds, self._instance.m),
            self._was_late,
            self._spread,
        )

    def _work(self) -> float:
        if self._returned.model:
            return self._portfolio.work
        assert self._solved
        return budget.of_library_solver(len(self._solved.values))

    def _only_solver(self) -> SolverResult:
        unread = self._returned.unread
        if not self._options.own_solver:
            remedy = "Leave out --no-own-solver, or return the total as an int."
            raise UndecidedError(unread, remedy)
        try:
            return self._caller.solve(self._returned)
        except NoSolverError as error:
            if SIZE_LIMITED.search(str(error)):
                ending = Raised(NoSolverError, Complaint.LICENCE)
                raise CallEndedError(EndedCall(ending, str(error), is_users=False)) from None
            cause = f"{unread} No local solver of its library took it: {error}"
            raise UndecidedError(cause, SOLVE_IT_YOURSELF) from None

    def _library_solver(self, so_far: Judgement | None, presolve: bool) -> Estimate | None:
        if so_far is not None:  # otherwise it is the only solver, and has been asked already
            try:
                provisional = self.provisional or wording.as_outcome(self._checked(so_far))
                self._solved = self._caller.solve(self._returned, provisional, presolve=presolve)
            except (NoSolverError, SolverTimeoutError) as error:
                self._remarks.append(_not_confirmed(str(error)))
                self._was_late = isinstance(error, SolverTimeoutError)
                return None
        assert self._solved
        if self._returned.model and self._solved.status not in ANSWERS:
            self._was_late = self._solved.status == "timed_out"
            status = wording.in_words(self._solved.status)
            self._remarks.append(_not_confirmed(f"{self._solved.by} stopped: {status}"))
        with silence():
            self._spread = self._returned.spread()
        return library.estimate(self._solved, self._spread)

    def _measured_tolerance(self, ours: Vector | None) -> float | None:
        assert self._solved
        assert self._returned.model
        try:
            return library.measured_tolerance(self._solved, self._returned.model, ours, self._limit)
        except SolverTimeoutError:
            self._remarks.append(
                _not_confirmed("HiGHS ran out of time as it measured its tolerances.")
            )
            return None

    def _next_optimum(self, search: EvidenceSearch) -> Candidate | None:
        if self._optima is None:
            model, game, options = self._returned.model, self._instance, self._options
            assert model
            rng = RandomGenerator(options.seed, zlib.crc32(game.values.tobytes()), game.k)
            self._optima = optimal_solutions(model, search, self._target, self._limit, rng)
        return next(self._optima, None)

    def _decode(self, solution: Vector | None) -> Decoding:
        if solution is None:
            assert self._solved
            values = {key: nearest(value) for key, value in self._solved.values.items()}
            names = self._solved.names
        else:
            assert self._returned.model
            values, names = self._returned.model.assignment(solution), self._returned.model.names()
        self._decoded = decode_and_referee(
            self._caller, self._returned, self._instance, self._target.optimum, values, names
        )
        return self._decoded.decoding
