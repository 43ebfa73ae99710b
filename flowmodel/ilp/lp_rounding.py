"""From a fractional optimum of the relaxation to an integer one, with no search."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

import numpy as np

from flowmodel.linear.highs import optimise, to_highs
from flowmodel.linear.milp import Column, Milp, Row

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from tickets.solution import Ints

NOISE = 1e-7


def integer_signs(shares: NDArray[np.float64], k: int, deadline: float) -> Ints | None:
    """Round ``shares[i, j]``, a ticket's weight as a plus and as a minus, summed over rounds.

    These sums are a flow. The flows that differ from it only where it is fractional are as good,
    and their vertices are integer. None if HiGHS does not find one.
    """
    if np.abs(shares - shares.round()).max() > NOISE:
        vertex = optimise(to_highs(_neighbours(shares, k)), deadline, {"solver": "simplex"})
        if vertex.status != "optimal":
            return None
        shares = np.reshape(vertex.solution, shares.shape)
    plus, minus = np.moveaxis(shares.round().astype(np.int8), 2, 0)
    signs: Ints = plus - minus
    return signs if (np.count_nonzero(signs, axis=1) == k).all() else None


def _neighbours(shares: NDArray[np.float64], k: int) -> Milp:
    def between(share: float) -> tuple[int, int]:
        return math.floor(share + NOISE), math.ceil(share - NOISE)

    def row(places: Ints, lower: int, upper: int) -> Row:
        return Row("", dict.fromkeys(places.ravel().tolist(), 1), lower, upper)

    places, half = np.arange(shares.size).reshape(shares.shape), len(shares) * k // 2
    rows = [row(pair, *between(shares.flat[pair].sum())) for pair in places.reshape(-1, 2)]
    rows += [row(colour, k, k) for colour in places]
    rows.append(row(places[..., 0], half, half))
    return Milp([Column("", *between(share), False) for share in shares.flat], rows, {}, 0, True)
