"""Why a model cannot be read, or not solved by its library. None of these shows a fault."""

from tickets.errors import TooLargeError, UndecidedError

_LINEARISE = "Write that part with linear constraints, and integer variables where it needs them."


class UnreadableError(UndecidedError):
    """We cannot read all of this model, though its own library may solve it."""

    def __init__(self, cause: str, remedy: str = _LINEARISE) -> None:
        super().__init__(cause, remedy)


class NoSolverError(Exception):
    """The model's library has no local solver at hand that takes it."""


class PastLimitError(TooLargeError):
    """The model or its file is past a stated limit."""


def unsupported(name: str, kind: object) -> UnreadableError:
    return UnreadableError(f"We cannot read {name} ({kind}).")


def invalid(library: str, words: object) -> UndecidedError:
    cause = f'{library} refuses the model as invalid: "{" ".join(str(words).split())[:400]}"'
    return UndecidedError(cause, "Correct what the message names.")
