"""OR-Tools' CP-SAT. A negative literal is the opposite of a Boolean."""

import itertools
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ortools.sat import cp_model_pb2

from crosscheck.models.reading.building import Builder, Sum, When, unsupported
from flowmodel.linear.program import Linear, Row

_COUNTS = {"bool_or": (1, None), "at_most_one": (None, 1), "exactly_one": (1, 1)}


def convert(theirs: Any) -> Linear:
    with tempfile.TemporaryDirectory(prefix="tickets-") as folder:
        theirs.export_to_file(str(path := Path(folder, "model.pb")))
        proto = cp_model_pb2.CpModelProto.FromString(path.read_bytes())
    model = Builder()
    for at, variable in enumerate(proto.variables):
        name, domain = variable.name or f"var_{at}", variable.domain
        model.variable(at, name, domain[0], domain[-1], whole=True)
        if len(domain) > 2:
            _within(model, f"domain of {name}", Sum.of(at), domain, ())
    for at, constraint in enumerate(proto.constraints):
        if kind := constraint.WhichOneof("constraint"):
            when = [(max(each, ~each), each >= 0) for each in constraint.enforcement_literal]
            _add(model, constraint.name or f"{kind}_{at}", kind, getattr(constraint, kind), when)
    for literal in proto.assumptions:
        model.row("assumption", _count([literal]), 1, 1)
    if proto.HasField("floating_point_objective"):
        goal = proto.floating_point_objective
        return model.finish(_sum(goal), maximise=goal.maximize)
    goal, factor = proto.objective, proto.objective.scaling_factor or 1
    if goal.domain:
        _within(model, "domain of the objective", _sum(goal)._replace(constant=0), goal.domain, ())
    return model.finish(_sum(goal).times(factor), maximise=factor < 0)


def _add(model: Builder, name: str, kind: str, rule: Any, when: When) -> None:
    if kind == "linear":
        _within(model, name, _sum(rule), rule.domain, when)
    elif kind in _COUNTS:
        model.row(name, _count(rule.literals), *_COUNTS[kind], when)
    elif kind == "bool_and":
        model.row(name, _count(rule.literals), len(rule.literals), None, when)
    elif kind == "bool_xor":
        odd = [each for each in range(1, len(rule.literals) + 1, 2) for _ in range(2)]
        _within(model, name, _count(rule.literals), odd, when)
    elif kind == "lin_max":  # also abs and min
        model.extreme(name, "max", _sum(rule.target), list(map(_sum, rule.exprs)), when)
    else:
        model.rule(name, kind, _clauses(model, name, kind, rule), when)


def _clauses(model: Builder, name: str, kind: str, rule: Any) -> list[list[Row]]:
    def differs(one: Sum, other: Sum) -> list[Row]:
        return [model.between(one.minus(other), None, -1), model.between(one.minus(other), 1, None)]

    sums = list(map(_sum, getattr(rule, "exprs", ())))
    if kind == "all_diff":
        return [differs(*pair) for pair in itertools.combinations(sums, 2)]
    if kind == "element" and sums:
        index, target = _sum(rule.linear_index), _sum(rule.linear_target)
        picks = [
            [*differs(index, Sum([], at)), model.between(target.minus(each), 0, 0)]
            for at, each in enumerate(sums)
        ]
        return [[model.between(index, 0, len(sums) - 1)], *picks]
    if kind == "int_prod" and len(sums) == 2:
        for factor, other in (sums, sums[::-1]):
            if values := _two_values(model, factor):
                target = _sum(rule.target)
                return [
                    [
                        *differs(factor, Sum([], v)),
                        model.between(target.minus(other.times(v)), 0, 0),
                    ]
                    for v in values
                ]
    raise unsupported(name, kind)


def _two_values(model: Builder, factor: Sum) -> list[int]:
    """The values of a Boolean, or of a sign that is made of one."""
    if len(factor.pairs) != 1:
        return []
    ((key, weight),) = factor.pairs
    _, lower, upper, *_ = model.columns[model.places[key]]
    return [weight * end + factor.constant for end in (lower, upper)] if upper - lower <= 1 else []


def _within(model: Builder, name: str, total: Sum, domain: Sequence[int], when: When) -> None:
    ends = [None if abs(end) >= 2**62 else end for end in domain]
    if len(ends) == 2:
        model.row(name, total, ends[0], ends[1], when)
    else:
        spans = [model.between(total, ends[at], ends[at + 1]) for at in range(0, len(ends), 2)]
        model.rule(name, "domain", [spans], when)


def _count(literals: Sequence[int]) -> Sum:
    pairs = [(each, 1) if each >= 0 else (~each, -1) for each in literals]
    return Sum(pairs, sum(each < 0 for each in literals))


def _sum(linear: Any) -> Sum:
    terms = zip(linear.vars, linear.coeffs, strict=True)
    pairs = [(each, weight) if each >= 0 else (~each, -weight) for each, weight in terms]
    return Sum(pairs, getattr(linear, "offset", 0))
