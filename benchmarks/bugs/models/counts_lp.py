"""Right: the text of an LP file, in which each colour picks how many pluses it has."""


def model(game):
    n, m, k = game.n, game.m, game.k
    worth, rows, count, picks = [], [], [], []
    for i, row in enumerate(map(sorted, game.values.tolist())):
        mine = [f"has_{i}_{p}" for p in range(k + 1)]
        for p, pick in enumerate(mine):
            worth.append(f"{sum(row[m - p :]) - sum(row[: k - p]):+} {pick}")
            count.append(f"+ {p} {pick}")
        rows.append(f"one_count_{i}: {' + '.join(mine)} = 1")
        picks += mine
    rows.append(f"balance: {' '.join(count)} = {n * k // 2}")
    lines = ["Maximize", f"total: {' '.join(worth)}", "Subject To", *rows, "Binary", *picks, "End"]
    return "\n".join(lines) + "\n"
