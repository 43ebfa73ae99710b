"""Each form that a model may have, as one exact linear program that maximises."""

import enum
import os
import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import Any

from crosscheck.models.reading import attributes, graphs, libraries
from crosscheck.models.reading.files import text
from crosscheck.models.reading.files.digits import printed_errors
from crosscheck.models.reading.numbers import MalformedError, Rationals, UndecidableError
from flowmodel.files.lp_format import format_lp
from flowmodel.linear.program import Linear, Number

RETURN_THE_MODEL = "return the model itself, which we solve, or its objective's value"
_LOSSY_WRITERS = re.compile(r"^\*SENSE:|^\\\* .* \*\\\r?\nM\w+\r?\n\w+:|\bOBJROW\b")
_STATUSES = ("optimal", "optimal_inaccurate", "feasible", "infeasible", "unbounded", "ok")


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


def understand(built: Any) -> Model:
    """Raises MalformedError if this is no model, and UndecidableError if we cannot take it."""
    theirs = libraries.convert(built)
    if isinstance(theirs, Linear):
        return _model(theirs, Rationals(), "lp", None)
    if libraries.is_a(theirs, "networkx", "Graph"):
        return _of_graph(theirs)
    if isinstance(built, str | os.PathLike) and not _is_status(built):
        return _of_file(built)
    raise MalformedError(_instead_of(built))


def _model(
    theirs: Linear, rationals: Rationals, suffix: str, saved: Callable[[], str] | None
) -> Model:
    linear, minimised = _distinct(rationals.maximising(theirs)), not theirs.maximise
    saved = saved or partial(_lp_text, linear, minimised=minimised)
    return Model(
        linear, minimised, suffix, saved, errors=rationals.errors, rounded=rationals.rounded
    )


def _of_graph(graph: Any) -> Model:
    theirs, ignored = graphs.from_graph(graph), attributes.ignored(graph)
    model = _model(theirs, Rationals(), "graphml", partial(graphs.text, graph))
    rival = attributes.in_force(graph, theirs) if ignored else theirs
    keep = 'A networkx graph can carry one in graph["offset"], which is added to the cost'
    return replace(
        model,
        network=True,
        remarks=tuple(f"networkx ignores {each}, and so do we" for each in ignored),
        loses_constant="" if model.linear.offset else keep,
        omission=attributes.omission(graph),
        rival=None if rival == theirs else (Rationals().maximising(rival), " and ".join(ignored)),
    )


def _of_file(built: str | os.PathLike[str]) -> Model:
    is_text = isinstance(built, str) and ("\n" in built or "\r" in built)
    content, named = (str(built), None) if is_text else text.read(built)
    theirs, suffix = text.parse(content, named)
    model = _model(theirs, Rationals(printed_errors(content)), suffix, partial(str, content))
    columns, objective = model.linear.columns, model.linear.objective
    has_constant = model.linear.offset or any(
        columns[at].lower == columns[at].upper for at in objective
    )
    keep = f"PuLP and python-mip leave it out of their files; {text.RETURN_THE_OBJECT}"
    model = replace(model, advice=text.RETURN_THE_OBJECT)
    if has_constant:
        return model
    warning = f"its file has no constant in the objective. If it should: {keep}"
    remarks = (warning,) if _LOSSY_WRITERS.search(content[:500]) else ()
    return replace(model, loses_constant=keep, remarks=remarks)


def _lp_text(model: Linear, *, minimised: bool) -> str:
    if model.rules:
        raise UndecidableError(f"no LP file that every solver reads can hold {model.rules[0].name}")
    return format_lp(model.turned() if minimised else model, "counterexample")


def _is_status(built: object) -> bool:
    return (
        isinstance(built, enum.Enum)
        or "Status" in type(built).__name__
        or (isinstance(built, str) and built.lower() in _STATUSES)
    )


def _instead_of(built: object) -> str:
    name = type(built).__name__
    if name == "OptimizeResult":
        return (
            "it returned scipy's result, which is no model; return the total from it, as in "
            "round(-result.fun), or build the model with highspy, CVXPY or PuLP"
        )
    if _is_status(built) or name in ("SolverResults", "SolveResult", "SolveSolution", "CpSolver"):
        return f"it returned a solver's status or result ({name}); {RETURN_THE_MODEL}"
    return (
        f"it returned a {name}; expected a library's model (see docs/your-model.md), a networkx "
        "digraph, the path or text of an LP or MPS file, a total or a Solution"
    )


def _distinct(model: Linear) -> Linear:
    """With a name of its own for each, so that a list of names says which are meant."""
    seen: Counter[str] = Counter()

    def renamed(each: Any) -> Any:
        seen[each.name] += 1
        return (
            each._replace(name=f"{each.name} #{seen[each.name]}") if seen[each.name] > 1 else each
        )

    rows, rules = list(map(renamed, model.rows)), list(map(renamed, model.rules))
    seen.clear()
    return replace(model, columns=list(map(renamed, model.columns)), rows=rows, rules=rules)
