"""Gurobi's gurobipy."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from gurobipy import GRB, LinExpr, MLinExpr, MVar, Var

from crosscheck.exact.reading.building import Builder, Sum, account_for, known, sides
from crosscheck.exact.reading.errors import unsupported
from crosscheck.exact.reading.magnitudes import in_file
from crosscheck.exact.reading.model import OBJECTIVE, Assignment, Model
from crosscheck.exact.reading.solved import (
    SolverResult,
    Values,
    options_for,
    refusals,
    require_local_gurobi,
    solved,
)
from crosscheck.exact.reading.values import as_array

_KINDS = {value: name[10:] for name, value in vars(GRB).items() if name.startswith("GENCONSTR_")}
_STATUS_NAMES = {getattr(GRB.Status, name): name for name in dir(GRB.Status) if name.isupper()}
_IS_INTEGER = {"C": False, "S": False, "B": True, "I": True, "N": True}
# Each of the model's flags and counts is one of these, or else must be 0.
_ACCOUNTED_FOR = (
    *("NumVars", "NumIntVars", "NumBinVars", "NumConstrs", "NumNZs", "NumSOS", "NumGenConstrs"),
    *("NumObj", "NumObjPasses", "NumStart", "NumTagged", "IsMIP", "IsConvex"),
)
_OTHERS = [a for a in dir(GRB.Attr) if a.startswith(("Num", "Is")) and a not in _ACCOUNTED_FOR]
# We solve a copy, with no callback that could interrupt it.
_STATUSES = {
    "OPTIMAL": "optimal",
    "INFEASIBLE": "infeasible",
    "UNBOUNDED": "unbounded",
    "INF_OR_UNBD": "unbounded_or_infeasible",
    "TIME_LIMIT": "timed_out",
    "INTERRUPTED": "interrupted",
}


def convert(theirs: Any) -> Model:
    theirs.update()  # until then, it does not show what was added
    model = Builder(theirs.NumVars, theirs.NumConstrs)
    for row in theirs.getQConstrs():
        raise unsupported(row.QCName or "a constraint", "quadratic")
    if theirs.IsQP:
        raise unsupported(OBJECTIVE, "quadratic")
    for v in theirs.getVars():
        lower, upper = (max(v.LB, 0), min(v.UB, 1)) if v.VType == "B" else (v.LB, v.UB)
        model.variable(v.index, v.VarName, lower, upper, known(v.VType, _IS_INTEGER, v.VarName))
        if v.VType in "SN":
            model.semi(v.index)
    coefficients = 0
    for row in theirs.getConstrs():
        if row.Lazy < 0:
            raise unsupported(row.ConstrName, "a user cut, which Gurobi is free to ignore")
        model.row(row.ConstrName, total := _sum(theirs.getRow(row)), *sides(row.Sense, row.RHS))
        coefficients += len(total.pairs)
    account_for("coefficients", coefficients, theirs.NumNZs)
    for at, rule in enumerate(theirs.getGenConstrs()):
        _add(model, theirs, rule, rule.GenConstrName or f"GC{at}")
    for at, rule in enumerate(theirs.getSOSs()):
        order, members, weights = theirs.getSOS(rule)
        model.ordered_set(f"sos_{at}", order, zip((v.index for v in members), weights, strict=True))
    for attribute in _OTHERS:
        if getattr(theirs, attribute, 0):
            raise unsupported("a part that is not linear, or has several objectives", attribute)
    objective = Sum([(v.index, v.Obj) for v in theirs.getVars()], theirs.ObjCon)
    read = model.finish(objective, maximise=theirs.ModelSense == GRB.MAXIMIZE)
    return replace(read, hidden=_hidden(theirs))


def solve(theirs: Any, seconds: float, presolve: bool) -> SolverResult:
    theirs.update()  # it raises the library's own error if the model is closed
    require_local_gurobi(theirs)
    with theirs.copy() as copy:
        quiet = {"OutputFlag": 0, "ResultFile": "", "SolFiles": ""}
        for name, setting in {**quiet, **options_for("gurobi", seconds, presolve)}.items():
            copy.setParam(name, setting)
        with refusals("Gurobi"):
            copy.optimize()

        def best() -> tuple[float, Values]:
            values = ((v.index, v.VarName, v.X, _IS_INTEGER[v.VType]) for v in copy.getVars())
            return _objective(copy), values

        said, maximise = _STATUS_NAMES[copy.Status], copy.ModelSense == GRB.MAXIMIZE
        result = solved(
            "Gurobi",
            said,
            _STATUSES.get(said),
            best,
            maximise=maximise,
            has_incumbent=copy.SolCount > 0,
        )
        return replace(result, hidden=_hidden(theirs))


def coefficients(theirs: Any) -> Iterable[float | None]:
    theirs.update()
    with theirs.copy() as copy:
        return in_file(copy.write, "rlp")  # an LP file with generic names


def value(theirs: Any, item: Any, solution: Assignment) -> Any:
    if isinstance(item, Var):
        return solution[item.index]
    if isinstance(item, LinExpr):
        return _sum(item).at(solution)
    if isinstance(item, MVar):
        return as_array((solution[v.index] for v in item.reshape(-1).tolist()), item.shape)
    if isinstance(item, MLinExpr):
        sums = (_sum(item[at].item()) for at in np.ndindex(item.shape))
        return as_array((each.at(solution) for each in sums), item.shape)
    return NotImplemented


def is_solved(theirs: Any) -> bool | None:
    return bool(theirs.SolCount)


def _hidden(theirs: Any) -> str:
    return "a callback, since LazyConstraints is set" if theirs.Params.LazyConstraints else ""


def _objective(model: Any) -> float:
    """Of several, the blend of those with the highest priority."""
    if not model.IsMultiObj:
        return float(model.ObjVal)
    levels: dict[int, float] = {}
    for number in range(model.NumObj):
        model.Params.ObjNumber = number
        level = model.ObjNPriority
        levels[level] = levels.get(level, 0) + model.ObjNWeight * model.ObjNVal
    return levels[max(levels)]


def _add(model: Builder, theirs: Any, rule: Any, name: str) -> None:
    kind = _KINDS.get(rule.GenConstrType, "general")
    if kind == "INDICATOR":
        binary, value, total, sense, side = theirs.getGenConstrIndicator(rule)
        model.row(name, _sum(total), *sides(sense, side), [(binary.index, bool(value))])
    elif kind == "ABS":
        result, argument = theirs.getGenConstrAbs(rule)
        model.extreme(name, "abs", Sum.of(result.index), [Sum.of(argument.index)])
    elif kind in ("MIN", "MAX", "AND", "OR"):
        result, members, *constant = getattr(theirs, f"getGenConstr{kind.title()}")(rule)
        among = [Sum.of(v.index) for v in members]
        among += [Sum([], each) for each in constant if abs(each) < 1e20]
        model.extreme(name, "min" if kind in ("MIN", "AND") else "max", Sum.of(result.index), among)
    else:
        raise unsupported(name, kind)


def _sum(linear: Any) -> Sum:
    pairs = [(linear.getVar(at).index, linear.getCoeff(at)) for at in range(linear.size())]
    return Sum(pairs, linear.getConstant())
