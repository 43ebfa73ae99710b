"""Select the largest gains of all colours while looking at few of them.

Gains are ranked by value, then by colour, then by place. Each colour's gains never grow, so
the best ones in this order are a prefix of every colour, ties included.

For a large ``k`` we sort a sample of each colour's gains, which pins its count to a short range,
and then sort only those ranges: O(n sqrt(k)) values in all.
"""

from __future__ import annotations

from math import isqrt
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from tickets.solution import Ints, Mask

_WORTH_SAMPLING = 64


def count_largest(high: Ints, low: Ints, wanted: int) -> Ints:
    """How many of the ``wanted`` largest gains ``high + low`` lie in each row."""
    n, k = high.shape
    if k < _WORTH_SAMPLING:
        return _per_row(high + low, wanted)
    # Sample every step-th gain. A colour that wins `a` samples wins between a * step and
    # a * step + step - 1 gains, so the winners hold between `fewest` and `most` samples.
    step = isqrt(k // 2)
    samples = high[:, step - 1 :: step] + low[:, step - 1 :: step]
    fewest, most = max(0, (wanted - n * (step - 1)) // step), min(wanted // step, samples.size)
    sure = _per_row(samples, fewest) * step
    possible = np.minimum(_per_row(samples, most) * step + step - 1, k)
    # About 2 * n * step gains are still in doubt. Rank just those.
    doubts = possible - sure
    colours = np.repeat(np.arange(n), doubts)
    places = np.arange(len(colours)) + np.repeat(possible - doubts.cumsum(), doubts)
    won = _largest(high[colours, places] + low[colours, places], wanted - int(sure.sum()))
    return sure + np.bincount(colours[won], minlength=n)


def _per_row(gains: Ints, wanted: int) -> Ints:
    counts: Ints = _largest(gains.ravel(), wanted).reshape(gains.shape).sum(axis=1)
    return counts


def _largest(gains: Ints, wanted: int) -> Mask:
    """Mark the ``wanted`` largest; of equal gains, the earliest."""
    if not wanted:
        return np.zeros(len(gains), dtype=bool)
    threshold = np.sort(gains)[-wanted]  # np.partition is ten times slower on ties
    won: Mask = gains > threshold
    won[np.flatnonzero(gains == threshold)[: wanted - np.count_nonzero(won)]] = True
    return won
