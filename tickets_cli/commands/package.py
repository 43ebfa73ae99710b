"""Write the problem as a package for Kattis, DOMjudge or BAPCtools.

It holds a statement, the judge's suite as seven scored groups, two C++ validators, and right and
wrong submissions. A folder that has files in it is never overwritten."""

import argparse
import os
import re
import sys

from tqdm import tqdm

from crosscheck import write_package
from tickets import UsageError
from tickets_cli.output import FINE, note

EXAMPLES = """\
  tickets package carnivaltickets
  tickets package carnivaltickets.zip
  tickets package trial --small"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("target", metavar="DIR", help="a new or empty folder, or a .zip")
    parser.add_argument("--small", action="store_true", help="only the small tests, to try it out")
    parser.add_argument("--pass-fail", action="store_true", help="no points, as in the ICPC")


def run(args: argparse.Namespace) -> int:
    if not args.target:
        raise UsageError("name a folder, or a .zip")
    with tqdm(unit=" tests", leave=False, file=sys.stderr, disable=None) as bar:

        def progress(done: int, total: int) -> None:
            bar.total = total
            bar.update()
            # A log gets a few lines. The largest tests come last, and take most of the time.
            if bar.disable and total - done in (total - 1, 24, 16, 8):
                note(f"writing test {done} of {total}")

        write_package(args.target, small=args.small, scored=not args.pass_fail, progress=progress)
    note(f"wrote the {'small ' * args.small}package to {args.target}")
    name = os.path.basename(os.path.abspath(args.target)).removesuffix(".zip")
    if not re.fullmatch("[a-z0-9]+", name):
        note(f"note: judges take the problem's short name from {name!r}, and want only a-z and 0-9")
    return FINE
