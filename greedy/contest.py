"""The interface that the contest asks for."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from greedy.solver import solve
from tickets.instance import Instance

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def find_maximum(
    k: int, x: ArrayLike, allocate_tickets: Callable[[list[list[int]]], object] | None = None
) -> int:
    """Return the largest total, and pass an allocation that wins it to the callback, once.

    Parameters
    ----------
    k : int
        The number of rounds.
    x : array_like
        ``n`` rows of ``m`` ticket values.
    allocate_tickets : callable, optional
        Receives ``n`` lists of ``m`` rounds, with -1 for an unused ticket.

    Raises
    ------
    InstanceError
        If ``k`` and ``x`` do not make an instance.

    Examples
    --------
    >>> find_maximum(1, [[5, 9], [1, 4], [3, 6], [2, 7]], print)
    [[-1, 0], [0, -1], [-1, 0], [0, -1]]
    12
    """
    solution = solve(Instance(x, k))
    if allocate_tickets is not None:
        allocate_tickets(solution.allocation.tolist())
    return solution.total
