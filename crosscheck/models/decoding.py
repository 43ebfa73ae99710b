"""Give one solution to the user's ``decode``, and its allocation to the referee."""

from collections.abc import Hashable, Mapping
from functools import partial

from crosscheck.answer_check import short_of
from crosscheck.exact.reading.model import Assignment
from crosscheck.hosting.caller import Stage
from crosscheck.models.caller import ModelCaller
from crosscheck.models.explaining.judged_model import Decoded
from crosscheck.models.returned import ReturnedModel
from crosscheck.protocol.endings import CallEndedError, outcome_of
from crosscheck.protocol.refereeing import plain_solution
from crosscheck.verdicts.calls import Subject
from crosscheck.verdicts.evidence import Decoding
from crosscheck.verdicts.rationals import int_or_text
from tickets.errors import IllegalAllocationError
from tickets.instance import Instance
from tickets.rules import referee
from tickets.solution import Solution, from_pair


def decode_and_referee(
    caller: ModelCaller,
    returned: ReturnedModel,
    instance: Instance,
    optimum: int,
    solution: Assignment,
    names: Mapping[Hashable, str],
) -> Decoded:
    """Raises CallEndedError if ``decode`` meets a limit. Its exceptions are part of the result."""
    assert returned.decode
    absent: list[str] = []
    value = returned.value_function(solution, absent)
    won, answer, exception = None, None, None
    try:
        allocation = caller.call(Stage.DECODE, partial(returned.decode, value))
    except CallEndedError as error:
        exception = outcome_of(error.ended, Subject.MODEL, instance)
        if not exception.at_fault:
            raise
        complaint = f"decode raises {exception.cause}"
    else:
        if isinstance(given := from_pair(allocation), Solution):
            allocation = given.allocation
        try:
            complaint = short_of(optimum, won := referee(instance, allocation))
        except IllegalAllocationError as error:
            complaint = str(error)
        if won != optimum:
            answer = plain_solution(Solution(optimum if won is None else won, allocation))
    is_solved = None if value.was_called else returned.is_solved()
    decoding = Decoding(won, bool(exception), value.was_called, value.has_failed, is_solved)
    shown = names if value.was_called and won != optimum else {}  # a report shows only a failure
    nonzero = {name: int_or_text(solution[key]) for key, name in shown.items() if solution.get(key)}
    return Decoded(decoding, nonzero, answer, exception, complaint, tuple(absent))
