"""Keep a counterexample or an undecided case in files, with the commands that use it."""

import argparse
import os
import shutil
import tempfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial

from crosscheck.reports.counterexample import MOST_SHOWN, Counterexample
from crosscheck.reports.undecided import UndecidedCase
from tickets import FileError, Instance
from tickets.formats.writing import answer_chunks, instance_chunks
from tickets_cli import replay
from tickets_cli.output import note
from tickets_cli.saved_folder import SavedFolder

Contents = dict[str, Callable[[], Iterable[bytes]]]
"""For each file's name, what gives its bytes. The instance comes first, and then any answer."""


@dataclass(frozen=True)
class Evidence:
    """The files that were ``saved``, the instance first, and the commands to go on with."""

    saved: tuple[str, ...]
    replay: str
    explain: str | None
    save_failed: bool


def keep(
    found: Counterexample, args: argparse.Namespace, folder: SavedFolder | None, within: str = ""
) -> Evidence:
    """Save in the folder, under ``within``; or else in a temporary one if a command needs files."""
    contents = {os.path.join(within, f"counterexample.{e}"): c for e, c in _contents(found).items()}
    needs_files = found.earlier is not None or found.is_suboptimal
    kept = _keep(found.instance, contents, args, folder, needs_files=needs_files)
    if found.is_suboptimal and kept.saved:
        kept = replace(kept, explain=replay.of_explaining(*kept.saved[:2]))
    if found.earlier and kept.saved:
        files = [name for name in reversed(kept.saved) if name.endswith(".in")]
        return replace(kept, replay=replay.of_files(files, args))
    if found.keeps_state:  # the judge has tests, and a campaign has cases
        whole = replay.of_judging if "tests" in args else replay.of_campaign
        return replace(kept, replay=whole(args))
    return kept


def keep_undecided(
    case: UndecidedCase, args: argparse.Namespace, folder: SavedFolder | None
) -> Evidence:
    """Do the same for a case that is undecided."""
    contents: Contents = {"undecided.in": partial(instance_chunks, case.instance)}
    kept = _keep(case.instance, contents, args, folder, needs_files=False)
    return replace(kept, replay=replay.of_campaign(args)) if case.needs_its_campaign else kept


def _keep(
    instance: Instance,
    contents: Contents,
    args: argparse.Namespace,
    folder: SavedFolder | None,
    *,
    needs_files: bool,
) -> Evidence:
    is_small = instance.values.size <= MOST_SHOWN
    saved = _saved_in(folder, contents) if folder else ()
    save_failed = folder is not None and not saved
    is_piped = not saved and is_small
    if not saved and (needs_files or not is_small):
        saved = _saved_in_a_temporary_folder(contents)
    if is_piped or not saved:
        return Evidence(saved, replay.of_instance(instance, args), None, save_failed)
    return Evidence(saved, replay.of_files(saved[:1], args), None, save_failed)


def _saved_in(folder: SavedFolder, contents: Contents) -> tuple[str, ...]:
    try:
        return tuple(folder.save(name, chunks()) for name, chunks in contents.items())
    except FileError as error:
        note(f"tickets: {error}")
        return ()


def _saved_in_a_temporary_folder(contents: Contents) -> tuple[str, ...]:
    """Leave the folder only if the files are in it, since the report names no other."""
    saved: tuple[str, ...] = ()
    try:
        path = tempfile.mkdtemp(prefix="tickets-counterexample-")
    except OSError as error:
        note(f"tickets: {error}")
        return saved
    try:
        saved = _saved_in(SavedFolder(path), contents)
    finally:
        if not saved:
            shutil.rmtree(path, ignore_errors=True)
    return saved


def _contents(found: Counterexample) -> Contents:
    """Give the files by their endings."""
    fault, printed, blame = found.fault, found.fault.transcript, found.blame
    contents: Contents = {"in": partial(instance_chunks, found.instance)}
    if printed and printed.output:
        contents["out"] = lambda: [printed.output]
    elif fault.solution:
        contents["out"] = partial(answer_chunks, fault.solution)
    if printed and printed.errors:
        contents["err"] = lambda: [printed.errors]
    if found.earlier:
        contents["earlier.in"] = partial(instance_chunks, found.earlier)
    if blame and blame.suffix and not blame.unsaved:
        contents[blame.suffix] = lambda: [blame.text.encode()]
    return contents
