"""Z3, in rationals: whether a MILP has a solution, and if not, an IIS that forbids it."""

import functools
import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from crosscheck.verdicts.evidence import Candidate, GaveUp, Goal, Unsatisfiable
from crosscheck.verdicts.rationals import simplest
from crosscheck.verdicts.smtlib import formula, linear_sum, question
from flowmodel.linear.milp import (
    LogicalConstraint,
    Milp,
    Number,
    Row,
)

# Z3's own count of its steps, unlike seconds, does not depend on how busy the machine is.
EFFORT, _PATIENCE = 3_000_000, 10
_MOST_TERMS = 20_000


def all_rows(milp: Milp) -> list[Row]:
    clauses = (clause for each in milp.logical for clause in each.clauses)
    return [*milp.rows, *(row for clause in clauses for row in clause)]


def is_too_large(milp: Milp) -> bool:
    return len(milp.columns) + sum(len(row.terms) for row in all_rows(milp)) > _MOST_TERMS


def ask(
    milp: Milp, goal: Goal = None, *, patient: bool = False, count: Callable[[int], object] = int
) -> Candidate | Unsatisfiable | GaveUp:
    """Whether some solution meets the goal. ``count`` is told how many steps that took."""
    if is_too_large(milp):
        return GaveUp.SIZE
    solver = _solver(question(milp, goal))
    if patient:
        solver.set(rlimit=_PATIENCE * EFFORT)
    answer = _answer(solver, milp, goal)
    count(solver.statistics().get_key_value("rlimit count"))
    return answer


class Attempt(NamedTuple):
    """Z3's ``answer`` under a limit of time, and not of steps."""

    answer: Candidate | Unsatisfiable | GaveUp

    @property
    def status(self) -> str:
        return "timed_out" if isinstance(self.answer, GaveUp) else "answered"


def ask_within(milp: Milp, goal: Goal, seconds: float) -> Attempt:
    """Ask whether some solution meets the goal."""
    solver = _solver(question(milp, goal), _shared_context())
    solver.set(rlimit=0, timeout=_milliseconds(seconds))
    return Attempt(_answer(solver, milp, goal))


def maximise_within(lp: Milp, seconds: float) -> Attempt:
    """Propose the best solution of an LP. This is slow, but has no tolerances."""
    import z3

    solver = z3.Optimize(ctx=_shared_context())
    solver.set(timeout=_milliseconds(seconds), ctrl_c=False)
    solver.from_string(f"{question(lp, None)}\n(maximize {linear_sum(lp.objective)})")
    return Attempt(_answer(solver, lp, None))


@functools.cache
def _shared_context() -> Any:
    """Make one context for all questions whose steps are not counted. That takes as long as
    answering a small one."""
    import z3

    return z3.Context()


def _milliseconds(seconds: float) -> int:
    return math.ceil(min(1000 * seconds, 2**31))


def _answer(solver: Any, milp: Milp, goal: Goal) -> Candidate | Unsatisfiable | GaveUp:
    answer = str(solver.check())
    if answer == "unsat":
        return Unsatisfiable.of(goal)
    if answer != "sat":
        return GaveUp.STEPS
    found = solver.model()
    values = {name.name(): found[name] for name in found.decls()}
    return Candidate([_value(values.get(f"v{at}")) for at in range(len(milp.columns))])


def find_iis(
    milp: Milp, goal: Goal, given: Sequence[Row], seconds: float
) -> tuple[list[Row | LogicalConstraint], bool] | None:
    """Constraints that forbid the goal between them, and whether each is known to be needed.

    They are dropped in order, so that the set that is left has late ones where it has a choice.
    The ``given`` rows hold as well, and are never named.
    None if Z3 cannot show that the goal is out of reach.
    """
    import z3

    rows = milp.constraints
    guarded = [
        f"(declare-const r{at} Bool) (assert (=> r{at} {formula(row)}))"
        for at, row in enumerate(rows)
    ]
    guarded += [f"(assert {formula(row)})" for row in given]
    unconstrained = question(replace(milp, rows=(), logical=()), goal)
    solver = _solver("\n".join([unconstrained, *guarded]))
    deadline = time.process_time() + seconds
    switches = [z3.Bool(f"r{at}", solver.ctx) for at in range(len(rows))]

    def core(among: Sequence[int]) -> tuple[str, list[int]]:
        answer = str(solver.check([switches[at] for at in among]))
        used = solver.unsat_core() if answer == "unsat" else ()
        return answer, sorted(int(str(switch)[1:]) for switch in used)

    answer, kept = core(range(len(rows)))
    if answer != "unsat":
        return None
    minimal = True
    for dropped in list(kept):
        if dropped in kept:
            rest = [at for at in kept if at != dropped]
            answer, fewer = core(rest) if time.process_time() < deadline else ("unknown", [])
            kept = fewer if answer == "unsat" else kept
            minimal &= answer != "unknown"
    return [rows[at] for at in kept], minimal


def _solver(text: str, context: Any = None) -> Any:
    """Make a solver from text, which Z3 reads many times faster than it builds terms."""
    import z3

    solver = z3.SimpleSolver(ctx=context or z3.Context())
    solver.set(rlimit=EFFORT, ctrl_c=False)
    solver.from_string(text)
    return solver


def _value(term: Any) -> Number:
    return 0 if term is None else simplest(Fraction(term.as_string()))
