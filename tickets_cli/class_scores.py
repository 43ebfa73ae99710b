"""The part of ``tickets judge`` for several submissions."""

import argparse
import contextlib
import itertools
import os
import re
from collections.abc import Sequence

from crosscheck.judging.bank import open_bank
from crosscheck.judging.score import HEADING, Score, details
from crosscheck.judging.several import NOT_JUDGED, Judged, Rules, judge_each
from crosscheck.judging.submissions import Found, Submission
from tickets.display import counted, one_line, printable
from tickets.errors import FileError, UsageError
from tickets.formats.saving import make_folder, save
from tickets_cli import arguments, evidence
from tickets_cli.output import FINE, INTERRUPTED, UNUSABLE, WRONG, note, show, show_json, write
from tickets_cli.process import acknowledge_ctrl_c
from tickets_cli.progress import Progress
from tickets_cli.views import counterexample as counterexample_view
from tickets_cli.views import scores as view


def run(found: Found, args: argparse.Namespace) -> int:
    """Judge them all, and show the table."""
    for path, why in found.left_out.items():
        note(one_line(f"left out: {path}: {why}"))
    if not found.submissions:
        raise UsageError("there is no submission in that folder")
    results, is_interrupted = _Results(found.submissions, args), False
    try:
        _judge_all(found.submissions, args, results)
    except KeyboardInterrupt:
        acknowledge_ctrl_c()
        is_interrupted = True
    finished = [each for each in found.submissions if each in results.rows]
    rows = [results.rows[each] for each in finished]
    if args.json:
        submissions = [results.objects[each] for each in finished]
        more = {"left_out": found.left_out, "interrupted": is_interrupted}
        show_json({"submissions": submissions, **more})
    else:
        show(*view.as_lines(rows), "", *_closing_lines(found.submissions, results, args))
    if is_interrupted:
        return INTERRUPTED  # and a spreadsheet from an earlier, whole run stays as it is
    if args.csv is not None:
        write([view.as_csv(rows)], args.csv)
    if results.has_trouble:
        return UNUSABLE
    return WRONG if results.without_full_marks else FINE


def arguments_for(
    submission: Submission, args: argparse.Namespace, folder: str | None
) -> argparse.Namespace:
    """The arguments of a command for this submission alone, which saves into the folder."""
    own = {"program": None, "function": None, "save": folder}
    if not args.command:
        own[submission.kind] = submission.file
    return argparse.Namespace(**{**vars(args), **own})


def keep_evidence(score: Score, args: argparse.Namespace) -> evidence.Evidence | None:
    inputs = [result.origin for result in score.subtasks if result.origin]
    return evidence.keep(score.counterexample, args, inputs) if score.counterexample else None


class _Results:
    """What is kept of each submission. A whole score may hold a large instance, so it is not."""

    def __init__(self, submissions: Sequence[Submission], args: argparse.Namespace) -> None:
        self._args, self._folders = args, _folder_names(submissions)
        self.rows: dict[Submission, view.Row] = {}
        self.objects: dict[Submission, dict[str, object]] = {}
        self.without_full_marks: set[Submission] = set()
        self.has_trouble = False

    def add(self, judged: Judged) -> None:
        submission, score, args = judged.submission, judged.score, self._args
        folder = None if args.save is None else os.path.join(args.save, self._folders[submission])
        if score.subtasks[0].verdict == NOT_JUDGED:
            note(f"tickets: {submission.file}: {score.subtasks[0].cause}")
            self.has_trouble = True
        kept = None
        try:
            if folder:
                make_folder(folder)
            if folder or args.json:
                kept = keep_evidence(score, self.arguments_for(submission, folder))
            if folder:
                save(os.path.join(folder, "report.txt"), [_report(judged, kept, args.tests)])
        except FileError as error:
            note(f"tickets: {error}")
            self.has_trouble = True
        self.has_trouble |= bool(kept and kept.save_failed)
        if args.json:
            keys = view.as_json(judged, kept, interrupted=False)
            more = {"totals_only": score.totals_only}
            self.objects[submission] = {"file": submission.file, **keys, **more}
        if not score:
            self.without_full_marks.add(submission)
        self.rows[submission] = view.row_of(judged)

    def arguments_for(self, submission: Submission, folder: str | None) -> argparse.Namespace:
        own, rules = arguments_for(submission, self._args, folder), _rules(self._args)
        own.sanitize, own.python = rules.build_options(submission)
        return own


def _rules(args: argparse.Namespace) -> Rules:
    """A table shows no counterexample, so we look closer at one only for a report."""
    look_closer = args.json or args.save is not None
    limits = args.time_limit, args.memory_limit
    return Rules(*limits, args.sanitize, args.python, not args.no_shrink, look_closer)


def _judge_all(submissions: list[Submission], args: argparse.Namespace, results: _Results) -> None:
    with (
        Progress("submissions", len(submissions)) as bar,
        open_bank(args.tests, shared=True) as bank,
    ):
        if bank.census:
            note(bank.census.line(args.tests))

        def on_test(submission: Submission, doing: str) -> None:
            bar.update(len(results.rows), doing=f"{submission.file}: {doing}")

        jobs = args.jobs or arguments.default_jobs()
        each_judged = judge_each(submissions, bank, _rules(args), jobs, on_test)
        with contextlib.closing(each_judged):
            for judged in each_judged:
                results.add(judged)
                bar.update(len(results.rows))


def _closing_lines(
    submissions: list[Submission], results: _Results, args: argparse.Namespace
) -> list[str]:
    full = len(results.rows) - len(results.without_full_marks)
    lines = [f"{full} of {counted(len(results.rows), 'submission')} scored 100"]
    if left := len(submissions) - len(results.rows):
        lines.append(f"interrupted, with {left} more not yet scored")
    if args.save is not None:
        lines.append(f"each one's report.txt is in a folder of its own under {args.save}")
    example = next((each for each in submissions if each in results.without_full_marks), None)
    command = evidence.judge_command(results.arguments_for(example or submissions[0], None))
    return [*lines, f"for one's full report, judge it alone, as in: {command}"]


def _report(judged: Judged, kept: evidence.Evidence | None, tests: str) -> bytes:
    lines = [judged.submission.file, *(f"note: {each}" for each in judged.notes), ""]
    lines += [HEADING, *map(str, judged.score.subtasks), *details(judged.score, tests)]
    lines += counterexample_view.next_steps(kept) if kept else []
    return printable("\n".join([*lines, ""])).encode()


def _folder_names(submissions: Sequence[Submission]) -> dict[Submission, str]:
    """Each path below the folder that all share, as one name. No two differ in case alone."""
    paths = [os.path.abspath(each.path) for each in submissions]
    shared = os.path.commonpath([os.path.dirname(path) for path in paths])
    names, taken = {}, set[str]()
    for submission, path in zip(submissions, paths, strict=True):
        whole = path.removeprefix(shared) + submission.file.removeprefix(submission.path)
        stem = re.sub(r"[^\w.-]+", "_", whole).strip("_.")[-60:] or "submission"
        numbered = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
        names[submission] = next(name for name in numbered if name.lower() not in taken)
        taken.add(names[submission].lower())
    return names
