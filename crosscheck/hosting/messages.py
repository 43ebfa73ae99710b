"""What a client, its host and the runner tell each other."""

from typing import Any, Literal, NamedTuple

from crosscheck.protocol.endings import EndedCall
from crosscheck.protocol.outcome import Cost, Outcome
from tickets.instance import Instance, adopt

CANNOT_FORK = "cannot fork"
"""A host's word that each runner must be a new process, under a host that loads nothing."""
RESTART = "restart"
"""A client's word that its next request is for a new runner."""


class Loaded(NamedTuple):
    """A host's word that it is ready, with the ``source`` of the function if it has loaded that."""

    source: str
    can_fork: bool


class Request(NamedTuple):
    """A question to an examiner, with its arguments."""

    question: Literal["examine", "blame"]
    instance: Instance
    second_opinion: bool = False
    seconds: float | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        """A large instance would otherwise be copied and checked again by each process."""
        question, instance, *options = self
        return _received, (question, instance.values, instance.k, *options)


def _received(question: Any, values: Any, k: int, *options: Any) -> Request:
    return Request(question, adopt(values, k), *options)


class Provisional(NamedTuple):
    """The ``outcome`` that stands, should the runner end before it answers.

    It then gets a remark, which is the ``preface`` and the cause of that end.
    """

    outcome: Outcome
    preface: str


class RunnerEnded(NamedTuple):
    """A host's word in place of an answer: the runner has died, or has had to be stopped."""

    call: EndedCall
    cost: Cost
    provisional: Provisional | None
