"""The result for an answer: an allocation that the referee has played, or a total alone."""

from collections.abc import Callable, Collection, Sequence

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
from tickets.certificate import is_certified, upper_bound
from tickets.instance import Instance, scale_of
from tickets.solution import Solution


def judge_answers(
    instance: Instance,
    results: Sequence[Result],
    legal: Sequence[Allocated],
    propose: Callable[[], Solution | None],
) -> list[Result]:
    """Compare each `Allocated` and `Claimed` with the optimum. Other results stay as they are.

    No solver is the authority, and there is no vote. The optimum is the total of a ``legal``
    allocation that meets the bound of a certificate. If there is none, we ask for a proposal.
    """
    if not any(isinstance(result, Allocated | Claimed) for result in results):
        return list(results)
    certificates = {each.certificate for each in legal}
    bounds = {each: upper_bound(instance, each) for each in certificates if each is not None}
    won = {each.won for each in legal}
    optimum = next(iter(won.intersection(bounds.values())), None)
    if optimum is None:
        optimum = optimum_from(propose(), instance, won)
    best = max([optimum or 0, *won])

    judged = []
    for result in results:
        if isinstance(result, Allocated):
            bound = None if result.certificate is None else bounds[result.certificate]
            result = judge_allocation(result, bound, best, optimum)
        elif isinstance(result, Claimed) and optimum is not None:
            result = judge_total(result, optimum, scale_of(instance))
        judged.append(result)
    return judged


def optimum_from(
    proposal: Solution | None, instance: Instance, won: Collection[int] = ()
) -> int | None:
    """Give the bound of the proposal's certificate, if a legal allocation wins just that.

    That is the proposal's own, or one of those that the referee has found to have ``won`` so much.
    """
    if proposal is None or proposal.certificate is None:
        return None
    if won and (bound := upper_bound(instance, proposal.certificate)) in won:
        return bound
    return proposal.total if is_certified(instance, proposal) else None


def judge_allocation(
    answer: Allocated, bound: int | None, best: int, optimum: int | None
) -> Result:
    """``bound`` is that of the answer's certificate, and some legal allocation wins ``best``.

    A certificate is a claim that the total meets its bound. A *loose* one, whose bound is higher,
    is a false claim, and so a fault even if the allocation is optimal. To claim nothing, give none.
    """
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
