"""The game of IOI 2020 "Carnival Tickets": instances, the referee, certificates and files."""

from typing import TYPE_CHECKING

from tickets.errors import (
    FileError,
    FormatError,
    IllegalAllocationError,
    InstanceError,
    MissingExtraError,
    ProgramError,
    SolverError,
    SolverTimeoutError,
    TicketsError,
    TooLargeError,
    UsageError,
)
from tickets.lazy import lazy_exports

if TYPE_CHECKING:
    from tickets.certificate import is_certified, upper_bound
    from tickets.contest import subtasks_of
    from tickets.formats.lenient.reading import read_answer, read_instance
    from tickets.formats.strict.instances import validate
    from tickets.formats.writing import format_answer, format_instance
    from tickets.instance import Instance
    from tickets.rules import referee
    from tickets.solution import Solution
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            "certificate": "is_certified upper_bound",
            "contest": "subtasks_of",
            "formats.lenient.reading": "read_answer read_instance",
            "formats.strict.instances": "validate",
            "formats.writing": "format_answer format_instance",
            "instance": "Instance",
            "rules": "referee",
            "solution": "Solution",
        },
    )

__all__ = [
    "FileError",
    "FormatError",
    "IllegalAllocationError",
    "Instance",
    "InstanceError",
    "MissingExtraError",
    "ProgramError",
    "Solution",
    "SolverError",
    "SolverTimeoutError",
    "TicketsError",
    "TooLargeError",
    "UsageError",
    "format_answer",
    "format_instance",
    "is_certified",
    "read_answer",
    "read_instance",
    "referee",
    "subtasks_of",
    "upper_bound",
    "validate",
]
