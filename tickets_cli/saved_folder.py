"""The folder of ``--save``, which holds the results of one run."""

import contextlib
import hashlib
import json
import os
from collections.abc import Iterable, Sequence

from crosscheck.judging.submissions import SAVED_RECORD
from crosscheck.processes.signals import deferring_interrupts
from tickets.errors import FileError
from tickets.formats.saving import make_folder, save
from tickets_cli.targets import Target, is_our_page

_ENDINGS = ("in", "out", "err", "earlier.in", "lp", "mps", "graphml")
RESULTS = (*(f"counterexample.{ending}" for ending in _ENDINGS), "undecided.in")
_PAGE = "counterexample.html"  # which the report's last command writes


class SavedFolder:
    """A hidden file in it has the digest of each file that we wrote, so that we touch no other."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._earlier, self._written = self._read_record(), dict[str, str]()

    def targets(self, names: Sequence[str]) -> list[Target]:
        """List all that a run may replace: the files of these names, and our earlier results."""
        earlier = [name for name in self._earlier if self._is_ours(self._path_of(name))]
        paths = map(self._path_of, dict.fromkeys([*names, *earlier]))
        return [Target(path, self._is_ours) for path in paths]

    def save(self, name: str, chunks: Iterable[bytes]) -> str:
        """Write one result, and give its path. The first removes those of the run before."""
        self.remove_earlier_results()
        make_folder(os.path.dirname(path := self._path_of(name)))
        with deferring_interrupts():
            save(path, chunks)
            self._written[name] = _digest(path)
            save(self._path_of(SAVED_RECORD), [json.dumps(self._written, indent=0).encode()])
        return path

    def remove_earlier_results(self) -> None:
        """Remove them all, with their pages. A file that was changed since is the user's."""
        if not self._earlier:
            return
        paths = [path for path in map(self._path_of, self._earlier) if self._is_ours(path)]
        folders = {os.path.dirname(name) for name in self._earlier}
        pages = (self._path_of(os.path.join(folder, _PAGE)) for folder in folders)
        paths += [page for page in pages if os.path.isfile(page) and is_our_page(page)]
        with deferring_interrupts():
            for path in (*paths, self._path_of(SAVED_RECORD)):
                try:
                    os.unlink(path)
                except OSError as error:
                    raise FileError(f"{path}: cannot remove: {error.strerror}") from None
            for folder in filter(None, folders):
                with contextlib.suppress(OSError):  # it holds other files too
                    os.rmdir(self._path_of(folder))
            self._earlier = {}

    def _is_ours(self, path: str) -> bool:
        digest = self._earlier.get(os.path.relpath(path, self.path))
        return digest is not None and os.path.isfile(path) and digest == _digest(path)

    def _path_of(self, name: str) -> str:
        return os.path.join(self.path, name)

    def _read_record(self) -> dict[str, str]:
        path = self._path_of(SAVED_RECORD)
        if not os.path.exists(path):
            return {}
        try:
            with open(path, "rb") as stream:
                record = dict(json.load(stream))
        except (OSError, ValueError, TypeError):
            raise FileError(f"{path}: is damaged; empty its folder, or name another") from None
        return {name: digest for name, digest in record.items() if _is_inside(name)}


def _is_inside(name: str) -> bool:
    return not os.path.isabs(name) and os.pardir not in os.path.normpath(name).split(os.sep)


def _digest(path: str) -> str:
    with open(path, "rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()
