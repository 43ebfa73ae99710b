"""Find the tests in a folder, a zip or a tar, and account for every other file."""

import io
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from crosscheck.judging.archives import MAX_ENTRIES, is_archive, unpack
from crosscheck.judging.layouts import is_passed_over, role_of
from crosscheck.processes.scratch import temporary_folder
from tickets.display import counted
from tickets.errors import FileError, TicketsError
from tickets.formats.lenient.reading import read_instance

_MOST_NAMED = 12
_LONGEST_TOTAL = 40  # bytes


@dataclass(frozen=True)
class TestFile:
    """A test's ``name`` within its set, what to call it in messages, and where it is now."""

    name: str
    origin: str
    path: Path

    def open(self) -> IO[bytes]:
        """A stream that readers call by the test's origin, not by its place in a scratch folder."""
        try:
            raw = io.FileIO(self.path)
        except OSError as error:
            raise FileError(f"{self.origin}: cannot read: {error.strerror}") from None
        raw.name = self.origin
        return io.BufferedReader(raw)


@dataclass(frozen=True)
class Census:
    """How many ``tests`` and ``answers`` a set has, and the names of all that was ``left_out``."""

    tests: int
    answers: int
    left_out: tuple[str, ...]

    def line(self, path: str) -> str:
        """All of it in words."""
        line = f"{path}: found {counted(self.tests, 'test')}"
        if self.answers:
            line += f"; {counted(self.answers, 'answer file')} not needed"
        if names := self.left_out:
            line += f"; left out: {', '.join(names[:_MOST_NAMED])}"
        if len(names) > _MOST_NAMED:
            line += f" and {len(names) - _MOST_NAMED} more (see --json)"
        return line


@dataclass(frozen=True)
class TestSet:
    files: tuple[TestFile, ...]
    census: Census


def is_test_set(path: str | os.PathLike[str]) -> bool:
    return os.path.isdir(path) or is_archive(path)


@contextmanager
def open_test_set(path: str | os.PathLike[str]) -> Iterator[TestSet]:
    """The tests, in the order of their names. A file that several links lead to counts once."""
    if not is_test_set(path):
        cause = (
            "is not a folder, a zip or a tar" if os.path.exists(path) else "no such folder or file"
        )
        raise FileError(f"{path}: {cause}")
    with ExitStack() as stack:
        root = Path(path)
        if not root.is_dir():
            root = stack.enter_context(temporary_folder())
            unpack(path, root)
        yield _survey(root, os.fspath(path))


def files_of(path: str) -> list[str]:
    """List the files that are read for this name: a folder's tests, or else the file itself."""
    if not os.path.isdir(path):
        return [path]
    return [str(file.path) for file in _survey(Path(path), path).files]


def _survey(root: Path, label: str) -> TestSet:
    names: set[str] = set()
    for name in _walk(root, "", label, frozenset()):
        names.add(name)
        if len(names) > MAX_ENTRIES:
            raise FileError(f"{label}: holds over {MAX_ENTRIES:,} files; name a smaller folder")
    # The name of the set's own folder may be the only sign, as with `--tests data/in`.
    prefix = f"{Path(label).absolute().name}/"
    known = {prefix + name for name in names}
    files: dict[str, TestFile] = {}
    answers, left_out = 0, []
    for name in sorted(names):
        role = "other" if name.endswith("/") else role_of(prefix + name, known)
        file = TestFile(name, os.path.join(label, name), root / name)
        if role == "input" or _reads_as_an_instance(file, may_be_an_answer=role == "answer"):
            if not file.path.is_file():
                raise FileError(f"{file.origin}: is not a regular file")
            files.setdefault(os.path.realpath(file.path), file)
        elif role == "answer":
            answers += 1
        else:
            left_out.append(name)
    if not files:
        raise FileError(f"{label}: holds no instance, and no file named like a test, such as 01.in")
    return TestSet(tuple(files.values()), Census(len(files), answers, tuple(left_out)))


def _reads_as_an_instance(file: TestFile, *, may_be_an_answer: bool) -> bool:
    """An answer's numbers can be an instance's by chance, but its total has a line to itself."""
    if not file.path.is_file():
        return False
    try:
        with file.open() as stream:
            if may_be_an_answer and len(stream.readline(_LONGEST_TOTAL).split()) == 1:
                return False
            stream.seek(0)
            read_instance(stream)
    except TicketsError:
        return False
    return True


def _walk(folder: Path, prefix: str, label: str, above: frozenset[Path]) -> Iterator[str]:
    """Relative names of files, through links; a folder that is passed over ends in a slash."""
    try:
        entries = list(os.scandir(folder))
    except OSError as error:
        raise FileError(f"{os.path.join(label, prefix)}: cannot read: {error.strerror}") from None
    above |= {folder.resolve()}
    for entry in entries:
        name, path = prefix + entry.name, Path(entry.path)
        if not os.path.exists(path) and not entry.name.startswith("."):
            cause = (
                f"is a broken link to {os.readlink(path)}" if entry.is_symlink() else "cannot read"
            )
            raise FileError(f"{os.path.join(label, name)}: {cause}")
        if not os.path.isdir(path):
            yield name
        elif is_passed_over(entry.name):
            yield f"{name}/"
        elif path.resolve() not in above:  # a link back up holds nothing new
            yield from _walk(path, f"{name}/", label, above)
