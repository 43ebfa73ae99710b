"""A right PuLP model whose solutions are refereed too: ``decode`` makes an allocation of one.

tickets crosscheck --model examples/decoded_model.py
"""

from itertools import product

import pulp

from crosscheck import Formulation


def model(game):
    x = game.values.tolist()
    colours, tickets, rounds, signs = range(game.n), range(game.m), range(game.k), (1, -1)
    problem = pulp.LpProblem("tickets", pulp.LpMaximize)
    y = {}
    for i, j, r, s in product(colours, tickets, rounds, signs):
        name = f"{'plus' if s > 0 else 'minus'}_{i}_{j}_{r}"
        y[i, j, r, s] = problem.add_variable(name, cat="Binary")
    problem += pulp.lpSum(s * x[i][j] * play for (i, j, _, s), play in y.items())
    for i, r in product(colours, rounds):
        problem += pulp.lpSum(y[i, j, r, s] for j in tickets for s in signs) == 1
    for i, j in product(colours, tickets):
        problem += pulp.lpSum(y[i, j, r, s] for r in rounds for s in signs) <= 1
    for r in rounds:
        problem += pulp.lpSum(y[i, j, r, 1] for i in colours for j in tickets) == game.n // 2

    def decode(value):
        allocation = [[-1] * game.m for _ in colours]
        for (i, j, r, _), play in y.items():
            if value(play) == 1:
                allocation[i][j] = r
        return allocation

    return Formulation(problem, decode)
