"""Right, but slow: it looks through all gains for each one that it takes."""


def solve(game):
    x, m, k = game.values.tolist(), game.m, game.k
    gains = [row[m - 1 - p] + row[k - 1 - p] for row in x for p in range(k)]
    total = -sum(sum(row[:k]) for row in x)
    for _ in range(game.n * k // 2):
        best = max(gains)
        gains.remove(best)
        total += best
    return total
