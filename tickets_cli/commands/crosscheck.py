"""Run cases through every solver that fits them: greedy, flow, ILP, brute force, and your own.

Small cases and extreme values come first, and then ever larger ones up to 1500 x 1500. Every
allocation is refereed, and every total is compared with the certified optimum. The first
disagreement ends the campaign and is shrunk. The exit code is 0 for agreed, 1 for disagreed and
3 for undecided. Your function, program or model runs with your rights: no
sandbox."""

import argparse
import itertools
from collections.abc import Iterable
from contextlib import AbstractContextManager, ExitStack

from crosscheck import SOLVERS, Program, Report, Solver, campaign_cases, exhaustive_cases
from crosscheck.campaigns.campaign import Campaign
from crosscheck.campaigns.lineup import as_solvers
from crosscheck.campaigns.shrinking import ShrinkLimits
from crosscheck.cases.case import Case, file_case
from crosscheck.cases.exhaustive import EXHAUSTIVE_BOUND
from crosscheck.cases.schedule import (
    CONTEST_CASES,
    DEFAULT_CASES,
    MODEL_CASES,
    Schedule,
    contest_cases,
    model_cases,
)
from crosscheck.functions.running import hosted_function
from crosscheck.hosting.limits import CallLimits
from crosscheck.hosting.loading import split_target
from crosscheck.judging.testsets import Census, files_of, is_test_set, open_test_set
from crosscheck.protocol.ours import KNOWN
from crosscheck.reports.report import report_text
from crosscheck.verdicts.calls import Subject
from crosscheck.verdicts.ledger import EXIT_CODES
from tickets import UsageError
from tickets.contest import TIME_LIMIT, subtask_numbered
from tickets.formats.saving import make_folder
from tickets_cli import arguments, evidence
from tickets_cli.arguments import at_least
from tickets_cli.output import INTERRUPTED, UNUSABLE, note, show, show_json
from tickets_cli.process import acknowledge_ctrl_c
from tickets_cli.progress import Progress
from tickets_cli.saved_folder import RESULTS, SavedFolder
from tickets_cli.targets import guard
from tickets_cli.views import counterexample as counterexample_view
from tickets_cli.views import report as view

EXAMPLES = """\
  tickets crosscheck
  tickets crosscheck --cases 10000 --seed 7 --save found
  tickets crosscheck examples/example-1.in tests.zip --solvers greedy,ortools
  tickets crosscheck --function examples/my_greedy.py:round_by_round
  tickets crosscheck --program examples/wrong.cpp --subtask 4
  tickets crosscheck --model examples/wrong_model.py --save found
  tickets crosscheck --max-size 8 --program -- node tickets.js"""
_HOSTED = ("function", "model")
_SECONDS_ALONE = 6.0  # a worker must load the user's file again, which a short run never repays


class _Once(argparse.Action):
    """Refuses a second value, which would silently take the place of the first."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        namespace: argparse.Namespace,
        values: object,
        option_string: str | None = None,
    ) -> None:
        if getattr(namespace, self.dest) is not None:
            parser.error(
                f"--{self.dest} is given twice, but crosscheck takes one; "
                "'tickets judge' scores several functions and programs"
            )
        setattr(namespace, self.dest, values)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="an instance; a folder, zip or tar of tests; or -")
    add(
        "--cases",
        type=at_least(1),
        metavar="N",
        help=f"generated cases (default: {DEFAULT_CASES}; {CONTEST_CASES} with a function or a "
        f"program; {MODEL_CASES} with a model; none with files)",
    )
    add("--seed", type=at_least(0), default=0, metavar="S", help="of those cases (default: 0)")
    add("--max-size", type=at_least(2), metavar="N", help="their largest n and m")
    add("--max-value", type=at_least(0), metavar="X", help="their largest value (default: 10^9)")
    add("--subtask", type=int, choices=range(1, 8), metavar="N", help="stay inside this subtask")
    add("--exhaustive", action="store_true", help=f"run every instance with {EXHAUSTIVE_BOUND}")
    add(
        "--solvers",
        metavar="A,B",
        help=f"the line-up, from {', '.join(KNOWN)} (default: all; the greedy beside your own)",
    )
    add("--jobs", type=at_least(1), metavar="J", help="processes (default: one a core, up to 8)")
    add(
        "--function",
        action=_Once,
        metavar="FILE.py[:NAME]",
        help="a function (by default: solve) from an Instance to a total, an allocation, "
        "(total, allocation) or a Solution",
    )
    add("--unsorted", action="store_true", help="give a function or a model shuffled rows too")
    add("--program", action=_Once, nargs="?", const="", help=arguments.PROGRAM_HELP)
    add(
        "--model",
        action=_Once,
        metavar="FILE.py[:NAME]",
        help="a function (by default: model) from an instance to a model of PuLP, Pyomo, "
        "OR-Tools or the like, a networkx graph, an LP or MPS file, a total or a Solution",
    )
    add(
        "--optimum",
        choices=("total", "minus"),
        help="the model's optimum is the total, or minus it (default: a maximum is the total, "
        "and a minimum is either, but on every case alike)",
    )
    add(
        "--no-own-solver",
        action="store_true",
        help="never ask the solver of the model's own library, which otherwise confirms our "
        "reading of the model, and solves what we cannot read",
    )
    add(
        "--require-all",
        action="store_true",
        help="be undecided if your code skips a case by TooLargeError, or if a model's case is "
        "past our budget or its solver times out",
    )
    arguments.add_program_options(parser)
    arguments.add_json(parser)


def run(args: argparse.Namespace) -> int:
    has_program = args.program is not None or bool(args.command)
    _refuse_conflicts(args, has_program)
    hosted = [kind for kind in _HOSTED if vars(args)[kind] is not None]
    theirs = ["program"] * has_program + hosted
    subtask = args.subtask or (7 if theirs and not args.unsorted else None)
    solvers, confirmers = _lineup(args.solvers, theirs)
    folder = _saved_folder(args)
    given, sets = _given_cases(args.files, subtask)
    _, count = _cases(given, args, subtask, theirs)
    # A function gets its cases in one process, in which a cache that it keeps can show.
    jobs = min(args.jobs or (1 if theirs == ["function"] else _default_jobs(count)), count)
    with ExitStack() as stack:
        solvers += [stack.enter_context(_hosted(kind, args)) for kind in hosted]
        program = stack.enter_context(_program(args)) if has_program else None
        bar = stack.enter_context(Progress("cases", count))

        def progress(report: Report) -> None:
            bar.update(report.cases, doing="shrinking" if report.counterexample else "")

        limits = ShrinkLimits(subtask_numbered(subtask) if subtask else None, args.max_value)
        lineup = [*solvers, program.as_solver()] if program else solvers
        campaign = Campaign(
            lineup,
            confirmers,
            limits,
            shrink=not args.no_shrink,
            progress=progress,
            require_all=args.require_all,
            works_ahead=theirs == ["function"] and jobs == 1,
        )
        alone = _SECONDS_ALONE if hosted and not args.jobs else 0
        report = campaign.run(lambda: _cases(given, args, subtask, theirs)[0], jobs, alone)
        if report.interrupted:
            acknowledge_ctrl_c()
    args.piped = next((case.instance for case in given if case.label == "standard input"), None)
    return _present(report, args, folder, {"sets": sets, "notes": program.notes if program else ()})


def _refuse_conflicts(args: argparse.Namespace, has_program: bool) -> None:
    if not has_program and (args.sanitize or args.python):
        raise UsageError("--sanitize and --python are for a --program")
    if (args.optimum or args.no_own_solver) and args.model is None:
        raise UsageError("--optimum and --no-own-solver are for a --model")
    if args.unsorted and (has_program or args.subtask or args.exhaustive):
        raise UsageError(
            "--unsorted does not go with --program, --subtask or --exhaustive, "
            "whose rows are always sorted"
        )


def _saved_folder(args: argparse.Namespace) -> SavedFolder | None:
    if args.save is None:
        return None
    folder = SavedFolder(args.save)
    sources = [split_target(name)[0] for name in (args.function, args.model) if name]
    inputs = [path for name in args.files for path in files_of(name)]
    guard(folder.targets(RESULTS), [*inputs, *sources, args.program, *args.command])
    make_folder(args.save)  # before the work, which a bad name would waste
    return folder


def _hosted(kind: str, args: argparse.Namespace) -> AbstractContextManager[Solver]:
    if kind == "function":
        return hosted_function(
            args.function, CallLimits(Subject.FUNCTION, args.time_limit, args.memory_limit)
        )
    from crosscheck.models.options import ModelOptions
    from crosscheck.models.running import hosted_model

    options = ModelOptions(
        args.time_limit,
        args.optimum,
        own_solver=not args.no_own_solver,
        seed=args.seed,
        memory=args.memory_limit,
        max_value=args.max_value,
    )
    return hosted_model(args.model, options)


def _lineup(names: str | None, theirs: list[str]) -> tuple[list[Solver], list[Solver]]:
    """Our solvers for every case, and those that only confirm a counterexample."""
    if names is None:
        everyone = list(SOLVERS.values())
        return (everyone[:1], everyone[1:]) if theirs else (everyone, [])
    chosen = dict.fromkeys(names.replace(",", " ").split())
    return as_solvers([name for name in chosen if name not in theirs]), []


def _given_cases(names: list[str], subtask: int | None) -> tuple[list[Case], dict[str, Census]]:
    arguments.one_standard_input(*names)
    cases, sets = [], {}
    for name in names:
        if name == "-" or not is_test_set(name):
            cases.append(file_case(arguments.source(name), subtask))
            continue
        with open_test_set(name) as tests:
            sets[name] = tests.census
            note(tests.census.line(name))
            for file in tests.files:
                with file.open() as stream:
                    cases.append(file_case(stream, subtask))
    return cases, sets


def _cases(
    given: list[Case], args: argparse.Namespace, subtask: int | None, theirs: list[str]
) -> tuple[Iterable[Case], int]:
    if args.exhaustive and (args.cases or args.max_size or args.max_value is not None):
        raise UsageError(
            "--exhaustive fixes the cases, so it does not go with --cases, --max-size or "
            "--max-value"
        )
    fixed = [*given, *(exhaustive_cases(subtask) if args.exhaustive else ())]
    schedule, default = _schedule(theirs)
    count = args.cases or (0 if fixed else default)
    generated = schedule(count, args.seed, subtask, args.max_size, args.max_value)
    return itertools.chain(fixed, generated), len(fixed) + count


def _schedule(theirs: list[str]) -> tuple[Schedule, int]:
    """The generated cases for this line-up, and how many they are by default."""
    if theirs == ["model"]:
        return model_cases, MODEL_CASES
    return (contest_cases, CONTEST_CASES) if theirs else (campaign_cases, DEFAULT_CASES)


def _default_jobs(count: int) -> int:
    return min(arguments.default_jobs(), 1 + count // 100)  # to start one costs 100 cases


def _present(
    report: Report, args: argparse.Namespace, folder: SavedFolder | None, extra: dict[str, object]
) -> int:
    found, undecided = report.counterexample, report.undecided
    if folder:
        folder.remove_earlier_results()
    kept = evidence.keep(found, args, folder) if found else None
    if undecided:
        kept = evidence.keep_undecided(undecided, args, folder)
    if args.json:
        details = {
            "counterexample": found and kept and counterexample_view.as_json(found, kept),
            "undecided": undecided and kept and view.undecided_as_json(undecided, kept),
        }
        show_json({"seed": args.seed, **view.as_json(report), **details, **extra})
    else:
        scope = f"every instance with {EXHAUSTIVE_BOUND}" if args.exhaustive else None
        show(report_text(report, scope, counterexample_view.next_steps(kept)))
    if report.interrupted:
        return INTERRUPTED
    return UNUSABLE if kept and kept.save_failed else EXIT_CODES[report.verdict]


def _program(args: argparse.Namespace) -> Program:
    """Build PROGRAM, or the command after ``--``, with the limits given."""
    if bool(args.program) == bool(args.command):
        raise UsageError("name one program: a file, or a command after --")
    program = Program(
        args.program or args.command,
        time_limit=TIME_LIMIT if args.time_limit is None else args.time_limit,
        memory_limit=args.memory_limit,
        sanitize=args.sanitize,
        python=args.python,
    )
    for text in program.notes:
        note(f"note: {args.program}: {text}")
    return program
