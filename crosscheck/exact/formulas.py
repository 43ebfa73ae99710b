"""A model's objective and constraints as text, by the names that its author gave."""

import math
from decimal import Decimal

from crosscheck.exact.reading.model import OBJECTIVE, Model
from crosscheck.verdicts.rationals import int_or_text
from flowmodel.linear.milp import Coefficients, LogicalConstraint, Number, Row

_MOST_CHOICES, _MOST_BITS = 4, 200


class Formatter:
    """Writes a model's objective and constraints as text.

    It cuts a sum short after ``most_terms``.
    """

    def __init__(self, model: Model, most_terms: float) -> None:
        self._model, self._most_terms = model, most_terms

    def objective(self) -> str:
        """The objective in its author's sense, and with its constant."""
        model = self._model
        linear = model.linear.with_opposite_sense() if model.minimised else model.linear
        sense = "minimise" if model.minimised else "maximise"
        if own := model.words.get(OBJECTIVE):
            return f"{sense} {own()}"
        terms = {at: cost for at, cost in linear.objective.items() if cost}
        if not terms or not linear.offset:
            return f"{sense} {self._sum(terms) if terms else _number(linear.offset)}"
        sign = "-" if linear.offset < 0 else "+"
        return f"{sense} {self._sum(terms)} {sign} {_number(abs(linear.offset))}"

    def constraint(self, constraint: Row | LogicalConstraint) -> str:
        if own := self._model.words.get(constraint.name):
            return own()
        if isinstance(constraint, Row):
            return self._row(constraint)
        if constraint.kind == "indicator":
            ((*switches, row),) = constraint.clauses
            values = ((min(off.terms), int(off.upper == 0)) for off in switches)
            condition = " and ".join(f"{self._name(at)} = {value}" for at, value in values)
            return f"if {condition}, then {self._row(row)}"
        if sum(map(len, constraint.clauses)) > _MOST_CHOICES:
            used = (at for rows in constraint.clauses for row in rows for at in row.terms)
            names = self._cut([self._name(at) for at in dict.fromkeys(used)])
            return f"({constraint.kind}) over {', '.join(names)}"
        clauses = (" or ".join(map(self._row, rows)) for rows in constraint.clauses)
        return f"({constraint.kind}) {'; and '.join(clauses)}"

    def _row(self, row: Row) -> str:
        text, lower, upper = self._sum(row.terms), _number(row.lower), _number(row.upper)
        if row.lower == row.upper:
            return f"{text} = {lower}"
        if row.upper == math.inf:
            return f"{text} >= {lower}"
        return f"{text} <= {upper}" if row.lower == -math.inf else f"{lower} <= {text} <= {upper}"

    def _sum(self, terms: Coefficients) -> str:
        parts = []
        for at, weight in terms.items():
            size = "" if abs(weight) == 1 else f"{_number(abs(weight))} "
            parts.append(f"{'-' if weight < 0 else '+'} {size}{self._name(at)}")
        return " ".join(self._cut(parts)).removeprefix("+ ") or "0"

    def _cut(self, parts: list[str]) -> list[str]:
        if len(parts) <= self._most_terms:
            return parts
        kept = int(self._most_terms) - 1
        return [*parts[:kept], f"... ({len(parts) - kept} more)"]

    def _name(self, at: int) -> str:
        name = self._model.linear.columns[at].name
        return f"[{name}]" if " " in name else name


def _number(value: Number) -> str:
    """A fraction that nobody would have typed came from a float, and is shown as that."""
    if math.isinf(value) or value.denominator > 1000:
        return repr(float(value))
    return str(int_or_text(value))


def exact_text(value: Number) -> str:
    """Write an integer in full, and a fraction with its decimal. A very long one is rounded."""
    if max(abs(value.numerator), value.denominator).bit_length() > _MOST_BITS:
        return f"about {Decimal(value.numerator) / value.denominator:.17g}"
    return str(value) if value.denominator == 1 else f"{value} ({float(value)!r})"
