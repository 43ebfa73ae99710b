"""What a solver returns."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from tickets.display import brief

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Ints: TypeAlias = "NDArray[np.signedinteger[Any]]"
Mask: TypeAlias = "NDArray[np.bool_]"

UNUSED = -1


@dataclass(frozen=True, eq=False)
class Solution:
    """A claimed total and the allocation that is said to win it. The referee decides.

    Attributes
    ----------
    total : int
        The sum of the rounds' prizes.
    allocation : ndarray
        ``allocation[i, j]`` is the round of ticket ``j`` of colour ``i``, or -1.
    certificate : int or None
        Twice the game master's best single ``b``, from solvers that find it.
    """

    total: int
    allocation: Ints
    certificate: int | None = None

    __repr__ = brief
