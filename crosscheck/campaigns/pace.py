"""Which of the generated cases a user's function or model skips, because they would take long.

The choice depends on counts from the earlier cases, and not on how many seconds those took. So the
same command runs the same cases. The exception is a real time-out, and the report then says so.
A case that some earlier cases rule out is also ruled out by all of them together, so workers can
run ahead on what is known so far.
"""

import math

from crosscheck.cases.large import Shape
from crosscheck.cases.model_plans import TALL_M
from crosscheck.protocol.outcome import Outcome
from crosscheck.verdicts.calls import Subject
from crosscheck.verdicts.ledger import is_open
from crosscheck.verdicts.results import Limit, Skipped
from crosscheck.verdicts.tolerances import SMALL_TICKETS
from tickets.instance import Instance

TOO_LARGE = Outcome("", Skipped(), "It would take long at this size.")
_LATE = "After a time-out, we skipped the cases that are at least as large."
AFTER_A_TIME_OUT = Outcome("", Skipped(), _LATE, remarks=(_LATE,))
_TIME_OUTS_IF_SMALL = 2  # small cases differ much in their values, so one time-out says little


class Pace:
    """A slow case counts only against those that are at least as hard.

    For a function, that means that none of ``n``, ``m`` and ``k`` is smaller. A model's size is
    about ``nmk``, but a slow square says nothing about a narrow shape even there.
    """

    def __init__(self, subject: Subject) -> None:
        self._is_as_hard = _is_as_hard_for_a_model if subject is Subject.MODEL else _is_as_large
        self._heavy: list[Shape] = []
        self._too_large: list[Shape] = []
        self._timed_out: list[Shape] = []
        self._out_of_memory: list[Shape] = []
        self._least_without_opinion = math.inf

    def note(self, instance: Instance, outcome: Outcome) -> None:
        """Learn from a case, in the order of the campaign."""
        shape, result, tickets = _shape(instance), outcome.result, instance.values.size
        if outcome.kind == "out_of_memory":
            self._out_of_memory.append(shape)
        elif result == Skipped(Limit.SIZE):
            self._too_large.append(shape)
        elif outcome.status == "timed_out":
            self._timed_out += [shape] * (_TIME_OUTS_IF_SMALL if is_open(result) else 1)
        elif outcome.is_heavy and tickets > SMALL_TICKETS:
            self._heavy.append(shape)
        if outcome.own_solver_was_late:
            self._least_without_opinion = min(self._least_without_opinion, math.prod(shape))

    def skip(self, instance: Instance) -> Outcome | None:
        """The outcome of a case that is to be skipped, and otherwise None."""
        shape = n, m, k = _shape(instance)
        if any(n * m >= a * b and n * m * k >= a * b * c for a, b, c in self._out_of_memory):
            return TOO_LARGE
        if self._rule_out(self._heavy, shape) or self._rule_out(self._too_large, shape):
            return TOO_LARGE
        return AFTER_A_TIME_OUT if self._rule_out(self._timed_out, shape) else None

    def is_worth_an_opinion(self, instance: Instance) -> bool:
        """Whether the library's solver is likely to give a second opinion in time."""
        return math.prod(_shape(instance)) < self._least_without_opinion

    def _rule_out(self, slow: list[Shape], shape: Shape) -> bool:
        n, m, _ = shape
        if n * m <= SMALL_TICKETS:
            return sum(_is_as_large(shape, other) for other in slow) >= _TIME_OUTS_IF_SMALL
        return any(self._is_as_hard(shape, other) for other in slow)


def _shape(instance: Instance) -> Shape:
    return instance.n, instance.m, instance.k


def _is_as_large(shape: Shape, other: Shape) -> bool:
    return all(size >= other_size for size, other_size in zip(shape, other, strict=True))


def _is_as_hard_for_a_model(shape: Shape, other: Shape) -> bool:
    (n, m, k), (other_n, other_m, other_k) = shape, other
    if n >= other_n and m >= other_m and n * m * k >= other_n * other_m * other_k / 2:
        return True
    is_narrow = n == 2 or m <= TALL_M
    return not is_narrow and n * m * k >= other_n * other_m * other_k
