from .contest import find_maximum
from .enumeration import exchanges
from .exchange import Exchange
from .explanation import Explanation, explain
from .signings import Optima, optima
from .solver import solve
from .walk import Step, Walk, improve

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
