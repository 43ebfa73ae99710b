"""Write an instance with sorted rows, or the judge's whole test suite."""

import argparse
import os
from functools import partial

from crosscheck.cases.families import ORDERS, families_in, generate
from tickets import UsageError
from tickets.formats.writing import instance_chunks
from tickets_cli.arguments import add_output, at_least
from tickets_cli.output import FINE, note, write
from tickets_cli.targets import Target, guard

EXAMPLES = """\
  tickets generate -n 1500 -m 1500 -k 750 -o big.in
  tickets generate -n 4 -m 3 -k 2 --family ties --seed 7
  tickets generate --suite tests

families:
""" + "\n".join(f"  {name:13}{family.__doc__}" for name, family in families_in().items())

_OF_ONE_INSTANCE = ("n", "m", "k", "family", "seed", "max_value", "order")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-n", type=int, help="colours; even")
    parser.add_argument("-m", type=int, help="tickets of each colour")
    parser.add_argument("-k", type=int, help="rounds")
    parser.add_argument("--family", choices=families_in(), metavar="F", help="default: uniform")
    parser.add_argument("--seed", type=at_least(0), metavar="S", help="default: 0")
    parser.add_argument(
        "--max-value", type=int, metavar="X", help="scale the family to 0..X (default: 10^9)"
    )
    parser.add_argument(
        "--order", choices=ORDERS, help="of the colours, by their sums (default: shuffled)"
    )
    add_output(parser)
    parser.add_argument("--suite", metavar="DIR", help="write the judge's .in and .out files here")


def run(args: argparse.Namespace) -> int:
    given = {name: vars(args)[name] for name in _OF_ONE_INSTANCE if vars(args)[name] is not None}
    if args.suite is not None:
        if given or args.output:
            raise UsageError("the suite is fixed: --suite takes no other option")
        _write_suite(args.suite)
    elif given.keys() >= {"n", "m", "k"}:
        write(instance_chunks(generate(**given)), args.output)
    else:
        raise UsageError("give -n, -m and -k, or --suite DIR")
    return FINE


def _write_suite(folder: str) -> None:
    from crosscheck.judging.suite import is_written_for, standard_suite, write_suite

    tests = standard_suite()
    targets = (
        Target(os.path.join(folder, test.name + ending), partial(is_written_for, test))
        for test in tests
        for ending in (".in", ".out")
    )
    guard(targets, [])
    write_suite(tests, folder)
    note(f"wrote {len(tests)} tests and their answers to {folder}")
