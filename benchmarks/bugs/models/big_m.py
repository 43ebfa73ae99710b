"""Right: a sign and a free prize for each colour and round, tied to the ticket by a big M."""

from itertools import product

import pulp


def model(game):
    x = game.values.tolist()
    colours, tickets, rounds = range(game.n), range(game.m), range(game.k)
    big = 2 * max(map(max, x))
    problem = pulp.LpProblem("big_m", pulp.LpMaximize)
    plays, high, prize = {}, {}, {}
    for i, r in product(colours, rounds):
        high[i, r] = problem.add_variable(f"high_{i}_{r}", cat="Binary")
        prize[i, r] = problem.add_variable(f"prize_{i}_{r}", None, None)
        for j in tickets:
            plays[i, j, r] = problem.add_variable(f"plays_{i}_{j}_{r}", 0, 1, "Integer")
    problem += pulp.lpSum(prize.values())
    for i, r in product(colours, rounds):
        value = pulp.lpSum(x[i][j] * plays[i, j, r] for j in tickets)
        problem += pulp.lpSum(plays[i, j, r] for j in tickets) == 1, f"one_{i}_{r}"
        problem += prize[i, r] <= value + big * (1 - high[i, r]), f"if_high_{i}_{r}"
        problem += prize[i, r] <= big * high[i, r] - value, f"if_low_{i}_{r}"
    for i, j in product(colours, tickets):
        problem += pulp.lpSum(plays[i, j, r] for r in rounds) <= 1, f"once_{i}_{j}"
    for r in rounds:
        problem += pulp.lpSum(high[i, r] for i in colours) == game.n // 2, f"balance_{r}"
    return problem
