"""A wrong PuLP model: it differs from right_model.py in one constraint.

tickets crosscheck --model examples/wrong_model.py
"""

from itertools import product

import pulp


def model(game):
    x = game.values.tolist()
    colours, tickets, rounds, signs = range(game.n), range(game.m), range(game.k), (1, -1)
    problem = pulp.LpProblem("tickets", pulp.LpMaximize)
    y = {}
    for i, j, r, s in product(colours, tickets, rounds, signs):
        name = f"{'plus' if s > 0 else 'minus'}_colour{i}_ticket{j}_round{r}"
        y[i, j, r, s] = problem.add_variable(name, cat="Binary")

    problem += pulp.lpSum(s * x[i][j] * play for (i, j, _, s), play in y.items())
    for i, r in product(colours, rounds):
        problem += pulp.lpSum(y[i, j, r, s] for j in tickets for s in signs) == 1, f"plays_{i}_{r}"
    for r in rounds:
        pluses = pulp.lpSum(y[i, j, r, 1] for i in colours for j in tickets)
        problem += pluses == game.n // 2, f"balance_{r}"
    for i, j, r in product(colours, tickets, rounds):
        problem += pulp.lpSum(y[i, j, r, s] for s in signs) <= 1, f"once_{i}_{j}_{r}"
    return problem
