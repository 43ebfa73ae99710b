"""Run Python, under our interpreter or another."""

import ast
import os
import re
import shutil
import sys
from functools import partial
from pathlib import Path

from crosscheck.programs.running import MIB, WARDEN, SetupError, Streams, limits_for
from crosscheck.programs.tools import (
    GRADERS,
    Executable,
    ToolError,
    read_source,
    run_tool,
    split_words,
)
from crosscheck.protocol.isolation import Isolation
from tickets.contest import MEMORY_LIMIT
from tickets.errors import ProgramError
from tickets.extras import how_to_get

_COMPILE = "import sys; compile(open(sys.argv[1], 'rb').read(), sys.argv[1], 'exec')"
READING_INPUT = frozenset({"stdin", "input", "fileinput"})
_GRADER = str(GRADERS / "grader.py")
_TRIAL, _TRIAL_ANSWER = b"2 1 1\n0\n1\n", [b"1", b"0", b"0"]  # which is in every subtask
_TRIAL_LIMITS = limits_for(seconds=10, mebibytes=MEMORY_LIMIT)
_OPENS_A_FILE = re.compile(rb"(?m)^[^#\n]*(\bopen\((?! *[012]\b|sys\.)|\.(read|write)_text\()")


def build(path: Path, folder: Path, chosen: str | None, isolation: Isolation | None) -> Executable:
    """Check the syntax, and put our grader in front of a contest-style solution."""
    source = read_source(path)
    interpreter, notes = _interpreter(source, chosen)
    if interpreter != [sys.executable]:  # its syntax may not be ours
        try:
            run_tool([*interpreter, "-c", _COMPILE, path], folder)
        except ToolError as error:
            raise ProgramError(f"{path}: does not compile:\n{error}") from None
    if_silent, run = "", partial(_command, interpreter, path, isolation)
    try:
        tree = ast.parse(source, str(path))
        graded, if_silent = (
            _is_contest_style(tree, run(graded=False), folder),
            _function_hint(tree, path),
        )
    except (SyntaxError, ValueError) as error:
        if interpreter == [sys.executable]:
            raise ProgramError(f"{path}: does not compile: {error}") from None
        graded = b"def find_maximum" in source and not re.search(rb"\bstdin\b|input\(", source)
    if (graded or isolation) and interpreter != [sys.executable]:
        try:
            run_tool([*interpreter, "-c", _COMPILE, _GRADER], folder)
        except ToolError:
            raise SetupError(f"{interpreter[0]}: our grader needs Python 3.6 or later") from None
    return Executable(
        run(graded=graded),
        graded=graded,
        own_main=not graded,
        opens_files=bool(_OPENS_A_FILE.search(source)),
        if_silent=if_silent,
        notes=notes,
    )


def _command(
    interpreter: list[str], path: Path, isolation: Isolation | None, *, graded: bool
) -> tuple[str, ...]:
    if not (graded or isolation):
        return *interpreter, str(path.absolute())
    how = "free" if not isolation else "among-classmates" if isolation.has_classmates else "judged"
    return *interpreter, _GRADER, "graded" if graded else "whole", how, str(path.absolute())


def _function_hint(tree: ast.Module, path: Path) -> str:
    """A file that defines functions and prints nothing may be meant for ``--function``."""
    names = [node.name for node in tree.body if isinstance(node, ast.FunctionDef)]
    if not names:
        return ""
    target = path if "solve" in names else f"{path}:{names[-1]}"
    return (
        f"\nThe file defines {', '.join(names)}. To check a function that takes an Instance, "
        f"give --function {target} in place of --program."
    )


def _interpreter(source: bytes, chosen: str | None) -> tuple[list[str], tuple[str, ...]]:
    """The one chosen, else the one that the ``#!`` line names, else ours; and any notes."""
    if chosen is not None:
        words = [chosen] if shutil.which(chosen) else split_words(chosen, "")
    else:
        line = re.match(rb"(?:\xef\xbb\xbf)?#!(.*)", source)
        words = os.fsdecode(line[1]).split() if line else []
        if words and os.path.basename(words[0]) == "env":
            words = words[2:] if words[1:2] == ["-S"] else words[1:]
        # A plain "python3" asks for no Python in particular, and ours has numpy.
        if not words or words[0] in ("python", "python3") or "py" not in os.path.basename(words[0]):
            return [sys.executable], ()
    name = words[0] if words else ""
    if found := shutil.which(name) or (chosen is None and "pypy" in name and shutil.which("pypy3")):
        return [os.path.abspath(found), *words[1:]], ()
    if chosen is None and "pypy" not in name:
        return [sys.executable], (f"its #! line names {name}, which is not here; ours runs it",)
    advice = f" ({how_to_get('pypy')})" * ("pypy" in name)
    raise SetupError(f"{name}: no such interpreter; install it{advice}, or name one with --python")


def _is_contest_style(tree: ast.Module, as_a_whole: tuple[str, ...], folder: Path) -> bool:
    """Say whether it offers ``find_maximum``, and is not a whole program.

    One that has its own ``allocate_tickets`` and reads input may be either, so we try it out.
    """
    defined, used = names_in(tree)
    if "find_maximum" not in defined:
        return False
    if not used & READING_INPUT or "allocate_tickets" in used - defined:
        return True
    return "allocate_tickets" in used and not _prints_an_answer(as_a_whole, folder)


def _prints_an_answer(command: tuple[str, ...], folder: Path) -> bool:
    streams = Streams.within(folder)
    streams.reset([_TRIAL])
    (workdir := folder / "trial").mkdir()
    ending = WARDEN.run(command, streams, _TRIAL_LIMITS, MIB, workdir)
    return not ending.code and streams.output.read_bytes().split() == _TRIAL_ANSWER


def names_in(tree: ast.Module) -> tuple[set[str], set[str]]:
    """Give the names that a file defines, and those that it uses."""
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
    return defined, used
