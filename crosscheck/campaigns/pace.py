"""Which of the generated cases are skipped, because they would take long.

For a model, the choice depends on counts from the earlier cases, and not on how many seconds those
took. So the same command runs the same cases, unless a solver times out, and the report then says
so. A function skips none, until it has run out of time or memory and so can no longer pass.
"""

import math

from crosscheck.cases.large import Shape
from crosscheck.cases.model_plans import TALL_M
from crosscheck.protocol.outcome import Outcome
from crosscheck.verdicts.results import Agreed, Limit, Skipped, Stopped, Unfinished
from tickets.instance import Instance

TOO_LARGE = Outcome("", Skipped(Limit.BUDGET), "It would take long at this size.")
_LATE = "After a time-out, we skipped the cases that are at least as large."
AFTER_A_TIME_OUT = Outcome("", Skipped(Limit.BUDGET), _LATE, remarks=(_LATE,))
_STOPPED = "We skipped the cases that are at least as large as one that did not finish."
AFTER_A_STOP = Outcome("", Skipped(), _STOPPED, remarks=(_STOPPED,))
_MOST_SELF_SOLVED = 2000  # of nmk, which admits 200 x 3 and 12 x 12
_SELF_SOLVED = f"A model that solves itself gets only cases with nmk up to {_MOST_SELF_SOLVED:,}."
PAST_A_MODEST_SIZE = Outcome("", Skipped(Limit.BUDGET), _SELF_SOLVED, remarks=(_SELF_SOLVED,))
_FEW_TICKETS = 24  # up to here, a solver's time depends more on the values than on the shape
_TIME_OUTS_IF_SMALL = 2
_FEWEST_STOPS, _MOST_STOPS = 2, 8


class Pace:
    """What the earlier cases say about the next one. A slow case counts only against harder ones.

    A model's size is about ``nmk``, but a slow square says nothing about a narrow shape.
    """

    def __init__(self) -> None:
        self._agreed: set[Shape] = set()
        self._stopped: list[Shape] = []
        self._stops = 0
        self._heavy: list[Shape] = []
        self._timed_out: list[Shape] = []
        self._solves_itself = False
        self._least_without_opinion = math.inf

    def note(self, instance: Instance, outcome: Outcome) -> None:
        """Learn from a case, in the order of the campaign."""
        shape, result = _shape(instance), outcome.result
        if isinstance(result, Stopped):
            self._stops += 1
            self._stopped.append(shape)
        elif isinstance(result, Unfinished):
            self._timed_out.append(shape)
        elif result in (Skipped(Limit.SIZE), Skipped(Limit.MEMORY)) or (
            outcome.is_heavy and instance.values.size > _FEW_TICKETS
        ):
            self._heavy.append(shape)
        if isinstance(result, Agreed):
            self._agreed.add(shape)
        self._solves_itself |= outcome.solves_itself
        if outcome.library_solver_was_late:
            self._least_without_opinion = min(self._least_without_opinion, math.prod(shape))

    def note_shrunk_stop(self, instance: Instance) -> None:
        self._stopped.append(_shape(instance))

    def skip(self, instance: Instance) -> Outcome | None:
        """Give the outcome of a case that is to be skipped, and otherwise None."""
        shape = _shape(instance)
        if self._solves_itself and math.prod(shape) > _MOST_SELF_SOLVED:
            return PAST_A_MODEST_SIZE
        if _is_ruled_out(shape, self._heavy):
            return TOO_LARGE
        if _is_ruled_out(shape, self._timed_out):
            return AFTER_A_TIME_OUT
        if any(_is_as_large(shape, each) and self._is_too_large(each) for each in self._stopped):
            return AFTER_A_STOP
        return None

    def is_worth_an_opinion(self, instance: Instance) -> bool:
        """Say whether the library's solver is likely to give a second opinion in time."""
        return math.prod(_shape(instance)) < self._least_without_opinion

    def _is_too_large(self, stopped: Shape) -> bool:
        """Say whether to blame the size for a stop. If not, a larger case may yet show a fault."""
        if self._stops < _FEWEST_STOPS:
            return False
        has_ended_there = any(_is_as_large(shape, stopped) for shape in self._agreed)
        return self._stops >= _MOST_STOPS or not has_ended_there


def _is_ruled_out(shape: Shape, slow: list[Shape]) -> bool:
    n, m, _ = shape
    if n * m <= _FEW_TICKETS:
        return sum(_is_as_large(shape, other) for other in slow) >= _TIME_OUTS_IF_SMALL
    return any(_is_as_hard_for_a_model(shape, other) for other in slow)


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
