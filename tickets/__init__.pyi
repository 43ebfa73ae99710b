from .certificate import is_certified, upper_bound
from .contest import subtasks_of
from .errors import (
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
    UndecidedError,
    UsageError,
)
from .formats.lenient.reading import read_answer, read_instance
from .formats.strict.instances import validate
from .formats.writing import format_answer, format_instance
from .instance import Instance
from .rules import referee
from .solution import Solution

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
    "UndecidedError",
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
