"""Score a program as the contest would: seven subtasks, each all or nothing. Exit 0 at 100.

The program runs with your rights: the limits stop accidents, and are no sandbox."""

import argparse
import textwrap

from crosscheck import Score, judge
from crosscheck.judging.scoring import SubtaskResult
from tickets.formats.saving import make_folder
from tickets_cli import arguments, evidence
from tickets_cli.output import FINE, UNUSABLE, WRONG, show, show_json
from tickets_cli.views import counterexample as counterexample_view
from tickets_cli.views.testset import census_line

EXAMPLES = """\
  tickets judge examples/right.cpp
  tickets judge examples/wrong.cpp --sanitize --save found
  tickets judge examples/right.py --python pypy3 --json
  tickets judge --tests archive.zip -- node tickets.js"""

_ROW = "{:7}  {:14}  {:12}  {:>7}  {:>7}  {:>8}  {:>6}"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("program", nargs="?", metavar="PROGRAM", help=arguments.PROGRAM_HELP)
    parser.add_argument(
        "--tests", metavar="SET", help="judge on the inputs in a folder, zip or tar"
    )
    arguments.add_program_options(parser)
    arguments.add_json(parser)


def run(args: argparse.Namespace) -> int:
    if args.save is not None:
        make_folder(args.save)  # before the work, which a bad name would waste
    with arguments.open_program(args) as program:
        progress = None if args.json else _show_subtask
        score = judge(program, args.tests, progress=progress, shrink=not args.no_shrink)
    found = score.counterexample
    kept = found and evidence.keep(found, args, [r.origin for r in score.subtasks if r.origin])
    if args.json:
        details = counterexample_view.as_json(found, kept) if found and kept else None
        show_json({**vars(score), "counterexample": details, "notes": program.notes})
    else:
        _show_failures(score, "file" if args.tests else "regenerate")
        _show_remarks(score, args.tests)
        show("", f"score: {score.score} of 100")
        if found and kept:
            show(
                "",
                f"a closer look at {found.case.label}",
                "",
                str(found),
                *counterexample_view.next_steps(kept),
            )
    return UNUSABLE if kept and kept.save_failed else FINE if score.score == 100 else WRONG


def _show_remarks(score: Score, tests: str) -> None:
    lines = [f"note: subtask {r.subtask}: {r.caution}" for r in score.subtasks if r.caution]
    if score.census:
        lines.append(census_line(tests, score.census))
    if lines:
        show("", *lines)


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
