"""Right, but it returns no allocation."""

import numpy as np


def solve(game):
    x, k = game.values, game.k
    gains = np.sort(x[:, ::-1][:, :k] + x[:, :k][:, ::-1], axis=None)
    return int(gains[game.n * k // 2 :].sum() - x[:, :k].sum())
