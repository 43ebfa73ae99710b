"""Say what in a wrong model is at fault, by the names that its author gave."""

import math
from collections.abc import Sequence
from dataclasses import replace

from crosscheck.campaigns.outcome import Blame
from crosscheck.models.explaining import causes
from crosscheck.models.explaining.wording import Wording
from crosscheck.models.reading.errors import UndecidableError
from crosscheck.models.reading.model import Model
from crosscheck.models.reading.numbers import int_or_text
from crosscheck.models.verdicts.by_z3 import Goal, conflict, obstacle
from crosscheck.models.verdicts.judged import Judged
from flowmodel.linear.program import LinearProgram, LogicalConstraint, Row

# A fault that needs more tickets has sums that nobody would read to the end.
_MOST_TICKETS_IN_FULL, _MOST_TERMS = 200, 8


def blame(judged: Judged, cases: Sequence[Judged]) -> Blame | None:
    """``cases`` are this one and some others, on all of which a likely cause must show."""
    model, decoded = judged.model, judged.verdict.decoded
    found = _with_its_file(model) if model else Blame("", "", "")
    if decoded:
        remark = f"that point has these {_things(model)} not at zero:"
        remark = remark if decoded.variables else "that point has all at zero"
        return replace(found, remark=remark, variables=decoded.variables, decoded=True)
    if not model:
        cause = causes.wrong_total(cases)
        return replace(found, remark=f"likely cause: {cause}") if cause else None
    is_small = judged.instance.values.size <= _MOST_TICKETS_IN_FULL
    wording, columns = Wording(model, math.inf if is_small else _MOST_TERMS), model.linear.columns
    fixed = {
        columns[at].name: int_or_text(v) for at, v in model.fixed.items() if not columns[at].helper
    }
    found = replace(found, objective=wording.objective(), fixed=fixed)
    if remark := causes.wrong_sign(model, cases):
        return replace(found, remark=remark, sign_only=True)
    if cause := model.omission:
        has_point = False
    elif cause := causes.wrong_sense(model, cases):  # a symmetric model may have another slip
        has_point = judged.target.is_above(judged.verdict)
    elif cause := causes.wrong_total(cases):
        has_point = False
    elif cause := causes.wrong_constant(model, cases):
        has_point = any(case.model and case.model.constant for case in cases)
    else:
        return _with_evidence(found, judged, model, wording, "the cheat that it allows")
    if has_point:
        found = _with_evidence(found, judged, model, wording, "its best point")
    return replace(found, remark=f"likely cause: {cause}\n{found.remark}".rstrip())


def _with_its_file(model: Model) -> Blame:
    try:
        return Blame("", model.suffix, model.text())
    except UndecidableError as error:
        return Blame("", model.suffix, "", unsaved=str(error))


def _with_evidence(
    found: Blame, judged: Judged, model: Model, wording: Wording, point: str
) -> Blame:
    """A ``point`` that the model should not allow, or the constraints that cut the optimum off."""
    verdict, target = judged.verdict, judged.target
    if verdict.point is None or not target.is_above(verdict):
        goal: Goal = None if verdict.kind == "infeasible" else (">=", target.goal)
        remark, culprits = _cutting_off(model, goal)
        constraints = {each.name: wording.constraint(each) for each in culprits}
        return replace(found, remark=remark, constraints=constraints)
    values = zip(model.linear.columns, verdict.point, strict=True)
    variables = {c.name: int_or_text(value) for c, value in values if value and not c.helper}
    remark = f"{point} has these {_things(model)} not at zero:"
    if verdict.kind == "unbounded":
        moves = "grows" if target.sign > 0 else "falls"
        remark = f"the total {moves} for ever as these {_things(model)} move, in these proportions:"
    remark = remark if variables else "that is with all at zero"
    return replace(found, remark=remark, variables=variables)


def _things(model: Model | None) -> str:
    return "arcs" if model and model.network else "variables"


def _cutting_off(model: Model, goal: Goal) -> tuple[str, list[Row | LogicalConstraint]]:
    if reason := obstacle(model.linear):
        return f"the constraints at fault cannot be named: {reason}", []
    linear = _bounds_as_rows(model)
    helping = {name for name, own in model.words.items() if own is None}
    theirs = replace(linear, rows=[row for row in linear.rows if row.name not in helping])
    found = conflict(theirs, goal, [row for row in linear.rows if row.name in helping])
    if found is None:
        return "the constraints at fault cannot be named: Z3 gave up", []
    rows, minimal = found
    if not rows:
        return "no constraint is at fault: the objective cannot reach it even with none", []
    needed = "and each is needed for that" if minimal else "though fewer may do"
    if goal is None:
        return f"these constraints contradict each other, {needed}:", rows
    return (
        f"unless the objective is at fault, these constraints cut the optimum off, {needed}:",
        rows,
    )


def _bounds_as_rows(model: Model) -> LinearProgram:
    """Bounds can be at fault too; but not those that make a binary one, or a flow positive."""
    columns, rows = [], list(model.linear.rows)
    for at, column in enumerate(model.linear.columns):
        name, lower, upper, integer, helper = column
        if helper or (integer and (lower, upper) == (0, 1)):
            columns.append(column)
            continue
        columns.append(column._replace(lower=0 if model.network else -math.inf, upper=math.inf))
        if lower > -math.inf and not model.network:
            rows.append(Row(f"lower bound of {name}", {at: 1}, lower, math.inf))
        if upper < math.inf:
            title = "capacity" if model.network else "upper bound"
            rows.append(Row(f"{title} of {name}", {at: 1}, -math.inf, upper))
    return replace(model.linear, columns=columns, rows=rows)
