"""The submissions that some files and folders stand for."""

import os
import shutil
from collections.abc import Iterable
from typing import Literal, NamedTuple

from crosscheck.hosting.loading import split_target
from crosscheck.programs import cpp
from tickets.errors import FileError

Kind = Literal["program", "function"]
_SUFFIXES = {"program": (*cpp.SUFFIXES, ".java", ".py"), "function": (".py",)}
_EXPECTED = {"program": "a C++, Java or Python file", "function": "a Python file"}


class Submission(NamedTuple):
    """A ``file`` as the user has named it. That of a function may end in ``:NAME``."""

    file: str
    kind: Kind

    @property
    def path(self) -> str:
        return split_target(self.file)[0] if self.kind == "function" else self.file


class Found(NamedTuple):
    """The ``submissions`` in order, and for each entry of a folder that is ``left_out``, why."""

    submissions: list[Submission]
    left_out: dict[str, str]
    has_a_folder: bool


def find_submissions(programs: Iterable[str], functions: Iterable[str]) -> Found:
    """Raises FileError for a name that leads nowhere."""
    given = [Submission(name, "program") for name in programs]
    given += [Submission(name, "function") for name in functions]
    submissions, left_out = [], dict[str, str]()
    for each in given:
        if os.path.isdir(each.path):
            submissions += _in_folder(each, left_out)
        elif os.path.exists(each.path) or (each.kind == "program" and shutil.which(each.path)):
            submissions.append(each)
        else:
            or_command = " or command" if each.kind == "program" else ""
            raise FileError(f"{each.path}: no such file{or_command}")
    taken = {os.path.normpath(each.path) for each in submissions}
    left_out = {path: why for path, why in left_out.items() if os.path.normpath(path) not in taken}
    has_a_folder = any(os.path.isdir(each.path) for each in given)
    return Found(list(dict.fromkeys(submissions)), left_out, has_a_folder)


def _in_folder(folder: Submission, left_out: dict[str, str]) -> list[Submission]:
    try:
        names = sorted(os.listdir(folder.path))
    except OSError as error:
        raise FileError(f"{folder.path}: cannot read: {error.strerror}") from None
    submissions, function_name = [], folder.file.removeprefix(folder.path)
    for name in names:
        path = os.path.join(folder.path, name)
        if os.path.isdir(path):
            left_out[path] = "it is a folder"
        elif name.startswith("."):
            left_out[path] = "it is hidden"
        elif not (name.lower().endswith(_SUFFIXES[folder.kind]) and os.path.isfile(path)):
            left_out[path] = f"it is not {_EXPECTED[folder.kind]}"
        else:
            submissions.append(Submission(path + function_name, folder.kind))
    return submissions
