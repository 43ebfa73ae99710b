"""Bisect for the threshold with numpy, and give each round the colours with most pluses left."""

import numpy as np


def solve(game):
    x, n, m, k = game.values, game.n, game.m, game.k
    gains = x[:, m - k :] + x[:, :k]
    wanted = n * k // 2
    low, high = 0, 2 * 10**9 + 1
    while high - low > 1:
        middle = (low + high) // 2
        if np.count_nonzero(gains >= middle) >= wanted:
            low = middle
        else:
            high = middle
    pluses = (gains > low).sum(axis=1)
    tied = (gains == low).sum(axis=1)
    left = wanted - int(pluses.sum())
    for i in range(n):
        taken = min(int(tied[i]), left)
        pluses[i] += taken
        left -= taken

    allocation = np.full((n, m), -1)
    top, bottom, total = np.full(n, m - 1), np.zeros(n, dtype=int), 0
    for r in range(k):
        order = np.argsort(pluses, kind="stable")
        down, up = order[: n // 2], order[n // 2 :]
        allocation[up, top[up]] = r
        allocation[down, bottom[down]] = r
        total += int(x[up, top[up]].sum() - x[down, bottom[down]].sum())
        pluses[up] -= 1
        top[up] -= 1
        bottom[down] += 1
    return total, allocation
