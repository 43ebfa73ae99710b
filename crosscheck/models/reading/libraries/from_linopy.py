"""linopy. An entry that is masked has the label -1."""

import itertools
from typing import Any

from crosscheck.models.reading.building import Builder, Sum, sides, unsupported
from flowmodel.linear.program import Linear


def convert(theirs: Any) -> Linear:
    if theirs.is_quadratic:
        raise unsupported("its objective", "quadratic")
    model = Builder()
    for name, block in theirs.variables.items():
        _add_variables(model, name, block)
    for name, block in theirs.constraints.items():
        _add_rows(model, name, block.data)
    goal = theirs.objective.expression
    objective = _sum(goal.vars.values.ravel().tolist(), goal.coeffs.values.ravel().tolist())
    constant = float(goal.const.sum())
    return model.finish(objective.plus(Sum([], constant)), maximise=theirs.sense == "max")


def _add_variables(model: Builder, name: str, block: Any) -> None:
    labels, marks = block.labels, block.attrs
    whole = marks.get("binary") or marks.get("integer")
    bounds = _flat(block.lower, labels), _flat(block.upper, labels)
    for key, title, lower, upper in zip(
        _flat(labels, labels), _names(name, labels), *bounds, strict=True
    ):
        if key >= 0:
            model.variable(key, title, lower, upper, whole)
            if marks.get("semi_continuous"):
                model.semi(key)
    if order := marks.get("sos_type"):
        along = labels.transpose(..., marks["sos_dim"])
        weights = along[marks["sos_dim"]].values.tolist()
        for at, keys in enumerate(along.values.reshape(-1, len(weights)).tolist()):
            members = [pair for pair in zip(keys, weights, strict=True) if pair[0] >= 0]
            model.ordered_set(f"sos of {name} [{at}]", order, members)


def _add_rows(model: Builder, name: str, data: Any) -> None:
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
