"""The cases and the solvers of a campaign, from the forms in which people give them."""

import reprlib
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeAlias

from crosscheck.cases.case import Case
from crosscheck.protocol.ours import solver_named
from crosscheck.protocol.solver import Solver
from tickets.errors import UsageError
from tickets.instance import HOW_TO_MAKE_ONE, Instance

Cases: TypeAlias = Iterable[Case | Instance] | Case | Instance
Entrant: TypeAlias = Solver | str | Callable[[Instance], Any]
Solvers: TypeAlias = Iterable[Entrant] | Solver | Callable[[Instance], Any]


def as_cases(cases: Cases) -> Iterator[Case]:
    """Wrap each instance as a case. That is done lazily, because there may be no end of them."""
    if isinstance(cases, Case | Instance):
        cases = [cases]
    if isinstance(cases, str) or not isinstance(cases, Iterable):
        raise UsageError(
            f"expected cases or instances, not {reprlib.repr(cases)}. {HOW_TO_MAKE_ONE}"
        )
    return (_as_case(index, case) for index, case in enumerate(cases))


def as_solvers(solvers: Solvers) -> list[Solver]:
    if isinstance(solvers, str):
        raise UsageError(f"expected a list of solvers, as in {solvers.split(',')}")
    return list(map(_as_solver, solvers if isinstance(solvers, Iterable) else [solvers]))


def _as_case(index: int, case: object) -> Case:
    if isinstance(case, Instance):
        return Case(f"case {index}", case)
    if isinstance(case, Case) and isinstance(case.instance, Instance):
        return case
    expected = f"expected an Instance or its Case. {HOW_TO_MAKE_ONE}"
    raise UsageError(f"case {index} is {reprlib.repr(case)}; {expected}")


def _as_solver(solver: Any) -> Solver:
    if isinstance(solver, Solver):
        return solver
    if isinstance(solver, str):
        return solver_named(solver)
    if hasattr(solver, "as_solver"):
        return _as_solver(solver.as_solver())
    if callable(solver):
        return Solver(getattr(solver, "__name__", "function"), solver)
    raise UsageError(f"expected a Solver, its name or a function, not {reprlib.repr(solver)}")
