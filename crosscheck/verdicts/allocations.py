"""The result for a model that has the optimum, once one of its solutions has been decoded."""

from crosscheck.verdicts import results
from crosscheck.verdicts.decision import Target
from crosscheck.verdicts.evidence import Decoding, Estimate
from crosscheck.verdicts.library_solver import on_its_word, tolerance_of
from crosscheck.verdicts.results import Agreed, Difference, ModelResult, Reason, Undecided
from crosscheck.verdicts.tolerances import (
    DEFAULT_GAP,
)


def judge_decoded(
    agreed: Agreed, decoding: Decoding, by: Estimate | None, target: Target
) -> ModelResult:
    """Judge the allocation that one optimal solution was decoded to.

    That solution is exact, unless it was found ``by`` the library's solver.
    """
    won, raised, called_value, value_failed, is_solved = decoding
    kind = "exception" if raised else "illegal" if won is None else "suboptimal"
    difference = Difference(kind, target.goal)
    if not called_value and (is_solved is False or (raised and not is_solved)):
        return Undecided(difference, Reason.UNSOLVED)
    if won == target.optimum:
        return agreed
    if value_failed:
        return Undecided(difference, Reason.UNEVALUATED)
    if won is not None and not called_value and target.optimum - won <= DEFAULT_GAP * target.scale:
        return Undecided(difference, Reason.GAP)
    if by is None:
        return results.Wrong(difference)
    if won is not None and target.optimum - won <= tolerance_of(by, target):
        return results.WithinTolerance(difference, Reason.TOLERANCE)
    return on_its_word(difference, by)
