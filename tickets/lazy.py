"""Package exports that load on first use, so that a command imports only what it runs."""

import importlib
import sys
from collections.abc import Callable


def lazy_exports(
    package: str, modules: dict[str, str]
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """A package's ``__getattr__`` and ``__dir__``, from each submodule's exports.

    A submodule with none is itself loaded on first use.
    """
    homes = {name: module for module, names in modules.items() for name in names.split()}

    def load(name: str) -> object:
        if modules.get(name) == "":
            return importlib.import_module(f"{package}.{name}")
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(importlib.import_module(f"{package}.{homes[name]}"), name)

    return load, lambda: sorted({*homes, *vars(sys.modules[package])})
