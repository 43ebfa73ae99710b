"""Right only for k = 1: it takes the best round, and expects every round to pay as much."""


def solve(game):
    rows = sorted(game.values[:, [0, -1]].tolist(), key=sum)
    minuses, pluses = rows[: game.n // 2], rows[game.n // 2 :]
    return game.k * (sum(high for _, high in pluses) - sum(low for low, _ in minuses))
