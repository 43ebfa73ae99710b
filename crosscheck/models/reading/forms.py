"""Each form in which a function may return its model."""

import enum
import os
import re
from collections.abc import Callable, Mapping, Sized
from dataclasses import dataclass, replace
from typing import Any

from crosscheck.campaigns.answers import is_answer
from crosscheck.models.reading import libraries
from crosscheck.models.reading.errors import (
    NoSolverError,
    PastLimitError,
    UndecidableError,
    UnreadableError,
)
from crosscheck.models.reading.files import text
from crosscheck.models.reading.formulation import Assignment, Formulation, for_any_collection
from crosscheck.models.reading.model import Model
from crosscheck.models.reading.solved import SolverResult
from tickets.solution import Solution

RETURN_THE_MODEL = "Return the model itself, which we solve, or the value of its objective."
_STATUSES = ("optimal", "optimal_inaccurate", "feasible", "infeasible", "unbounded", "ok")
_RESULTS = ("SolverResults", "SolveResult", "SolveSolution", "CpSolver", "LpSolveStats")


@dataclass(frozen=True)
class ReturnedModel:
    """The user's model, ``theirs``; our file for its ``library``, unless it is a file's text; and
    our ``model`` of it, or why that is ``unread``. ``hidden`` says what may add rows later.
    """

    theirs: Any
    library: Any
    model: Model | None
    unread: str = ""
    hidden: str = ""
    decode: Callable[[Callable[[Any], Any]], Any] | None = None

    def solve(self, seconds: float) -> SolverResult:
        """By its own library. Raises NoSolverError, or UndecidableError if that refuses it."""
        try:
            result: SolverResult = self.library.solve(self.theirs, seconds)
        except (NoSolverError, UndecidableError, PastLimitError, MemoryError):
            raise
        except Exception as error:
            raise NoSolverError(f"{type(error).__name__}: {error}") from None
        return result

    def value_at(self, solution: Assignment, absent: list[str]) -> Callable[[Any], Any]:
        """``value``, for ``decode``. It notes the names that are ``absent`` from a file."""

        def of_one(variable: Any) -> Any:
            if self.library:
                return self.library.value(self.theirs, variable, solution)
            if not isinstance(variable, str):
                raise TypeError
            if variable not in solution:  # writers leave out a variable that no row uses
                absent.append(variable)
            return solution.get(variable, 0)

        return for_any_collection(of_one, arcs=bool(self.model and self.model.network))


def unwrapped(returned: Any) -> tuple[Any, Callable[..., Any] | None]:
    """The model or the answer in what a function returned, and any ``decode``."""
    if isinstance(returned, Formulation):
        return unwrapped(returned.model)[0], returned.decode
    if not isinstance(returned, tuple | list | Mapping):
        return returned, None
    items = list(returned.values() if isinstance(returned, Mapping) else returned)
    for is_wanted in (_is_model, _names_a_model_file):
        if len(found := {id(item): item for item in items if is_wanted(item)}) == 1:
            return unwrapped(*found.values())
        if found:
            return returned, None
    if len(items) == 2 and not isinstance(returned, Mapping) and is_answer(items[0]):
        total, allocation = items
        if isinstance(allocation, Sized) and not isinstance(allocation, str | Mapping):
            return Solution(total, items[1]), None
    return returned, None


def read_model(theirs: Any, decode: Callable[..., Any] | None) -> ReturnedModel:
    """Raises UndecidableError if this is no model, and PastLimitError past the stated limits."""
    if library := libraries.file_for(theirs):
        return replace(_of_library(theirs, library), decode=decode)
    if isinstance(theirs, str | os.PathLike) and not _is_status(theirs):
        return ReturnedModel(theirs, None, text.convert(theirs), decode=decode)
    kind = type(theirs)
    name = f"{kind.__module__}.{kind.__qualname__}".removeprefix("builtins.")
    raise UndecidableError(
        f"it returned a {name}, which is no model that we know", _instead(theirs)
    )


def _of_library(theirs: Any, library: Any) -> ReturnedModel:
    hidden = ""
    try:
        hidden = library.hidden_rows(theirs) if hasattr(library, "hidden_rows") else ""
        return ReturnedModel(theirs, library, library.convert(theirs), hidden=hidden)
    except UnreadableError as error:
        unread = str(error)
    except (UndecidableError, PastLimitError, MemoryError):
        raise
    except Exception as error:  # such as a version that is older than our reader, or a closed model
        name = libraries.name_of(theirs)
        unread = f"{name} would not give out its model ({type(error).__name__}: {error})"
    return ReturnedModel(theirs, library, None, unread, hidden)


def _is_model(item: object) -> bool:
    return isinstance(item, Formulation | Solution) or bool(libraries.name_of(item))


def _names_a_model_file(item: object) -> bool:
    if isinstance(item, os.PathLike):
        return True
    return isinstance(item, str) and bool(re.search(r"(?i)\n|\.(lp|mps)(\.\w+)?$", item))


def _is_status(built: object) -> bool:
    return (
        isinstance(built, enum.Enum)
        or "Status" in type(built).__name__
        or (isinstance(built, str) and built.lower() in _STATUSES)
    )


def _instead(built: object) -> str:
    name = type(built).__name__
    if name == "OptimizeResult":
        return (
            "return the total from scipy's result, as in round(-result.fun), or build the model "
            "with highspy, CVXPY or PuLP"
        )
    if _is_status(built) or name in _RESULTS:
        return f"that is a solver's status or result; {RETURN_THE_MODEL}"
    if isinstance(built, tuple | list | Mapping):
        return "return just one model in it, or (total, allocation)"
    return (
        "return a model of a library in docs/your-model.md, a networkx digraph, the path or text "
        "of an LP or MPS file, a Solution, or the total that you have solved it for"
    )
