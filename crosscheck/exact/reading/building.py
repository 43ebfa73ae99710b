"""Gather a library's variables and constraints, the logical ones as clauses of rows."""

import itertools
import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeVar

from crosscheck.exact.reading.errors import PastLimitError, unsupported
from crosscheck.exact.reading.model import Model, exact
from crosscheck.verdicts.rationals import Rationals, simplest
from flowmodel.linear.milp import (
    Coefficients,
    Column,
    LogicalConstraint,
    Milp,
    Number,
    Row,
)

T = TypeVar("T")
MOST_OF_EACH = 2_500_000
INFINITE = 1e20  # from here on, every library means "no bound" by a float

Pairs = Iterable[tuple[Hashable, Number]]
"""Variables by their keys, with coefficients."""
When = Sequence[tuple[Hashable, bool]]
"""Binaries, and the values at which a constraint is in force."""


class Sum(NamedTuple):
    """A linear expression."""

    pairs: Sequence[tuple[Hashable, Number]]
    constant: Number = 0

    @classmethod
    def of(cls, key: Hashable) -> "Sum":
        return cls([(key, 1)])

    def times(self, factor: Number) -> "Sum":
        return Sum([(key, factor * weight) for key, weight in self.pairs], factor * self.constant)

    def plus(self, other: "Sum") -> "Sum":
        return Sum([*self.pairs, *other.pairs], self.constant + other.constant)

    def minus(self, other: "Sum") -> "Sum":
        return self.plus(other.times(-1))

    def at(self, solution: Mapping[Hashable, Number]) -> Number:
        """Its exact value."""
        number = partial(Rationals().number, place="an expression")
        total = sum(number(weight) * solution[key] for key, weight in self.pairs)
        return simplest(total + number(self.constant))


def within_limits(variables: int, constraints: int) -> None:
    """Raise PastLimitError if the model is too large, before any long work is done on it."""
    for count, noun in ((variables, "variables"), (constraints, "constraints")):
        if count > MOST_OF_EACH:
            raise PastLimitError(f"The model has {count:,} {noun}; the limit is {MOST_OF_EACH:,}.")


def account_for(things: str, found: int, counted: int) -> None:
    """Refuse the model unless we have found as many of these as the library itself counts."""
    if found != counted:
        raise unsupported(f"its {things}", f"we find {found}, where its library counts {counted}")


def known(value: Hashable, meanings: Mapping[Any, T], place: str) -> T:
    """What one of a library's codes means. A new code is never guessed at."""
    if value not in meanings:
        raise unsupported(place, value)
    return meanings[value]


def only_fields(message: Any, fields: str, place: str) -> None:
    """Refuse a protocol buffer that has any other field set than these."""
    for field, value in message.ListFields():
        if field.name not in fields.split() and (
            not hasattr(value, "ByteSize") or value.ByteSize()
        ):
            raise unsupported(place, field.name.replace("_", " "))


def sides(sense: str, value: Number = 0) -> tuple[Number, Number]:
    """The bounds of a row whose sense starts with ``<``, ``>`` or ``=``."""
    choices = {"<": (-math.inf, value), ">": (value, math.inf), "=": (value, value)}
    return known(sense[:1], choices, "a constraint's sense")


class Builder:
    """Collects a model.

    A variable is known by any key that its library has for it, and a bound may be None.
    """

    def __init__(self, variables: int, constraints: int) -> None:
        within_limits(variables, constraints)
        self.places: dict[Hashable, int] = {}
        self.columns: list[Column] = []
        self._rows: list[Row] = []
        self._logical: list[LogicalConstraint] = []

    def variable(
        self,
        key: Hashable,
        name: str,
        lower: Number,
        upper: Number,
        integer: bool,
        helper: bool = False,
    ) -> None:
        self.places[key] = len(self.columns)
        self.columns.append(Column(name, *_bounds(lower, upper), bool(integer), helper))

    def helper(self, name: str) -> Sum:
        """A free variable of our own."""
        key = object()
        self.variable(key, f"{name}_{len(self.columns)}", None, None, integer=False, helper=True)
        return Sum.of(key)

    def semi(self, key: Hashable) -> None:
        """Make a variable semi-continuous, so that it may also be 0 outside its bounds."""
        column = self.columns[at := self.places[key]]
        self.columns[at] = column._replace(lower=min(column.lower, 0), upper=max(column.upper, 0))
        choices = [Row("", {at: 1}, 0, 0), Row("", {at: 1}, column.lower, column.upper)]
        self.add_logical(f"range of {column.name}", "semi-continuous", [choices])

    def between(self, total: Sum, lower: Number, upper: Number, name: str = "") -> Row:
        """A row, which is not yet part of the model."""
        lower, upper = _bounds(lower, upper)
        return Row(name, self._terms(total.pairs), lower - total.constant, upper - total.constant)

    def row(self, name: str, total: Sum, lower: Number, upper: Number, when: When = ()) -> None:
        row = self.between(total, lower, upper, name)
        if when:
            self.add_logical(name, "indicator", [[row]], when)
        else:
            self._rows.append(row)

    def add_logical(
        self, name: str, kind: str, clauses: Iterable[Sequence[Row]], when: When = ()
    ) -> None:
        off = [
            self.between(Sum.of(key), *(sides("<", 0) if on else sides(">", 1))) for key, on in when
        ]
        self._logical.append(LogicalConstraint(name, kind, [[*off, *clause] for clause in clauses]))

    def extreme(
        self, name: str, kind: str, result: Sum, among: Sequence[Sum], when: When = ()
    ) -> None:
        """``result`` is the ``min`` or the ``max`` of several, or the ``abs`` of one."""
        among = [among[0], among[0].times(-1)] if kind == "abs" else among
        gaps = [each.minus(result) if kind == "min" else result.minus(each) for each in among]
        beyond_all = [[self.between(gap, 0, None)] for gap in gaps]
        at_one = [self.between(gap, None, 0) for gap in gaps]
        self.add_logical(name, kind, [*beyond_all, at_one], when)

    def ordered_set(self, name: str, order: int, weighted: Pairs) -> None:
        """At most ``order`` neighbours, by their weights, are not zero."""
        members = [key for key, _ in sorted(weighted, key=lambda pair: pair[1])]
        zero = [self.between(Sum.of(key), 0, 0) for key in members]
        pairs = itertools.combinations(range(len(zero)), 2)
        self.add_logical(
            name, f"SOS{order}", [[zero[a], zero[b]] for a, b in pairs if b - a >= order]
        )

    def finish(self, objective: Sum, *, maximise: bool) -> Model:
        return exact(self.milp(objective, maximise=maximise), self.places)

    def milp(self, objective: Sum, *, maximise: bool) -> Milp:
        """The model so far, still in the library's floats."""
        costs = self._terms(objective.pairs)
        return Milp(self.columns, self._rows, costs, objective.constant, maximise, self._logical)

    def _terms(self, pairs: Pairs) -> Coefficients:
        terms: dict[int, Number] = {}
        for key, weight in pairs:
            at = self.places[key]
            terms[at] = terms.get(at, 0) + weight
        return {at: weight for at, weight in terms.items() if weight}


def _bounds(lower: Number | None, upper: Number | None) -> tuple[Number, Number]:
    if lower is None or (isinstance(lower, float) and lower <= -INFINITE):
        lower = -math.inf
    if upper is None or (isinstance(upper, float) and upper >= INFINITE):
        upper = math.inf
    return lower, upper
