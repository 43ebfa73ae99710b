"""Turn another solver's solution of an exported model into an answer, for check and explain.

It reads the files of HiGHS (raw or pretty), CBC, SCIP, glpsol -o, python-mip and CPLEX, lines of a
name and a value, and a DIMACS flow. A fractional, infeasible or foreign solution is refused."""

import argparse

from flowmodel import decode_solution
from tickets import read_instance
from tickets.formats.writing import answer_chunks
from tickets_cli.arguments import add_output, one_standard_input, source
from tickets_cli.output import FINE, write
from tickets_cli.targets import Target, guard

EXAMPLES = """\
  tickets decode examples/worked.in worked.sol -o worked.out
  tickets decode examples/worked.in worked.sol | tickets check examples/worked.in -"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="INPUT", help="the instance, or - for standard input")
    parser.add_argument("solution", metavar="SOLUTION", help="the solver's file, or -")
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    one_standard_input(args.input, args.solution)
    guard([Target(args.output)], [args.input, args.solution])
    instance = read_instance(source(args.input))
    write(answer_chunks(decode_solution(instance, source(args.solution))), args.output)
    return FINE
