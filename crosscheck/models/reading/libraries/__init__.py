"""A file for each modelling library, which is imported only once the user has used that library.

Each has three functions. ``convert(theirs)`` gives our `Model`, and raises UnreadableError unless
it has accounted for everything. ``solve(theirs, seconds)`` asks the library's own local solver,
and leaves the model as it was. ``value(theirs, variable, point)`` looks a variable up.

A few have ``hidden_rows(theirs)``, which names a callback that may add rows; or ``start_noting()``,
if the library must be watched as it builds.
"""

import importlib
import sys
from typing import Any

# The module and the class of each library's model, and our file for it.
LIBRARIES = (
    ("pulp", "LpProblem", "from_pulp"),
    ("networkx", "Graph", "from_networkx"),
    ("pyomo.core.base.block", "BlockData", "from_pyomo"),
    ("ortools.linear_solver.pywraplp", "Solver", "from_pywraplp"),
    ("ortools.linear_solver.python.model_builder", "Model", "from_model_builder"),
    ("ortools.math_opt.python.model", "Model", "from_mathopt"),
    ("ortools.sat.python.cp_model", "CpModel", "from_cp_sat"),
    ("ortools.graph.python.min_cost_flow", "SimpleMinCostFlow", "from_min_cost_flow"),
    ("gurobipy", "Model", "from_gurobipy"),
    ("cvxpy", "Problem", "from_cvxpy"),
    ("highspy", "Highs", "from_highspy"),
    ("highspy", "HighsLp", "from_highspy"),
    ("pyscipopt", "Model", "from_pyscipopt"),
    ("mip", "Model", "from_mip"),
    ("docplex.mp.model", "Model", "from_docplex"),
    ("linopy", "Model", "from_linopy"),
)


def name_of(built: object) -> str:
    """The package whose model this is, or nothing."""
    return _entry(built)[0].partition(".")[0]


def file_for(built: object) -> Any:
    """Our module for this model's library, or None."""
    ours = _entry(built)[1]
    return importlib.import_module(f"{__name__}.{ours}") if ours else None


def must_build_again(built: object) -> bool:
    """Whether this is the first model of a library that has to be watched as it builds."""
    library = file_for(built)
    return hasattr(library, "start_noting") and bool(library.start_noting())


def _entry(built: object) -> tuple[str, str]:
    for module, name, ours in LIBRARIES:
        if isinstance(built, getattr(sys.modules.get(module), name, ())):
            return module, ours
    return "", ""
