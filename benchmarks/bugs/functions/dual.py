"""Minimise the game master's bound over b, by bisection on its slope. It gives the total alone."""

import numpy as np

INFINITY = 10**18


def bound(x, k, twice_b):
    m = x.shape[1]
    ends = np.maximum(2 * x[:, m - k :] - twice_b, twice_b - 2 * x[:, :k])
    return int(ends.sum())


def solve(game):
    x, k = game.values, game.k
    low, high = 0, 2 * int(x.max())
    while high - low > 2:
        middle = (low + high) // 2
        if bound(x, k, middle) > bound(x, k, middle + 1):
            low = middle
        else:
            high = middle
    best = INFINITY
    for twice_b in range(low, high + 1):
        best = min(best, bound(x, k, twice_b) // 2)
    return best
