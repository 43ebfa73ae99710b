"""Run Python, under our interpreter or another."""

import ast
import os
import re
import shutil
import sys
from pathlib import Path

from crosscheck.programs.running import SetupError
from crosscheck.programs.tools import (
    GRADERS,
    Executable,
    ToolError,
    read_source,
    run_tool,
    split_words,
)
from tickets.errors import ProgramError
from tickets.extras import how_to_get

_COMPILE = "import sys; compile(open(sys.argv[1], 'rb').read(), sys.argv[1], 'exec')"
_OPENS_A_FILE = re.compile(rb"(?m)^[^#\n]*(\bopen\((?! *[012]\b|sys\.)|\.(read|write)_text\()")


def build(path: Path, folder: Path, chosen: str | None) -> Executable:
    """Check the syntax, and put our grader in front of a contest-style solution."""
    source = read_source(path)
    interpreter, notes = _interpreter(source, chosen)
    if interpreter != [sys.executable]:  # its syntax may not be ours
        try:
            run_tool([*interpreter, "-c", _COMPILE, path], folder)
        except ToolError as error:
            raise ProgramError(f"{path}: does not compile:\n{error}") from None
    if_silent = ""
    try:
        tree = ast.parse(source, str(path))
        graded, if_silent = _is_contest_style(tree), _function_hint(tree, path)
    except (SyntaxError, ValueError) as error:
        if interpreter == [sys.executable]:
            raise ProgramError(f"{path}: does not compile: {error}") from None
        graded = b"def find_maximum" in source and not re.search(rb"\bstdin\b|input\(", source)
    grader = [str(GRADERS / "grader.py")] * graded
    if graded and interpreter != [sys.executable]:
        try:
            run_tool([*interpreter, "-c", _COMPILE, *grader], folder)
        except ToolError:
            raise SetupError(f"{interpreter[0]}: our grader needs Python 3.6 or later") from None
    return Executable(
        (*interpreter, *grader, str(path.absolute())),
        graded=graded,
        own_main=not graded,
        opens_files=bool(_OPENS_A_FILE.search(source)),
        if_silent=if_silent,
        notes=notes,
    )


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
