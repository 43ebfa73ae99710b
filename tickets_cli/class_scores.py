"""The part of ``tickets judge`` for several submissions."""

import argparse
import contextlib
import itertools
import json
import os
import re
from collections.abc import Sequence

from crosscheck.judging.bank import TestBank, open_bank
from crosscheck.judging.score import HEADING, details, untested_lines
from crosscheck.judging.scoring import no_points
from crosscheck.judging.several import Judged, Rules, judge_each, trouble_in_words
from crosscheck.judging.submissions import Found, Submission
from crosscheck.verdicts.marks import NOT_JUDGED
from tickets.display import counted, one_line, printable
from tickets.errors import FileError, UsageError
from tickets_cli import arguments, evidence, replay
from tickets_cli.output import (
    FINE,
    INTERRUPTED,
    UNUSABLE,
    WRONG,
    json_text,
    note,
    show,
    show_json,
    write,
)
from tickets_cli.process import acknowledge_ctrl_c
from tickets_cli.progress import Progress
from tickets_cli.saved_folder import RESULTS, SavedFolder
from tickets_cli.views import counterexample as counterexample_view
from tickets_cli.views import scores as view

_REPORT = "report.txt"


def run(found: Found, args: argparse.Namespace, folder: SavedFolder | None) -> int:
    """Judge them all, and show the table."""
    for path, why in found.left_out.items():
        note(one_line(f"left out: {path}: {why}"))
    if not found.submissions:
        raise UsageError("there is no submission in that folder")
    results, is_interrupted = _Results(found.submissions, args, folder), False
    try:
        _judge_all(found.submissions, args, results)
    except KeyboardInterrupt:
        acknowledge_ctrl_c()
        is_interrupted = True
    if folder:
        folder.remove_earlier_results()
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


def arguments_for(submission: Submission, args: argparse.Namespace) -> argparse.Namespace:
    """Give the arguments of a command for this submission alone."""
    own: dict[str, str | None] = {"program": None, "function": None}
    if not args.command:
        own[submission.kind.name.lower()] = submission.file
    return argparse.Namespace(**{**vars(args), **own})


def rules_of(args: argparse.Namespace) -> Rules:
    """Gather the rules. A table shows no counterexample, so only a report gets a closer look."""
    look_closer = args.json or args.save is not None
    limits = args.time_limit, args.memory_limit
    return Rules(*limits, args.sanitize, args.python, not args.no_shrink, look_closer)


def saved_names(found: Found) -> list[str]:
    """List all files that ``--save`` may write."""
    folders = _folder_names(found.submissions).values() if found.submissions else ()
    return [os.path.join(folder, name) for folder in folders for name in (_REPORT, *RESULTS)]


class _Results:
    """What is kept of each submission. A whole score may hold a large instance, so it is not."""

    def __init__(
        self,
        submissions: Sequence[Submission],
        args: argparse.Namespace,
        folder: SavedFolder | None,
    ) -> None:
        self._args, self._folder, self._folder_names = args, folder, _folder_names(submissions)
        self.rows: dict[Submission, view.ScoreLine] = {}
        self.objects: dict[Submission, object] = {}
        self.without_full_marks: set[Submission] = set()
        self.has_trouble = False
        self.max_score, self.untested = 100, list[str]()

    def add(self, judged: Judged, bank: TestBank) -> None:
        """Keep its row and its files. If we cannot even word its result, it is not judged."""
        try:
            self._add(judged)
        except Exception as error:
            self._add(judged._replace(score=no_points(bank, NOT_JUDGED, trouble_in_words(error))))

    def _add(self, judged: Judged) -> None:
        submission, score, args = judged.submission, judged.score, self._args
        within, found, kept = self._folder_names[submission], score.counterexample, None
        if found and (self._folder or args.json):
            kept = evidence.keep(found, self.arguments_for(submission), self._folder, within)
            self.has_trouble |= kept.save_failed
        if self._folder:
            try:
                self._folder.save(
                    os.path.join(within, _REPORT), [_report(judged, kept, args.tests)]
                )
            except FileError as error:
                note(f"tickets: {error}")
                self.has_trouble = True
        if args.json:
            names = {
                "file": submission.name,
                "entry": None if submission.no_entry else submission.file,
            }
            keys = {
                **view.as_json(judged, kept, interrupted=False),
                "totals_only": score.totals_only,
            }
            self.objects[submission] = json.loads(json_text({**names, **keys}))
        self.rows[submission] = row = view.row_of(judged)
        self.max_score, self.untested = score.max_score, untested_lines(score)
        if not score:
            self.without_full_marks.add(submission)
        if not score.is_judged:
            cause = next(each.cause for each in score.subtasks if each.verdict == NOT_JUDGED)
            note(f"tickets: {row.file}: {cause}")
            self.has_trouble = True

    def arguments_for(self, submission: Submission) -> argparse.Namespace:
        own = arguments_for(submission, self._args)
        own.sanitize, own.python = rules_of(self._args).build_options(submission)
        return own


def _judge_all(submissions: list[Submission], args: argparse.Namespace, results: _Results) -> None:
    with (
        Progress("submissions", len(submissions)) as bar,
        open_bank(args.tests, shared=True) as bank,
    ):
        if bank.census:
            note(bank.census.line(args.tests))

        def on_test(submission: Submission, doing: str) -> None:
            bar.update(len(results.rows), doing=f"{submission.name}: {doing}")

        jobs = args.jobs or arguments.default_jobs()
        each_judged = judge_each(submissions, bank, rules_of(args), jobs, on_test)
        with contextlib.closing(each_judged):
            for judged in each_judged:
                results.add(judged, bank)
                bar.update(len(results.rows))


def _closing_lines(
    submissions: list[Submission], results: _Results, args: argparse.Namespace
) -> list[str]:
    full = len(results.rows) - len(results.without_full_marks)
    lines = [f"{full} of {counted(len(results.rows), 'submission')} scored {results.max_score}"]
    lines += results.untested
    if left := len(submissions) - len(results.rows):
        lines.append(f"interrupted, with {left} more not yet scored")
    if args.save is not None:
        lines.append(f"each one's report.txt is in a folder of its own under {args.save}")
    runnable = [each for each in submissions if not each.no_entry]
    examples = [each for each in runnable if each in results.without_full_marks] or runnable
    if not examples:
        return lines
    command = replay.of_judging(results.arguments_for(examples[0]))
    return [*lines, f"for one's full report, judge it alone, as in: {command}"]


def _report(judged: Judged, kept: evidence.Evidence | None, tests: str) -> bytes:
    lines = [judged.submission.name, *(f"note: {each}" for each in judged.notes), ""]
    commands = counterexample_view.next_steps(kept)
    lines += [HEADING, *map(str, judged.score.subtasks), *details(judged.score, tests, commands)]
    return printable("\n".join([*lines, ""])).encode()


def _folder_names(submissions: Sequence[Submission]) -> dict[Submission, str]:
    """Each path below the folder that all share, as one name. No two differ in case alone."""
    paths = [os.path.abspath(each.folder or each.path) for each in submissions]
    shared = os.path.commonpath([os.path.dirname(path) for path in paths])
    names, taken = {}, set[str]()
    for submission, path in zip(submissions, paths, strict=True):
        whole = path.removeprefix(shared) + submission.file.removeprefix(submission.path)
        stem = re.sub(r"[^\w.-]+", "_", whole).strip("_.")[-60:] or "submission"
        numbered = itertools.chain([stem], (f"{stem}-{number}" for number in itertools.count(2)))
        names[submission] = next(name for name in numbered if name.lower() not in taken)
        taken.add(names[submission].lower())
    return names
