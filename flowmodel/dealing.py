"""From signed tickets to rounds, which a flow does not have."""

import numpy as np

from tickets.solution import UNUSED, Ints


def deal(signs: Ints, k: int) -> Ints:
    """Pluses go to the rounds that have fewest, so no two rounds ever differ by more than one.

    ``signs`` has 1, -1 or 0 for each ticket, and ``k`` of each colour are not 0.
    """
    allocation = np.full(signs.shape, UNUSED, dtype=np.int32)
    pluses_in_round = np.zeros(k, dtype=int)
    for row, high, low in zip(allocation, signs > 0, signs < 0, strict=True):
        rounds, count = pluses_in_round.argsort(kind="stable"), np.count_nonzero(high)
        row[high], row[low] = rounds[:count], rounds[count:]
        pluses_in_round[rounds[:count]] += 1
    return allocation
