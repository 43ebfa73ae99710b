"""From what the user names, to a command that reads an instance and prints an answer."""

import os
import shutil
from collections.abc import Sequence
from pathlib import Path

from crosscheck.programs import cpp, java, python
from crosscheck.programs.tools import Executable
from crosscheck.protocol.isolation import Isolation
from tickets.errors import ProgramError, UsageError


def build(
    words: Sequence[str],
    folder: Path,
    mebibytes: int,
    *,
    sanitize: bool,
    interpreter: str | None,
    isolation: Isolation | None,
) -> Executable:
    """One word is a source file or an executable; several are a command."""
    if not words or not words[0]:
        raise ProgramError("no program is named")
    path = Path(words[0])
    suffix = path.suffix.lower() if len(words) == 1 else None
    if sanitize and suffix not in cpp.SUFFIXES:
        raise UsageError("only a C++ source file can be built with the sanitizers")
    if interpreter is not None and suffix != ".py":
        raise UsageError("an interpreter can be chosen only for a .py file")
    if len(words) > 1:
        return Executable(tuple(words))
    if os.path.isdir(path):
        raise ProgramError(f"{path}: is a folder, not a program")
    if not os.path.exists(path):
        if shutil.which(words[0]):
            return Executable(tuple(words))
        raise ProgramError(f"{path}: no such file or command")
    if suffix in cpp.SUFFIXES:
        return cpp.build(path, folder, sanitize=sanitize, fill=True)
    if suffix == ".java":
        return java.build(path, folder, mebibytes)
    if suffix == ".py":
        return python.build(path, folder, interpreter, isolation)
    if not os.access(path, os.X_OK):
        raise ProgramError(
            f"{path}: is not a .cpp file, a .java file, a .py file or an executable; "
            "give the command that runs it after --"
        )
    return Executable((str(path.absolute()),))
