"""From what the user names, to a command that reads an instance and prints an answer."""

import ast
import os
import re
import shlex
import shutil
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from crosscheck.programs.running import MIB, WARDEN, Limits, Streams
from tickets.errors import ProgramError

GRADERS = Path(__file__).with_name("graders")
CPP_SUFFIXES = (".cpp", ".cc", ".cxx", ".c++")

_FLAGS = ("-O2", "-DEVAL")
_COMPILER_LIMITS = Limits(seconds=120, mebibytes=4096)
# In any language, GNU ld quotes the missing name after the start-up code that calls it.
_NO_MAIN = r"crt1\.o.*\n?.*\bmain\b|undefined symbol: main\b|\"_main\", referenced"


@dataclass(frozen=True)
class Built:
    """A command, and whether one of our graders stands between it and the solution."""

    command: tuple[str, ...]
    graded: bool = False


def build(words: Sequence[str], folder: Path) -> Built:
    """One word is a source file or an executable; several are a command."""
    if not words or not words[0]:
        raise ProgramError("no program is named")
    if len(words) > 1:
        return Built(tuple(words))
    path = Path(words[0])
    if os.path.isdir(path):
        raise ProgramError(f"{path}: is a folder, not a program")
    if not os.path.exists(path):
        if shutil.which(words[0]):
            return Built(tuple(words))
        raise ProgramError(f"{path}: no such file or command")
    if path.suffix.lower() in CPP_SUFFIXES:
        return _build_cpp(path, folder)
    if path.suffix.lower() == ".py":
        return _build_python(path)
    if not os.access(path, os.X_OK):
        raise ProgramError(
            f"{path}: is not a .cpp file, a .py file or an executable; "
            "give the command that runs it after --"
        )
    return Built((str(path.absolute()),))


def _build_cpp(path: Path, folder: Path) -> Built:
    compiler = _find_compiler()
    solution, program = str(folder / "solution.o"), str(folder / "program")
    source = os.path.join(os.curdir, path) if str(path)[0] in "-@" else str(path)

    def errors_of(*arguments: str) -> str | None:
        streams = Streams.within(folder)
        streams.input.touch()
        command = [*compiler, *_FLAGS, "-I", str(GRADERS), *arguments]
        ending = WARDEN.run(command, streams, _COMPILER_LIMITS, MIB)
        if ending.breach:
            return f"the compiler was stopped at its {ending.breach} limit"
        return streams.errors.read_text(errors="replace").rstrip() if ending.status else None

    compiling = ("-c", "-x", "c++", source, "-o", solution)
    # C++20 took names, such as `concept` and `span`, that solutions from 2020 use for their own.
    errors = errors_of("-std=gnu++20", *compiling)
    if errors is not None and errors_of("-std=gnu++17", *compiling) is None:
        errors = None
    if errors is None:
        # Let the linker say whether there is a main: comments and #ifdef would fool a search.
        errors = errors_of(solution, "-o", program)
        if errors is None:
            return Built((program,))
        if re.search(_NO_MAIN, errors):
            errors = errors_of("-std=gnu++17", str(GRADERS / "grader.cpp"), solution, "-o", program)
    if errors is not None:
        raise ProgramError(f"{path}: does not compile:\n{errors}")
    return Built((program,), graded=True)


def _find_compiler() -> list[str]:
    chosen = os.environ.get("CXX", "").strip()
    try:
        candidates = [shlex.split(chosen)] if chosen else [["g++"], ["clang++"], ["c++"]]
    except ValueError as error:
        raise ProgramError(f"CXX={chosen}: {error}") from None
    for candidate in candidates:
        if shutil.which(candidate[0]):
            return candidate
    tried = ", ".join(candidate[0] for candidate in candidates)
    raise ProgramError(f"no C++ compiler found (tried {tried}); install g++, or name one in CXX")


def _build_python(path: Path) -> Built:
    try:
        tree = ast.parse(path.read_bytes(), str(path))
    except OSError as error:
        raise ProgramError(f"{path}: cannot read: {error.strerror}") from None
    except (SyntaxError, ValueError) as error:
        raise ProgramError(f"{path}: does not compile: {error}") from None
    if _is_contest_style(tree):
        grader = str(GRADERS / "grader.py")
        return Built((sys.executable, "-P", grader, str(path.absolute())), graded=True)
    return Built((sys.executable, str(path.absolute())))


def _is_contest_style(tree: ast.Module) -> bool:
    """Whether it offers ``find_maximum``, and is not a whole program that reads its own input."""
    defined: set[str] = set()
    used: set[str] = set()
    for node in ast.walk(tree):
        match node:
            case ast.FunctionDef(name=name) | ast.Name(id=name, ctx=ast.Store()):
                defined.add(name)
            case ast.alias(name=name, asname=alias):
                (used if name in ("allocate_tickets", "stdin") else defined).add(alias or name)
            case ast.Name(id=name) | ast.Attribute(attr=name):
                used.add(name)
            case ast.Call(func=ast.Name(id="open"), args=[ast.Constant(value=0), *_]):
                used.add("stdin")
    needs_grader = "allocate_tickets" in used - defined
    reads_input = bool(used & {"stdin", "input", "fileinput"})
    return "find_maximum" in defined and (needs_grader or not reads_input)
