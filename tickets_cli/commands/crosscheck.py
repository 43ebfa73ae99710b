"""Run cases through every solver that fits them: greedy, flow, ILP, brute force, your program.

Small cases and extreme values come first, and then ever larger ones up to 1500 x 1500. Every
allocation is refereed, the totals must agree and the certificate must be tight. The first
disagreement ends the campaign and is shrunk. Your program runs with your rights: no sandbox."""

import argparse
import itertools
import os
import sys
from collections.abc import Iterable
from contextlib import ExitStack

from tqdm import tqdm

from crosscheck import SOLVERS, Report, Solver, campaign_cases, exhaustive_cases, run_campaign
from crosscheck.cases.case import Case, file_case
from crosscheck.cases.exhaustive import EXHAUSTIVE_BOUND
from crosscheck.cases.schedule import DEFAULT_CASES
from crosscheck.judging.testsets import Census, is_test_set, open_test_set
from crosscheck.solvers import KNOWN
from tickets import UsageError
from tickets.extras import require_extra
from tickets.formats.saving import make_folder
from tickets_cli import arguments, evidence
from tickets_cli.arguments import at_least
from tickets_cli.output import FINE, INTERRUPTED, UNUSABLE, WRONG, note, show, show_json
from tickets_cli.views import campaign as view
from tickets_cli.views import counterexample as counterexample_view
from tickets_cli.views.testset import census_line

EXAMPLES = """\
  tickets crosscheck
  tickets crosscheck --cases 10000 --seed 7 --save found
  tickets crosscheck examples/example-1.in tests.zip --solvers greedy,ortools
  tickets crosscheck --program examples/wrong.cpp --subtask 4
  tickets crosscheck --max-size 8 --program -- node tickets.js"""

DEFAULT_PROGRAM_CASES = 500


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="an instance; a folder, zip or tar of tests; or -")
    add(
        "--cases",
        type=at_least(1),
        metavar="N",
        help=f"generated cases (default: {DEFAULT_CASES}; {DEFAULT_PROGRAM_CASES} with a program; "
        "none with files)",
    )
    add("--seed", type=at_least(0), default=0, metavar="S", help="of those cases (default: 0)")
    add("--max-size", type=at_least(2), metavar="N", help="their largest n and m")
    add("--subtask", type=int, choices=range(1, 8), metavar="N", help="stay inside this subtask")
    add("--exhaustive", action="store_true", help=f"run every instance with {EXHAUSTIVE_BOUND}")
    add(
        "--solvers",
        metavar="A,B",
        help=f"the line-up, from {', '.join(KNOWN)} (default: all; the greedy with a program)",
    )
    add("--jobs", type=at_least(1), metavar="J", help="processes (default: one a core, up to 8)")
    add("--program", nargs="?", const="", help=arguments.PROGRAM_HELP)
    arguments.add_program_options(parser)
    arguments.add_json(parser)


def run(args: argparse.Namespace) -> int:
    has_program = args.program is not None or bool(args.command)
    if not has_program and (args.sanitize or args.python):
        raise UsageError("--sanitize and --python are for a --program")
    subtask = args.subtask or (7 if has_program else None)
    solvers, confirmers = _lineup(args.solvers, has_program=has_program)
    given, sets = _given_cases(args.files, subtask)
    inputs = [*args.files, *(case.label for case in given)]
    cases, count = _cases(
        given, args, subtask, DEFAULT_PROGRAM_CASES if has_program else DEFAULT_CASES
    )
    if args.save is not None:
        make_folder(args.save)  # before the work, which a bad name would waste
    with ExitStack() as stack:
        program = stack.enter_context(arguments.open_program(args)) if has_program else None
        bar = stack.enter_context(
            tqdm(total=count, unit=" cases", leave=False, file=sys.stderr, disable=None)
        )

        def progress(report: Report) -> None:
            bar.update()
            if report.counterexample:
                bar.set_description("shrinking")

        report = run_campaign(
            cases,
            [*solvers, program.as_solver()] if program else solvers,
            jobs=min(args.jobs or _default_jobs(count), count),
            shrink=not args.no_shrink,
            subtask=subtask,
            progress=progress,
            confirmers=confirmers,
        )
    return _present(report, args, inputs, {"sets": sets, "notes": program.notes if program else ()})


def _lineup(names: str | None, *, has_program: bool) -> tuple[list[Solver], list[Solver]]:
    """The solvers for every case, and those that only confirm a counterexample."""
    if names is None:
        everyone = list(SOLVERS.values())
        return (everyone[:1], everyone[1:]) if has_program else (everyone, [])
    chosen = dict.fromkeys(names.replace(",", " ").split())
    if has_program:
        chosen.pop("program", None)
    for name in chosen:
        if name not in KNOWN:
            raise UsageError(f"there is no solver {name!r}; choose from {', '.join(KNOWN)}")
    if "ortools" in chosen:
        require_extra("ortools", "ortools", "ortools")
    return [KNOWN[name] for name in chosen], []


def _given_cases(names: list[str], subtask: int | None) -> tuple[list[Case], dict[str, Census]]:
    arguments.one_standard_input(*names)
    cases, sets = [], {}
    for name in names:
        if name == "-" or not is_test_set(name):
            cases.append(file_case(arguments.source(name), subtask))
            continue
        with open_test_set(name) as tests:
            sets[name] = tests.census
            note(census_line(name, tests.census))
            for file in tests.files:
                with file.open() as stream:
                    cases.append(file_case(stream, subtask))
    return cases, sets


def _cases(
    given: list[Case], args: argparse.Namespace, subtask: int | None, default: int
) -> tuple[Iterable[Case], int]:
    if args.exhaustive and (args.cases or args.max_size):
        raise UsageError(
            "--exhaustive fixes the cases, so it does not go with --cases or --max-size"
        )
    fixed = [*given, *(exhaustive_cases(subtask) if args.exhaustive else ())]
    count = args.cases or (0 if fixed else default)
    generated = campaign_cases(count, args.seed, subtask, args.max_size)
    return itertools.chain(fixed, generated), len(fixed) + count


def _default_jobs(count: int) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 8, 1 + count // 100)  # a worker takes as long to start as 100 cases


def _present(
    report: Report, args: argparse.Namespace, inputs: list[str], extra: dict[str, object]
) -> int:
    found = report.counterexample
    kept = found and evidence.keep(found, args, inputs)
    if args.json:
        details = counterexample_view.as_json(found, kept) if found and kept else None
        show_json({"seed": args.seed, **view.as_json(report), "counterexample": details, **extra})
    else:
        scope = f"every instance with {EXHAUSTIVE_BOUND}" if args.exhaustive else None
        show(*view.as_lines(report, scope))
        if found and kept:
            show(*counterexample_view.as_lines(found, kept))
    if report.interrupted:
        return INTERRUPTED
    return UNUSABLE if kept and kept.save_failed else WRONG if found else FINE
