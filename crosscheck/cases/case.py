"""A case of a campaign, and one from a user's file."""

from dataclasses import dataclass, field

from tickets.contest import contest_breach, subtask_numbered
from tickets.display import brief
from tickets.errors import UsageError
from tickets.formats.lenient.reading import read_instance
from tickets.formats.source import Source, name_of
from tickets.instance import Instance


@dataclass(frozen=True)
class Case:
    """An instance, and a label that says where it came from.

    A ``quick`` case goes only to the solvers that are quick on it. On one for a
    ``second_opinion``, the solver of a model's library checks our reading.
    """

    label: str
    instance: Instance
    quick: bool = False
    second_opinion: bool = field(default=False, repr=False, compare=False)

    __repr__ = brief


def file_case(source: Source, subtask: int | None = None) -> Case:
    """A user's instance, which must belong to the subtask if one is given."""
    name, instance = name_of(source), read_instance(source)
    if subtask is not None and not (limits := subtask_numbered(subtask)).admits(instance):
        breach = contest_breach(instance)
        cause = breach[1] if breach else f"subtask {subtask} needs {limits.restriction}"
        if not instance.rows_sorted:
            cause += " (a function or a model gets such rows with --unsorted)"
        raise UsageError(f"{name}: is outside the contest's limits: {cause}")
    return Case(name, instance)
