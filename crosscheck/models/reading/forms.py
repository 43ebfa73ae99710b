"""Each form in which a function may return its model."""

import enum
import math
import os
import re
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from crosscheck.models.reading.errors import (
    SOLVE_IT_YOURSELF,
    NoSolverError,
    PastLimitError,
    UnreadableError,
)
from crosscheck.models.reading.formulation import Formulation
from crosscheck.models.reading.libraries import Library, library_of
from crosscheck.models.reading.magnitudes import spread_of
from crosscheck.models.reading.model import Assignment, Model
from crosscheck.models.reading.patches import BuildAgainError
from crosscheck.models.reading.solved import SolverResult
from crosscheck.models.reading.values import ValueFunction
from crosscheck.processes.scratch import require_room
from tickets.errors import UndecidedError
from tickets.solution import Solution, from_pair

RETURN_THE_MODEL = "Return the model itself, which we solve, or the value of its objective."
_STATUSES = ("optimal", "optimal_inaccurate", "feasible", "infeasible", "unbounded", "ok")
_RESULTS = ("SolverResults", "SolveResult", "SolveSolution", "CpSolver", "LpSolveStats")
_EXPECTED = (NoSolverError, UndecidedError, PastLimitError, BuildAgainError, MemoryError)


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

        try:
            with separate_threads():
                return self.library.load().solve(self.theirs, seconds, presolve)
        except _EXPECTED:
            raise
        except Exception as error:
            require_room(str(error))
            if isinstance(error, ImportError | OSError) or self.library.is_behind(error):
                raise NoSolverError(f"{type(error).__name__}: {error}") from None
            raise _our_bug(self.library, error) from None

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

        def by_name(name: Any) -> Any:
            if not isinstance(name, str):
                return NotImplemented
            if name not in solution:  # writers leave out a variable that no constraint uses
                absent.append(name)
            return solution.get(name, 0)

        if not self.library:
            return ValueFunction(by_name)
        value = partial(self.library.load().value, self.theirs)
        return ValueFunction(lambda item: value(item, solution))


def unwrapped(returned: Any) -> tuple[Any, Callable[..., Any] | None]:
    """The model or the answer in what a function returned, and any ``decode``."""
    if isinstance(returned, Formulation):
        return unwrapped(returned.model)[0], returned.decode
    if not isinstance(returned, tuple | list | Mapping):
        return returned, None
    items = list(returned.values() if isinstance(returned, Mapping) else returned)
    for is_wanted in (is_model, _names_a_model_file):
        if len(found := {id(item): item for item in items if is_wanted(item)}) == 1:
            return unwrapped(*found.values())
        if found:
            return returned, None
    return from_pair(returned), None


def read_model(theirs: Any, decode: Callable[..., Any] | None) -> ReturnedModel:
    """Read what the function has returned.

    Raises UndecidedError if that is no model, and PastLimitError if it is too large.
    """
    if library := library_of(theirs):
        try:
            return ReturnedModel(theirs, library, _converted(theirs, library), decode=decode)
        except UnreadableError as error:
            return ReturnedModel(theirs, library, None, error.cause, decode)
    if isinstance(theirs, str | os.PathLike) and not _is_status(theirs):
        from crosscheck.models.reading.files import text

        return ReturnedModel(theirs, None, text.convert(theirs), decode=decode)
    kind = type(theirs)
    name = f"{kind.__module__}.{kind.__qualname__}".removeprefix("builtins.")
    cause = f"The function returned a {name}, which is not a model that we know."
    raise UndecidedError(cause, _instead(theirs))


def _converted(theirs: Any, library: Library) -> Model:
    try:
        return library.load().convert(theirs)
    except _EXPECTED:
        raise
    except Exception as error:
        require_room(str(error))
        if not library.is_behind(error):
            raise _our_bug(library, error) from None
        cause = f"{type(error).__name__}: {error}"
        raise UnreadableError(
            f"{library.package} would not give out its model ({cause})."
        ) from None


def _our_bug(library: Library, error: Exception) -> UndecidedError:
    frame = traceback.extract_tb(error.__traceback__)[-1]
    return UndecidedError(
        f"This is a bug of ours, and no fault of the model: our reader of {library.package} raised "
        f"{type(error).__name__}: {error} ({os.path.basename(frame.filename)}:{frame.lineno}).",
        f"{SOLVE_IT_YOURSELF} Please report the bug to carnival-tickets.",
    )


def is_model(item: object) -> bool:
    return isinstance(item, Formulation | Solution) or bool(library_of(item))


def _names_a_model_file(item: object) -> bool:
    if isinstance(item, os.PathLike):
        return True
    return isinstance(item, str) and bool(re.search(r"(?i)\n|\.(lp|mps)(\.\w+)?$", item))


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
