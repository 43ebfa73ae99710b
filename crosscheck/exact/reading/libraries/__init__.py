"""A reader for each modelling library, which is imported only once the user has used it."""

from __future__ import annotations

import importlib
import importlib.metadata
import re
import sys
import traceback
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

if TYPE_CHECKING:
    from collections.abc import Iterable

    from crosscheck.exact.reading.model import Assignment, Model
    from crosscheck.exact.reading.solved import SolverResult


class Reader(Protocol):
    """What each module of this package has. ``theirs`` is the user's model."""

    def convert(self, theirs: Any, /) -> Model:
        """Raises UnreadableError unless it has accounted for every part of the model."""

    def solve(self, theirs: Any, seconds: float, presolve: bool, /) -> SolverResult:
        """By the library's own local solver, with no gap. The model is left as it was.

        Its status comes from a table of the library's documented codes.
        """

    def coefficients(self, theirs: Any, /) -> Iterable[float | None]:
        """All its coefficients, constants and bounds, also of the parts that we cannot read."""

    def value(self, theirs: Any, item: Any, solution: Assignment, /) -> Any:
        """The value of one of the library's variables or linear expressions, or NotImplemented."""

    def is_solved(self, theirs: Any, /) -> bool | None:
        """Whether the user has solved it. None if the library keeps solutions elsewhere."""


class Library(NamedTuple):
    """The ``module`` and class of its models, our ``reader``, and the ``version`` it is for."""

    module: str
    model_class: str
    reader: str
    version: tuple[int, int]

    @property
    def package(self) -> str:
        return self.module.partition(".")[0]

    def load(self) -> Reader:
        reader: Any = importlib.import_module(f"{__name__}.{self.reader}")
        return reader  # type: ignore[no-any-return]

    def is_behind(self, error: Exception) -> bool:
        """Whether the library raised this error, or is older than our reader. If not, we did."""
        frames = (frame for frame, _ in traceback.walk_tb(error.__traceback__))
        modules = [type(error).__module__, *(f.f_globals.get("__name__", "") for f in frames)]
        if isinstance(error, AttributeError) and isinstance(error.obj, type(sys)):
            modules.append(error.obj.__name__)  # this installation lacks a part
        if any(module.partition(".")[0] == self.package for module in modules):
            return True
        numbers = re.findall(r"\d+", importlib.metadata.version(self.package))
        return tuple(map(int, numbers[:2])) < self.version


LIBRARIES = (
    Library("pulp", "LpProblem", "from_pulp", (3, 3)),
    Library("networkx", "Graph", "from_networkx", (3, 5)),
    Library("pyomo.core.base.block", "BlockData", "from_pyomo", (6, 11)),
    Library("ortools.linear_solver.pywraplp", "Solver", "from_pywraplp", (9, 15)),
    Library("ortools.linear_solver.python.model_builder", "Model", "from_model_builder", (9, 15)),
    Library("ortools.math_opt.python.model", "Model", "from_mathopt", (9, 15)),
    Library("ortools.sat.python.cp_model", "CpModel", "from_cp_sat", (9, 15)),
    Library(
        "ortools.graph.python.min_cost_flow", "SimpleMinCostFlow", "from_min_cost_flow", (9, 15)
    ),
    Library("gurobipy", "Model", "from_gurobipy", (14, 0)),
    Library("cvxpy", "Problem", "from_cvxpy", (1, 9)),
    Library("highspy", "Highs", "from_highspy", (1, 16)),
    Library("highspy", "HighsLp", "from_highspy", (1, 16)),
    Library("pyscipopt", "Model", "from_pyscipopt", (6, 3)),
    Library("mip", "Model", "from_mip", (2, 0)),
    Library("docplex.mp.model", "Model", "from_docplex", (2, 32)),
    Library("linopy", "Model", "from_linopy", (0, 10)),
)


def library_of(theirs: object) -> Library | None:
    for library in LIBRARIES:
        if isinstance(theirs, getattr(sys.modules.get(library.module), library.model_class, ())):
            return library
    return None


if TYPE_CHECKING:  # so that mypy holds each reader to the protocol
    from crosscheck.exact.reading.libraries import (
        from_cp_sat,
        from_cvxpy,
        from_docplex,
        from_gurobipy,
        from_highspy,
        from_linopy,
        from_mathopt,
        from_min_cost_flow,
        from_mip,
        from_model_builder,
        from_networkx,
        from_pulp,
        from_pyomo,
        from_pyscipopt,
        from_pywraplp,
    )

    _READERS: list[Reader] = [from_cp_sat, from_cvxpy, from_docplex, from_gurobipy, from_highspy]
    _READERS += [from_linopy, from_mathopt, from_min_cost_flow, from_mip, from_model_builder]
    _READERS += [from_networkx, from_pulp, from_pyomo, from_pyscipopt, from_pywraplp]
