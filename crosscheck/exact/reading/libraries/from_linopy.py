"""linopy. An entry that is masked has the label -1."""

import copy
import itertools
import math
from collections.abc import Iterable
from typing import Any

import linopy
import xarray

from crosscheck.exact.reading.building import Builder, Sum, account_for, known, sides
from crosscheck.exact.reading.errors import unsupported
from crosscheck.exact.reading.model import OBJECTIVE, Assignment, Model
from crosscheck.exact.reading.solved import (
    SolverResult,
    Values,
    first_that_solves,
    options_for,
    require_local_gurobi,
    solved,
)
from crosscheck.exact.reading.values import as_array

_MARKS = {"name", "label_range", "binary", "integer", "semi_continuous", "sos_type", "sos_dim"}
_PARTS = {"vars", "coeffs", "labels", "sign", "rhs", "binary_var", "binary_val"}
_HARMLESS = {"big_m_upper", "dual", "scaling"}
_STATUSES = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "infeasible_or_unbounded": "unbounded_or_infeasible",
    "time_limit": "timed_out",
    "user_interrupt": "interrupted",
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


def solve(theirs: Any, seconds: float, presolve: bool) -> SolverResult:
    def by(name: str) -> SolverResult:
        if name == "gurobi":
            require_local_gurobi()
        twin = copy.deepcopy(theirs)
        _, status = twin.solve(
            name, "lp" if name == "scip" else "direct", **options_for(name, seconds, presolve)
        )

        def best() -> tuple[float, Values]:
            values: list[tuple[int, str, float, bool]] = []
            for title, block in twin.variables.items():
                keys, numbers = (
                    _flat(block.labels, block.labels),
                    _flat(block.solution, block.labels),
                )
                is_integer = itertools.repeat(block.attrs["binary"] or block.attrs["integer"])
                values += zip(keys, _names(title, block.labels), numbers, is_integer, strict=False)
            return twin.objective.value, (each for each in values if not math.isnan(each[2]))

        has_incumbent = twin.type != "LP" and math.isfinite(twin.objective.value or math.nan)
        return solved(
            name,
            status,
            _STATUSES.get(status),
            best,
            maximise=theirs.sense == "max",
            has_incumbent=has_incumbent,
        )

    return first_that_solves(("highs", "gurobi", "scip"), by)


def coefficients(theirs: Any) -> Iterable[float | None]:
    tables = [theirs.objective.expression.data]
    tables += [block.data for _, block in (*theirs.variables.items(), *theirs.constraints.items())]
    for table, name in itertools.product(tables, ("coeffs", "const", "rhs", "lower", "upper")):
        if name in table:
            yield from table[name].values.ravel().tolist()


def value(theirs: Any, item: Any, solution: Assignment) -> Any:
    """An entry that is masked is 0."""
    if isinstance(item, linopy.variables.ScalarVariable):
        return solution.get(item.label, 0)
    if isinstance(item, linopy.expressions.ScalarLinearExpression):
        return _sum(item.vars, item.coeffs).at(solution)
    if isinstance(item, linopy.Variable):
        like, name = item.labels, item.name
        numbers = [solution.get(key, 0) for key in like.values.ravel().tolist()]
    elif isinstance(item, linopy.LinearExpression):
        like, name = item.const.fillna(0), None
        sums = zip(_sums(item.data, like), _flat(like, like), strict=True)
        numbers = [total.plus(Sum([], constant)).at(solution) for total, constant in sums]
    else:
        return NotImplemented
    values = as_array(numbers, like.shape)
    return xarray.DataArray(values, like.coords, like.dims, name) if like.ndim else values


def is_solved(theirs: Any) -> bool | None:
    return bool(theirs.status == "ok")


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
    parts = ("labels", "sign", "rhs", "binary_var", "binary_val")
    flat = {part: _flat(data[part], labels) for part in parts if part in data}
    for at, (title, total) in enumerate(
        zip(_names(name, labels), _sums(data, labels), strict=True)
    ):
        when = [(flat["binary_var"][at], flat["binary_val"][at])] if "binary_var" in flat else []
        if flat["labels"][at] >= 0 and total.pairs:  # linopy drops the others
            model.row(title, total, *sides(flat["sign"][at], flat["rhs"][at]), when)


def _sums(data: Any, like: Any) -> list[Sum]:
    """One for each entry of ``like``."""
    keys, weights = (
        data[part]
        .broadcast_like(data.vars)
        .transpose(*like.dims, ...)
        .values.reshape(like.size, -1)
        for part in ("vars", "coeffs")
    )
    return list(map(_sum, keys.tolist(), weights.tolist()))


def _sum(keys: list[int], weights: list[float]) -> Sum:
    return Sum([pair for pair in zip(keys, weights, strict=True) if pair[0] >= 0])


def _flat(values: Any, labels: Any) -> list[Any]:
    return list(values.broadcast_like(labels).transpose(*labels.dims).values.ravel().tolist())


def _names(name: str, labels: Any) -> list[str]:
    places = itertools.product(*(labels[dim].values.tolist() for dim in labels.dims))
    return [f"{name}[{','.join(map(str, at))}]" if at else name for at in places]
