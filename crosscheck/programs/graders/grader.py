"""Runs a contest-style Python solution on standard input, as ``grader.cpp`` does for C++.

usage: grader.py graded|whole free|judged|among-classmates SOLUTION.py

A whole program runs as ``__main__``. One that is judged cannot import our solvers, and no file
beside it hides an installed module.

Any Python from 3.6 may run this, so it imports nothing of the project.
"""

import builtins
import importlib.machinery
import importlib.util
import operator
import os
import sys
import types
from typing import Any, NoReturn, TextIO


class Grader:
    """Prints the answer, or one line ``!kind cause`` if the solution breaks the interface."""

    def __init__(self, n: int, m: int, out: TextIO) -> None:
        self.n, self.m, self.out = n, m, out
        self.lines: list[str] | None = None
        self.has_begun = False

    def fault(self, kind: str, cause: str) -> NoReturn:
        # Not an exception, which the solution could catch.
        self.out.write(f"!{kind} {cause}\n")
        self.out.flush()
        os._exit(0)

    def allocate_tickets(self, s: Any) -> None:
        if not self.has_begun:  # a call as the file loads is a test of its own
            return
        if self.lines is not None:
            self.fault("called_twice", "allocate_tickets was called twice")
        try:
            rows = s.tolist() if hasattr(s, "tolist") else list(s)
            if len(rows) != self.n:
                self.fault(
                    "wrong_shape", f"allocate_tickets got {len(rows)} rows, but n = {self.n}"
                )
            for i, row in enumerate(rows):
                if len(row) != self.m:
                    cause = f"allocate_tickets got {len(row)} entries in row {i}, but m = {self.m}"
                    self.fault("wrong_shape", cause)
            self.lines = [" ".join(map(str, map(operator.index, row))) + "\n" for row in rows]
        except TypeError as error:
            self.fault("wrong_shape", f"allocate_tickets takes n rows of m integers: {error}")

    def finish(self, total: Any) -> None:
        if self.lines is None:
            self.fault("not_called", "find_maximum returned without calling allocate_tickets")
        if not hasattr(total, "__index__"):
            self.fault("malformed", f"find_maximum returned {total!r:.40}, not an integer")
        self.out.writelines([f"{operator.index(total)}\n", *self.lines])
        self.out.flush()


class OwnModules:
    """Finds the modules with the names of our packages in the solution's folder, and only there."""

    def __init__(self, folder: str, may_have_tickets: bool) -> None:
        self.folder, self.may_have_tickets = folder, may_have_tickets

    def find_spec(self, name: str, *_: object) -> Any:
        is_a_solver = name in ("greedy", "flowmodel", "crosscheck")
        if not (is_a_solver or (name == "tickets" and self.may_have_tickets)):
            return None
        spec = importlib.machinery.PathFinder.find_spec(name, [self.folder])
        is_ours = os.path.exists(os.path.join(self.folder, name, "py.typed"))
        if spec and spec.origin and not is_ours:
            return spec
        if is_a_solver:
            cause = f"the submission has no {name}.py, and it may not use our solvers"
            raise ModuleNotFoundError(cause, name=name)
        return None


def set_import_path(path: str, isolation: str) -> None:
    here, folder = os.path.dirname(os.path.realpath(__file__)), os.path.dirname(path)
    others = [each for each in sys.path if each != here]
    sys.path[:] = [folder, *others] if isolation == "free" else [*others, folder]
    if isolation != "free":
        sys.meta_path.insert(0, OwnModules(folder, isolation == "judged"))
    sys.argv = [path]


class TicketsImporter:
    """Adds ``allocate_tickets`` to the module ``tickets``: a sibling file, a package or none."""

    def __init__(self, solution: str, grader: Grader) -> None:
        self.solution, self.grader = solution, grader

    def find_spec(self, name: str, *_: object) -> Any:
        if name != "tickets":
            return None
        sys.meta_path.remove(self)
        self.real = importlib.util.find_spec(name)
        if self.real and self.real.origin == self.solution:  # it does not mean itself
            others = [each for each in sys.path if each != os.path.dirname(self.solution)]
            self.real = importlib.machinery.PathFinder.find_spec(name, others)
        loader: Any = self
        return importlib.machinery.ModuleSpec(name, loader)

    def create_module(self, _: object) -> Any:
        return importlib.util.module_from_spec(self.real) if self.real else None

    def exec_module(self, module: types.ModuleType) -> None:
        if self.real and self.real.loader:
            self.real.loader.exec_module(module)
        vars(module)["allocate_tickets"] = self.grader.allocate_tickets


def load(path: str, grader: Grader) -> Any:
    """The solution's ``find_maximum``, with ``allocate_tickets`` wherever it may look for it."""
    solution, stand_in = types.ModuleType("solution"), types.ModuleType("grader")
    sys.modules.update(solution=solution, grader=stand_in)
    for module in (builtins, stand_in):
        vars(module)["allocate_tickets"] = grader.allocate_tickets
    sys.meta_path.insert(0, TicketsImporter(path, grader))
    solution.__file__ = path
    with open(path, "rb") as source:
        exec(compile(source.read(), path, "exec"), vars(solution))
    vars(solution)["allocate_tickets"] = grader.allocate_tickets  # over a stub of its own
    return solution.find_maximum


def grade(path: str) -> None:
    # What the solution prints is debugging: send it to standard error.
    out = os.fdopen(os.dup(1), "w", errors="backslashreplace")
    os.dup2(2, 1)
    n, m, k = map(int, sys.stdin.buffer.readline().split())
    x = [list(map(int, line.split())) for line in sys.stdin.buffer]
    grader = Grader(n, m, out)
    find_maximum = load(path, grader)
    grader.has_begun = True
    code = getattr(find_maximum, "__code__", None)
    if code and "allocate_tickets" in code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]:
        grader.finish(find_maximum(k, x, allocate_tickets=grader.allocate_tickets))
    else:
        grader.finish(find_maximum(k, x))


def run_as_main(path: str) -> None:
    """Unlike runpy, this leaves the module in place for the threads that go on after its end."""
    program = sys.modules["__main__"] = types.ModuleType("__main__")
    program.__file__ = path
    with open(path, "rb") as source:
        exec(compile(source.read(), path, "exec"), vars(program))


def main(form: str, isolation: str, path: str) -> None:
    set_import_path(path, isolation)
    if form == "graded":
        grade(path)
    else:
        run_as_main(path)


if __name__ == "__main__":
    main(*sys.argv[1:])
