"""The optimum of any MILP: which evidence to ask for, and what it settles."""

import itertools
import math
from fractions import Fraction
from typing import Literal, NamedTuple

from crosscheck.verdicts.evidence import (
    Bounds,
    Candidate,
    Goal,
    Multipliers,
    Ray,
    Unsatisfiable,
)
from crosscheck.verdicts.requests import AskScip, Checker, Improve, NextPiece, SolveExactly, Wanted
from crosscheck.verdicts.tolerances import RELATIVE_ROUNDING
from flowmodel.linear.milp import Milp, Number, Vector

Status = Literal["optimal", "infeasible", "unbounded"]
Proof = Literal["certificate", "z3", "scip"]


class Settled(NamedTuple):
    status: Status
    proof: Proof


class OptimumSearch:
    """The evidence on a MILP that maximises.

    ``bounds`` has only what was checked. The word of Z3 or SCIP is kept apart from that.
    """

    def __init__(self, milp: Milp) -> None:
        self.bounds, self._milp = Bounds(milp), milp
        self._step = objective_step(milp)
        self._words: dict[Proof, Bounds] = {"z3": Bounds(milp), "scip": Bounds(milp)}
        self._improved: Vector | None = None

    @property
    def upper(self) -> Number:
        """The least upper bound that has been checked or stated."""
        return min(each.upper for each in (self.bounds, *self._words.values()))

    def settled(self) -> Settled | None:
        """Say what the evidence shows. A word that a checked solution refutes shows nothing."""
        if self.bounds.ray is not None:
            return Settled("unbounded", "certificate")
        sources: dict[Proof, Bounds] = {"certificate": self.bounds, **self._words}
        lower = self.bounds.lower
        for proof, source in sources.items():
            if self.bounds.solution is None:
                if source.upper == -math.inf:
                    return Settled("infeasible", proof)
            elif not source.excludes(lower) and self._excludes_better(source):
                return Settled("optimal", proof)
        return None

    def run(self, *, network: bool = False) -> Checker[Settled | None]:
        """Ask one solver after another, the quickest first, until the evidence settles it."""
        steps = [
            self._gather(Wanted.BASIS),
            *([self._gather(Wanted.FLOW)] if network else []),
            self._gather(Wanted.PROPOSALS),
            self._ask_z3(patient=False),
            self._ask_scip(),
            self._ask_z3(patient=True),
        ]
        for step in steps:
            yield from step
            if settled := self.settled():
                return settled
        return None

    def _excludes_better(self, source: Bounds) -> bool:
        if self._step:
            return source.excludes(self.bounds.lower + self._step)
        return bool(source.upper <= self.bounds.lower)

    def _add(self, evidence: object) -> None:
        if isinstance(evidence, Candidate | Multipliers | Ray):
            self.bounds.add(evidence)

    def _gather(self, wanted: Wanted) -> Checker[None]:
        while (
            not self.settled() and (evidence := (yield NextPiece(wanted, self._milp))) is not None
        ):
            self._add(evidence)

    def _improve(self) -> Checker[None]:
        """Z3 stops at any solution that meets its goal, so make the most of each new one."""
        solution = self.bounds.solution
        if solution is not None and solution is not self._improved and not self.settled():
            for evidence in (yield Improve(self._milp, solution, self.upper == math.inf)):
                self._add(evidence)
            self._improved = self.bounds.solution

    def _ask_scip(self) -> Checker[None]:
        for evidence in (yield AskScip(self._milp)):
            if isinstance(evidence, Unsatisfiable):
                self._words["scip"].add(evidence)
            self._add(evidence)
        yield from self._improve()

    def _ask_z3(self, *, patient: bool) -> Checker[None]:
        """Ask in turn for any better solution and for a far better one, as in a bisection."""
        for next_goal in itertools.cycle((self._better, self._far_better)):
            yield from self._improve()
            if self.settled():
                return
            goal, before = next_goal(), self.bounds.lower
            answer = yield SolveExactly(self._milp, goal, patient)
            self._add(answer)
            if isinstance(answer, Unsatisfiable):  # its word counts only for what it was asked
                self._words["z3"].add(Unsatisfiable.of(goal))
            elif self.bounds.lower == before:
                return
            if self._words["z3"].excludes(self.bounds.lower) and self.bounds.solution is not None:
                return

    def _better(self) -> Goal:
        lower = self.bounds.lower
        if self.bounds.solution is None:
            return None
        return (">=", lower + self._step) if self._step else (">", lower)

    def _far_better(self) -> Goal:
        lower, upper = self.bounds.lower, self.upper
        if upper == math.inf:
            return ">", lower + abs(lower) + 1
        return ">", Fraction(lower + max(lower, upper), 2)


def objective_step(milp: Milp) -> Number:
    """Give a number that divides the difference of any two solutions' values, or else 0."""
    costs = {at: cost for at, cost in milp.objective.items() if cost}
    if not all(milp.columns[at].integer for at in costs):
        return 0
    numerator = math.gcd(*(cost.numerator for cost in costs.values()))
    return Fraction(numerator, math.lcm(*(cost.denominator for cost in costs.values())))


def is_rounding_error(miss: Number, milp: Milp, solution: Vector) -> bool:
    """Say whether the objective's terms, added up in floats, may be so far from their sum."""
    terms = (cost * solution[at] for at, cost in milp.objective.items())
    scale = abs(milp.offset) + sum(map(abs, terms))
    return bool(abs(miss) <= Fraction(RELATIVE_ROUNDING) * scale)
