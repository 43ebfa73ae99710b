"""Why there is no verdict on what a function returned. None of these shows a fault."""

from tickets.errors import TooLargeError, UndecidedError

SOLVE_IT_YOURSELF = "Solve the model in your function, and return its total as an int."
SMALLER_MODEL = "Build a smaller model, or use smaller instances (--max-size, --max-value)."


class UnreadableError(UndecidedError):
    """We cannot read all of this model, though its own library may solve it."""

    def __init__(self, cause: str, remedy: str = SOLVE_IT_YOURSELF) -> None:
        super().__init__(cause, remedy)


class NoSolverError(Exception):
    """The model's library has no local solver at hand that takes it."""


class PastLimitError(TooLargeError):
    """The model, its file or what it prints is past a stated limit."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause, remedy)
        self.cause, self.remedy = cause, remedy

    def __str__(self) -> str:
        return self.cause


def unsupported(name: str, kind: object) -> UnreadableError:
    return UnreadableError(f"We cannot read {name} ({kind}).")


def invalid(library: str, words: object) -> UndecidedError:
    cause = f'{library} refuses the model as invalid: "{" ".join(str(words).split())[:400]}"'
    return UndecidedError(cause, "Correct what the message names.")
