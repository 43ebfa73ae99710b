"""What a client, its host and the runner tell each other."""

from typing import Any, Literal, NamedTuple

from crosscheck.protocol.endings import EndedCall
from crosscheck.protocol.outcome import Cost, Outcome
from tickets.instance import Instance, adopt

CANNOT_FORK = "cannot fork"
"""A host's word that each runner must be a new process, under a host that loads nothing."""
RESTART = "restart"
"""A client's word that its next request is for a new runner."""


class Request(NamedTuple):
    """A question to an examiner."""

    question: Literal["examine", "blame"]
    instance: Instance
    confirm: bool = False

    def __reduce__(self) -> tuple[Any, ...]:
        """A large instance would otherwise be copied and checked again by each process."""
        return _received, (self.question, self.instance.values, self.instance.k, self.confirm)


def _received(question: Any, values: Any, k: int, confirm: bool) -> Request:
    return Request(question, adopt(values, k), confirm)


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
