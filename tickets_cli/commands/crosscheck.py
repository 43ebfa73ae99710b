"""Run cases through every solver that fits them: greedy, flow, ILP, brute force, your program.

Every allocation is refereed, the totals must agree and the certificate must be tight. The first
disagreement ends the campaign and is shrunk. Your program runs with your rights: no sandbox."""

import argparse
import itertools
import os
import shlex
import sys
from collections.abc import Iterable
from contextlib import ExitStack

from tqdm import tqdm

from crosscheck import SOLVERS, Report, Solver, exhaustive_cases, random_cases, run_campaign
from crosscheck.campaign import Counterexample
from crosscheck.cases.case import Case, file_case
from crosscheck.cases.exhaustive import EXHAUSTIVE_BOUND
from tickets import FileError, UsageError, format_instance
from tickets.contest import MEMORY_LIMIT, TIME_LIMIT
from tickets.formats.saving import make_folder, save
from tickets.formats.writing import instance_chunks
from tickets_cli import arguments
from tickets_cli.arguments import at_least
from tickets_cli.output import FINE, INTERRUPTED, UNUSABLE, WRONG, note, show, show_json
from tickets_cli.views import campaign as view

EXAMPLES = """\
  tickets crosscheck
  tickets crosscheck --cases 10000 --seed 7 --save found
  tickets crosscheck examples/example-1.in examples/example-2.in
  tickets crosscheck --program examples/wrong.cpp --subtask 4
  tickets crosscheck --program -- java -cp build Tickets"""

DEFAULT_CASES, DEFAULT_PROGRAM_CASES = 3500, 500


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="instances to run; - for standard input")
    add(
        "--cases",
        type=at_least(1),
        metavar="N",
        help=f"random cases (default: {DEFAULT_CASES}; {DEFAULT_PROGRAM_CASES} with a program; "
        "none with files)",
    )
    add("--seed", type=at_least(0), default=0, metavar="S", help="of the random cases (default: 0)")
    add("--jobs", type=at_least(1), metavar="J", help="processes (default: one a core, up to 8)")
    add("--exhaustive", action="store_true", help=f"run every instance with {EXHAUSTIVE_BOUND}")
    add("--save", metavar="DIR", help="save a disagreement as DIR/counterexample.in")
    add("--no-shrink", action="store_true", help="show a disagreement as it was found")
    add("--subtask", type=int, choices=range(1, 8), metavar="N", help="stay inside this subtask")
    add(
        "--program",
        nargs="?",
        const="",
        help="a .cpp file, a .py file or an executable; or give a command after --",
    )
    arguments.add_limits(parser)
    arguments.add_json(parser)


def run(args: argparse.Namespace) -> int:
    has_program = args.program is not None or bool(args.command)
    subtask = args.subtask or (7 if has_program else None)
    cases, count = _cases(args, subtask, DEFAULT_PROGRAM_CASES if has_program else DEFAULT_CASES)
    if args.save is not None:
        make_folder(args.save)  # before the work, which a bad name would waste
    with ExitStack() as stack:
        solvers = list(SOLVERS.values())
        if has_program:
            program = stack.enter_context(arguments.open_program(args))
            solvers.append(Solver("program", program.solve))
        bar = stack.enter_context(
            tqdm(total=count, unit=" cases", leave=False, file=sys.stderr, disable=None)
        )

        def progress(report: Report) -> None:
            bar.update()
            if report.counterexample:
                bar.set_description("shrinking")

        report = run_campaign(
            cases,
            solvers,
            jobs=min(args.jobs or _default_jobs(count), count),
            shrink=not args.no_shrink,
            subtask=subtask,
            progress=progress,
        )
    return _present(report, args)


def _cases(
    args: argparse.Namespace, subtask: int | None, default: int
) -> tuple[Iterable[Case], int]:
    if args.exhaustive and args.cases:
        raise UsageError("--exhaustive fixes the cases, so it does not go with --cases")
    arguments.one_standard_input(*args.files)
    given = [file_case(arguments.source(name), subtask) for name in args.files]
    if args.exhaustive:
        given += exhaustive_cases(subtask)
    count = args.cases or (0 if given else default)
    return itertools.chain(given, random_cases(count, args.seed, subtask)), len(given) + count


def _default_jobs(count: int) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 8, 1 + count // 100)  # a worker takes as long to start as 100 cases


def _present(report: Report, args: argparse.Namespace) -> int:
    found = report.counterexample
    code = WRONG if found else INTERRUPTED if report.interrupted else FINE
    saved = replay = None
    if found:
        try:
            saved = _save(found, args)
        except (FileError, UsageError) as error:
            note(f"tickets: {error}")
            code = UNUSABLE if isinstance(error, FileError) else code
        replay = _replay(found, saved, report.cases, args)
    if args.json:
        show_json({"seed": args.seed, **view.as_json(report, saved, replay)})
    else:
        scope = f"every instance with {EXHAUSTIVE_BOUND}" if args.exhaustive else None
        show(*view.as_lines(report, scope, saved, replay))
    return code


def _save(found: Counterexample, args: argparse.Namespace) -> str | None:
    if args.save is None:
        return None
    path = os.path.join(args.save, "counterexample.in")
    arguments.protect_inputs(path, *args.files)
    save(path, instance_chunks(found.instance))
    return path


def _replay(found: Counterexample, saved: str | None, cases: int, args: argparse.Namespace) -> str:
    """A shell command that meets the same disagreement again."""
    pipe = ""
    if saved:
        words = [os.path.join(os.curdir, saved) if saved.startswith("-") else saved]
    elif found.instance.values.size <= view.MOST_SHOWN:
        pipe, words = f"echo {' '.join(format_instance(found.instance).split())} | ", ["-"]
    elif cases <= len(args.files):
        words = [args.files[cases - 1]]
    else:
        words = ["--cases", str(cases - len(args.files)), "--seed", str(args.seed)]
    for flag, value, default in (
        ("--subtask", args.subtask, None),
        ("--time-limit", args.time_limit, TIME_LIMIT),
        ("--memory-limit", args.memory_limit, MEMORY_LIMIT),
        ("--program", args.program or None, None),
    ):
        words += [flag, str(value)] if value != default else []
    words += ["--no-shrink", *(["--", *args.command] if args.command else [])]
    return f"{pipe}tickets crosscheck {shlex.join(words)}"
