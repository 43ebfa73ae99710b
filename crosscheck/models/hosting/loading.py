"""A model's function, from ``FILE.py[:NAME]``."""

import hashlib
import inspect
import os
import sys
import types
from collections.abc import Callable
from typing import Any

from crosscheck.campaigns.answers import raised
from crosscheck.models.hosting.calling import Printed
from tickets.errors import ProgramError
from tickets.formats.source import first_bytes
from tickets.instance import Instance


class ModelFile:
    """Calls the function. It travels to a worker as its file's name, and is loaded there again.

    Raises ProgramError if the file cannot be run, or has no such function.
    """

    def __init__(self, target: str) -> None:
        path, colon, name = target.rpartition(":")
        named = colon and name.isidentifier() and not os.path.isfile(target)
        self.path, self._name = (path, name) if named else (target, "model")
        self._function = _load(self.path, self._name)

    def __call__(self, instance: Instance) -> Any:
        return self._function(instance)

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return ModelFile, (f"{self.path}:{self._name}",)


def _load(path: str, name: str) -> Callable[[Instance], Any]:
    module = _run(path)
    function: Callable[[Instance], Any] | None = getattr(module, name, None)
    if not callable(function):
        theirs = [
            key
            for key, item in vars(module).items()
            if inspect.isfunction(item) and item.__module__ == module.__name__
        ]
        advice = f"; name one of {', '.join(theirs)}, as in {path}:{theirs[0]}" if theirs else ""
        raise ProgramError(f"{path}: has no function {name!r}{advice}")
    try:
        inspect.signature(function).bind(None)
    except TypeError:
        raise ProgramError(f"{path}: {name} must take one argument, the Instance") from None
    except ValueError:
        pass  # a built-in that does not say
    return function


def _run(path: str) -> types.ModuleType:
    """Run the file as a module, not as ``__main__``. It can import its neighbours."""
    if not path.lower().endswith(".py"):
        raise ProgramError(
            f"{path}: a model is a function in a .py file, since it must build one for each "
            "instance; that function may return an LP or MPS file"
        )
    source = first_bytes(path, -1)
    module = types.ModuleType(f"tickets_model_{hashlib.sha256(source).hexdigest()[:8]}")
    module.__file__ = os.path.abspath(path)
    sys.modules[module.__name__] = module
    # Last, so that a tickets.py or greedy.py beside it does not hide ours.
    if (folder := os.path.dirname(module.__file__)) not in sys.path:
        sys.path.append(folder)
    try:
        with Printed():
            exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise ProgramError(f"{path}: cannot be loaded: {raised('', error).cause}") from None
    return module
