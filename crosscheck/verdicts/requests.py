"""What the checker can ask for, and the one loop that serves it.

Each step of the checker is a generator. It is sent the evidence that it last asked for, and then
either yields its next request or returns its result. So its caller has no step to skip.
"""

import enum
from collections.abc import Callable, Generator
from typing import Any, NamedTuple, TypeAlias, TypeVar

from crosscheck.verdicts.evidence import Goal
from flowmodel.linear.milp import Milp, Vector

T = TypeVar("T")


class Wanted(enum.Enum):
    """A kind of evidence that comes in pieces, the cheapest first."""

    FLOW = "an optimal flow, and then its potentials"
    SOLUTIONS = "exact solutions near the one that HiGHS has found"
    DUALS = "multipliers from the LP relaxation that HiGHS has solved"
    FARKAS = "multipliers that prove the program infeasible"
    RAY = "a solution, and then a ray"
    BASIS = "the exact primal and dual solutions of the LP relaxation's basis"
    PROPOSALS = "all that HiGHS can give on a model that the basis has not settled"
    ESTIMATES = "HiGHS's estimate with its tolerance, and then estimates on scaled copies"


class NextPiece(NamedTuple):
    """Asks for the next piece of that evidence on the MILP, or None if there is no more."""

    wanted: Wanted
    milp: Milp


class SolveInFloats(NamedTuple):
    """Asks HiGHS for its `Estimate`, and the value of the LP relaxation or None."""

    milp: Milp


class SolveExactly(NamedTuple):
    """Asks Z3 for a `Candidate` that meets the goal, `Unsatisfiable`, or `GaveUp`."""

    milp: Milp
    goal: Goal
    patient: bool = False


class Improve(NamedTuple):
    """Asks for a list of evidence: the best `Candidate` that makes the same discrete choices as
    this solution, or a `Ray` from it if the MILP ``may_be_unbounded``."""

    milp: Milp
    solution: Vector
    may_be_unbounded: bool


class AskScip(NamedTuple):
    """Asks SCIP's exact mode for a list of evidence, in which `Unsatisfiable` is its own word."""

    milp: Milp


class MeasureRounding(NamedTuple):
    """Asks what the rounded numbers can gain near this solution."""

    milp: Milp
    solution: Vector


MilpRequest: TypeAlias = NextPiece | SolveInFloats | SolveExactly | MeasureRounding
Checker: TypeAlias = Generator[object, Any, T]


def run(checker: Checker[T], serve: Callable[[Any], object]) -> T:
    """Serve the checker's requests until it has its result."""
    evidence = None
    while True:
        try:
            request = checker.send(evidence)
        except StopIteration as done:
            result: T = done.value
            return result
        evidence = serve(request)
