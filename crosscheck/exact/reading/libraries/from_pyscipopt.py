"""SCIP's PySCIPOpt."""

import ast
import functools
import re
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

import pyscipopt

from crosscheck.exact.reading.building import Builder, Sum, When, account_for, known
from crosscheck.exact.reading.errors import NoSolverError, unsupported
from crosscheck.exact.reading.magnitudes import in_file
from crosscheck.exact.reading.model import Assignment, Model
from crosscheck.exact.reading.solved import SolverResult, Values, options_for, refusals, solved
from crosscheck.processes.scratch import temporary_folder

_IS_INTEGER = {"BINARY": True, "INTEGER": True, "CONTINUOUS": False}
# SCIP leaves Ctrl-C to Python, so its "userinterrupt" comes from a plug-in of the user's.
_STATUSES = {
    "optimal": "optimal",
    "infeasible": "infeasible",
    "unbounded": "unbounded",
    "inforunbd": "unbounded_or_infeasible",
    "timelimit": "timed_out",
}


def convert(theirs: Any) -> Model:
    model = Builder(theirs.getNVars(False), theirs.getNConss(False))
    for plugin in _own_plugins(theirs):
        raise unsupported(plugin, "a plug-in")
    constraints = theirs.getConss(False)
    account_for("constraints", len(constraints), theirs.getNConss(False))
    for c in constraints:
        if not (c.isChecked() and c.isEnforced()) or c.isModifiable() or c.isLocal():
            raise unsupported(c.name, "a constraint that SCIP need not hold to")
    # SCIP keeps an indicator as a row with a slack variable, which the binary switches off.
    indicators = [c for c in constraints if c.getConshdlrName() == "indicator"]
    slacks = {theirs.getSlackVarIndicator(c).ptr() for c in indicators}
    inner = {theirs.getLinearConsIndicator(c).ptr() for c in indicators}
    variables = [v for v in theirs.getVars() if v.ptr() not in slacks]
    for v in variables:
        integer = known(v.vtype(), _IS_INTEGER, v.name)
        model.variable(v.ptr(), v.name, v.getLbOriginal(), v.getUbOriginal(), integer)
    named = {v.name: v.ptr() for v in variables}
    formulas = _formulas(theirs)
    for at, constraint in enumerate(constraints):
        if at in formulas:
            total = _sum(model, constraint.name, formulas[at], theirs.getVars())
            model.row(constraint.name, total, theirs.getLhs(constraint), theirs.getRhs(constraint))
        elif constraint.ptr() not in inner:
            _add(model, theirs, constraint, named)
    objective = Sum([(v.ptr(), v.getObj()) for v in variables], theirs.getObjoffset())
    read = model.finish(objective, maximise=theirs.getObjectiveSense() == "maximize")
    if emptied := _emptied_constraints(theirs):
        return replace(read, hidden=f"a coefficient that SCIP may have dropped from {emptied[0]}")
    return read


def solve(theirs: Any, seconds: float, presolve: bool) -> SolverResult:
    """A copy would lack the user's plug-ins, so then we solve the model and restore it."""
    model = theirs if _own_plugins(theirs) else pyscipopt.Model(sourceModel=theirs, origcopy=True)
    limits = {**options_for("scip", seconds, presolve), "display/verblevel": 0}
    before, was_fresh = {name: model.getParam(name) for name in limits}, _is_fresh(model)
    model.setParams(limits)

    def best() -> tuple[float, Values]:
        pairs = _twins(theirs, model)
        values = ((v.ptr(), v.name, model.getVal(t), v.vtype() != "CONTINUOUS") for v, t in pairs)
        return model.getObjVal(), values

    try:
        with refusals("SCIP"):
            model.optimize()
        said, maximise = model.getStatus(), model.getObjectiveSense() == "maximize"
        return solved(
            "SCIP",
            said,
            _STATUSES.get(said),
            best,
            maximise=maximise,
            has_incumbent=model.getNSols() > 0,
        )
    finally:
        model.setParams(before)
        if was_fresh:
            model.freeTransform()


def coefficients(theirs: Any) -> Iterable[float | None]:
    if _emptied_constraints(theirs):
        yield theirs.epsilon()
    write = functools.partial(theirs.writeProblem, genericnames=True, verbose=False)
    yield from in_file(write, "cip")


def _emptied_constraints(theirs: Any) -> list[str]:
    """Name the constraints that say only that a binary is not negative.

    That is what is left of ``x / 10**9 <= binary``, since SCIP drops a coefficient of up to its
    epsilon as the constraint is added.
    """
    names = []
    for c in theirs.getConss(False):
        if c.getConshdlrName() == "linear" and theirs.getConsNVars(c) == 1:
            (variable,), (weight,) = theirs.getConsVars(c), theirs.getValsLinear(c).values()
            lower, upper = sorted([theirs.getLhs(c) / weight, theirs.getRhs(c) / weight])
            if variable.vtype() == "BINARY" and lower == 0 and upper > 1:
                names.append(c.name)
    return names


def value(theirs: Any, item: Any, solution: Assignment) -> Any:
    if isinstance(item, pyscipopt.Variable):
        return solution[item.ptr()]
    if not isinstance(item, pyscipopt.Expr):
        return NotImplemented
    if item.degree() > 1:
        raise TypeError
    pairs = [(term[0].ptr(), weight) for term, weight in item.terms.items() if len(term)]
    return Sum(pairs, item[pyscipopt.scip.Term()]).at(solution)


def is_solved(theirs: Any) -> bool | None:
    return not _is_fresh(theirs)


def _twins(theirs: Any, copy: Any) -> list[tuple[Any, Any]]:
    """A copy creates its variables in the original's order, but lists them by their types."""
    twins = (
        theirs.getVars() if copy is theirs else sorted(copy.getVars(), key=lambda v: v.getIndex())
    )
    pairs = list(zip(theirs.getVars(), twins, strict=True))
    if any(v.name != twin.name for v, twin in pairs):
        raise NoSolverError("SCIP's copy of the model has other variables")
    return pairs


def _is_fresh(model: Any) -> bool:
    return bool(model.getStage() == pyscipopt.SCIP_STAGE.PROBLEM)


def _own_plugins(theirs: Any) -> list[str]:
    """Every plug-in brings parameters, even a handler that has no constraint to list."""
    names = theirs.getParams().keys() - _usual_parameters()
    return sorted({name.rpartition("/")[0] for name in names})


@functools.cache
def _usual_parameters() -> set[str]:
    return set(pyscipopt.Model().getParams())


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


def _formulas(theirs: Any) -> dict[int, ast.expr]:
    """The nonlinear constraints by their places. SCIP gives them out only in its own file."""
    if all(c.getConshdlrName() != "nonlinear" for c in theirs.getConss(False)):
        return {}
    with temporary_folder() as folder:
        theirs.writeProblem(
            str(path := Path(folder, "model.cip")), genericnames=True, verbose=False
        )
        found = re.findall(r"\[nonlinear\] <c(\d+)>: (?:\S+ <= (?=.* <= ))?(\S+)", path.read_text())
    plain = str.maketrans("", "", "<>")
    return {int(at): ast.parse(text.translate(plain), mode="eval").body for at, text in found}


def _sum(model: Builder, name: str, node: ast.expr, variables: list[Any]) -> Sum:
    """Sums and multiples of abs."""

    def of(part: ast.expr) -> Sum:
        return _sum(model, name, part, variables)

    match node:
        case ast.Constant(int(value)):
            return Sum([], value)
        case ast.Constant(float(value)):  # of 15 digits, so that a third needs mending
            simple = float(Fraction(value).limit_denominator(1000))
            return Sum([], simple if f"{simple:.15g}" == f"{value:.15g}" else value)
        case ast.Name(generic):
            return Sum.of(variables[int(generic[1:])].ptr())
        case ast.UnaryOp(ast.USub(), operand):
            return of(operand).times(-1)
        case ast.BinOp(left, ast.Add(), right):
            return of(left).plus(of(right))
        case ast.BinOp(left, ast.Sub(), right):
            return of(left).minus(of(right))
        case ast.BinOp(left, ast.Mult(), right):
            factor, other = sorted((of(left), of(right)), key=lambda part: len(part.pairs))
            if not factor.pairs:
                return other.times(factor.constant)
        case ast.Call(ast.Name("abs"), [argument]):
            result = model.helper("abs")
            model.extreme(f"abs in {name}", "abs", result, [of(argument)])
            return result
    raise unsupported(name, "nonlinear")
