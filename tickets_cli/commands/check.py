"""Judge an answer at any size, against an optimum that is certified first.

Verdicts: optimal (exit 0); malformed, illegal, wrong total, suboptimal (exit 1). With
--protocol, the files and the exit codes are those of another judge's checker:

  testlib  INPUT OUTPUT JURY_ANSWER [REPORT]   0 right, 1 wrong, 2 malformed, 3 judge error
  kattis   INPUT JURY_ANSWER FOLDER < OUTPUT   42 right, 43 wrong, 3 judge error
  cms      INPUT JURY_ANSWER OUTPUT            0, with the score printed; 3 judge error"""

import argparse

from crosscheck import check_answer
from crosscheck.answer_check import ways_to_improve
from crosscheck.judging.protocols import JUDGE_ERROR, PROTOCOLS
from tickets import UsageError, read_instance
from tickets.display import printable
from tickets.formats.saving import save
from tickets_cli.arguments import add_json, one_standard_input, source
from tickets_cli.output import FINE, UNUSABLE, WRONG, note, show, show_json
from tickets_cli.targets import Target, guard

EXAMPLES = """\
  tickets check examples/worked.in examples/worked-poor.out
  ./solution < big.in | tickets check big.in - --strict --json
  tickets check --protocol testlib 01.in output.txt 01.ans"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("input", metavar="INPUT", help="the instance, or - for standard input")
    add("answer", metavar="ANSWER", help="the answer, or - for standard input")
    add("more", nargs="*", help=argparse.SUPPRESS)
    add("--strict", action="store_true", help="take only plain integers, as a judge would")
    add("--protocol", choices=PROTOCOLS, help="act as this kind of checker; implies --strict")
    add("-appes", "-APPES", action="store_true", help="for testlib: write REPORT as XML")
    for flag in ("--testset", "--group"):
        add(flag, metavar="NAME", help="for testlib: taken, and not used")
    add_json(parser)


def failure_code(words: list[str]) -> int:
    """To testlib, our usual code for bad usage would mean that the contestant is at fault."""
    return JUDGE_ERROR if any(word.startswith("--protocol") for word in words) else UNUSABLE


def run(args: argparse.Namespace) -> int:
    if args.protocol != "testlib" and (args.appes or args.testset or args.group):
        raise UsageError("-appes, --testset and --group are for --protocol testlib")
    if args.protocol:
        return _as_checker(args)
    if args.more:
        raise UsageError(f"unrecognized arguments: {' '.join(args.more)}; is --protocol missing?")
    one_standard_input(args.input, args.answer)
    check = check_answer(read_instance(source(args.input)), source(args.answer), strict=args.strict)
    if args.json:
        show_json(check)
    else:
        show(f"{check.verdict.replace('_', ' ')}: {check.message}", *ways_to_improve(check))
    return FINE if check else WRONG


def _as_checker(args: argparse.Namespace) -> int:
    if args.json:
        raise UsageError("a protocol fixes the output, so it does not go with --json")
    words, options = [args.input, args.answer, *args.more], {"as_xml": True} if args.appes else {}
    reply = PROTOCOLS[args.protocol](words, lambda: source("-"), **options)
    guard(map(Target, reply.files), words[:3])
    for path, line in reply.files.items():
        save(path, [printable(line).encode() + b"\n"])
    if reply.output:
        show(reply.output)
    if reply.errors:
        note(reply.errors)
    return reply.code
