"""Our solvers, for a search that is not told the optimum."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from crosscheck.exact.reading.model import Model
from crosscheck.exact.solvers import basis, highs, scip, smt
from crosscheck.exact.solvers.limits import MOMENT, Deadline
from crosscheck.exact.solvers.portfolio import Piece, Portfolio
from crosscheck.exact.solvers.restrictions import integers_at, with_fixed
from crosscheck.processes.clock import now
from crosscheck.verdicts.evidence import Bounds, Candidate, GaveUp, Multipliers, Ray, Unsatisfiable
from crosscheck.verdicts.requests import AskScip, Improve, MilpRequest, SolveExactly, Wanted
from flowmodel.linear.highs import HighsResult
from flowmodel.linear.milp import Milp, Vector
from tickets.errors import SolverError, SolverTimeoutError


class UnaidedPortfolio(Portfolio):
    """Its solvers share one deadline. ``scip_error`` says why SCIP gave no answer."""

    limit: Deadline

    def __init__(self, model: Model, deadline: Deadline) -> None:
        super().__init__(model, deadline)
        self.scip_error: SolverError | None = None
        self._relaxation: HighsResult | None = None
        self._is_patient, self._z3_seconds = False, 0.0

    def serve(self, request: MilpRequest | Improve | AskScip) -> object:
        """Get the evidence. Raises SolverTimeoutError once the deadline has passed."""
        match request:
            case SolveExactly(milp, goal, patient):
                self._is_patient = patient
                return self._ask_z3(partial(smt.ask_within, milp, goal), milp)
            case Improve(milp, solution, may_be_unbounded):
                return self._improved(milp.without_logic(solution), solution, may_be_unbounded)
            case AskScip(milp):
                return self._ask_scip(milp)
        return super().serve(request)

    def evidence(self, wanted: Wanted, milp: Milp) -> Iterator[Piece]:
        if wanted is Wanted.BASIS:
            self._relaxation = highs.relax(milp, self.limit, finely=True)
            yield from basis.primal_and_dual(milp, self._relaxation.basis, self.limit)
        elif wanted is Wanted.PROPOSALS:
            yield from self._proposals(milp)
        else:
            yield from super().evidence(wanted, milp)

    def _proposals(self, milp: Milp) -> Iterator[Piece]:
        """HiGHS sees no logical constraints, so its solutions may fail, but its bounds hold."""
        assert self._relaxation
        status = self._relaxation.status
        yield Multipliers([0] * len(milp.rows), 1)
        if "infeasible" in status:
            yield from highs.farkas_multipliers(milp, self.limit)
        if status == "optimal" and not any(column.integer for column in milp.columns):
            yield from highs.candidates(milp, self._relaxation.solution, self.limit)
            yield from basis.rounded_duals(self._relaxation)
        elif status != "infeasible":
            bounded = replace(milp, objective={}) if "unbounded" in status else milp
            result = highs.run(bounded, self.limit, {})
            if result.solution and result.status in ("optimal", "timed_out"):
                yield from highs.feasible_near(milp, result.solution, self.limit)

    def _improved(
        self, milp: Milp, solution: Vector, may_be_unbounded: bool
    ) -> list[Candidate | Ray]:
        if may_be_unbounded and (ray := self.ray(milp)):
            return [ray]
        integers = integers_at(milp, solution)
        if all(at in integers for at, cost in milp.objective.items() if cost):
            return []
        lp = with_fixed(milp, integers)
        bounds = Bounds(lp)
        relaxation = highs.relax(lp, self.limit, finely=True)
        for evidence in basis.primal_and_dual(lp, relaxation.basis, self.limit):
            bounds.add(evidence)
        if bounds.solution is not None and bounds.lower == bounds.upper:
            return [Candidate(bounds.solution)]
        answer = self._ask_z3(partial(smt.maximise_within, lp), lp)
        return [answer] if isinstance(answer, Candidate) else []

    def _ask_z3(self, attempt: Callable[[float], smt.Attempt], milp: Milp) -> object:
        """Until the checker is patient, all questions together get only a moment."""
        if smt.is_too_large(milp):
            if not self._is_patient:
                return GaveUp.SIZE
            return self.limit.run_long(partial(attempt, self.limit.seconds)).answer
        if self._is_patient:
            return self.limit.run(attempt).answer
        if self._z3_seconds >= MOMENT:
            return GaveUp.STEPS
        began = now()
        answer = self.limit.run(attempt, is_optional=True).answer
        self._z3_seconds += now() - began
        return answer

    def _ask_scip(self, milp: Milp) -> list[Candidate | Unsatisfiable]:
        try:
            return scip.solve(milp, self.limit.seconds)
        except SolverTimeoutError:
            raise
        except SolverError as error:
            self.scip_error = error
            return []
