"""Write an exact model for another solver: the ILP (lp, mps) or the flow (dimacs, graphml, dot).

The lp file maximises the total. The others minimise, so their optimum is minus the total.
The dot file is for Graphviz to draw."""

import argparse

from flowmodel import export_model
from flowmodel.files.export import FORMATS
from tickets import read_instance
from tickets_cli.arguments import add_output, source
from tickets_cli.output import FINE, write
from tickets_cli.targets import Target, guard

EXAMPLES = """\
  tickets export examples/worked.in --format lp -o worked.lp
  tickets export examples/worked.in --format dimacs
  tickets export examples/worked.in --format dot | dot -Tsvg -o network.svg"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="INPUT", help="the instance, or - for standard input")
    parser.add_argument("--format", required=True, choices=FORMATS, help="of the file")
    add_output(parser)


def run(args: argparse.Namespace) -> int:
    guard([Target(args.output)], [args.input])
    write([export_model(read_instance(source(args.input)), args.format).encode()], args.output)
    return FINE
