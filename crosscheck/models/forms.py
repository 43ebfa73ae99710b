"""Each form that a model may have, as one exact linear program that maximises the total."""

import os
import sys
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import Any

from crosscheck.models import networks
from crosscheck.models.libraries import files
from crosscheck.models.rationals import MalformedError, Rationals, UndecidableError
from flowmodel.linear.program import Linear, Number, from_pulp


@dataclass(frozen=True)
class Model:
    """``linear`` maximises; the user's own was ``minimised`` or not.

    Attributes
    ----------
    suffix, text : str, callable
        The model as a file. Raises UndecidableError if no such file can hold it.
    network : bool
        It is solved as a flow, in integers.
    errors, rounded, advice : mapping, str, str
        How far off its rounded numbers may be, the worst of them, and how to avoid them.
    remarks : tuple of str
        What its author should know about how it was read.
    loses_constant : str
        If it has no constant and its form could have lost one, how to keep that.
    omission : str
        What it plainly lacks.
    rival : tuple or None
        The model with what its own library ignores, and the name of that.
    """

    linear: Linear
    minimised: bool
    suffix: str
    text: Callable[[], str]
    network: bool = False
    errors: Mapping[Number, Fraction] = field(default_factory=dict)
    rounded: str = ""
    advice: str = "scale the model so that its numbers are whole"
    remarks: tuple[str, ...] = ()
    loses_constant: str = ""
    omission: str = ""
    rival: tuple[Linear, str] | None = None


def is_path(built: object) -> bool:
    return isinstance(built, os.PathLike) or (isinstance(built, str) and "\n" not in built)


def understand(built: Any) -> Model:
    """Raises MalformedError if this is no model, and UndecidableError if it is not linear."""
    network = _is_a(built, "networkx", "Graph")
    if network:
        theirs, suffix, text = networks.from_graph(built), "graphml", partial(networks.text, built)
    elif _is_a(built, "pulp", "LpProblem"):
        theirs, suffix = _from_pulp(built), "lp"
        text = partial(files.lp_text, theirs)
    elif isinstance(built, str | os.PathLike):
        content, named = files.read(built) if is_path(built) else (str(built), None)
        theirs, suffix = files.parse(content, named)
        text = partial(str, content)
    else:
        pyomo = type(built).__module__.startswith("pyomo")
        raise MalformedError(
            f"it returned a {type(built).__name__}; expected a PuLP problem, a networkx digraph, "
            "the path or text of an LP or MPS file, a total or a Solution"
            + "; write a Pyomo model to a file, and return that file's path"
            * pyomo
        )
    rationals = Rationals()
    linear = _distinct(rationals.maximising(theirs))
    return Model(
        linear, not theirs.maximise, suffix, text, network, rationals.errors, rationals.rounded
    )


def _is_a(built: object, module: str, name: str) -> bool:
    """Without importing a library that the user has not."""
    return isinstance(built, getattr(sys.modules.get(module), name, ()))


def _from_pulp(problem: Any) -> Linear:
    if problem.has_sos() if hasattr(problem, "has_sos") else problem.sos1 or problem.sos2:
        raise UndecidableError("it has special ordered sets, which we cannot solve")
    ((name, count),) = Counter(v.name for v in problem.variables()).most_common(1) or [("", 0)]
    if count > 1:
        raise MalformedError(f"{count} variables are named {name}, which PuLP does not allow")
    return from_pulp(problem)


def _distinct(model: Linear) -> Linear:
    """With a name of its own for each row, so that a list of names says which are meant."""
    seen: Counter[str] = Counter()
    rows = []
    for row in model.rows:
        seen[row.name] += 1
        rows.append(
            row._replace(name=f"{row.name} #{seen[row.name]}") if seen[row.name] > 1 else row
        )
    return replace(model, rows=rows)
