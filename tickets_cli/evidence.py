"""Keep a counterexample in files, and spell the commands that use it."""

import argparse
import contextlib
import os
import shlex
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from crosscheck.campaigns.counterexample import MOST_SHOWN, Counterexample
from tickets import FileError, UsageError, format_instance
from tickets.contest import MEMORY_LIMIT, TIME_LIMIT
from tickets.formats.saving import save
from tickets.formats.writing import answer_chunks, instance_chunks
from tickets_cli.arguments import protect_inputs
from tickets_cli.output import note

_MODEL_SUFFIXES = ("lp", "mps", "graphml")


@dataclass(frozen=True)
class Evidence:
    """The files that were ``saved``, the instance first, and the commands to go on with."""

    saved: tuple[str, ...]
    replay: str
    explain: str | None
    save_failed: bool


def keep(found: Counterexample, args: argparse.Namespace, inputs: Sequence[str] = ()) -> Evidence:
    """Save under ``--save``; failing that, in a temporary folder if a command needs files."""
    small, worse = found.instance.values.size <= MOST_SHOWN, found.fault.kind == "suboptimal"
    saved: tuple[str, ...] = ()
    failed = False
    if args.save is not None:
        try:
            saved = _save(found, args.save, inputs)
        except (FileError, UsageError) as error:
            note(f"tickets: {error}")
            failed = isinstance(error, FileError)
    files = saved
    if not saved and (worse or not small):
        try:
            files = _save(found, tempfile.mkdtemp(prefix="tickets-counterexample-"), ())
        except (FileError, OSError) as error:
            note(f"tickets: {error}")
        saved = () if small else files
    words = [os.path.join(os.curdir, name) if name.startswith("-") else name for name in files]
    replay = f"tickets crosscheck {shlex.join([words[0] if saved else '-', *_options(args)])}"
    if not saved:
        replay = f"echo {' '.join(format_instance(found.instance).split())} | {replay}"
    explain = None
    if worse and files:
        page = os.path.splitext(words[0])[0] + ".html"
        explain = f"tickets explain {shlex.join([*words[:2], '--html', page])}"
    return Evidence(saved, replay, explain, failed)


def _save(found: Counterexample, folder: str, inputs: Sequence[str]) -> tuple[str, ...]:
    fault, contents = found.fault, dict[str, Iterable[bytes] | None]()
    printed = fault.transcript
    contents["in"] = instance_chunks(found.instance)
    if printed and printed.output:
        contents["out"] = [printed.output]
    else:
        contents["out"] = answer_chunks(fault.solution) if fault.solution else None
    contents["err"] = [printed.errors] if printed and printed.errors else None
    if blame := found.blame:
        contents |= {**dict.fromkeys(_MODEL_SUFFIXES), blame.suffix: [blame.text.encode()]}
    paths = {ending: os.path.join(folder, f"counterexample.{ending}") for ending in contents}
    for path in paths.values():
        protect_inputs(path, *inputs)
    for ending, chunks in contents.items():
        if chunks is not None:
            save(paths[ending], chunks)
        else:  # one from an earlier counterexample would pass for this one's
            with contextlib.suppress(OSError):
                os.unlink(paths[ending])
    return tuple(path for ending, path in paths.items() if contents[ending] is not None)


def _options(args: argparse.Namespace) -> list[str]:
    """Those of ``crosscheck`` that bring the same solvers back, within the same limits."""
    words = []
    for flag, value, default in (
        ("--subtask", vars(args).get("subtask"), None),
        ("--solvers", vars(args).get("solvers"), None),
        ("--time-limit", args.time_limit, TIME_LIMIT),
        ("--memory-limit", args.memory_limit, MEMORY_LIMIT),
        ("--python", args.python, None),
        ("--model", vars(args).get("model"), None),
        ("--program", args.program or None, None),
    ):
        words += [flag, str(value)] if value != default else []
    words += ["--sanitize"] * args.sanitize
    return [*words, "--no-shrink", *(["--", *args.command] if args.command else [])]
