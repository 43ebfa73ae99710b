"""Our solvers, which answer the checker's requests about a MILP. They decide nothing."""

import math
from collections.abc import Iterator
from dataclasses import replace

from crosscheck.exact.reading.model import Model
from crosscheck.exact.solvers import basis, flow, highs, smt, tolerances, work
from crosscheck.exact.solvers.limits import Limit
from crosscheck.processes.alarm import within
from crosscheck.verdicts.evidence import Candidate, Estimate, Multipliers, Ray, recession_cone
from crosscheck.verdicts.requests import (
    MeasureRounding,
    MilpRequest,
    NextPiece,
    SolveExactly,
    SolveInFloats,
    Wanted,
)
from flowmodel.linear.milp import Milp, Row

Piece = Candidate | Multipliers | Ray | Estimate


class Portfolio:
    """Answers for one model, and for the MILPs that the checker derives from it.

    ``work`` counts the model's size and its solves.
    """

    def __init__(self, model: Model, limit: Limit) -> None:
        self.model, self.limit = model, limit
        self.work = work.of_reading(model.linear)
        # By a MILP's id, which is not used again while the MILP is held here.
        self._runs: dict[int, tuple[Milp, highs.HighsRun]] = {}
        self._pieces: dict[tuple[Wanted, int], tuple[Milp, Iterator[Piece]]] = {}

    def serve(self, request: MilpRequest) -> object:
        """Raises SolverTimeoutError."""
        match request:
            case SolveInFloats(milp):
                return self._solve(milp)
            case SolveExactly(milp, goal, patient):
                return smt.ask(milp, goal, patient=patient, count=self._count_steps)
            case MeasureRounding(milp, solution):
                model = replace(self.model, linear=milp)
                return tolerances.objective_tolerance(model, solution, 0, self.limit)
            case NextPiece(wanted, milp):
                fresh = milp, self.evidence(wanted, milp)
                _, pieces = self._pieces.setdefault((wanted, id(milp)), fresh)
                return next(pieces, None)

    def _count_steps(self, steps: int) -> None:
        self.work += work.of_z3(steps)

    def _solve(self, milp: Milp) -> tuple[Estimate, float | None]:
        result, relaxation = run = highs.solve(milp, self.limit)
        self._runs[id(milp)] = milp, run
        self.work += work.of_highs(run)
        return highs.estimate(result), relaxation.value if relaxation.status == "optimal" else None

    def evidence(self, wanted: Wanted, milp: Milp) -> Iterator[Piece]:
        if wanted is Wanted.FLOW:
            yield from self._flow(milp)
            return
        _, (result, relaxation) = self._runs[id(milp)]
        floats = result.solution if result.status in ("optimal", "timed_out") else []
        match wanted:
            case Wanted.SOLUTIONS if floats or result.status == "optimal":
                yield from highs.candidates(milp, floats, self.limit)
            case Wanted.DUALS:
                yield from basis.multipliers_from(milp, relaxation, self.limit)
            case Wanted.FARKAS:
                yield from highs.farkas_multipliers(milp, self.limit)
            case Wanted.RAY:
                yield from self._solution_and_ray(milp)
            case Wanted.ESTIMATES:
                model, first = replace(self.model, linear=milp), highs.estimate(result)
                yield from tolerances.estimates(model, first, floats, self.limit)

    def _flow(self, milp: Milp) -> Iterator[Piece]:
        """HiGHS is left to prove a network infeasible or unbounded."""
        best = within(self.limit.seconds, "The flow solver", lambda: flow.best_flow(milp))
        if best and (potentials := flow.potentials(milp, best.values)):
            yield from (best, potentials)

    def _solution_and_ray(self, milp: Milp) -> Iterator[Piece]:
        if (solution := self._any_solution(milp)) and (ray := self.ray(milp)):
            yield from (solution, ray)

    def ray(self, milp: Milp) -> Ray | None:
        cone = recession_cone(milp)
        gaining = replace(cone, rows=[*cone.rows, Row("gain", cone.objective, 1, math.inf)])
        found = self._any_solution(gaining)
        return Ray(found.values) if found else None

    def _any_solution(self, milp: Milp) -> Candidate | None:
        solution = highs.best_solution(replace(milp, objective={}), self.limit)
        answer = smt.ask(milp) if solution is None else Candidate(solution)
        return answer if isinstance(answer, Candidate) else None
