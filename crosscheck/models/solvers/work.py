"""The work that a case has taken, by counts that do not depend on the machine or on its load."""

from crosscheck.cases.model_plans import TALL_M
from crosscheck.models.solvers import smt
from crosscheck.models.solvers.highs import HighsRun
from flowmodel.linear.milp import Milp

# The unit is one variable or nonzero, which takes about 10 us to build with PuLP and to read.
# Work that closes a gap weighs more than its time, because the next size needs far more of it.
_ITERATION, _ITERATION_WITH_A_GAP, _NODE = 1, 20, 300
_Z3_STEPS_A_UNIT = 20
_UNREAD_VARIABLE = 100  # for a model whose solver's counts we do not see
_ALLOWED_A_SECOND = 14_000
# The next tall case is not much more work than this one, while a wider one is several times it.
_TALL_FACTOR = 3


def of_reading(milp: Milp) -> float:
    return len(milp.columns) + sum(len(row.terms) for row in smt.all_rows(milp))


def of_highs(run: HighsRun) -> float:
    result, relaxation = run
    work = _ITERATION * relaxation.iterations
    if result is relaxation:
        return work
    weight = _ITERATION_WITH_A_GAP if relaxation.value - result.value > 1 else _ITERATION
    return work + weight * result.iterations + _NODE * result.nodes


def of_z3(steps: int) -> float:
    return steps / _Z3_STEPS_A_UNIT


def of_library_solver(variables: int) -> float:
    return _UNREAD_VARIABLE * variables


def is_heavy(work: float, seconds: float, m: int) -> bool:
    """Whether a larger case is not worth its time, under a limit of so many seconds."""
    return work > _ALLOWED_A_SECOND * seconds * (_TALL_FACTOR if m <= TALL_M else 1)
