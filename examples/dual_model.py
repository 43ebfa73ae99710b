"""A right PuLP model that minimises: the least bound of lemma 5, in docs/proof.md.

For any b, a colour earns at most the sum of its k largest distances from b. That sum is the least
k * bar + (how far each distance sticks out above the bar). So the minimum is the total itself:

tickets crosscheck --model examples/dual_model.py --optimum total
"""

import pulp


def model(game):
    problem = pulp.LpProblem("least_bound", pulp.LpMinimize)
    b = problem.add_variable("b")
    bounds = []
    for i, row in enumerate(game.values.tolist()):
        bar = problem.add_variable(f"bar_{i}")
        excess = [problem.add_variable(f"excess_{i}_{j}", 0) for j in range(game.m)]
        bounds.append(game.k * bar + pulp.lpSum(excess))
        for j, x in enumerate(row):
            problem += bar + excess[j] >= x - b, f"above_{i}_{j}"
            problem += bar + excess[j] >= b - x, f"below_{i}_{j}"
    problem += pulp.lpSum(bounds)
    return problem
