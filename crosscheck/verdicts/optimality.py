"""The result for an answer: an allocation that the referee has played, or a total alone."""

from collections.abc import Sequence

from crosscheck.verdicts.requests import CertifiedOptimum, Checker, UpperBound
from crosscheck.verdicts.results import (
    AgreedInFloats,
    Allocated,
    Claimed,
    Difference,
    Proved,
    Reason,
    Result,
    Undecided,
    Wrong,
)
from crosscheck.verdicts.tolerances import (
    DEFAULT_GAP,
    HIGHS_TOLERANCE,
    SAME_INTEGER,
    rounding_error,
)


def judge_answers(
    results: Sequence[Result], legal: Sequence[Allocated], scale: int
) -> Checker[list[Result]]:
    """Compare each `Allocated` and `Claimed` with the optimum. Other results stay as they are.

    No solver is the authority, and there is no vote. The optimum is the total of a ``legal``
    allocation that meets its certificate's bound. No sum of played tickets reaches ``scale``.
    """
    if not any(isinstance(result, Allocated | Claimed) for result in results):
        return list(results)
    bounds: dict[int | None, int | None] = {None: None}
    for each in legal:
        if each.certificate is not None and each.certificate not in bounds:
            bounds[each.certificate] = yield UpperBound(each.certificate)
    optimum = next((each.won for each in legal if each.won == bounds[each.certificate]), None)
    if optimum is None:
        optimum = yield CertifiedOptimum()
    best = max([optimum or 0, *(each.won for each in legal)])

    judged = []
    for result in results:
        if isinstance(result, Allocated):
            result = judge_allocation(result, bounds[result.certificate], best, optimum)
        elif isinstance(result, Claimed) and optimum is not None:
            result = judge_total(result, optimum, scale)
        judged.append(result)
    return judged


def judge_allocation(
    answer: Allocated, bound: int | None, best: int, optimum: int | None
) -> Result:
    """``bound`` is that of the answer's certificate, and some legal allocation wins ``best``."""
    if answer.won < best:
        return Wrong(Difference("suboptimal", answer.won, expected=best))
    if bound not in (None, answer.won):
        return Wrong(Difference("loose_certificate", answer.won, expected=bound))
    return Proved() if answer.won == optimum else answer


def judge_total(claim: Claimed, optimum: int, scale: int) -> Result:
    """A total is right or wrong, except that a solver's float may be within its tolerance."""
    total = claim.total
    if total == optimum:
        return Proved()
    difference = Difference("too_high" if total > optimum else "too_low", total, expected=optimum)
    if not (claim.is_from_a_solver and isinstance(total, float)):
        return Wrong(difference)
    miss, tolerance = abs(total - optimum), HIGHS_TOLERANCE * scale
    if miss <= max(rounding_error(scale), min(tolerance, SAME_INTEGER)):
        return AgreedInFloats()
    if miss <= max(tolerance, DEFAULT_GAP * optimum):
        return Undecided(difference, Reason.FLOATS)
    return Wrong(difference)
