"""SCIP's PySCIPOpt."""

from typing import Any

from crosscheck.models.libraries.building import Builder, Sum, When, unsupported
from flowmodel.linear.program import Linear


def convert(theirs: Any) -> Linear:
    model, constraints = Builder(), theirs.getConss(False)
    # SCIP keeps an indicator as a row with a slack variable, which the binary switches off.
    indicators = [c for c in constraints if c.getConshdlrName() == "indicator"]
    slacks = {theirs.getSlackVarIndicator(c).ptr() for c in indicators}
    inner = {theirs.getLinearConsIndicator(c).ptr() for c in indicators}
    variables = [v for v in theirs.getVars() if v.ptr() not in slacks]
    for v in variables:
        whole = v.vtype() in ("BINARY", "INTEGER")
        model.variable(v.ptr(), v.name, v.getLbOriginal(), v.getUbOriginal(), whole)
    named = {v.name: v.ptr() for v in variables}
    for constraint in constraints:
        if constraint.ptr() not in inner:
            _add(model, theirs, constraint, named)
    objective = Sum([(v.ptr(), v.getObj()) for v in variables], theirs.getObjoffset())
    return model.finish(objective, maximise=theirs.getObjectiveSense() == "maximize")


def _add(model: Builder, theirs: Any, constraint: Any, named: dict[str, int]) -> None:
    name, kind = constraint.name, constraint.getConshdlrName()
    if kind == "linear":
        _add_row(model, theirs, name, constraint, ())
    elif kind == "indicator":
        binary = theirs.getConsVars(constraint)[0]
        negated = binary.getStatus() == "NEGATED"
        key = named[binary.name.removesuffix("_neg")] if negated else binary.ptr()
        _add_row(
            model, theirs, name, theirs.getLinearConsIndicator(constraint), [(key, not negated)]
        )
    elif kind in ("SOS1", "SOS2"):
        members = [(v.ptr(), at) for at, v in enumerate(theirs.getConsVars(constraint))]
        model.ordered_set(name, int(kind[-1]), members)
    elif kind in ("and", "or"):
        *among, result = (Sum.of(v.ptr()) for v in theirs.getConsVars(constraint))
        model.extreme(name, "min" if kind == "and" else "max", result, among)
    else:
        raise unsupported(name, kind)


def _add_row(model: Builder, theirs: Any, name: str, row: Any, when: When) -> None:
    terms = zip(theirs.getConsVars(row), theirs.getConsVals(row), strict=True)
    pairs = [(v.ptr(), weight) for v, weight in terms if not when or v.ptr() in model.places]
    model.row(name, Sum(pairs), theirs.getLhs(row), theirs.getRhs(row), when)
