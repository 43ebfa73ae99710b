"""Say what in a wrong model is at fault, by the names that its author gave."""

import math
from collections.abc import Sequence
from dataclasses import replace

from crosscheck.exact.formulas import Formatter
from crosscheck.exact.iis import find_conflict
from crosscheck.exact.reading.model import Model
from crosscheck.models.explaining import causes
from crosscheck.models.explaining.judged_model import JudgedModel
from crosscheck.models.explaining.wording import GAVE_UP
from crosscheck.protocol.outcome import Blame
from crosscheck.verdicts.decision import Target
from crosscheck.verdicts.evidence import GaveUp, Goal
from crosscheck.verdicts.rationals import int_or_text
from crosscheck.verdicts.results import Difference, Wrong
from flowmodel.linear.milp import LogicalConstraint, Row
from tickets.errors import UndecidedError

# A fault that needs more tickets has sums that nobody would read to the end.
_MOST_TICKETS_IN_FULL, _MOST_TERMS = 200, 8

AnyCase = JudgedModel | causes.CaseWithoutModel


def blame(case: AnyCase, cases: Sequence[AnyCase]) -> Blame | None:
    """Say what is at fault in this case.

    A likely cause is named only if it shows on all of ``cases``, which are this one and some
    others.
    """
    model = case.model if isinstance(case, JudgedModel) else None
    found = _with_its_file(model) if model else Blame("", "", "")
    if isinstance(case, JudgedModel) and case.decoded:
        variables = case.decoded.variables
        remark = _nonzero("that solution", model, bool(variables))
        remark = remark if case.decoded.decoding.called_value else ""
        return replace(found, remark=remark, variables=variables, decoded=True)
    if not (model and isinstance(case, JudgedModel) and isinstance(case.result, Wrong)):
        cause = causes.constant_or_factor(cases)
        return replace(found, remark=f"likely cause: {cause}") if cause else None
    is_in_full = case.instance.values.size <= _MOST_TICKETS_IN_FULL
    formatter = Formatter(model, math.inf if is_in_full else _MOST_TERMS)
    columns = model.linear.columns
    fixed = {
        columns[at].name: int_or_text(v) for at, v in model.fixed.items() if not columns[at].helper
    }
    found = replace(found, objective=formatter.objective(), fixed=fixed)
    checked = [each for each in cases if isinstance(each, JudgedModel)]
    checked = checked if len(checked) == len(cases) else []
    if remark := causes.wrong_sign(model, checked):
        return replace(found, remark=remark, sign_only=True)
    difference = case.result.difference
    if cause := model.omission:
        needs_evidence = False
    elif cause := causes.wrong_sense(model, checked):
        needs_evidence = difference.value > case.target.goal
    elif cause := causes.constant_or_factor(cases):
        needs_evidence = False
    elif cause := causes.wrong_constant(model, checked):
        has_constant = any(each.model and each.model.constant for each in checked)
        needs_evidence = has_constant or causes.is_off_by_a_count(checked)
    else:
        return _with_evidence(found, difference, case.target, model, formatter)
    if needs_evidence:
        found = _with_evidence(found, difference, case.target, model, formatter)
    return replace(found, remark=f"likely cause: {cause}\n{found.remark}".rstrip())


def _with_its_file(model: Model) -> Blame:
    try:
        return Blame("", model.suffix, model.text())
    except UndecidedError as error:
        return Blame("", model.suffix, "", unsaved=error.cause)


def _with_evidence(
    found: Blame, difference: Difference, target: Target, model: Model, formatter: Formatter
) -> Blame:
    """A solution that should not be feasible, or the constraints that cut the optimum off."""
    if difference.value < target.goal:
        goal: Goal = None if difference.kind == "infeasible" else (">=", target.goal)
        remark, iis = _iis(model, goal)
        constraints = {each.name: formatter.constraint(each) for each in iis}
        return replace(found, remark=remark, constraints=constraints)
    if difference.solution is None:
        return found
    values = zip(model.linear.columns, difference.solution, strict=True)
    variables = {c.name: int_or_text(value) for c, value in values if value and not c.helper}
    remark = _nonzero("the model's solution", model, bool(variables))
    if difference.kind == "unbounded":
        moves = "grows" if target.sign > 0 else "falls"
        remark = f"The total {moves} without limit along this ray:"
    return replace(found, remark=remark, variables=variables)


def _nonzero(solution: str, model: Model | None, has_any: bool) -> str:
    things = "arcs" if model and model.network else "variables"
    return f"These {things} are nonzero in {solution}:" if has_any else f"All {things} are 0 there."


def _iis(model: Model, goal: Goal) -> tuple[str, list[Row | LogicalConstraint]]:
    conflict = find_conflict(model, goal)
    if isinstance(conflict, GaveUp):
        return f"We cannot name the constraints at fault, because {GAVE_UP[conflict]}.", []
    rows, name = conflict.constraints, conflict.name
    if not rows:
        return "No constraint is at fault: the objective falls short even without any.", []
    if goal is None:
        return f"These constraints contradict each other ({name}):", rows
    return (
        "Unless the objective is wrong, the model is too tight.\n"
        f"These constraints cut the optimum off ({name}):",
        rows,
    )
