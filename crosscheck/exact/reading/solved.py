"""What a library's solver made of its model."""

import contextlib
import glob
import os
import re
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from crosscheck.exact.reading.errors import NoSolverError, invalid
from crosscheck.protocol.complaints import SIZE_LIMITED

_NOT_AT_HAND = re.compile(r"(?i)licen[cs]e|support|not (installed|available|linked)|runtime")
STATUSES = (
    "optimal",
    "infeasible",
    "unbounded",
    "unbounded_or_infeasible",
    "timed_out",
    "interrupted",
)
"""Each reader has a table from its library's codes to these, or to ``invalid``. It lists a code
as ``interrupted`` only if nothing but Ctrl-C can cause it."""
HIGHS_STATUSES = {
    "kOptimal": "optimal",
    "kInfeasible": "infeasible",
    "kUnbounded": "unbounded",
    "kUnboundedOrInfeasible": "unbounded_or_infeasible",
    "kTimeLimit": "timed_out",
    "kModelError": "invalid",
}
_SERVERS = ("ComputeServer", "CloudAccessID", "CSManager", "WorkerPool")
_GUROBI_FILES = (
    "gurobi.env",
    *(f"{at}/gurobi.lic" for at in (".", "~", "/opt/gurobi*", "/Library/gurobi*", "C:/gurobi*")),
)

Values = Iterable[tuple[Hashable, str, float, bool]]
"""Each variable's key, as the reader has it, its name, its value, and whether it is an integer."""


@dataclass(frozen=True)
class SolverResult:
    """``by`` which solver, its ``status`` or else its own words, and its best solution if any.

    An ``exact`` solver works in integers, and has no tolerances. ``hidden`` is as for `Model`.
    """

    by: str
    status: str
    maximise: bool
    objective: float | None = None
    values: dict[Hashable, float] = field(default_factory=dict)
    names: dict[Hashable, str] = field(default_factory=dict)
    exact: bool = False
    hidden: str = ""


def solved(
    by: str,
    said: str,
    status: str | None,
    best: Callable[[], tuple[Any, Values]],
    *,
    maximise: bool,
    exact: bool = False,
    has_incumbent: bool = False,
) -> SolverResult:
    """``status`` is what the reader's table makes of what the solver ``said``, if it knows that.

    ``best`` gives the objective and the solution: the optimum, or a time-out's incumbent.
    """
    status = status or f'"{said}"'
    if status == "invalid":
        raise invalid(by, said)
    if status != "optimal" and not (status == "timed_out" and has_incumbent):
        return SolverResult(by, status, maximise, exact=exact)
    objective, variables = best()
    values, names = {}, {}
    for key, name, value, is_integer in variables:
        values[key], names[key] = round(value) if is_integer else value, name
    return SolverResult(by, status, maximise, objective, values, names, exact)


def options_for(solver: str, seconds: float, presolve: bool) -> dict[str, Any]:
    """No relative or absolute gap, a time limit and one thread, in the words of this solver."""
    options: dict[str, dict[str, Any]] = {
        "highs": {"mip_rel_gap": 0.0, "mip_abs_gap": 0.0, "time_limit": seconds, "threads": 1},
        "gurobi": {"MIPGap": 0, "MIPGapAbs": 0, "TimeLimit": seconds, "Threads": 1},
        "scip": {"limits/gap": 0.0, "limits/absgap": 0.0, "limits/time": seconds},
    }
    options["scip"]["misc/catchctrlc"] = False
    if not presolve:
        options["highs"]["presolve"] = "off"
        # With its heuristics on, Gurobi 14 still loses the optimum of a piecewise objective.
        options["gurobi"] |= {"Presolve": 0, "Heuristics": 0}
        options["scip"] |= {"presolving/maxrounds": 0, "presolving/maxrestarts": 0}
    return next(each for name, each in options.items() if name in solver.lower())


@contextlib.contextmanager
def refusals(library: str) -> Iterator[None]:
    """Turn an error of the call that solves into NoSolverError if it is about a licence or a
    missing solver.

    Any other error means that the library calls the model invalid.
    """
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
    """Try a library's solvers in turn, since each takes only some models."""
    reasons = []
    for name in solvers:
        try:
            if (result := solve(name)).status in STATUSES:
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
    """Raise NoSolverError if Gurobi would solve on a server.

    A model's environment may name one. So may the licence file, which we read because starting
    Gurobi would already connect.
    """
    if model:
        named = [name for name in _SERVERS if model.getParamInfo(name)[2]]
    else:
        places = [glob.escape(os.environ.get("GRB_LICENSE_FILE", "")), *_GUROBI_FILES]
        paths = (Path(path) for place in places for path in glob.glob(os.path.expanduser(place)))
        text = "\n".join(path.read_text(errors="replace") for path in paths)
        named = [name for name in _SERVERS if re.search(rf"(?im)^\s*{name}\b", text)]
    if named:
        raise NoSolverError(f"Gurobi would solve it remotely ({named[0]})")
