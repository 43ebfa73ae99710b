"""Find out whether a fault needs an earlier call, as it does when a function keeps a cache."""

from collections.abc import Iterator

from crosscheck.campaigns.comparison import compare
from crosscheck.protocol.outcome import Outcome
from crosscheck.protocol.plain import examiner_of
from crosscheck.protocol.solver import Solver
from tickets.instance import Instance

_MOST_TICKETS_KEPT = 1_000_000
_MOST_TRIED = 6


class History:
    """The first instances of a campaign, as far as they take little memory, and the last two."""

    def __init__(self) -> None:
        self._kept: list[Instance] = []
        self._last: list[Instance] = []
        self._tickets = 0

    def add(self, instance: Instance) -> None:
        self._last = [*self._last[-1:], instance]
        self._tickets += instance.values.size
        if self._tickets <= _MOST_TICKETS_KEPT:
            self._kept.append(instance)

    def suspects(self, instance: Instance) -> list[Instance]:
        """The earlier instances that a cache is most likely to take for this one."""
        others = (each for each in self._by_likeness(instance) if each != instance)
        return list(dict.fromkeys(others))[:_MOST_TRIED]

    def _by_likeness(self, instance: Instance) -> Iterator[Instance]:
        shape = instance.values.shape
        alike = [each for each in self._kept if each.values.shape == shape]
        yield from (each for each in alike if (each.values == instance.values).all())
        yield from [each for each in alike if each.k == instance.k][:1]
        yield from (*self._last, *alike[:1], *self._kept[:1])


def in_a_fresh_process(solver: Solver, *instances: Instance) -> Outcome | None:
    """The outcome on the last of these calls, or None if the solver cannot be restarted."""
    if not examiner_of(solver).restart():
        return None
    return [compare(instance, [solver])[0] for instance in instances][-1]


def earlier_call(solver: Solver, instance: Instance, history: History) -> Instance | None:
    """An instance after which the solver fails on this one, if a single one is enough."""
    for earlier in history.suspects(instance):
        outcome = in_a_fresh_process(solver, earlier, instance)
        if outcome and outcome.at_fault:
            return earlier
    return None
