"""Score programs and functions as the contest would: seven subtasks, each all or nothing.

One submission gets a full report, and several get a table. The exit code is 0 if all have full
marks, 2 if one is not judged, and otherwise 1. Each runs with your rights: the limits stop
accidents, and are no sandbox."""

import argparse
import contextlib
import os

from crosscheck.hosting.limits import checked_seconds
from crosscheck.judging.bank import open_bank
from crosscheck.judging.score import HEADING, SubtaskResult, details
from crosscheck.judging.scoring import Judging
from crosscheck.judging.several import Judged, cannot_run, opened
from crosscheck.judging.submissions import Found, Submission, find_submissions
from crosscheck.judging.testsets import files_of
from crosscheck.verdicts.calls import Subject
from tickets.contest import TIME_LIMIT
from tickets.errors import FileError, ProgramError, UsageError
from tickets.formats.saving import make_folder
from tickets_cli import arguments, class_scores, evidence
from tickets_cli.output import FINE, INTERRUPTED, UNUSABLE, WRONG, note, show, show_json, write
from tickets_cli.process import acknowledge_ctrl_c
from tickets_cli.progress import Progress
from tickets_cli.saved_folder import RESULTS, SavedFolder
from tickets_cli.targets import Target, guard, marked_by
from tickets_cli.views import counterexample as counterexample_view
from tickets_cli.views import scores as view

EXAMPLES = """\
  tickets judge examples/right.cpp
  tickets judge examples/wrong.cpp --sanitize --save found
  tickets judge examples/right.py --python pypy3 --json
  tickets judge --function examples/my_greedy.py:round_by_round
  tickets judge examples/right.cpp --function examples/class --csv marks.csv
  tickets judge --tests archive.zip -- node tickets.js"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "program",
        nargs="*",
        metavar="PROGRAM",
        help="a .cpp, .java or .py file, a folder of those or of students' folders, or an "
        "executable; or give a command after --",
    )
    add(
        "--function",
        nargs="+",
        action="extend",
        default=[],
        metavar="PATH",
        help="FILE.py[:NAME] with a function (by default: solve), or a folder of such files or of"
        " students' folders",
    )
    add("--tests", metavar="SET", help="judge on the inputs in a folder, zip or tar")
    add("--csv", metavar="FILE", help="also write the table of scores for a spreadsheet")
    add(
        "--jobs",
        type=arguments.at_least(1),
        metavar="J",
        help="submissions at a time (default: one a core, up to 8)",
    )
    arguments.add_program_options(parser)
    arguments.add_json(parser)
    parser.set_defaults(time_limit=TIME_LIMIT)


def run(args: argparse.Namespace) -> int:
    if bool(args.program or args.function) == bool(args.command):
        raise UsageError("name one program or more, or a --function; or else a command after --")
    if (args.sanitize or args.python) and not (args.program or args.command):
        raise UsageError("--sanitize and --python are for a program")
    checked_seconds(args.time_limit)
    found = find_submissions(args.program, args.function)
    is_a_class = found.has_a_folder or len(found.submissions) > 1
    folder = _guard_outputs(args, found, is_a_class)
    if is_a_class:
        return class_scores.run(found, args, folder)
    (submission,) = found.submissions or [Submission(" ".join(args.command), Subject.PROGRAM)]
    return _run_one(submission, class_scores.arguments_for(submission, args), folder)


def _guard_outputs(args: argparse.Namespace, found: Found, is_a_class: bool) -> SavedFolder | None:
    """Refuse a bad name before the work, which it would waste. Gives the folder of ``--save``."""
    if args.csv == "-":
        raise UsageError("--csv takes the name of a file")
    targets = [Target(args.csv, marked_by(view.CSV_HEADING))]
    folder = None if args.save is None else SavedFolder(args.save)
    if folder:
        targets += folder.targets(class_scores.saved_names(found) if is_a_class else RESULTS)
    tests = files_of(args.tests) if args.tests and (folder or args.csv) else []
    guard(targets, [*(each.path for each in found.submissions), *tests, *args.command])
    if folder:
        make_folder(folder.path)
    if args.csv and (
        os.path.isdir(args.csv) or not os.path.isdir(os.path.dirname(args.csv) or ".")
    ):
        raise FileError(f"{args.csv}: cannot write: it is a folder, or its folder is not there")
    return folder


def _run_one(submission: Submission, args: argparse.Namespace, folder: SavedFolder | None) -> int:
    shown: list[SubtaskResult] = []
    with contextlib.ExitStack() as stack:
        rules = class_scores.rules_of(args)
        solver, notes = stack.enter_context(opened(submission, rules, command=args.command))
        for text in notes:
            note(f"note: {submission.file}: {text}")
        bank = stack.enter_context(open_bank(args.tests))
        bar = stack.enter_context(Progress("tests"))

        def on_subtask(result: SubtaskResult) -> None:
            bar.clear()
            show(*[HEADING] * (not shown), str(result))
            shown.append(result)

        def on_test(done: int, left: int, doing: str) -> None:
            bar.update(done, done + left, doing)

        judging = Judging(solver, bank, None if args.json else on_subtask, on_test)
        is_interrupted = False
        try:
            score = judging.run(shrink=not args.no_shrink)
        except KeyboardInterrupt:
            acknowledge_ctrl_c()
            score, is_interrupted = judging.score(), True
        except (ProgramError, UsageError) as error:
            if submission.kind is Subject.PROGRAM:
                raise
            score = cannot_run(submission, error, bank)
            shown.clear()  # any rows so far no longer hold
    return _present(Judged(submission, score, notes), args, folder, len(shown), is_interrupted)


def _present(
    judged: Judged,
    args: argparse.Namespace,
    folder: SavedFolder | None,
    shown: int,
    is_interrupted: bool,
) -> int:
    """Print the rows that have not been ``shown`` yet, and all that follows them."""
    score, found = judged.score, judged.score.counterexample
    if folder:
        folder.remove_earlier_results()
    kept = evidence.keep(found, args, folder) if found else None
    if args.json:
        more = {"totals_only": score.totals_only} if args.function else {}
        show_json({**view.as_json(judged, kept, interrupted=is_interrupted), **more})
    else:
        show(
            *[HEADING] * (not shown),
            *map(str, score.subtasks[shown:]),
            *details(score, args.tests, counterexample_view.next_steps(kept)),
        )
    if is_interrupted:
        return INTERRUPTED
    if args.csv is not None:
        write([view.as_csv([view.row_of(judged)])], args.csv)
    if not score.is_judged or (kept and kept.save_failed):
        return UNUSABLE
    return FINE if score else WRONG
