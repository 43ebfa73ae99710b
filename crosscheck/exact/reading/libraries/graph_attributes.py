"""A graph's attributes that look as if they counted, and that networkx would ignore."""

import math
import numbers
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from flowmodel.linear.milp import Milp, Row
from tickets.errors import UndecidedError

_LOOKS = {
    "lower bound": r"l|lb|low|lower.*|min|minimum|min_?(flow|cap.*)|(flow|cap.*)_?min",
    "capacity": r"u|ub|cap|caps|capa.*|.*capacity|upper.*|max|max_?(flow|cap.*)|limit",
    "cost": r"w|wt|.*weights?|weigth|wieght|.*costs?|price",
    "gain": r"gain|profit|reward|prize|length",
    "supply": r"b|supply|supplies|balance|excess",
    "demand": r"demands?|deficit",
    "constant": r"offsets?|constant|const",
}
_READ = {"arc": ("capacity", "weight"), "node": ("demand",), "graph": ("offset",)}


def omission(graph: Any) -> str:
    """Name anything that the graph lacks, and that a min-cost flow needs."""
    if not any("weight" in data for *_, data in graph.edges(data=True)):
        return "No arc has a `weight`, which is networkx's name for a cost."
    if not any("demand" in data for _, data in graph.nodes(data=True)):
        return "No node has a `demand`, so nothing has to flow. A supply is a negative demand."
    return ""


def require_weights(graph: Any) -> None:
    """Refuse a graph that may have its costs under another name, as networkx's solvers allow."""
    arcs = [data for *_, data in graph.edges(data=True)]
    if any("weight" in data for data in arcs):
        return
    for data in arcs:
        for key, value in data.items():
            if key != "capacity" and isinstance(value, numbers.Real):
                raise UndecidedError(
                    f"No arc has a `weight`, which is networkx's name for a cost, "
                    f"but some have `{key}`.",
                    "Give each arc its cost as `weight`.",
                )


def ignored(graph: Any) -> list[str]:
    """A phrase for each attribute that looks meaningful, but that networkx ignores."""
    places = {
        "arc": (data for *_, data in graph.edges(data=True)),
        "node": (data for _, data in graph.nodes(data=True)),
        "graph": [graph.graph],
    }
    found = {
        f"the {place} attribute `{key}`, which looks like a {look}": None
        for place, all_data in places.items()
        for data in all_data
        for key, look, _ in _look_alikes(place, data)
    }
    return list(found)


def in_force(graph: Any, model: Milp) -> Milp:
    """The model as it would be if the ignored attributes counted.

    A ``cost`` beside a ``weight`` is taken for a label.
    """
    columns, rows, costs = list(model.columns), list(model.rows), dict(model.objective)
    for at, (*_, data) in enumerate(graph.edges(data=True)):
        for _, look, value in _look_alikes("arc", data):
            if look in ("lower bound", "demand"):
                columns[at] = columns[at]._replace(lower=value)
            elif look == "capacity":
                columns[at] = columns[at]._replace(upper=min(value, columns[at].upper))
            elif look == "cost" and "weight" not in data:
                costs[at] = value
    for at, (node, data) in enumerate(graph.nodes(data=True)):
        for key, look, value in _look_alikes("node", data):
            if look in ("supply", "demand") and "demand" not in data:
                demand = value if look == "demand" else -value
                rows[at] = rows[at]._replace(lower=demand, upper=demand)
            elif look == "capacity":
                inflow = {arc: 1 for arc, sign in rows[at].terms.items() if sign > 0}
                rows.append(Row(f"{key} of {node}", inflow, -math.inf, value))
    return replace(model, columns=columns, rows=rows, objective=costs)


def _look_alikes(place: str, data: Mapping[Any, Any]) -> Iterator[tuple[str, str, Any]]:
    for key, value in data.items():
        if key not in _READ[place] and isinstance(value, numbers.Real) and not math.isnan(value):
            looks = (
                look for look, words in _LOOKS.items() if re.fullmatch(words, str(key).lower())
            )
            if look := next(looks, None):
                yield key, look, value
