"""A heap of gains in plain Python, each packed with its colour into one integer."""

import heapq

COLOURS = 2048


def solve(game):
    x, n, m, k = game.values.tolist(), game.n, game.m, game.k
    total, pluses = -sum(sum(row[:k]) for row in x), [0] * n
    heap = [-(row[m - 1] + row[k - 1]) * COLOURS + i for i, row in enumerate(x)]
    heapq.heapify(heap)
    for _ in range(n * k // 2):
        minus_gain, i = divmod(heapq.heappop(heap), COLOURS)
        total -= minus_gain
        pluses[i] = p = pluses[i] + 1
        if p < k:
            heapq.heappush(heap, -(x[i][m - 1 - p] + x[i][k - 1 - p]) * COLOURS + i)
    return total
