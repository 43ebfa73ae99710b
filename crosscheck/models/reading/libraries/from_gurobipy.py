"""Gurobi's gurobipy."""

from typing import Any

from gurobipy import GRB

from crosscheck.models.reading.building import Builder, Sum, sides, unsupported
from flowmodel.linear.program import Linear

_KINDS = {value: name[10:] for name, value in vars(GRB).items() if name.startswith("GENCONSTR_")}


def convert(theirs: Any) -> Linear:
    theirs.update()  # until then, it does not show what was added
    for row in theirs.getQConstrs():
        raise unsupported(row.QCName or "a constraint", "quadratic")
    if theirs.NumQNZs or theirs.NumPWLObjVars or theirs.IsMultiObj or theirs.NumScenarios:
        raise unsupported("its objective", "quadratic, piecewise, or one of several")
    model = Builder()
    for v in theirs.getVars():
        lower, upper = (max(v.LB, 0), min(v.UB, 1)) if v.VType == "B" else (v.LB, v.UB)
        model.variable(v.index, v.VarName, lower, upper, whole=v.VType in "BIN")
        if v.VType in "SN":
            model.semi(v.index)
    for row in theirs.getConstrs():
        model.row(row.ConstrName, _sum(theirs.getRow(row)), *sides(row.Sense, row.RHS))
    for at, rule in enumerate(theirs.getGenConstrs()):
        _add(model, theirs, rule, rule.GenConstrName or f"GC{at}")
    for at, rule in enumerate(theirs.getSOSs()):
        order, members, weights = theirs.getSOS(rule)
        model.ordered_set(f"sos_{at}", order, zip((v.index for v in members), weights, strict=True))
    objective = Sum([(v.index, v.Obj) for v in theirs.getVars()], theirs.ObjCon)
    return model.finish(objective, maximise=theirs.ModelSense == GRB.MAXIMIZE)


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
