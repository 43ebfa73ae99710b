"""The errors that the project raises. Each message names the place and the cause."""


class TicketsError(Exception):
    """Base of every error that the project raises."""


class InstanceError(TicketsError, ValueError):
    """The values or ``k`` do not make an instance."""


class UsageError(TicketsError, ValueError):
    """An option is out of range, or names something that does not exist."""


def require_integer(value: object, what: str) -> None:
    """Raise UsageError for anything but an integer, even for a float such as 1e6."""
    if not hasattr(value, "__index__"):
        raise UsageError(f"{what} must be an integer, not {value!r}")


class FormatError(TicketsError, ValueError):
    """A file's content is not an instance or an answer. ``line`` counts from 1."""

    def __init__(self, source: str, line: int, cause: str) -> None:
        super().__init__(source, line, cause)
        self.source, self.line, self.cause = source, line, cause

    def __str__(self) -> str:
        return f"{self.source}: line {self.line}: {self.cause}"


class FileError(TicketsError):
    """A file cannot be opened, read or written."""


class IllegalAllocationError(TicketsError, ValueError):
    """An allocation breaks the rules, at ``colour`` and ``round`` where these are known."""

    def __init__(self, message: str, colour: int | None = None, round: int | None = None) -> None:
        super().__init__(message)
        self.colour, self.round = colour, round


class TooLargeError(TicketsError):
    """An instance is past a solver's size limit."""


class SolverError(TicketsError):
    """A solver ended without a proven optimum."""


class UndecidedError(TicketsError):
    """A model cannot be read or settled. The ``remedy`` says what would help."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.cause, self.remedy = cause, remedy

    def __str__(self) -> str:
        return f"{self.cause} {self.remedy}".rstrip()


class SolverTimeoutError(SolverError):
    """A solver reached its time limit before it had proved an optimum."""


class ProgramError(TicketsError):
    """A user's program cannot be compiled or started."""


class MissingExtraError(TicketsError, ImportError):
    """An optional dependency is not installed."""
