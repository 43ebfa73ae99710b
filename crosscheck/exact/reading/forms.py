"""Each form in which a model may come."""

import contextlib
import os
import re
import traceback
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from crosscheck.exact.reading.errors import NoSolverError, PastLimitError, UnreadableError
from crosscheck.exact.reading.libraries import Library, library_of
from crosscheck.exact.reading.model import Assignment, Model
from crosscheck.exact.reading.patches import BuildAgainError
from crosscheck.exact.reading.values import ValueFunction
from crosscheck.processes.scratch import require_room
from tickets.errors import UndecidedError

_EXPECTED = (NoSolverError, UndecidedError, PastLimitError, BuildAgainError, MemoryError)


@dataclass(frozen=True)
class Wrapper:
    """The base of a class that holds a ``model`` beside other things."""

    model: Any


def is_model(item: object) -> bool:
    return isinstance(item, Wrapper) or bool(library_of(item))


def only_model_in(given: Any, is_wanted: Callable[[object], bool] = is_model) -> Any:
    """Find the one model in a tuple, a list or a mapping. Otherwise, give back what was given."""
    if not isinstance(given, tuple | list | Mapping):
        return given
    items = list(given.values() if isinstance(given, Mapping) else given)
    for test in (is_wanted, _names_a_model_file):
        if found := {id(item): item for item in items if test(item)}:
            return found.popitem()[1] if len(found) == 1 else given
    return given


def convert(theirs: Any, library: Library) -> Model:
    """Read a library's model. Raises UndecidedError, or PastLimitError if it is too large."""

    def withheld(cause: str) -> UnreadableError:
        return UnreadableError(f"{library.package} would not give out its model ({cause}).")

    with failures_of(library, withheld):
        return library.load().convert(theirs)


@contextlib.contextmanager
def failures_of(library: Library, as_error: Callable[[str], Exception]) -> Iterator[None]:
    """Raise ``as_error`` of an exception that the library is behind. Any other is our bug."""
    try:
        yield
    except _EXPECTED:
        raise
    except Exception as error:
        require_room(str(error))
        cause = f"{type(error).__name__}: {error}"
        if isinstance(error, ImportError | OSError) or library.is_behind(error):
            raise as_error(cause) from None
        frame = traceback.extract_tb(error.__traceback__)[-1]
        raise UndecidedError(
            f"This is a bug of ours, and no fault of the model: our reader of {library.package} "
            f"raised {cause} ({os.path.basename(frame.filename)}:{frame.lineno}).",
            "Give the model as an LP or MPS file. Please report the bug to carnival-tickets.",
        ) from None


def value_function(
    theirs: Any, solution: Assignment, of_absent: Callable[[str], Any]
) -> ValueFunction:
    """Make the ``value`` of a solution. ``of_absent`` gives that of a name which a file lacks."""

    def by_name(name: Any) -> Any:
        if not isinstance(name, str):
            return NotImplemented
        return solution[name] if name in solution else of_absent(name)

    if library := library_of(theirs):
        value = partial(library.load().value, theirs)
        return ValueFunction(lambda item: value(item, solution))
    return ValueFunction(by_name)


def type_name(item: object) -> str:
    return f"{type(item).__module__}.{type(item).__qualname__}".removeprefix("builtins.")


def _names_a_model_file(item: object) -> bool:
    if isinstance(item, os.PathLike):
        return True
    return isinstance(item, str) and bool(re.search(r"(?i)\n|\.(lp|mps)(\.\w+)?$", item))
