"""The submissions that some files and folders stand for."""

import os
import shutil
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from crosscheck.hosting.loading import split_target
from crosscheck.judging.entries import entries_among, helpers_among
from crosscheck.programs import cpp
from crosscheck.verdicts.calls import Subject
from tickets.errors import FileError

SAVED_RECORD = ".tickets-saved.json"
"""The file that marks a folder of ``--save``."""

_SUFFIXES = {Subject.PROGRAM: (*cpp.SUFFIXES, ".java", ".py"), Subject.FUNCTION: (".py",)}
_EXPECTED = {Subject.PROGRAM: "a C++, Java or Python file", Subject.FUNCTION: "a Python file"}
_NOT_HANDED_IN = (".", "__MACOSX", "__pycache__")


class Submission(NamedTuple):
    """A ``file`` as the user has named it. That of a function may end in ``:NAME``.

    One that was handed in as a ``folder`` goes by that. If the folder has no single entry, then
    ``no_entry`` says why.
    """

    file: str
    kind: Subject
    folder: str = ""
    no_entry: str = ""

    @property
    def path(self) -> str:
        return split_target(self.file)[0] if self.kind is Subject.FUNCTION else self.file

    @property
    def name(self) -> str:
        return self.folder or self.file


@dataclass
class Found:
    """The ``submissions`` in order, and for each entry of a folder that is ``left_out``, why."""

    submissions: list[Submission] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)
    has_a_folder: bool = False


def find_submissions(programs: Iterable[str], functions: Iterable[str]) -> Found:
    """Find what the names stand for. Raises FileError for a name that leads nowhere."""
    given = [Submission(name, Subject.PROGRAM) for name in programs]
    given += [Submission(name, Subject.FUNCTION) for name in functions]
    found = Found()
    for each in given:
        is_program = each.kind is Subject.PROGRAM
        if os.path.isdir(each.path):
            found.has_a_folder = True
            found.submissions += _in_folder(each, found.left_out)
        elif os.path.exists(each.path) or (is_program and shutil.which(each.path)):
            found.submissions.append(each)
        else:
            raise FileError(f"{each.path}: no such file{' or command' if is_program else ''}")
    found.submissions = _without_helpers(list(dict.fromkeys(found.submissions)), found.left_out)
    taken = {os.path.normpath(each.path) for each in found.submissions}
    found.left_out = {
        path: why for path, why in found.left_out.items() if os.path.normpath(path) not in taken
    }
    return found


def _in_folder(folder: Submission, left_out: dict[str, str]) -> list[Submission]:
    """List its files that are submissions; or, if it has none, its folders."""
    try:
        names = sorted(os.listdir(folder.path))
    except OSError as error:
        raise FileError(f"{folder.path}: cannot read: {error.strerror}") from None
    files, folders = [], []
    for name in names:
        path = os.path.join(folder.path, name)
        if name.startswith(_NOT_HANDED_IN):
            left_out[path] = "it is hidden, or made by a tool"
        elif _holds_only_results(path, folder.kind):
            left_out[path] = "it holds the results of --save"
        elif os.path.isdir(path):
            folders.append(path)
        elif _is_a_source(path, folder.kind):
            files.append(path)
        else:
            left_out[path] = f"it is not {_EXPECTED[folder.kind]}"
    suffix = folder.file.removeprefix(folder.path)
    if not files:
        return [_handed_in(path, folder.kind, suffix) for path in folders]
    left_out.update(dict.fromkeys(folders, "it is a folder"))
    return [Submission(path + suffix, folder.kind) for path in files]


def _handed_in(folder: str, kind: Subject, suffix: str) -> Submission:
    """Make the submission of one student's folder. ``suffix`` is any ``:NAME`` of the function."""
    function = _function_name(kind, suffix)
    entries = entries_among(_sources_in(folder, kind), function)
    if len(entries) == 1:
        return Submission(entries[0] + suffix, kind, folder)
    if entries:
        named = ", ".join(os.path.relpath(path, folder) for path in entries)
        why = f"several files define {function}" if function else "it has several programs"
        return Submission(folder, kind, folder, f"{why}: {named}")
    why = f"no file defines {function}" if function else "it has no program"
    return Submission(folder, kind, folder, why)


def _sources_in(folder: str, kind: Subject) -> list[str]:
    sources = []
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith(_NOT_HANDED_IN))
        folders[:] = [name for name in folders if not _is_an_environment(parent, name)]
        paths = (os.path.join(parent, name) for name in sorted(names) if name[0] != ".")
        sources += [path for path in paths if _is_a_source(path, kind)]
    return sources


def _holds_only_results(folder: str, kind: Subject) -> bool:
    return os.path.exists(os.path.join(folder, SAVED_RECORD)) and not _sources_in(folder, kind)


def _without_helpers(submissions: list[Submission], left_out: dict[str, str]) -> list[Submission]:
    functions = {
        each.path: _function_name(each.kind, each.file.removeprefix(each.path))
        for each in submissions
        if not each.folder
    }
    helpers = helpers_among(functions)
    left_out.update(dict.fromkeys(helpers, "it is a module that a submission imports"))
    return [each for each in submissions if each.path not in helpers]


def _function_name(kind: Subject, suffix: str) -> str | None:
    return (suffix.removeprefix(":") or "solve") if kind is Subject.FUNCTION else None


def _is_a_source(path: str, kind: Subject) -> bool:
    return path.lower().endswith(_SUFFIXES[kind]) and os.path.isfile(path)


def _is_an_environment(parent: str, name: str) -> bool:
    return os.path.exists(os.path.join(parent, name, "pyvenv.cfg"))
