"""Show the greedy's working: gains, threshold, rounds, and the bound that meets the total.

With a legal ANSWER, carry the exchange argument out on it, one improving exchange at a time."""

from __future__ import annotations

import argparse
import os

import crosscheck
import greedy
from crosscheck.answer_check import Check, check_claim
from tickets import FormatError, Instance, Solution, UsageError, read_answer, read_instance
from tickets.solution import Ints
from tickets_cli import plotting
from tickets_cli.arguments import add_json, at_least, one_standard_input, source
from tickets_cli.output import FINE, WRONG, note, show, show_json
from tickets_cli.targets import Target, guard, is_our_page, marked_by
from tickets_cli.views import walk as walk_view
from tickets_cli.views import working as working_view

EXAMPLES = """\
  tickets explain examples/worked.in
  tickets explain examples/worked.in examples/worked-poor.out --html walk.html
  tickets explain examples/worked.in --plot working.png
  tickets explain big.in mine.out --steps 20 --json"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="INPUT", help="the instance, or - for standard input")
    parser.add_argument("answer", nargs="?", metavar="ANSWER", help="an answer to improve")
    parser.add_argument(
        "--steps", type=at_least(0), default=1000, metavar="N", help="stop here (default: 1000)"
    )
    parser.add_argument("--plot", metavar="FILE", help="also draw a .png, .svg or .pdf")
    parser.add_argument(
        "--html", metavar="FILE", help="also write a page to step through in a browser"
    )
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    one_standard_input(args.input, args.answer)
    if args.plot is not None:
        plotting.check_target(args.plot)
    plot = Target(args.plot, marked_by(plotting.MAKER.encode()))
    guard([plot, Target(args.html, is_our_page)], [args.input, args.answer])
    if args.html == "-":
        raise UsageError("--html takes the name of a file")
    instance = read_instance(source(args.input))
    if args.answer is None:
        _present_working(instance, args)
    elif answer := _legal_answer(instance, args.answer):
        _present_walk(instance, answer, args)
    else:
        return WRONG
    return FINE


def _present_working(instance: Instance, args: argparse.Namespace) -> None:
    working, optima = greedy.explain(instance), greedy.optima(instance)
    if args.plot is not None:
        plotting.save_figure(args.plot, instance, working, None)
    _save_page(instance, None, args)
    if args.json:
        show_json(working_view.as_json(working, optima))
    else:
        show(*working_view.as_lines(instance, working, optima))


def _present_walk(instance: Instance, answer: Solution, args: argparse.Namespace) -> None:
    walk = greedy.improve(instance, answer.allocation, args.steps)
    if args.plot is not None:
        plotting.save_figure(args.plot, instance, greedy.explain(instance), walk)
    _save_page(instance, answer.allocation, args)
    optimum = greedy.solve(instance).total
    if args.json:
        unique = greedy.optima(instance).unique
        show_json({**walk_view.as_json(instance, walk, optimum), "unique": unique})
    else:
        show(*walk_view.as_lines(instance, walk, optimum))


def _save_page(instance: Instance, allocation: Ints | None, args: argparse.Namespace) -> None:
    if args.html is not None:
        names = filter(None, (args.input, args.answer))
        title = ", ".join("standard input" if n == "-" else os.path.basename(n) for n in names)
        crosscheck.page(instance, allocation, max_steps=args.steps, title=title).save(args.html)


def _legal_answer(instance: Instance, name: str) -> Solution | None:
    try:
        answer = read_answer(source(name), instance)
    except FormatError as error:
        note(f"tickets: malformed answer: {error}")
        return None
    refereed = check_claim(instance, answer)
    if isinstance(refereed, Check):
        if refereed.verdict == "illegal":
            note(f"tickets: {name}: illegal allocation: {refereed.message}")
            return None
        note(f"tickets: {name}: {refereed.message}; the walk starts from there")
    return answer
