"""What a model's function has returned."""

import enum
import math
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from crosscheck.exact.reading import forms
from crosscheck.exact.reading.errors import NoSolverError, UnreadableError
from crosscheck.exact.reading.libraries import Library, library_of
from crosscheck.exact.reading.magnitudes import spread_of
from crosscheck.exact.reading.model import Assignment, Model
from crosscheck.exact.reading.solved import SolverResult
from crosscheck.exact.reading.values import ValueFunction
from crosscheck.models.formulation import Formulation
from crosscheck.processes.scratch import require_room
from tickets.errors import UndecidedError
from tickets.solution import Solution, from_pair

RETURN_THE_MODEL = "Return the model itself, which we solve, or the value of its objective."
SOLVE_IT_YOURSELF = "Solve the model in your function, and return its total as an int."
SMALLER_MODEL = "Build a smaller model, or use smaller instances (--max-size, --max-value)."
_STATUSES = ("optimal", "optimal_inaccurate", "feasible", "infeasible", "unbounded", "ok")
_RESULTS = ("SolverResults", "SolveResult", "SolveSolution", "CpSolver", "LpSolveStats")


@dataclass(frozen=True)
class ReturnedModel:
    """The user's model, ``theirs``; its ``library``, unless it is a file; and our ``model`` of it,
    or else why it is ``unread``.
    """

    theirs: Any
    library: Library | None
    model: Model | None
    unread: str = ""
    decode: Callable[[Callable[..., Any]], Any] | None = None

    def solve(self, seconds: float, *, presolve: bool = True) -> SolverResult:
        """Solve the model by its own library.

        Raises NoSolverError if there is no solver, and UndecidedError if that refuses the model.
        """
        if not self.library:
            raise NoSolverError("a file has no solver of its own")
        from flowmodel.linear.highs import separate_threads

        with forms.failures_of(self.library, NoSolverError), separate_threads():
            return self.library.load().solve(self.theirs, seconds, presolve)

    def spread(self) -> float:
        """Measure how far apart its numbers lie: infinitely, if the library will not say."""
        assert self.library
        try:
            return spread_of(self.library.load().coefficients(self.theirs))
        except Exception as error:
            require_room(str(error))
            return math.inf

    def is_solved(self) -> bool | None:
        return self.library.load().is_solved(self.theirs) if self.library else None

    def value_function(self, solution: Assignment, absent: list[str]) -> ValueFunction:
        """The ``value`` that ``decode`` gets.

        It notes the names that are ``absent`` from a file.
        """

        def unused(name: str) -> int:  # writers leave out a variable that no constraint uses
            absent.append(name)
            return 0

        return forms.value_function(self.theirs, solution, unused)


def unwrapped(returned: Any) -> tuple[Any, Callable[..., Any] | None]:
    """Find the model or the answer in what a function returned, and any ``decode``."""
    if isinstance(returned, Formulation):
        return unwrapped(returned.model)[0], returned.decode
    if (inner := forms.only_model_in(returned, _is_model_or_solution)) is not returned:
        return unwrapped(inner)
    if isinstance(returned, tuple | list | Mapping):
        return from_pair(returned), None
    return returned, None


def read_model(theirs: Any, decode: Callable[..., Any] | None) -> ReturnedModel:
    """Read what the function has returned.

    Raises UndecidedError if that is no model, and PastLimitError if it is too large.
    """
    if library := library_of(theirs):
        try:
            return ReturnedModel(theirs, library, forms.convert(theirs, library), decode=decode)
        except UnreadableError as error:
            return ReturnedModel(theirs, library, None, error.cause, decode)
    if isinstance(theirs, str | os.PathLike) and not _is_status(theirs):
        from crosscheck.exact.reading.files import text

        try:
            return ReturnedModel(theirs, None, text.convert(theirs), decode=decode)
        except UnreadableError as error:
            raise UndecidedError(error.cause, SOLVE_IT_YOURSELF) from None
    cause = f"The function returned a {forms.type_name(theirs)}, which is not a model that we know."
    raise UndecidedError(cause, _instead(theirs))


def _is_model_or_solution(item: object) -> bool:
    return isinstance(item, Solution) or forms.is_model(item)


def _is_status(theirs: object) -> bool:
    return (
        isinstance(theirs, enum.Enum)
        or "Status" in type(theirs).__name__
        or (isinstance(theirs, str) and theirs.lower() in _STATUSES)
    )


def _instead(theirs: object) -> str:
    name = type(theirs).__name__
    if name == "OptimizeResult":
        return (
            "Return the total from scipy's result, as in round(-result.fun), or build the model "
            "with highspy, CVXPY or PuLP."
        )
    if _is_status(theirs) or name in _RESULTS:
        return f"That is a solver's status or result. {RETURN_THE_MODEL}"
    if isinstance(theirs, tuple | list | Mapping):
        return "Return just one model in it, or return (total, allocation)."
    return (
        "Return a model of a library in docs/model-reference.md, a networkx digraph, the path or "
        "text of an LP or MPS file, a Solution, or the total that you have solved it for."
    )
