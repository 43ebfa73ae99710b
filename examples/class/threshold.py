"""Right, and quick: numpy finds the gains above the threshold, and deals the rounds."""

import numpy as np


def solve(game):
    x, n, m, k = game.values, game.n, game.m, game.k
    gains = x[:, ::-1][:, :k] + x[:, :k][:, ::-1]
    threshold = np.partition(gains, n * k // 2, axis=None)[n * k // 2]
    above, tied = (gains > threshold).sum(axis=1), (gains == threshold).sum(axis=1)
    wanted = n * k // 2 - above.sum()
    pluses = above + np.clip(wanted - (np.cumsum(tied) - tied), 0, tied)

    total, start, allocation = 0, 0, np.full((n, m), -1)
    for i, p in enumerate(pluses):
        rounds = (start + np.arange(k)) % k
        allocation[i, m - p :], allocation[i, : k - p] = rounds[:p], rounds[p:]
        total += int(x[i, m - p :].sum() - x[i, : k - p].sum())
        start += p
    return total, allocation
