"""PuLP 3 and 4."""

import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from crosscheck.models.reading.building import Builder, Sum, unsupported
from crosscheck.models.reading.numbers import MalformedError
from flowmodel.linear.program import Linear, from_pulp


def convert(problem: Any) -> Linear:
    ((name, count),) = Counter(v.name for v in problem.variables()).most_common(1) or [("", 0)]
    if count > 1:
        raise MalformedError(f"{count} variables are named {name}, which PuLP does not allow")
    linear = from_pulp(problem)
    if not (problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2):
        return linear
    model = Builder()
    for column in linear.columns:
        model.variable(column.name, *column)
    for at, (order, members) in enumerate(_ordered_sets(problem)):
        model.ordered_set(f"sos_{at}", order, members)
    return replace(linear, rules=model.finish(Sum([]), maximise=True).rules)


def _ordered_sets(problem: Any) -> Iterator[tuple[int, list[tuple[str, float]]]]:
    """PuLP 4 gives them out only in a file."""
    with tempfile.TemporaryDirectory(prefix="tickets-") as folder:
        problem.writeLP(str(path := Path(folder, "model.lp")))
        sets = re.split(r"S([12])\s*::", path.read_text())[1:]
    if not sets:
        raise unsupported("its special ordered sets", "PuLP does not write them")
    for order, text in zip(sets[::2], sets[1::2], strict=True):
        members = re.findall(r"(\S+?)\s*:[ \t]*([-+]?[\d.][\d.e+-]*)", text)
        yield int(order), [(name, float(weight)) for name, weight in members]
