"""Spell the commands that a report offers, so that they can be pasted into a shell."""

import argparse
import itertools
import os
import re
import shlex
import sys
from collections.abc import Sequence

from tickets import Instance, format_instance
from tickets.contest import MEMORY_LIMIT, TIME_LIMIT


def of_files(files: Sequence[str], args: argparse.Namespace) -> str:
    """Spell the cross-check of these files. Several run in one process, and in this order."""
    jobs = ["--jobs", "1"] if len(files) > 1 else []
    return _command("crosscheck", *map(_as_argument, files), *jobs, *_options(args))


def of_instance(instance: Instance, args: argparse.Namespace) -> str:
    return _piped(instance, of_files(["-"], args))


def of_campaign(args: argparse.Namespace) -> str:
    """Spell the whole campaign. ``args.piped`` is any instance that came from standard input."""
    words = [*args.files, "--jobs", "1", *["--exhaustive"] * args.exhaustive]
    words += _flags(("--cases", args.cases, None), ("--max-size", args.max_size, None))
    command = _command("crosscheck", *words, *_options(args))
    return _piped(args.piped, command) if args.piped else command


def of_judging(args: argparse.Namespace) -> str:
    """Spell the command that judges the one submission of these arguments."""
    words = ["--function"] * bool(args.function) + [_as_argument(args.function or args.program)]
    words += _flags(("--tests", args.tests, None), *_limits(args))
    return _command("judge", *words, *["--sanitize"] * args.sanitize)


def of_explaining(instance_file: str, answer_file: str) -> str:
    instance_file, answer_file = _as_argument(instance_file), _as_argument(answer_file)
    page = os.path.splitext(instance_file)[0] + ".html"
    return _command("explain", instance_file, answer_file, "--html", page)


def _as_argument(path: str) -> str:
    return os.path.join(os.curdir, path) if path.startswith("-") and path != "-" else path


def _command(*words: str) -> str:
    quoted = _quoted_for_cmd if sys.platform == "win32" else _quoted_for_sh
    return " ".join(["tickets", *map(quoted, words)])


def _quoted_for_sh(word: str) -> str:
    """Quote a word. What we would not print as it is gets made by ``printf`` from its bytes."""
    parts = []
    for is_shown, characters in itertools.groupby(word, _is_shown_as_it_is):
        text = "".join(characters)
        octal = "".join(f"\\{byte:03o}" for byte in os.fsencode(text))
        parts.append(shlex.quote(text) if is_shown else f"\"$(printf '{octal}')\"")
    return "".join(parts) or "''"


def _is_shown_as_it_is(character: str) -> bool:
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    is_printable = character.isprintable() or character == "\n"
    return is_printable and bool(character.encode(encoding, "ignore"))


def _quoted_for_cmd(word: str) -> str:
    if re.fullmatch(r"[\w.:\\/+-]+", word):
        return word
    # Backslashes are doubled before a quote. Even in quotes, cmd expands what is between two %.
    parts = (re.sub(r'(\\*)("|$)', r"\1\1\2\2", part) for part in word.split("%"))
    return "^%".join(f'"{part}"' for part in parts)


def _piped(instance: Instance, command: str) -> str:
    return f"echo {' '.join(format_instance(instance).split())} | {command}"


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
