"""A MILP as SMT-LIB text. Z3's "unsatisfiable" is about this text, so it must be trusted."""

import math

from crosscheck.verdicts.evidence import Goal
from flowmodel.linear.milp import Coefficients, Column, LogicalConstraint, Milp, Number, Row


def question(milp: Milp, goal: Goal) -> str:
    """Write the text that is satisfiable just if a solution meets the goal.

    The variable of column ``i`` is ``v<i>`` there.
    """
    lines = [_declared(at, column) for at, column in enumerate(milp.columns)]
    lines += [f"(assert {formula(each)})" for each in milp.constraints]
    if goal:
        comparison, value = goal
        lines.append(
            f"(assert ({comparison} {linear_sum(milp.objective)} {_real(value - milp.offset)}))"
        )
    return "\n".join(lines)


def _declared(at: int, column: Column) -> str:
    """Declare a column: ``v`` is the unknown, and ``x`` is its value as a real."""
    bounds = formula(Row("", {at: 1}, column.lower, column.upper))
    if column.integer and (column.lower, column.upper) == (0, 1):
        bounds += f" (or (<= x{at} 0.0) (>= x{at} 1.0))"  # far quicker than Z3's integers
    elif column.integer:
        return (
            f"(declare-const v{at} Int) (define-fun x{at} () Real (to_real v{at})) "
            f"(assert {bounds})"
        )
    return f"(declare-const v{at} Real) (define-fun x{at} () Real v{at}) (assert (and {bounds}))"


def formula(row: Row | LogicalConstraint) -> str:
    if isinstance(row, LogicalConstraint):
        clauses = (f"(or false {' '.join(map(formula, clause))})" for clause in row.clauses)
        return f"(and true {' '.join(clauses)})"
    if row.lower == math.inf or row.upper == -math.inf:
        return "false"
    total = linear_sum(row.terms)
    sides = [(">=", row.lower), ("<=", row.upper)]
    facts = [f"({sign} {total} {_real(bound)})" for sign, bound in sides if math.isfinite(bound)]
    return f"(and true {' '.join(facts)})"


def linear_sum(terms: Coefficients) -> str:
    return f"(+ 0.0 {' '.join(f'(* {_real(weight)} x{at})' for at, weight in terms.items())})"


def _real(number: Number) -> str:
    top, bottom = number.as_integer_ratio()
    size = f"{abs(top)}.0" if bottom == 1 else f"(/ {abs(top)}.0 {bottom}.0)"
    return size if top >= 0 else f"(- {size})"
