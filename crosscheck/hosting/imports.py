"""Give the user's code its own modules, even those that have the names of our packages."""

import contextlib
import importlib
import sys
from collections.abc import Collection, Iterator
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

from crosscheck.hosting.obstacles import neighbours

OUR_SOLVERS = ("greedy", "flowmodel", "crosscheck")
OUR_PACKAGES = ("tickets", *OUR_SOLVERS)


class UsersImports:
    """While the user's code runs, our packages give way to the modules in its ``folder``.

    Those that are ``barred`` cannot be imported then, even if the folder has no such module.
    """

    def __init__(self, folder: str, barred: Collection[str] = ()) -> None:
        self._folder = folder
        self._theirs = neighbours(folder).keys() & set(OUR_PACKAGES)
        self._names = {*self._theirs, *barred}
        self._set_aside: dict[str, ModuleType] = {}
        if self._theirs:
            _load_what_users_call()

    @contextlib.contextmanager
    def in_force(self) -> Iterator[None]:
        """Swap their modules in for ours, and afterwards ours back."""
        if not self._names or self in sys.meta_path:
            yield
            return
        self._swap()
        sys.meta_path.insert(0, self)
        try:
            yield
        finally:
            sys.meta_path.remove(self)
            self._swap()

    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        if name in self._theirs:
            return PathFinder.find_spec(name, [self._folder])
        if name in self._names:
            cause = f"there is no {name}.py in the submission, and our {name} is not for it to use"
            raise ModuleNotFoundError(cause, name=name)
        return None

    def _swap(self) -> None:
        loaded = [name for name in list(sys.modules) if name.partition(".")[0] in self._names]
        taken = {name: sys.modules.pop(name) for name in loaded}
        sys.modules.update(self._set_aside)
        self._set_aside = taken


def _load_what_users_call() -> None:
    """Our packages load their parts on first use, which is too late once one of them is hidden."""
    for name in ("tickets", "greedy"):
        package = importlib.import_module(name)
        for export in package.__all__:
            getattr(package, export)
    for export in ("Formulation", "gallery"):
        getattr(importlib.import_module("crosscheck"), export)
