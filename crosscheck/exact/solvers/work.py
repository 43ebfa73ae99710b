"""The work that a model has taken, by counts that do not depend on the machine or on its load."""

from crosscheck.exact.solvers import smt
from crosscheck.exact.solvers.highs import HighsRun
from flowmodel.linear.milp import Milp

# The unit is one variable or nonzero, which takes about 10 us to build with PuLP and to read.
# Work that closes a gap weighs more than its time, because the next size needs far more of it.
_ITERATION, _ITERATION_WITH_A_GAP, _NODE = 1, 20, 300
_Z3_STEPS_A_UNIT = 20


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
