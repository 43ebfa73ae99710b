"""Judge an answer at any size, against an optimum that is certified first.

Verdicts: optimal (exit 0); malformed, illegal, wrong total, suboptimal (exit 1)."""

import argparse

from crosscheck import check_answer
from tickets import read_instance
from tickets_cli.arguments import add_json, one_standard_input, source
from tickets_cli.output import FINE, WRONG, show, show_json
from tickets_cli.views.exchange import first_exchange

EXAMPLES = """\
  tickets check examples/worked.in examples/worked-poor.out
  ./solution < big.in | tickets check big.in - --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="INPUT", help="the instance, or - for standard input")
    parser.add_argument("answer", metavar="ANSWER", help="the answer, or - for standard input")
    parser.add_argument(
        "--strict", action="store_true", help="take only plain integers, as a judge would"
    )
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    one_standard_input(args.input, args.answer)
    check = check_answer(read_instance(source(args.input)), source(args.answer), strict=args.strict)
    if args.json:
        show_json(check)
    else:
        show(f"{check.verdict.replace('_', ' ')}: {check.message}")
        if step := check.exchange:
            show(first_exchange(step))
    return FINE if check.verdict == "optimal" else WRONG
