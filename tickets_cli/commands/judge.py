"""Score a program as the contest would: seven subtasks, each all or nothing. Exit 0 at 100.

The program runs with your rights: the limits stop accidents, and are no sandbox."""

import argparse
import textwrap

from crosscheck import Score, judge
from crosscheck.judging.scoring import SubtaskResult
from tickets_cli.arguments import add_json, add_limits, open_program
from tickets_cli.output import FINE, WRONG, show, show_json

EXAMPLES = """\
  tickets judge examples/right.cpp
  tickets judge examples/right.py --time-limit 10 --json
  tickets judge --tests archive/tickets -- java -cp build Tickets"""

_ROW = "{:7}  {:14}  {:12}  {:>7}  {:>7}  {:>8}  {:>6}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "program",
        nargs="?",
        metavar="PROGRAM",
        help="a .cpp file, a .py file or an executable; or give a command after --",
    )
    parser.add_argument("--tests", metavar="DIR", help="judge on the input files in this folder")
    add_limits(parser)
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    with open_program(args) as program:
        score = judge(program, args.tests, progress=None if args.json else _show_subtask)
    if args.json:
        show_json(score)
    else:
        _show_failures(score, "file" if args.tests else "regenerate")
        show("", f"score: {score.score} of 100")
    return FINE if score.score == 100 else WRONG


def _show_subtask(result: SubtaskResult) -> None:
    if result.subtask == 1:
        show(_ROW.format("subtask", "", "verdict", "tests", "time", "memory", "points"))
    show(
        _ROW.format(
            str(result.subtask),
            result.restriction,
            result.verdict.replace("_", " "),
            f"{result.passed}/{result.tests}",
            f"{result.seconds:.2f} s",
            f"{result.memory / 2**20:.0f} MiB",
            f"{result.points}/{result.max_points}",
        )
    )


def _show_failures(score: Score, origin: str) -> None:
    by_test: dict[str, list[SubtaskResult]] = {}
    for result in score.subtasks:
        if result.test:
            by_test.setdefault(result.test, []).append(result)
    for test, results in by_test.items():
        numbers = ", ".join(str(result.subtask) for result in results)
        details = f"{results[0].cause}\n{origin}: {results[0].origin}"
        show("", f"test {test} (subtask {numbers})", textwrap.indent(details, "  "))
