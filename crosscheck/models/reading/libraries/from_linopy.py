"""linopy. An entry that is masked has the label -1."""

import copy
import itertools
import math
from typing import Any

import numpy as np

from crosscheck.models.reading.building import Builder, Sum, account_for, known, sides
from crosscheck.models.reading.errors import unsupported
from crosscheck.models.reading.formulation import Assignment, as_array
from crosscheck.models.reading.model import OBJECTIVE, Model
from crosscheck.models.reading.solved import (
    SolverResult,
    Values,
    first_that_solves,
    require_local_gurobi,
    solved,
)

_MARKS = {"name", "label_range", "binary", "integer", "semi_continuous", "sos_type", "sos_dim"}
_PARTS = {"vars", "coeffs", "labels", "sign", "rhs", "binary_var", "binary_val"}
_HARMLESS = {"big_m_upper", "dual", "scaling"}
# Local solvers, with their words for no gap and a time limit.
_SOLVERS = {
    "highs": ("mip_rel_gap", "time_limit"),
    "gurobi": ("MIPGap", "TimeLimit"),
    "scip": ("limits/gap", "limits/time"),
}


def convert(theirs: Any) -> Model:
    if theirs.is_quadratic:
        raise unsupported(OBJECTIVE, "quadratic")
    model = Builder(theirs.nvars, theirs.ncons)
    for name, block in theirs.variables.items():
        _add_variables(model, name, block)
    account_for("variables", len(model.columns), theirs.nvars)
    for name, block in theirs.constraints.items():
        _add_rows(model, name, block.data)
    goal = theirs.objective.expression
    objective = _sum(goal.vars.values.ravel().tolist(), goal.coeffs.values.ravel().tolist())
    constant = float(goal.const.sum())
    maximise = known(theirs.sense, {"max": True, "min": False}, "its sense")
    return model.finish(objective.plus(Sum([], constant)), maximise=maximise)


def solve(theirs: Any, seconds: float) -> SolverResult:
    def by(name: str) -> SolverResult:
        if name == "gurobi":
            require_local_gurobi()
        twin, options = copy.deepcopy(theirs), dict(zip(_SOLVERS[name], (0, seconds), strict=True))
        _, status = twin.solve(name, "lp" if name == "scip" else "direct", **options)

        def optimum() -> tuple[float, Values]:
            values: list[tuple[int, str, float]] = []
            for title, block in twin.variables.items():
                keys, numbers = (
                    _flat(part, block.labels) for part in (block.labels, block.solution)
                )
                values += zip(keys, _names(title, block.labels), numbers, strict=True)
            return twin.objective.value, (each for each in values if not math.isnan(each[2]))

        return solved(name, status, optimum, maximise=theirs.sense == "max")

    return first_that_solves(_SOLVERS, by)


def value(theirs: Any, variable: Any, solution: Assignment) -> Any:
    """An entry that is masked is 0."""
    keys = np.asarray(variable.labels if hasattr(variable, "labels") else variable.label)
    return as_array((solution.get(key, 0) for key in keys.ravel().tolist()), keys.shape)


def _add_variables(model: Builder, name: str, block: Any) -> None:
    labels, marks = block.labels, block.attrs
    for mark in marks.keys() - _MARKS - _HARMLESS:
        raise unsupported(name, mark)
    integer = marks.get("binary") or marks.get("integer")
    bounds = _flat(block.lower, labels), _flat(block.upper, labels)
    for key, title, lower, upper in zip(
        _flat(labels, labels), _names(name, labels), *bounds, strict=True
    ):
        if key >= 0:
            model.variable(key, title, lower, upper, integer)
            if marks.get("semi_continuous"):
                model.semi(key)
    if order := marks.get("sos_type"):
        along = labels.transpose(..., marks["sos_dim"])
        for at, keys in enumerate(along.values.reshape(-1, along.shape[-1]).tolist()):
            members = [(key, position) for position, key in enumerate(keys) if key >= 0]
            model.ordered_set(f"sos of {name} [{at}]", order, members)


def _add_rows(model: Builder, name: str, data: Any) -> None:
    for part in data.data_vars.keys() - _PARTS - _HARMLESS:
        raise unsupported(name, part)
    labels = data.labels
    keys, weights = (
        data[part]
        .broadcast_like(data.vars)
        .transpose(*labels.dims, ...)
        .values.reshape(labels.size, -1)
        for part in ("vars", "coeffs")
    )
    parts = ("labels", "sign", "rhs", "binary_var", "binary_val")
    flat = {part: _flat(data[part], labels) for part in parts if part in data}
    for at, title in enumerate(_names(name, labels)):
        when = [(flat["binary_var"][at], flat["binary_val"][at])] if "binary_var" in flat else []
        total = _sum(keys[at].tolist(), weights[at].tolist())
        if flat["labels"][at] >= 0 and any(key >= 0 for key in keys[at]):  # linopy drops the others
            model.row(title, total, *sides(flat["sign"][at], flat["rhs"][at]), when)


def _sum(keys: list[int], weights: list[float]) -> Sum:
    return Sum([pair for pair in zip(keys, weights, strict=True) if pair[0] >= 0])


def _flat(values: Any, labels: Any) -> list[Any]:
    return list(values.broadcast_like(labels).transpose(*labels.dims).values.ravel().tolist())


def _names(name: str, labels: Any) -> list[str]:
    places = itertools.product(*(labels[dim].values.tolist() for dim in labels.dims))
    return [f"{name}[{','.join(map(str, at))}]" if at else name for at in places]
