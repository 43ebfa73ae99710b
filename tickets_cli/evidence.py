"""Keep a counterexample in files, and spell the commands that use it."""

import argparse
import contextlib
import itertools
import os
import re
import shlex
import sys
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from crosscheck.reports.counterexample import MOST_SHOWN, Counterexample
from crosscheck.reports.undecided import UndecidedCase
from tickets import FileError, Instance, UsageError, format_instance
from tickets.contest import MEMORY_LIMIT, TIME_LIMIT
from tickets.formats.saving import save
from tickets.formats.writing import answer_chunks, instance_chunks
from tickets_cli.arguments import protect_inputs
from tickets_cli.output import note

_MODEL_SUFFIXES = ("lp", "mps", "graphml")

Contents = dict[str, Callable[[], Iterable[bytes]] | None]
"""For each suffix, what gives the file's bytes; or None if there must be no such file."""


@dataclass(frozen=True)
class Evidence:
    """The files that were ``saved``, the instance first, and the commands to go on with."""

    saved: tuple[str, ...]
    replay: str
    explain: str | None
    save_failed: bool


def keep(found: Counterexample, args: argparse.Namespace, inputs: Sequence[str] = ()) -> Evidence:
    """Save under ``--save``; failing that, in a temporary folder if a command needs files."""
    save_in = partial(_save, "counterexample", _contents(found))
    needs_files = found.earlier is not None
    kept = _keep(found.instance, save_in, args, inputs, found.is_suboptimal, needs_files)
    if found.earlier and kept.saved:
        files = [_as_argument(name) for name in kept.saved if name.endswith(".in")]
        words = [*reversed(files), "--jobs", "1", *_options(args)]
        return replace(kept, replay=f"tickets crosscheck {_joined(words)}")
    if found.keeps_state:  # the judge has tests, and a campaign has cases
        return replace(kept, replay=(judge_command if "tests" in args else _whole_campaign)(args))
    return kept


def keep_undecided(
    case: UndecidedCase, args: argparse.Namespace, inputs: Sequence[str]
) -> Evidence:
    """Do the same for a case that is undecided."""
    save_in = partial(_save, "undecided", {"in": partial(instance_chunks, case.instance)})
    kept = _keep(case.instance, save_in, args, inputs)
    return replace(kept, replay=_whole_campaign(args)) if case.needs_its_campaign else kept


def _keep(
    instance: Instance,
    save_in: Callable[[str, Sequence[str]], tuple[str, ...]],
    args: argparse.Namespace,
    inputs: Sequence[str],
    worse: bool = False,
    needs_files: bool = False,
) -> Evidence:
    small = instance.values.size <= MOST_SHOWN and not needs_files
    saved: tuple[str, ...] = ()
    failed = False
    if args.save is not None:
        try:
            saved = save_in(args.save, inputs)
        except (FileError, UsageError) as error:
            note(f"tickets: {error}")
            failed = isinstance(error, FileError)
    files = saved
    if not saved and (worse or not small):
        try:
            files = save_in(tempfile.mkdtemp(prefix="tickets-counterexample-"), ())
        except (FileError, OSError) as error:
            note(f"tickets: {error}")
        saved = () if small else files
    words = list(map(_as_argument, files))
    replay = f"tickets crosscheck {_joined([words[0] if saved else '-', *_options(args)])}"
    if not saved:
        replay = _piped(instance, replay)
    explain = None
    if worse and files:
        page = os.path.splitext(words[0])[0] + ".html"
        explain = f"tickets explain {_joined([*words[:2], '--html', page])}"
    return Evidence(saved, replay, explain, failed)


def judge_command(args: argparse.Namespace) -> str:
    """The command that judges the one submission of these arguments."""
    words = ["--function"] * bool(args.function) + [_as_argument(args.function or args.program)]
    words += _flags(("--tests", args.tests, None), *_limits(args))
    return f"tickets judge {_joined([*words, *['--sanitize'] * args.sanitize])}"


def _as_argument(path: str) -> str:
    return os.path.join(os.curdir, path) if path.startswith("-") else path


def _whole_campaign(args: argparse.Namespace) -> str:
    """For a result that needs the cases before it. ``args.piped`` came from standard input."""
    words = [*args.files, "--jobs", "1", *["--exhaustive"] * args.exhaustive]
    words += _flags(("--cases", args.cases, None), ("--max-size", args.max_size, None))
    command = f"tickets crosscheck {_joined([*words, *_options(args)])}"
    return _piped(args.piped, command) if args.piped else command


def _joined(words: Sequence[str]) -> str:
    """Quoted for the platform's shell, which on Windows is ``cmd``."""
    return " ".join(map(_quoted_for_cmd, words)) if sys.platform == "win32" else shlex.join(words)


def _quoted_for_cmd(word: str) -> str:
    if re.fullmatch(r"[\w.:\\/+-]+", word):
        return word
    # Backslashes are doubled before a quote. Even in quotes, cmd expands what is between two %.
    parts = (re.sub(r'(\\*)("|$)', r"\1\1\2\2", part) for part in word.split("%"))
    return "^%".join(f'"{part}"' for part in parts)


def _piped(instance: Instance, command: str) -> str:
    return f"echo {' '.join(format_instance(instance).split())} | {command}"


def _contents(found: Counterexample) -> Contents:
    fault, printed = found.fault, found.fault.transcript
    contents: Contents = {"in": partial(instance_chunks, found.instance), "out": None, "err": None}
    if printed and printed.output:
        contents["out"] = lambda: [printed.output]
    elif fault.solution:
        contents["out"] = partial(answer_chunks, fault.solution)
    if printed and printed.errors:
        contents["err"] = lambda: [printed.errors]
    contents["earlier.in"] = partial(instance_chunks, found.earlier) if found.earlier else None
    if (blame := found.blame) and blame.suffix:
        contents |= dict.fromkeys(_MODEL_SUFFIXES)
        contents[blame.suffix] = None if blame.unsaved else lambda: [blame.text.encode()]
    return contents


def _save(stem: str, contents: Contents, folder: str, inputs: Sequence[str]) -> tuple[str, ...]:
    paths = {ending: os.path.join(folder, f"{stem}.{ending}") for ending in contents}
    for path in paths.values():
        protect_inputs(path, *inputs)
    for ending, chunks in contents.items():
        if chunks is not None:
            save(paths[ending], chunks())
        else:  # one from an earlier counterexample would pass for this one's
            with contextlib.suppress(OSError):
                os.unlink(paths[ending])
    return tuple(path for ending, path in paths.items() if contents[ending] is not None)


def _flags(*options: tuple[str, object, object]) -> list[str]:
    """Each flag with its value, unless that is its default."""
    changed = ((flag, str(value)) for flag, value, default in options if value != default)
    return list(itertools.chain(*changed))


def _limits(args: argparse.Namespace) -> list[tuple[str, object, object]]:
    return [
        ("--time-limit", args.time_limit, TIME_LIMIT if "tests" in args else None),
        ("--memory-limit", args.memory_limit, MEMORY_LIMIT),
        ("--python", args.python, None),
    ]


def _options(args: argparse.Namespace) -> list[str]:
    """Those of ``crosscheck`` that bring the same solvers back, within the same limits."""
    given = vars(args).get
    words = _flags(
        ("--subtask", given("subtask"), None),
        ("--max-value", given("max_value"), None),
        ("--solvers", given("solvers"), None),
        *_limits(args),
        ("--model", given("model"), None),
        ("--function", given("function"), None),
        ("--seed", given("seed", 0) if given("model") or given("function") else 0, 0),
        ("--optimum", given("optimum"), None),
        ("--program", args.program or None, None),
    )
    words += ["--sanitize"] * args.sanitize
    words += ["--unsorted"] * vars(args).get("unsorted", False)
    words += ["--require-all"] * vars(args).get("require_all", False)
    words += ["--no-own-solver"] * vars(args).get("no_own_solver", False)
    return [*words, "--no-shrink", *(["--", *args.command] if args.command else [])]
