"""The contest's limits and subtasks."""

from __future__ import annotations

from dataclasses import dataclass

from tickets.errors import UsageError, require_integer
from tickets.instance import MAX_VALUE, Instance, require_instance

MAX_SIDE = 1500
TIME_LIMIT = 2.0  # seconds
MEMORY_LIMIT = 2048  # MiB


@dataclass(frozen=True)
class Subtask:
    """A subtask's points, and the restrictions that it adds to the contest's limits."""

    number: int
    points: int
    restriction: str
    max_n: int = MAX_SIDE
    max_m: int = MAX_SIDE
    max_k: int = MAX_SIDE
    max_value: int = MAX_VALUE
    all_tickets_play: bool = False

    def admits(self, instance: Instance) -> bool:
        """Whether the instance could be one of this subtask's tests."""
        return (
            instance.rows_sorted
            and instance.n <= self.max_n
            and instance.m <= self.max_m
            and instance.k <= self.max_k
            and (instance.k == instance.m or not self.all_tickets_play)
            and int(instance.values[:, -1].max()) <= self.max_value
        )

    def fit(self, n: int, m: int, k: int) -> tuple[int, int, int]:
        """The nearest shape that this subtask allows."""
        m = min(m, self.max_m)
        return min(n, self.max_n), m, m if self.all_tickets_play else min(k, m, self.max_k)


SUBTASKS = (
    Subtask(1, 11, "m = 1", max_m=1),
    Subtask(2, 16, "k = 1", max_k=1),
    Subtask(3, 14, "x <= 1", max_value=1),
    Subtask(4, 14, "k = m", all_tickets_play=True),
    Subtask(5, 12, "n, m <= 80", max_n=80, max_m=80),
    Subtask(6, 23, "n, m <= 300", max_n=300, max_m=300),
    Subtask(7, 10, "no restriction"),
)


def subtask_numbered(number: int) -> Subtask:
    """Look a subtask up by its number in the statement."""
    require_integer(number, "a subtask")
    if not 1 <= number <= len(SUBTASKS):
        raise UsageError(f"there is no subtask {number}; they are 1..{len(SUBTASKS)}")
    return SUBTASKS[number - 1]


def subtasks_of(instance: Instance) -> list[int]:
    """The numbers of the subtasks that an instance belongs to: none if it is not contest-legal.

    Examples
    --------
    >>> subtasks_of(Instance([[5, 9], [1, 4], [3, 6], [2, 7]], k=1))
    [2, 5, 6, 7]
    """
    require_instance(instance)
    return [subtask.number for subtask in SUBTASKS if subtask.admits(instance)]


def contest_breach(instance: Instance) -> tuple[int | None, str] | None:
    """The colour (None for the shape) and the cause that keep an instance out of the contest."""
    for name, size in (("n", instance.n), ("m", instance.m)):
        if size > MAX_SIDE:
            return None, f"{name} = {size} is past the contest's limit of {MAX_SIDE}"
    if instance.rows_sorted:
        return None
    drops = instance.values[:, 1:] < instance.values[:, :-1]
    colour, ticket = divmod(int(drops.argmax()), instance.m - 1)
    before, after = instance.values[colour, ticket : ticket + 2]
    return colour, f"colour {colour} is not sorted: {before} comes before {after}"
