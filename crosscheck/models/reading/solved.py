"""What a library's own solver made of its model."""

import contextlib
import glob
import math
import os
import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from crosscheck.models.reading.errors import NoSolverError, invalid

SIZE_LIMITED = re.compile(
    r"size-limited|problem size limits|promotional version|community edition|too many rows and col",
    re.IGNORECASE,
)
_NOT_AT_HAND = re.compile(r"(?i)licen[cs]e|support|not (installed|available|linked)|runtime")
# The first that matches a library's own word for it.
_STATUSES = {
    "invalid": r"invalid|bad_|model_?error",
    "timed_out": r"time",
    "unbounded_or_infeasible": r"inf.*unb|unb.*inf",
    "infeasible": r"infeasible|unbalanced",
    "unbounded": r"unbounded",
    "optimal": r"(?<!sub)optimal(?!_inaccurate)",
}
_SERVERS = ("ComputeServer", "CloudAccessID", "CSManager", "WorkerPool")
_GUROBI_FILES = (
    "gurobi.env",
    *(f"{at}/gurobi.lic" for at in (".", "~", "/opt/gurobi*", "/Library/gurobi*", "C:/gurobi*")),
)

Values = Iterable[tuple[Hashable, str, float]]
"""Each variable's key, as the reader has it, its name and its value."""


@dataclass(frozen=True)
class SolverResult:
    """``by`` which solver, its ``status`` or else its own word, and what goes with an optimum.

    An ``exact`` solver works in integers, and has no tolerances.
    """

    by: str
    status: str
    maximise: bool
    objective: float = math.nan
    values: dict[Hashable, float] = field(default_factory=dict)
    names: dict[Hashable, str] = field(default_factory=dict)
    exact: bool = False


def solved(
    by: str,
    said: object,
    optimum: Callable[[], tuple[Any, Values]],
    *,
    maximise: bool,
    exact: bool = False,
) -> SolverResult:
    """``optimum`` gives the objective's value and the solution, if there is an optimum."""
    known = (name for name, words in _STATUSES.items() if re.search(words, str(said).lower()))
    status = next(known, str(said))
    if status == "invalid":
        raise invalid(by, said)
    if status != "optimal":
        return SolverResult(by, status, maximise, exact=exact)
    objective, values = optimum()
    solution, names = {}, {}
    for key, name, value in values:
        solution[key], names[key] = value, name
    return SolverResult(by, status, maximise, objective, solution, names, exact)


@contextlib.contextmanager
def refusals(library: str) -> Iterator[None]:
    """An error of the call that solves is the library's word on the model, if not on its solver."""
    try:
        yield
    except (ImportError, OSError, MemoryError):
        raise
    except Exception as error:
        # MathOpt stumbles as it translates its solver's error.
        first = error.__context__ or error if isinstance(error, AttributeError) else error
        if SIZE_LIMITED.search(str(first)) or _NOT_AT_HAND.search(str(first)):
            raise NoSolverError(str(first)) from None
        raise invalid(library, f"{type(first).__name__}: {first}") from None


def first_that_solves(solvers: Iterable[str], solve: Callable[[str], SolverResult]) -> SolverResult:
    """For a library with a choice of solvers, each of which takes only some models."""
    reasons = []
    for name in solvers:
        try:
            if (result := solve(name)).status in _STATUSES:
                return result
            reasons.append(f"{name}: {result.status}")
        except Exception as error:
            reasons.append(f"{name}: {' '.join(str(error).split())[:160]}")
    raise NoSolverError("; ".join(reasons) or "none is installed")


@contextlib.contextmanager
def unchanged(things: Iterable[Any]) -> Iterator[None]:
    """Give these objects their attributes back afterwards."""
    before = [(vars(thing), dict(vars(thing))) for thing in things]
    try:
        yield
    finally:
        for attributes, old in before:
            attributes.clear()
            attributes.update(old)


def require_local_gurobi(model: Any = None) -> None:
    """A model's environment may name a server. So may a licence, which only starting one reads."""
    if model:
        named = [name for name in _SERVERS if model.getParamInfo(name)[2]]
    else:
        places = [glob.escape(os.environ.get("GRB_LICENSE_FILE", "")), *_GUROBI_FILES]
        paths = (Path(path) for place in places for path in glob.glob(os.path.expanduser(place)))
        text = "\n".join(path.read_text(errors="replace") for path in paths)
        named = [name for name in _SERVERS if re.search(rf"(?im)^\s*{name}\b", text)]
    if named:
        raise NoSolverError(f"Gurobi would solve it remotely ({named[0]})")
