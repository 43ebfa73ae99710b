"""Print an optimal answer in the contest's format: the total, then each ticket's round."""

import argparse
from collections.abc import Callable
from typing import cast

import greedy
import tickets
from tickets import Instance, Solution, SolverError, read_instance
from tickets.formats.writing import answer_chunks
from tickets_cli.arguments import add_json, add_output, source
from tickets_cli.output import FINE, WRONG, note, show_json, write
from tickets_cli.targets import Target, guard

EXAMPLES = """\
  tickets solve examples/example-1.in
  tickets solve big.in.gz --verify -o big.out
  tickets solve --solver ilp --json < examples/example-2.in"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file",
        nargs="?",
        default="-",
        metavar="FILE",
        help="the instance (default: standard input)",
    )
    add_output(parser)
    parser.add_argument(
        "--solver",
        choices=("greedy", "flow", "ortools", "ilp", "brute"),
        default="greedy",
        help="all but the greedy (the default) have a size limit",
    )
    parser.add_argument(
        "--verify", action="store_true", help="also run the referee and check the certificate"
    )
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    guard([Target(args.output)], [args.file])
    instance = read_instance(source(args.file))
    solution = _solve(instance, args.solver)
    certificate = solution.certificate
    if args.verify and tickets.is_certified(instance, solution):
        from tickets.certificate import meets  # here, to keep the referee out of start-up

        note(f"verified: the allocation is legal, and {meets(solution.total, certificate)}")
    elif args.verify or (args.json and certificate is None):
        from crosscheck import check_answer

        try:
            check = check_answer(instance, solution)
        except SolverError as error:
            note(f"tickets: {error}")
            return WRONG
        if check.verdict != "optimal":
            note(f"tickets: the {args.solver} solver is wrong: {check.message}")
            return WRONG
        certificate = check.certificate
        if args.verify:
            note(f"verified: the allocation is legal, and {check.message}")
    if args.json:
        report = {"solver": args.solver, "n": instance.n, "m": instance.m, "k": instance.k}
        answer = {"total": solution.total, "allocation": solution.allocation}
        show_json({**report, **answer, "certificate": certificate}, args.output)
    else:
        write(answer_chunks(solution), args.output)
    return FINE


def _solve(instance: Instance, solver: str) -> Solution:
    if solver == "greedy":
        return greedy.solve(instance)
    from crosscheck.protocol.ours import KNOWN

    solve = cast(Callable[[Instance], Solution], KNOWN[solver].solve)
    return solve(instance)
