"""Write the package as a folder or a zip, whole or not at all."""

import os
import shutil
import stat
import zipfile
from collections.abc import Callable, Iterable
from pathlib import Path

from crosscheck.judging.package.contents import UUIDS, PackageFile, entries
from crosscheck.processes.signals import deferring_interrupts
from tickets.errors import FileError
from tickets.formats.saving import make_folder, partial_name, replacing


def write_package(
    path: str | os.PathLike[str],
    *,
    small: bool = False,
    scored: bool = True,
    progress: Callable[[int, int], object] | None = None,
) -> int:
    """Write the problem in the Kattis/ICPC package format.

    Parameters
    ----------
    path : path
        A new or empty folder, or a name that ends in ``.zip``.
    small : bool
        Keep only the tests of up to 48 tickets.
    scored : bool
        If False, a submission passes or fails as a whole, as in the ICPC.
    progress : callable, optional
        Receives the number of tests written, and the number of all.

    Returns
    -------
    int
        The bytes that it has once it is unpacked, with a copy for each link.

    Raises
    ------
    FileError
        If the folder has files in it, the zip is another's, or writing fails.
        Nothing of the package is left then.
    """
    target, files = Path(path), entries(small=small, scored=scored, progress=progress)
    make_folder(target.parent)
    if target.suffix.lower() == ".zip":
        if target.is_file() and target.stat().st_size and not _is_our_zip(target):
            raise FileError(f"{path}: is there already, and is no package of ours; name a new one")
        return _write_zip(target, files)
    try:
        if os.path.lexists(target) and (not target.is_dir() or any(target.iterdir())):
            raise FileError(f"{path}: is there already, and not an empty folder; name a new one")
        _write_folder(target, files)
        return sum(file.stat().st_size for file in target.rglob("*") if file.is_file())
    except OSError as error:
        raise FileError(f"{path}: cannot write: {error.strerror or error}") from None


def _write_folder(target: Path, files: Iterable[PackageFile]) -> None:
    """A test that is in several groups is stored in the first, and linked from the others."""
    # An empty folder is filled, not replaced: it may be a mount, or where the user's shell is.
    there = target.is_dir()
    stage = Path(partial_name(target if there else target.parent))
    try:
        stage.mkdir()
        for entry in files:
            stored = stage / entry.name
            stored.parent.mkdir(parents=True, exist_ok=True)
            with stored.open("xb") as stream:
                stream.writelines(entry.chunks)
            for alias in entry.aliases:
                (stage / alias).symlink_to(os.path.relpath(stored, (stage / alias).parent))
        if there:
            with deferring_interrupts():
                for part in list(stage.iterdir()):
                    part.rename(target / part.name)
        else:
            stage.rename(target)
    finally:
        with deferring_interrupts():
            shutil.rmtree(stage, ignore_errors=True)


def _is_our_zip(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive, archive.open("problem.yaml") as problem:
            head = problem.read(4096).decode(errors="replace")
    except (OSError, KeyError, zipfile.BadZipFile, RuntimeError):
        return False
    return any(uuid in head for uuid in UUIDS.values())


def _write_zip(target: Path, files: Iterable[PackageFile]) -> int:
    """Every group gets a copy: many readers of zips take a link for a file that holds a path."""
    with replacing(target) as stream, zipfile.ZipFile(stream, "w") as archive:
        for entry in files:
            content = b"".join(entry.chunks)
            for name in (entry.name, *entry.aliases):
                member = zipfile.ZipInfo(name)  # with no date, so that every zip is the same
                member.external_attr = (stat.S_IFREG | 0o644) << 16
                archive.writestr(member, content, zipfile.ZIP_DEFLATED, compresslevel=3)
        return sum(member.file_size for member in archive.infolist())
