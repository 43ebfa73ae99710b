"""The production solver and its exchange argument."""

from typing import TYPE_CHECKING

from tickets._lazy import lazy_exports

if TYPE_CHECKING:
    from greedy.contest import find_maximum
    from greedy.solver import solve
else:
    __getattr__ = lazy_exports(__name__, {"contest": "find_maximum", "solver": "solve"})

__all__ = ["find_maximum", "solve"]
