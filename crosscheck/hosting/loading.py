"""A user's function, from ``FILE.py[:NAME]``."""

import ast
import contextlib
import importlib.util
import inspect
import os
import sys
import tempfile
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any

from crosscheck.hiding import OUR_PACKAGES
from crosscheck.hosting.capture import silence
from crosscheck.hosting.imports import UsersImports
from crosscheck.hosting.obstacles import neighbours, require_no_obstacle, with_advice
from crosscheck.protocol.isolation import Isolation
from crosscheck.protocol.tracebacks import described, source_of
from tickets.errors import ProgramError
from tickets.formats.source import first_bytes
from tickets.instance import Instance

MODELLING_PACKAGES = frozenset(
    (
        "cvxpy",
        "docplex",
        "gurobipy",
        "highspy",
        "linopy",
        "mip",
        "networkx",
        "ortools",
        "pulp",
        "pyomo",
        "pyscipopt",
    )
)
# What a modelling library or our solvers may yet import, so that no file of the user's may hide it.
_NEEDED = {"scipy", "z3", *MODELLING_PACKAGES}


class FunctionFile:
    """Calls the function.

    Raises ProgramError if the file cannot be run, or has no such function.
    """

    def __init__(
        self, target: str, default_name: str = "model", isolation: Isolation | None = None
    ) -> None:
        path, name = split_target(target)
        self.path = _own_path(path, isolation)  # before its code can change the folder
        self.imports = UsersImports(os.path.dirname(os.path.abspath(path)), isolation)
        with self.imports.in_force():
            self._function = _load(path, name or default_name, isolation)
        self.source = source_of(self._function)

    def __call__(self, instance: Instance) -> Any:
        with self.imports.in_force():
            return self._function(instance)


def split_target(target: str) -> tuple[str, str | None]:
    """The path and any name in ``FILE.py[:NAME]``."""
    path, colon, name = target.rpartition(":")
    is_named = colon and name.isidentifier() and not os.path.isfile(target)
    return (path, name) if is_named else (target, None)


def _own_path(path: str, isolation: Isolation | None) -> str | None:
    """Give the absolute path, unless the files beside it may be a classmate's."""
    return None if isolation and isolation.has_classmates else os.path.abspath(path)


def _load(path: str, name: str, isolation: Isolation | None) -> Callable[[Instance], Any]:
    if not path.lower().endswith(".py"):
        raise ProgramError(
            f"{path}: expected a function in a .py file, which we call for each instance. "
            "Give a program with --program; a --model's function may return an LP or MPS file"
        )
    if _is_a_program(source := first_bytes(path, -1), name):
        raise ProgramError(
            f"{path}: has the contest's find_maximum(k, x), so it is a program; "
            f"give it as --program {path}, or to judge without --function"
        )
    module = _run(path, source, isolation)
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


def _is_a_program(source: bytes, name: str) -> bool:
    """Whether it has the contest's function and not this one. It may not run without a grader."""
    try:
        nodes = list(ast.walk(ast.parse(source)))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return False  # loading it will say why
    functions = [node for node in nodes if isinstance(node, ast.FunctionDef)]
    if not any(each.name == "find_maximum" and len(each.args.args) == 2 for each in functions):
        return False
    names = {getattr(node, field, None) for node in nodes for field in ("name", "asname", "id")}
    return name == "find_maximum" or name not in names


def _run(path: str, source: bytes, isolation: Isolation | None) -> types.ModuleType:
    """Run the file, not as ``__main__``, but as a module that other processes can import."""
    file = Path(os.path.abspath(path))
    if isolation and isolation.folder:
        os.chdir(isolation.folder)
        tempfile.tempdir = os.environ["TMPDIR"] = isolation.folder
    _search(file.parent, is_last=isolation is not None)
    try:
        with silence():
            tree = ast.parse(source, str(file))
            name = _importable_name(file, _depth(file, tree))
            if package := name.rpartition(".")[0]:
                importlib.import_module(package)
            spec = importlib.util.spec_from_file_location(name, file)
            module = importlib.util.module_from_spec(spec) if spec else types.ModuleType(name)
            sys.modules[name] = module
            exec(compile(tree, str(file), "exec", dont_inherit=True), vars(module))
    except BaseException as error:
        try:
            cause, _ = described(error)
            require_no_obstacle(error, cause, _own_path(str(file), isolation))
            cause = with_advice(error, cause)
        except ProgramError as obstacle:
            cause = str(obstacle)
        raise ProgramError(f"{path}: cannot be loaded: {cause}") from None
    return module


def _search(folder: Path, *, is_last: bool) -> None:
    """Put the file's folder on the import path: first, unless it would hide a module that we need.

    That of a submission ``is_last`` in any case. The current folder comes after it.
    """
    if str(folder) not in sys.path:
        needed = {*_NEEDED, *sys.modules, *sys.stdlib_module_names}.difference(OUR_PACKAGES)
        hides = neighbours(str(folder)).keys() & needed
        sys.path.insert(len(sys.path) if hides or is_last else 0, str(folder))
    if os.getcwd() not in sys.path:
        sys.path.append(os.getcwd())


def _depth(file: Path, tree: ast.Module) -> int:
    """How many packages must surround the file for its relative imports to work."""
    levels = (node.level for node in ast.walk(tree) if isinstance(node, ast.ImportFrom))
    depth = max(levels, default=0)
    while 0 < depth < len(file.parents) and (file.parents[depth] / "__init__.py").exists():
        depth += 1
    return depth


def _importable_name(file: Path, depth: int) -> str:
    """A module name under which other processes can import the file.

    If its own name is taken, its folder serves as a package. A name with a dot in it cannot be
    imported, and gets a made-up one.
    """
    for root in file.parents[depth : depth + 2]:
        parts = file.with_suffix("").relative_to(root).parts
        if any("." in part for part in parts):
            break
        if str(root) not in sys.path:
            sys.path.append(str(root))
        importlib.invalidate_caches()
        with contextlib.suppress(ValueError):
            spec = importlib.util.find_spec(parts[0])
            places = [spec.origin, *(spec.submodule_search_locations or ())] if spec else []
            if root in (Path(place).parent for place in places if place):
                return ".".join(parts)
    return f"tickets_model_{len(sys.modules)}"
