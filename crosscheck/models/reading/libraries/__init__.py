"""A file for each modelling library, and for LP and MPS files: their model in, ours out.

Each library's file has ``convert``, which gives a `Linear`, or a graph for a flow. None imports
its library before the user has, and none calls its solver.
"""

import importlib
import sys
from typing import Any

from crosscheck.models.reading.numbers import MalformedError, UndecidableError

# The module and the class of each library's model, and our file for it.
LIBRARIES = (
    ("pulp", "LpProblem", "from_pulp"),
    ("pyomo.core.base.block", "BlockData", "from_pyomo"),
    ("ortools.linear_solver.pywraplp", "Solver", "from_pywraplp"),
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


def is_a(built: object, module: str, name: str) -> bool:
    """Without importing a library that the user has not."""
    return isinstance(built, getattr(sys.modules.get(module), name, ()))


def must_build_again(built: object) -> bool:
    """Whether this is the first model of a library that has to be watched as it builds."""
    if not is_a(built, "mip", "Model"):
        return False
    from crosscheck.models.reading.libraries import from_mip

    return from_mip.start_noting()


def convert(built: object) -> Any:
    """Our form of a library's model. Anything else comes back as it is."""
    for module, name, ours in LIBRARIES:
        if is_a(built, module, name):
            try:
                return importlib.import_module(f"{__name__}.{ours}").convert(built)
            except (MalformedError, UndecidableError):
                raise
            except Exception as error:
                library = module.partition(".")[0]
                cause = f"{library} would not give out its model: {type(error).__name__}: {error}"
                raise UndecidableError(
                    cause, "return it while it is open, or as an MPS file"
                ) from None
    return built
