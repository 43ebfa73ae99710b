"""Build C++. The object file's symbols say what form it has: text would fool a search."""

import itertools
import os
import shutil
import sys
from pathlib import Path

from crosscheck.programs import sanitizers
from crosscheck.programs.tools import (
    GRADERS,
    MAIN_SET_ASIDE,
    Built,
    ToolError,
    run_tool,
    split_words,
)
from tickets.errors import ProgramError

SUFFIXES = (".cpp", ".cc", ".cxx", ".c++")
_FLAGS = ("-O2", "-DEVAL", "-DONLINE_JUDGE")
_FIND, _ALLOCATE = "find_maximum", "allocate_tickets"


class Compiler:
    """The user's compiler. Their flags come after ours, and so win."""

    def __init__(self, folder: Path, ours: tuple[str, ...]) -> None:
        words = _find_compiler()
        self._name = list(itertools.takewhile(lambda word: not word.startswith("-"), words))
        flags = split_words(os.environ.get("CXXFLAGS", ""), "CXXFLAGS=")
        self._folder, self._ours, self._theirs = folder, ours, [*words[len(self._name) :], *flags]

    def __call__(self, *arguments: str | Path) -> None:
        # Link-time optimisation would leave the object file without symbols to work on.
        command = [*self._name, *self._ours, *arguments, *self._theirs, "-fno-lto"]
        run_tool(command, self._folder)


def build(path: Path, folder: Path, *, sanitize: bool) -> Built:
    """Compile, and link with our grader unless the file is a whole program."""
    compiler = Compiler(folder, _FLAGS + sanitizers.FLAGS * sanitize)
    solution, program = folder / "solution.o", folder / "program"
    try:
        _compile(compiler, path, solution)
        defined, wanted = _symbols(solution, folder)
        # A main is a leftover if the file still expects a grader to define allocate_tickets.
        graded = "main" not in defined or (_has(defined, _FIND) and _has(wanted, _ALLOCATE))
        _keep_private(
            solution, defined - {_FIND, _ALLOCATE} - (set() if graded else {"main"}), folder
        )
        linkage = [f"-DC_{name.upper()}" for name in (_FIND, _ALLOCATE) if name in defined | wanted]
        grader = ["-w", *linkage, str(GRADERS / "grader.cpp")] * graded
        compiler(*grader, solution, "-o", program)
    except ToolError as error:
        advice = sanitizers.advice(str(error)) if sanitize else ""
        raise ProgramError(f"{path}: does not compile:\n{error}{advice}") from None
    return Built(
        (str(program),),
        graded=graded,
        own_main=not graded,
        compiled=True,
        source=path,
        environment=sanitizers.ENVIRONMENT if sanitize else {},
        notes=(MAIN_SET_ASIDE,) if graded and "main" in defined else (),
    )


def _compile(compiler: Compiler, path: Path, target: Path) -> None:
    source = os.path.join(os.curdir, path) if str(path)[0] in "-@" else str(path)

    def errors_of(*flags: str | Path) -> str | None:
        try:
            compiler(*flags, "-I", GRADERS, "-c", "-x", "c++", source, "-o", target)
        except ToolError as error:
            return str(error)
        return None

    declared: tuple[str | Path, ...] = ()
    errors = errors_of("-std=gnu++20")
    if errors and any("error" in line and _ALLOCATE in line for line in errors.splitlines()):
        declared = ("-include", GRADERS / "declaration.h")  # as some judges do
        errors = errors_of("-std=gnu++20", *declared)
    # C++20 took names, such as `concept` and `span`, that solutions from 2020 use for their own.
    if errors is not None and errors_of("-std=gnu++17", *declared) is not None:
        raise ToolError(errors)


def _symbols(solution: Path, folder: Path) -> tuple[set[str], set[str]]:
    """The strong symbols that an object file defines, and those that it wants from others."""
    defined, wanted = set(), set()
    for line in run_tool([_binutil("nm"), "-gP", solution], folder).splitlines():
        name, kind, *_ = line.split()
        name = name.removeprefix("_") if sys.platform == "darwin" else name
        if kind == "U":
            wanted.add(name)
        elif kind in "TDBRSG":
            defined.add(name)
    return defined, wanted


def _has(symbols: set[str], function: str) -> bool:
    """Whether the function is among the symbols, with the linkage of C or of C++."""
    return any(
        name == function or name.startswith(f"_Z{len(function)}{function}") for name in symbols
    )


def _keep_private(solution: Path, symbols: set[str], folder: Path) -> None:
    """Hide globals from the linker, lest an array named ``dup`` stand in for the C library's."""
    names = sorted(name for name in symbols if not name.startswith("_"))
    if sys.platform == "darwin":  # its libraries never take a program's symbols for their own
        names = ["_main"] * ("main" in names)
    if names:
        hiding = [f"--localize-symbol={name}" for name in names]
        run_tool([_binutil("objcopy"), *hiding, solution], folder)


def _binutil(name: str) -> str:
    if found := shutil.which(name) or shutil.which(f"llvm-{name}"):
        return found
    raise ProgramError(f"building C++ needs {name}; install binutils (apt install binutils)")


def _find_compiler() -> list[str]:
    chosen = split_words(os.environ.get("CXX", ""), "CXX=")
    candidates = [chosen] if chosen else [["g++"], ["clang++"], ["c++"]]
    for candidate in candidates:
        if shutil.which(candidate[0]):
            return candidate
    tried = ", ".join(candidate[0] for candidate in candidates)
    raise ProgramError(f"no C++ compiler found (tried {tried}); install g++, or name one in CXX")
