"""What `solve_exactly` returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from crosscheck.verdicts.optimum import Proof, Status


@dataclass(frozen=True)
class ExactResult:
    """A model's exact optimum, or the fact that it has none.

    Attributes
    ----------
    status : str
        "optimal", "infeasible" or "unbounded".
    optimum : int, Fraction or None
        In the model's own sense. It is None unless the status is "optimal".
    proof : str
        "certificate" if our checker has verified the bound, the ray or the infeasibility.
        Otherwise "z3" or "scip", whose word we took for that. A solution is always verified.
    value : callable
        ``value(item)`` is the exact value at an optimal solution. It takes a variable, a linear
        expression or a number; an arc of a graph; a name in a file; or any array, mapping or
        iterable of those. It raises UsageError for anything else, or if there is no optimum.
    """

    status: Status
    optimum: int | Fraction | None
    proof: Proof
    value: Callable[..., Any] = field(repr=False, compare=False)
