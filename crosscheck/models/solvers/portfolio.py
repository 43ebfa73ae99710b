"""Our solvers, which answer the checker's requests about a MILP. They decide nothing."""

import math
from collections.abc import Iterator
from dataclasses import replace

from crosscheck.models.reading.model import Model
from crosscheck.models.solvers import flow, highs, smt, tolerances, work
from crosscheck.models.solvers.duals import multipliers_from
from crosscheck.processes.alarm import within
from crosscheck.verdicts import requests
from crosscheck.verdicts.decision import Target
from crosscheck.verdicts.evidence import Candidate, Estimate, Multipliers, Ray, recession_cone
from crosscheck.verdicts.requests import (
    MeasureRounding,
    MilpRequest,
    NextPiece,
    SolveExactly,
    SolveInFloats,
    Wanted,
)
from crosscheck.verdicts.results import ModelResult
from crosscheck.verdicts.search import Reading, judge_reading
from flowmodel.linear.milp import Milp, Row

_FEASIBILITY_SECONDS = 10.0

Piece = Candidate | Multipliers | Ray | Estimate


class Portfolio:
    """Answers for one model, and for the MILPs that the checker derives from it.

    Each solve may take so many ``seconds``. ``work`` counts the model's size and its solves.
    """

    def __init__(self, model: Model, seconds: float) -> None:
        self._model, self._seconds = model, seconds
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
                model = replace(self._model, linear=milp)
                return tolerances.objective_tolerance(model, solution, 0, self._seconds)
            case NextPiece(wanted, milp):
                fresh = milp, self._evidence(wanted, milp)
                _, pieces = self._pieces.setdefault((wanted, id(milp)), fresh)
                return next(pieces, None)

    def _count_steps(self, steps: int) -> None:
        self.work += work.of_z3(steps)

    def _solve(self, milp: Milp) -> tuple[Estimate, float | None]:
        result, relaxation = run = highs.solve(milp, self._seconds)
        self._runs[id(milp)] = milp, run
        self.work += work.of_highs(run)
        return highs.estimate(result), relaxation.value if relaxation.status == "optimal" else None

    def _evidence(self, wanted: Wanted, milp: Milp) -> Iterator[Piece]:
        if wanted is Wanted.FLOW:
            yield from self._flow(milp)
            return
        _, (result, relaxation) = self._runs[id(milp)]
        floats = result.solution if result.status in ("optimal", "timed_out") else []
        match wanted:
            case Wanted.SOLUTIONS if floats or result.status == "optimal":
                yield from highs.candidates(milp, floats, self._seconds)
            case Wanted.DUALS:
                yield from multipliers_from(milp, relaxation)
            case Wanted.FARKAS:
                yield from highs.farkas_multipliers(milp, _FEASIBILITY_SECONDS)
            case Wanted.RAY:
                yield from _solution_and_ray(milp)
            case Wanted.ESTIMATES:
                model, first = replace(self._model, linear=milp), highs.estimate(result)
                yield from tolerances.estimates(model, first, floats, self._seconds)

    def _flow(self, milp: Milp) -> Iterator[Piece]:
        """HiGHS is left to prove a network infeasible or unbounded."""
        best = within(self._seconds, "The flow solver", lambda: flow.best_flow(milp))
        if best and (potentials := flow.potentials(milp, best.values)):
            yield from (best, potentials)


def reading_of(model: Model) -> Reading:
    """What the checker needs to know of a model."""
    with_ignored = model.with_ignored[0] if model.with_ignored else None
    return Reading(model.linear, model.errors, model.network, with_ignored)


def consult(model: Model, target: Target, seconds: float) -> ModelResult:
    """The checker's result from our solvers alone. Raises SolverTimeoutError."""
    checker = judge_reading(reading_of(model), target)
    return requests.run(checker, Portfolio(model, seconds).serve)[0]


def _solution_and_ray(milp: Milp) -> Iterator[Piece]:
    cone = recession_cone(milp)
    gaining = replace(cone, rows=[*cone.rows, Row("gain", cone.objective, 1, math.inf)])
    if (solution := _any_solution(milp)) and (ray := _any_solution(gaining)):
        yield from (solution, Ray(ray.values))


def _any_solution(milp: Milp) -> Candidate | None:
    solution = highs.best_solution(replace(milp, objective={}), _FEASIBILITY_SECONDS)
    answer = smt.ask(milp) if solution is None else Candidate(solution)
    return answer if isinstance(answer, Candidate) else None
