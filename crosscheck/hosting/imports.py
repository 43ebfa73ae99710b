"""Give the user's code its own modules, even those that have the names of our packages."""

import contextlib
import importlib
import sys
from collections.abc import Iterator
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType

from crosscheck.hiding import OUR_PACKAGES, OUR_SOLVERS
from crosscheck.hosting.obstacles import neighbours
from crosscheck.protocol.isolation import Isolation


class UsersImports:
    """While the user's code runs, our packages give way to the modules in its ``folder``.

    Under ``isolation`` our solvers cannot be imported then, even if the folder has no such module.
    """

    def __init__(self, folder: str, isolation: Isolation | None) -> None:
        self._folder = folder
        self._theirs = neighbours(folder).keys() & set(OUR_PACKAGES)
        if isolation and isolation.has_classmates:
            self._theirs.discard("tickets")
        self._names = self._theirs.union(OUR_SOLVERS if isolation else ())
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
            cause = f"the submission has no {name}.py, and it may not use our solvers"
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
