"""Pick the command, import that one alone, and turn errors into messages and exit codes."""

import argparse
import importlib
import sys
from collections.abc import Sequence
from functools import partial
from typing import Any, NoReturn

from tickets.errors import TicketsError
from tickets_cli.arguments import usable_folder
from tickets_cli.output import CLOSED_PIPE, INTERRUPTED, UNUSABLE, note, show
from tickets_cli.process import run_as_process

COMMANDS = {
    "solve": "print an optimal answer",
    "check": "judge an answer, with no reference answer",
    "crosscheck": "compare the solvers, and your function, model or program, on many cases",
    "judge": "score programs and functions as the contest would",
    "explain": "show the greedy's working, or improve an answer step by step",
    "prove": "have Z3 prove the lemmas, or Coq the theorems",
    "generate": "write an instance, or the judge's test suite",
    "validate": "hold input files to the contest's exact format",
    "export": "write an exact model for another solver",
    "decode": "turn that solver's solution into an answer",
    "package": "write the problem for Kattis, DOMjudge or BAPCtools",
}
_TAKE_A_COMMAND = ("crosscheck", "judge")
_OVERVIEW = """\
examples:
  tickets generate -n 1500 -m 1500 -k 750 | tickets solve --verify -o big.out
  tickets crosscheck --function my_greedy.py
  tickets crosscheck --program solution.cpp
  tickets crosscheck --model my_model.py
  tickets solve --help

exit codes: 0 fine; 1 a wrong answer or a disagreement; 2 unusable input or usage;
  3 a cross-check that is undecided"""


class _Parser(argparse.ArgumentParser):
    failure = UNUSABLE

    def __init__(self, prog: str, description: str, epilog: str) -> None:
        # A given width spares importing shutil. No abbreviations: a new flag could break them.
        formatter = partial(argparse.RawDescriptionHelpFormatter, width=96)
        # From 3.14 it colours its text, and we would print the escapes as text.
        plain: dict[str, Any] = {"color": False} if sys.version_info >= (3, 14) else {}
        super().__init__(
            prog, None, description, epilog, [], formatter, allow_abbrev=False, **plain
        )

    def error(self, message: str) -> NoReturn:
        note(f"{self.format_usage()}{self.prog}: error: {message}")
        sys.exit(self.failure)

    def print_help(self, file: object = None) -> None:
        show(self.format_help().rstrip())


def run() -> NoReturn:
    """The process's entry point."""
    run_as_process(main)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit code."""
    words = list(sys.argv[1:] if argv is None else argv)
    try:
        return _dispatch(words)
    except BrokenPipeError:
        return CLOSED_PIPE
    except KeyboardInterrupt:
        note("tickets: interrupted")
        return INTERRUPTED
    except MemoryError:
        note("tickets: not enough memory for this instance")
    except (TicketsError, OSError) as error:
        note(f"tickets: {error}")
    except Exception:  # Python would exit with 1, which means a wrong answer
        import traceback

        note(f"tickets: this is a bug of ours; please report it:\n{traceback.format_exc()}")
    return _failure_code(words)


def _failure_code(words: list[str]) -> int:
    """The exit code for unusable input, which a command may choose for itself."""
    module = sys.modules.get(f"tickets_cli.commands.{words[0] if words else ''}")
    return (
        int(module.failure_code(words)) if module and hasattr(module, "failure_code") else UNUSABLE
    )


def _dispatch(words: list[str]) -> int:
    if not words or words[0] not in COMMANDS:
        return _overview(words)
    name, *words = words
    namespace = argparse.Namespace(command=[])
    if name in _TAKE_A_COMMAND and "--" in words:
        at = words.index("--")
        words, namespace.command = words[:at], words[at + 1 :]
    module = importlib.import_module(f"tickets_cli.commands.{name}")
    parser = _Parser(f"tickets {name}", module.__doc__ or "", f"examples:\n{module.EXAMPLES}")
    parser.failure = _failure_code([name, *words])
    module.add_arguments(parser)
    args, strays = parser.parse_known_args(words, argparse.Namespace(**vars(namespace)))
    if strays:  # files on both sides of a flag take a slower parser
        parse = parser.parse_args if "--" in words else parser.parse_intermixed_args
        args = parse(words, namespace)
    with usable_folder(args):
        code: int = module.run(args)
    return code


def _overview(words: list[str]) -> int:
    listing = "\n".join(f"  {name:12}{summary}" for name, summary in COMMANDS.items())
    description = f'Solve and verify IOI 2020 "Carnival Tickets".\n\ncommands:\n{listing}'
    parser = _Parser("tickets", description, _OVERVIEW)
    parser.add_argument("--version", action="store_true", help="print the version and exit")
    parser.add_argument("command", nargs="?", choices=COMMANDS, metavar="COMMAND", help="see above")
    if not parser.parse_args(words[:1]).version:
        note(parser.format_help().rstrip())
        return UNUSABLE
    from importlib.metadata import version

    show(f"carnival-tickets {version('carnival-tickets')}")
    return 0
