"""An instance on which a solver is at fault, and how it is shown."""

import contextlib
import reprlib
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import greedy
from crosscheck.answer_check import Check, certified_optimum, check_answer, ways_to_improve
from crosscheck.cases.case import Case
from crosscheck.protocol.outcome import Blame, Outcome
from crosscheck.reports.summary import shape_in_words
from tickets.display import one_line, printable, spaced, table
from tickets.errors import SolverError
from tickets.formats.writing import format_instance
from tickets.instance import Instance
from tickets.rules import pay
from tickets.solution import Ints, Solution

MOST_SHOWN = 60  # tickets
_MOST_BLAMED = 40  # variables or constraints
_ONLY_AFTER = "the fault shows only after an earlier call, such as one on:"
_NEEDS_SORTED_ROWS = (
    "The rows of this instance are shuffled, and the fault goes away when they are sorted.\n"
    "The contest's rows are always sorted. To get only those, give subtask=7 to random_cases or "
    "campaign_cases, or leave out --unsorted or unsorted=True."
)


@dataclass(frozen=True)
class Counterexample:
    """The ``case`` that failed, the ``instance`` it shrank to, and the outcomes on that.

    ``learnt`` says from which size the fault shows. Of the ``reruns`` on the instance,
    ``failed_again`` met the same kind of fault. ``diagnosis`` is what the sanitizers found, and
    ``blame`` what is wrong in a model. A program may be seen to read ``unset_memory``, and a
    function that fails only after other calls ``keeps_state``; if one call is enough, that was on
    the instance ``earlier``. A solver that agrees once the rows are sorted ``needs_sorted_rows``.
    """

    case: Case
    instance: Instance
    outcomes: Sequence[Outcome]
    learnt: str | None = None
    reruns: int = 0
    failed_again: int = 0
    diagnosis: str | None = None
    blame: Blame | None = None
    unset_memory: bool = False
    keeps_state: bool = False
    needs_sorted_rows: bool = False
    earlier: Instance | None = None

    @property
    def fault(self) -> Outcome:
        """The outcome of the first solver at fault."""
        return next(outcome for outcome in self.outcomes if outcome.at_fault)

    @cached_property
    def check(self) -> Check | None:
        """What `check_answer` says of the allocation, if that is legal but worse."""
        if not self.is_suboptimal or self.fault.solution is None:
            return None
        with contextlib.suppress(SolverError):  # our own greedy may be the solver at fault
            return check_answer(self.instance, self.fault.solution.allocation)
        return None

    @cached_property
    def is_suboptimal(self) -> bool:
        """Whether the allocation is legal but worse, be its total claimed rightly or not."""
        fault = self.fault
        if fault.kind != "wrong_total" or fault.won is None:
            return fault.kind == "suboptimal"
        return fault.won < (certified_optimum(self.instance) or 0)

    @property
    def exchange(self) -> greedy.Step | None:
        """The first improving exchange, if the fault is a legal but worse answer."""
        if not self.is_suboptimal or self.fault.solution is None:
            return None
        steps = greedy.improve(self.instance, self.fault.solution.allocation, max_steps=1).steps
        return steps[0] if steps else None

    @property
    def constraints(self) -> list[str]:
        """The names of the constraints in an IIS that cuts the optimum off."""
        return list(self.blame.constraints) if self.blame else []

    def __repr__(self) -> str:
        fault = self.fault
        return f"Counterexample(solver={fault.solver!r}, kind={fault.kind!r}, {self.instance!r})"

    def __str__(self) -> str:
        return printable("\n".join(self.lines()))

    @property
    def headline(self) -> str:
        return f"{self.fault.solver}: {self.fault.cause}"

    def lines(self, commands: Sequence[str] = ()) -> list[str]:
        """Give the cause, the instance and the ``commands`` to go on with; and then the details."""
        lines = [f"cause: {self.headline}", *_instance(self), *commands]
        if details := _details(self):
            lines += ["", *details]
        return [*lines, "", *_outcomes(self)]


def shown_instance(instance: Instance) -> str:
    """The instance's text if that is short, and otherwise its shape."""
    small = instance.values.size <= MOST_SHOWN
    return _indented(format_instance(instance) if small else _shape(instance))


def _instance(found: Counterexample) -> list[str]:
    instance, first = found.instance, found.case.instance
    return [
        "instance:" if instance == first else f"instance, shrunk from {_shape(first)}:",
        shown_instance(instance),
        *([found.learnt] if found.learnt else []),
        *([_ONLY_AFTER, shown_instance(found.earlier)] if found.earlier else []),
    ]


def _outcomes(found: Counterexample) -> list[str]:
    rows = [("solver", "total", "outcome")]
    for outcome in found.outcomes:
        total = outcome.solution.total if outcome.solution else outcome.claimed
        verdict = (outcome.kind if outcome.at_fault else None) or outcome.status
        rows.append((outcome.solver, "-" if total is None else reprlib.repr(total), verdict))
    lines = table(
        [(name, total, verdict.replace("_", " ")) for name, total, verdict in rows], "<><"
    )
    instance, fault = found.instance, found.fault
    right = next((o.solution for o in found.outcomes if o.solution and not o.at_fault), None)
    if instance.values.size <= MOST_SHOWN and fault.solution:
        return [*_side_by_side(found, fault.solution, right), "", *lines]
    return lines


def _details(found: Counterexample) -> list[str]:
    lines = []
    if found.check is not None:
        lines += ways_to_improve(found.check)
    if found.needs_sorted_rows:
        lines.append(_NEEDS_SORTED_ROWS)
    if blame := found.blame:
        if blame.objective:
            lines.append(f"The objective here is: {one_line(blame.objective)}")
        if blame.fixed:
            lines += ["These variables are fixed:", *_listed(blame.fixed, " =")]
        lines += [
            *filter(None, [blame.remark]),
            *_listed(blame.variables, " ="),
            *_listed(blame.constraints, ":"),
        ]
        if blame.unsaved:
            lines.append(f"The model cannot be saved, because {blame.unsaved}.")
    lines += [f"warning: {warning}" for warning in found.fault.warnings]
    if found.diagnosis:
        lines.append(f"run again with the sanitizers: {found.diagnosis}")
    if found.unset_memory:
        lines.append(
            "it reads unset memory: its result changes when we fill that with a pattern, "
            "as we do so that no such read passes by luck"
        )
    if found.failed_again < found.reruns and not found.keeps_state:
        lines.append(
            f"the result varies: it failed in this way on {found.failed_again} of {found.reruns} "
            "more runs; look for randomness, uninitialised memory or a close time limit"
        )
    return lines


def _listed(items: Mapping[str, object], sign: str) -> list[str]:
    lines = [one_line(f"  {name}{sign} {value}") for name, value in items.items()]
    if len(lines) > _MOST_BLAMED:
        lines[_MOST_BLAMED:] = [f"  and {len(lines) - _MOST_BLAMED} more (see --json)"]
    return lines


def _side_by_side(found: Counterexample, theirs: Solution, right: Solution | None) -> list[str]:
    instance, name, is_legal = found.instance, found.fault.solver, found.fault.won is not None
    decoded = found.blame is not None and found.blame.decoded
    columns = [["round", *map(str, range(instance.k)), "total"]]
    lines = []
    if decoded or not is_legal:
        rows = "\n".join(map(spaced, theirs.allocation.tolist()))
        lines += [f"the allocation of {name}:", _indented(rows), ""]
    if is_legal or (decoded and theirs.allocation.shape == instance.values.shape):
        columns += _rounds(instance, name, theirs.allocation)
    if right:
        columns += _rounds(instance, "optimal", right.allocation)
    return lines + table(list(zip(*columns, strict=True)), "<" + "<>" * (len(columns) // 2))


def _rounds(instance: Instance, title: str, allocation: Ints) -> list[list[str]]:
    """A column of each round's tickets, and one of its prize. An illegal round pays nothing."""
    tickets, prizes = [], []
    for round_ in range(instance.k):
        plays = allocation == round_
        tickets.append(spaced(values := instance.values[plays]))
        prizes.append(int(pay(values[None])[1][0]) if (plays.sum(axis=1) == 1).all() else None)
    total = None if None in prizes else sum(filter(None, prizes))
    return [
        [title, *tickets, ""],
        ["prize", *("-" if p is None else str(p) for p in (*prizes, total))],
    ]


def _shape(instance: Instance) -> str:
    return shape_in_words((instance.n, instance.m, instance.k))


def _indented(text: str) -> str:
    return textwrap.indent(text.rstrip(), "  ")
