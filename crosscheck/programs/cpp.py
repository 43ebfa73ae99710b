"""Build C++. The object file's symbols say what form it has: text would fool a search."""

import itertools
import os
import re
import shutil
import sys
from pathlib import Path

from crosscheck.programs import sanitizers, unset
from crosscheck.programs.running import SetupError, Streams
from crosscheck.programs.tools import (
    GRADERS,
    MAIN_SET_ASIDE,
    Executable,
    ToolError,
    run_tool,
    split_words,
)
from tickets.errors import ProgramError
from tickets.extras import how_to_get

SUFFIXES = (".cpp", ".cc", ".cxx", ".c++")
_FLAGS = ("-O2", "-DEVAL", "-DONLINE_JUDGE")
_FIND, _ALLOCATE = "find_maximum", "allocate_tickets"
# Nothing there can hide a symbol, and its libraries never take a program's for their own.
_OPENS_A_FILE = re.compile(r"^_?f(re)?open(64)?$|basic_([io]?fstream|filebuf)")
MACH_O = sys.platform == "darwin"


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


def build(path: Path, folder: Path, *, sanitize: bool, fill: bool) -> Executable:
    """Compile, and link with our grader unless it is a whole program. ``fill`` unset memory."""
    compiler = Compiler(folder, _FLAGS + sanitizers.FLAGS * sanitize)
    solution, program = folder / "solution.o", folder / "program"
    flags = [unset.FLAG] * fill
    try:
        notes = _compile(compiler, path, solution, flags)
        defined, wanted = _symbols(solution, folder)
        # A main is a leftover if the file still expects a grader to define allocate_tickets.
        graded = "main" not in defined or (_has(defined, _FIND) and _has(wanted, _ALLOCATE))
        leftover = graded and "main" in defined
        if not MACH_O:
            public = {_FIND, _ALLOCATE} if graded else {_FIND, _ALLOCATE, "main"}
            _keep_private(solution, defined - public, folder)
        elif leftover:
            _compile(compiler, path, solution, [*flags, "-Dmain=tickets_leftover_main"])
        linkage = [f"-DC_{name.upper()}" for name in (_FIND, _ALLOCATE) if name in defined | wanted]
        grader = ["-w", *linkage, str(GRADERS / "grader.cpp")] * graded
        compiler(*grader, solution, "-o", program)
    except ToolError as error:
        advice = sanitizers.advice(str(error)) if sanitize else ""
        raise ProgramError(f"{path}: does not compile:\n{error}{advice}") from None
    return Executable(
        (str(program),),
        graded=graded,
        own_main=not graded,
        opens_files=any(map(_OPENS_A_FILE.search, wanted)),
        compiled=True,
        source=path,
        filled=fill,
        environment=sanitizers.ENVIRONMENT if sanitize else unset.ENVIRONMENT if fill else {},
        notes=(*[MAIN_SET_ASIDE] * leftover, *notes),
    )


def _compile(compiler: Compiler, path: Path, target: Path, flags: list[str]) -> list[str]:
    """Returns the warnings that are worth a note."""
    source = os.path.join(os.curdir, path) if str(path)[0] in "-@" else str(path)
    headers = ("-I", str(GRADERS), "-idirafter", str(GRADERS / "fallback"))

    def errors_of(standard: str) -> str | None:
        try:
            options = (f"-std={standard}", *flags, *unset.WARNINGS, *headers)
            compiler(*options, "-c", "-x", "c++", source, "-o", target)
        except ToolError as error:
            return str(error)
        return None

    errors = errors_of("gnu++20")
    if errors and unset.FLAG.partition("=")[0] in errors:  # an older compiler
        flags = [flag for flag in flags if flag != unset.FLAG]
        errors = errors_of("gnu++20")
    if errors and any("error" in line and _ALLOCATE in line for line in errors.splitlines()):
        flags = [*flags, "-include", str(GRADERS / "declaration.h")]  # as some judges do
        errors = errors_of("gnu++20")
    # C++20 took names, such as `concept` and `span`, that solutions from 2020 use for their own.
    if errors is not None and errors_of("gnu++17") is not None:
        raise ToolError(errors)
    said = Streams.within(target.parent).errors.read_text(errors="replace")
    return unset.warnings_in(said, source)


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
    if names:
        hiding = [f"--localize-symbol={name}" for name in names]
        run_tool([_binutil("objcopy"), *hiding, solution], folder)


def _binutil(name: str) -> str:
    if found := shutil.which(name) or shutil.which(f"llvm-{name}"):
        return found
    raise SetupError(f"building C++ needs {name}; install binutils ({how_to_get('binutils')})")


def _find_compiler() -> list[str]:
    chosen = split_words(os.environ.get("CXX", ""), "CXX=")
    candidates = [chosen] if chosen else [["g++"], ["clang++"], ["c++"]]
    for candidate in candidates:
        if shutil.which(candidate[0]):
            return candidate
    tried = ", ".join(candidate[0] for candidate in candidates)
    advice = f"install one ({how_to_get('g++')}), or name one in CXX"
    raise SetupError(f"no C++ compiler found (tried {tried}); {advice}")
