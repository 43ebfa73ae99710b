"""The production solver and its exchange argument."""

from typing import TYPE_CHECKING

from tickets.lazy import lazy_exports

if TYPE_CHECKING:
    from greedy.contest import find_maximum
    from greedy.enumeration import exchanges
    from greedy.exchange import Exchange
    from greedy.explanation import Explanation, explain
    from greedy.signings import Optima, optima
    from greedy.solver import solve
    from greedy.walk import Step, Walk, improve
else:
    __getattr__, __dir__ = lazy_exports(
        __name__,
        {
            "contest": "find_maximum",
            "enumeration": "exchanges",
            "exchange": "Exchange",
            "walk": "Step Walk improve",
            "explanation": "Explanation explain",
            "signings": "Optima optima",
            "solver": "solve",
        },
    )

__all__ = [
    "Exchange",
    "Explanation",
    "Optima",
    "Step",
    "Walk",
    "exchanges",
    "explain",
    "find_maximum",
    "improve",
    "optima",
    "solve",
]
