"""Tell the file that is to be judged from those that only help it. No file is run for that.

Each function here takes the name of the function that is wanted, or None for a program.
"""

import ast
import importlib.util
import os
import re
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path

from crosscheck.hiding import OUR_PACKAGES
from crosscheck.programs.python import READING_INPUT, names_in


def entries_among(paths: Sequence[str], function: str | None) -> list[str]:
    """Pick the entries among one student's files.

    A file that only imports the function is one only if no file defines it.
    """
    entries = [path for path in paths if _defines(path, function)]
    entries = entries or [path for path in paths if _offers(path, function)]
    return entries or (list(paths) if function is None else [])


def helpers_among(functions: Mapping[str, str | None]) -> list[str]:
    """Pick the files that offer nothing to judge, and that a file beside them imports.

    ``functions`` has what is wanted of each file, by its path.
    """
    importers = [path for path, function in functions.items() if _offers(path, function)]
    others = {os.path.abspath(path): path for path in functions if path not in importers}
    helpers = []
    while importers and others:
        importer = importers.pop()
        for name in _imported_by(importer):
            beside = os.path.join(os.path.dirname(os.path.abspath(importer)), f"{name}.py")
            if beside in others and not _is_installed(name):
                helpers.append(others.pop(beside))
                importers.append(beside)
    return helpers


def _defines(path: str, function: str | None) -> bool:
    if not path.lower().endswith(".py"):
        return True
    name = re.escape(function or "find_maximum")
    if re.search(rf"(?m)^(def +{name}\b|{name} *=)", _content(path).decode("utf-8-sig", "replace")):
        return True
    return function is None and bool(names_in(_tree(path))[1] & READING_INPUT)


def _offers(path: str, function: str | None) -> bool:
    return _defines(path, function) or (function or "find_maximum") in names_in(_tree(path))[0]


def _imported_by(path: str) -> set[str]:
    names: set[str] = set()
    for node in ast.walk(_tree(path)) if path.lower().endswith(".py") else ():
        if isinstance(node, ast.ImportFrom) and node.module:
            names.add(node.module)
        elif isinstance(node, ast.Import | ast.ImportFrom):
            names.update(alias.name for alias in node.names)
    return {name.partition(".")[0] for name in names}


def _is_installed(module: str) -> bool:
    """Say whether an import finds another module of this name before it finds the student's."""
    return module not in OUR_PACKAGES and importlib.util.find_spec(module) is not None


def _tree(path: str) -> ast.Module:
    """Parse a file. One that is no Python counts as empty, and judging it will say why."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(_content(path))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return ast.Module([], [])


def _content(path: str) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError:
        return b""
