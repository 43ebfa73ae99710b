"""Sort all gains with numpy, take the upper half, and deal in a circle."""

import numpy as np


def solve(game):
    x, n, m, k = game.values, game.n, game.m, game.k
    gains = x[:, ::-1][:, :k] + x[:, :k][:, ::-1]
    order = np.argsort(-gains, axis=None, kind="stable")
    colours = order[: n * k // 2] // k
    pluses = np.bincount(colours, minlength=n)
    starts = np.cumsum(pluses) - pluses
    allocation = np.full((n, m), -1)
    total = 0
    for i in range(n):
        p = int(pluses[i])
        rounds = (starts[i] + np.arange(k)) % k
        allocation[i, m - p :] = rounds[:p]
        allocation[i, : k - p] = rounds[p:]
        total += int(x[i, m - p :].sum()) - int(x[i, : k - p].sum())
    return total, allocation
