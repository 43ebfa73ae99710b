"""Judge an answer at any size, with no reference answer."""

from __future__ import annotations

import contextlib
import os
import reprlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal

import greedy
from crosscheck.verdicts.calls import Call, ReturnedAllocation, Subject, judge_call
from crosscheck.verdicts.optimality import judge_answers, optimum_from
from crosscheck.verdicts.results import Allocated, Difference, Proved, Wrong
from greedy.position import Position
from greedy.shortfall import partial_totals
from greedy.walk import Step, make_best_step
from tickets.arrays import is_whole
from tickets.certificate import meets
from tickets.display import brief
from tickets.errors import FormatError, IllegalAllocationError, SolverError, UsageError
from tickets.formats.lenient.reading import read_answer
from tickets.formats.strict.answers import read_strict_answer
from tickets.instance import Instance, require_instance, scale_of
from tickets.rules import as_rounds, referee
from tickets.solution import Solution, fully_read, plain_number

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from tickets.formats.source import Source

Verdict = Literal[
    "malformed", "illegal", "wrong_total", "suboptimal", "loose_certificate", "optimal"
]


@dataclass(frozen=True)
class Check:
    """A verdict with its reason, and the numbers that were reached on the way to it.

    It is true only if the verdict is ``optimal``.

    Attributes
    ----------
    verdict : str
        ``malformed``, ``illegal``, ``wrong_total``, ``suboptimal`` or ``optimal``; or
        ``loose_certificate``, for a `Solution` whose certificate does not prove its total.
    claimed, total : int or None
        The total that the answer states, and the one that its allocation wins.
    optimum, certificate, shortfall : int or None
        The certified optimum, the ``2b`` that certifies it, and how far below it the answer is.
    colour, round : int or None
        Where an illegal allocation breaks the rules.
    exchange : Step or None
        The first improving exchange of a suboptimal answer.
    dealt_again, with_extremes : int or None
        For a suboptimal answer, what its tickets would win in other rounds, and the
        signed total of its own counts of pluses if each colour played its extremes (lemma 2).
    """

    verdict: Verdict
    message: str
    claimed: int | None = None
    total: int | None = None
    optimum: int | None = None
    certificate: int | None = None
    shortfall: int | None = None
    colour: int | None = None
    round: int | None = None
    exchange: Step | None = None
    dealt_again: int | None = None
    with_extremes: int | None = None

    __repr__ = brief

    def __bool__(self) -> bool:
        return self.verdict == "optimal"


def check_answer(
    instance: Instance, answer: Solution | ArrayLike | Source, *, strict: bool = False
) -> Check:
    """Referee an answer and hold it against a certified optimum.

    Parameters
    ----------
    instance : Instance
    answer : Solution, (total, allocation), allocation, path or stream
        An allocation alone claims just what it wins.
    strict : bool
        Read the file as a judge would: plain integers between whitespace, and nothing else.

    Raises
    ------
    FileError
        If the answer's file cannot be read at all.
    SolverError
        If the optimum could not be certified, which would be a bug in the greedy.

    Examples
    --------
    >>> import io
    >>> from tickets import Instance
    >>> game = Instance([[0, 2, 5], [1, 1, 3]], k=2)
    >>> check = check_answer(game, io.StringIO("5\\n0 -1 1\\n0 1 -1\\n"))
    >>> check.verdict, check.shortfall
    ('suboptimal', 2)
    """
    require_instance(instance)
    try:
        answer = _as_solution(instance, answer, strict=strict)
    except FormatError as error:
        return Check("malformed", str(error))
    except IllegalAllocationError as error:
        return Check("illegal", str(error), colour=error.colour, round=error.round)
    claim = check_claim(instance, answer)
    if isinstance(claim, Check):
        return claim
    best, won = greedy.solve(instance), claim.won
    (result,) = judge_answers(instance, [claim], [claim], lambda: best)
    if isinstance(result, Proved):
        message = meets(won, best.certificate)
        return Check("optimal", message, won, won, won, best.certificate, 0)
    if not isinstance(result, Wrong):
        raise SolverError("the greedy's optimum fails its certificate; please report this instance")
    message = fault_in_words(claim, result)
    if result.difference.kind == "loose_certificate":
        return Check("loose_certificate", message, won, won)
    position = Position(instance, answer.allocation)
    totals = partial_totals(instance, position)
    step = make_best_step(position)
    return Check(
        "suboptimal",
        message,
        claimed=won,
        total=won,
        optimum=best.total,
        certificate=best.certificate,
        shortfall=best.total - won,
        exchange=step,
        dealt_again=totals.dealt_again,
        with_extremes=totals.with_extremes,
    )


def _as_solution(instance: Instance, answer: Any, *, strict: bool) -> Solution:
    if isinstance(answer, str | os.PathLike) or hasattr(answer, "read"):
        return (read_strict_answer if strict else read_answer)(answer, instance)
    answer = fully_read(answer, instance.values.size)
    if isinstance(answer, Solution):
        return replace(answer, total=plain_number(answer.total))
    if not (isinstance(answer, Iterable) or hasattr(answer, "__array__")):
        expected = "expected a Solution, (total, allocation), an allocation or a file"
        raise UsageError(f"{expected}, not {reprlib.repr(answer)}")
    rounds = as_rounds(instance, answer)
    return Solution(referee(instance, rounds), rounds)


def check_claim(instance: Instance, answer: Solution) -> Allocated | Check:
    """Referee the answer. If it is legal and wins its total, it has yet to meet the optimum."""
    try:
        won = referee(instance, answer.allocation)
    except IllegalAllocationError as error:
        return Check("illegal", str(error), answer.total, colour=error.colour, round=error.round)
    given: Any = answer.certificate
    claim = ReturnedAllocation(answer.total, won, int(given) if is_whole(given) else given)
    result = judge_call(Call(Subject.FUNCTION, instance.values.size, scale_of(instance)), claim)
    if isinstance(result, Allocated):
        return result
    if result == Wrong(Difference("bad_certificate")):
        return Check("malformed", f"a certificate is the integer 2b, not {reprlib.repr(given)}")
    return Check("wrong_total", wrong_total(instance, answer.total, won), answer.total, won)


def proposal(instance: Instance) -> Solution | None:
    """Run the greedy for the checker. If that raises, a campaign reports the greedy itself."""
    with contextlib.suppress(Exception):
        return greedy.solve(instance)
    return None


def certified_optimum(instance: Instance) -> int | None:
    """Give the greedy's total, or None if its certificate fails."""
    return optimum_from(proposal(instance), instance)


def fault_in_words(answer: Allocated, fault: Wrong) -> str:
    """Say why the checker has not accepted a legal answer."""
    expected = fault.difference.expected
    assert expected is not None
    if fault.difference.kind == "suboptimal":
        return short_of(expected, answer.won)
    certificate = f"the certificate 2b = {answer.certificate}"
    return f"{certificate} bounds the total by {expected}, not {answer.won}"


def wrong_total(instance: Instance, claimed: int | float, won: int) -> str:
    """Why a legal allocation is not accepted with the total that is claimed for it."""
    shown = reprlib.repr(claimed) if isinstance(claimed, int) else claimed
    message = f"the claimed total is {shown}, but the allocation wins {won}"
    if claimed == certified_optimum(instance):
        return f"{message}; the total is the optimum, but the rounds do not pay it (lemma 4)"
    if is_whole(claimed) and (won - int(claimed)) % 2**32 == 0:
        return f"{message}; they agree modulo 2^32, as after a 32-bit overflow"
    return message


def short_of(optimum: int, won: int) -> str:
    """Why a legal answer is not accepted."""
    return f"the allocation is legal and wins {won}, {optimum - won} short of the optimum {optimum}"


def ways_to_improve(check: Check) -> list[str]:
    """The lines that go with a legal but worse answer. Each total is above the one before it."""
    if check.exchange is None:
        return []
    totals = {
        "with the same tickets in other rounds, which may change the counts (lemmas 3 and 4)": (
            check.dealt_again
        ),
        "with the same counts of pluses, each colour playing its extremes (lemma 2)": (
            check.with_extremes
        ),
        "with the best counts of pluses, which is the optimum (lemma 3)": check.optimum,
    }
    lines, before = ["where the total is lost:"], check.total
    for words, total in totals.items():
        if total is not None and before is not None and total > before:
            lines.append(f"  {total:>{len(str(check.optimum))}} {words}")
            before = total
    step = check.exchange
    return [*lines, f"first improving exchange: {step.description}, for a total of {step.total}"]
