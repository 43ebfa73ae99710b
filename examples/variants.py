"""The game with other rules: a referee, a brute force, and exact models (docs/hypotheses.md).

Copy this file for a variant of your own. Change `prize` or `referee` first, and then hold your
model to `brute_force` on small cases, as `main` does.

python examples/variants.py

Here ``rows`` is a list of sorted rows. They may differ in length, and their number may be odd.
An ``allocation`` gives each ticket's round, or -1.
"""

import random
from fractions import Fraction
from itertools import permutations, product
from operator import mul

import networkx as nx


def prize(values):
    """The game master names the b that makes the sum of the distances least."""
    return min(sum(abs(value - b) for value in values) for b in values)


def referee(rows, allocation, weights):
    """The total of a legal allocation, with a weight for each round."""
    for row, rounds in zip(rows, allocation, strict=True):
        if sorted(rounds) != [-1] * (len(row) - len(weights)) + list(range(len(weights))):
            raise ValueError(f"{rounds} does not have each round once")
    total = 0
    for r, weight in enumerate(weights):
        values = [row[rounds.index(r)] for row, rounds in zip(rows, allocation, strict=True)]
        total += weight * prize(values)
    return total


def allocations(rows, k):
    """Every legal allocation. The rounds have names, since they may have weights."""
    ways = (sorted(set(permutations([*range(k), *[-1] * (len(row) - k)]))) for row in rows)
    return product(*ways)


def brute_force(rows, weights):
    return max(referee(rows, each, weights) for each in allocations(rows, len(weights)))


def adds(row, pluses, minuses):
    """The signed total of a colour that plays its extremes."""
    return sum(row[len(row) - pluses :]) - sum(row[:minuses])


def greedy_pluses(rows, k):
    """The greedy's count for each colour. It takes the largest gains, one for each plus."""
    gains = [(row[-1 - p] + row[k - 1 - p], i) for i, row in enumerate(rows) for p in range(k)]
    winners = [i for _, i in sorted(gains, reverse=True)[: len(rows) // 2 * k]]
    return [winners.count(i) for i in range(len(rows))]


def greedy_total(rows, k):
    """The most that the greedy's pluses can win. For an odd n, it tries all counts of minuses."""
    pluses = greedy_pluses(rows, k)
    return max(
        sum(map(adds, rows, pluses, minuses))
        for minuses in product(*(range(k - p + 1) for p in pluses))
        if sum(minuses) == sum(pluses)
    )


def flow_total(rows, k):
    """The min-cost flow. For an odd n, a third source supplies each round's median."""
    n, graph = len(rows), nx.DiGraph()
    sources = {"plus": (1, n // 2 * k), "minus": (-1, n // 2 * k), "median": (0, n % 2 * k)}
    for name, (_, supply) in sources.items():
        graph.add_node(name, demand=-supply)
    for i, row in enumerate(rows):
        graph.add_node(i, demand=k)
        for j, value in enumerate(row):
            graph.add_edge((i, j), i, capacity=1, weight=0)
            for name, (sign, _) in sources.items():
                graph.add_edge(name, (i, j), capacity=1, weight=-sign * value)
    return -nx.min_cost_flow_cost(graph)


def odd_bound(rows, k, b, c):
    """For an odd n, no allocation wins more than this, for any b and any c >= 0."""
    earned = (sorted(max(abs(value - b), c) for value in row)[-k:] for row in rows)
    return sum(map(sum, earned)) - k * c


def least_odd_bound(rows, k):
    halves = [Fraction(twice, 2) for twice in range(2 * max(map(max, rows)) + 1)]
    return min(odd_bound(rows, k, b, c) for b, c in product(halves, halves))


def weighted_flow_total(rows, weights):
    """The min-cost flow for an even n. What leaves (i, t) is colour i's pluses in t rounds."""
    heaviest_first, k = [*sorted(weights, reverse=True), 0], len(weights)
    graph, with_no_pluses = nx.MultiDiGraph(), 0
    graph.add_node("sink", demand=len(rows) // 2 * k)
    for t in range(1, k + 1):
        drop = heaviest_first[t - 1] - heaviest_first[t]
        graph.add_node(t, demand=-(len(rows) // 2))
        for i, row in enumerate(rows):
            with_no_pluses -= drop * sum(row[:t])
            graph.add_edge(t, (i, t), capacity=1, weight=0)
            head = (i, t + 1) if t < k else "sink"
            for p in range(t):
                gain = drop * (row[-1 - p] + row[t - 1 - p])
                graph.add_edge((i, t), head, capacity=1, weight=-gain)
    return with_no_pluses - nx.min_cost_flow_cost(graph)


def weighted_bound(rows, weights, b):
    """No allocation wins more than this, for any b."""
    heaviest_first = sorted(weights, reverse=True)
    farthest_first = (sorted((abs(value - b) for value in row), reverse=True) for row in rows)
    return sum(sum(map(mul, heaviest_first, distances)) for distances in farthest_first)


def weighted_ilp(rows, weights):
    """For an even n. It has a binary for each ticket, round and sign, so it keeps the rounds."""
    import pulp

    problem = pulp.LpProblem("weighted", pulp.LpMaximize)
    tickets = [(i, j) for i, row in enumerate(rows) for j in range(len(row))]
    rounds, signs = range(len(weights)), (1, -1)
    y = {
        (i, j, r, s): problem.add_variable(f"y_{i}_{j}_{r}_{s + 1}", cat="Binary")
        for (i, j), r, s in product(tickets, rounds, signs)
    }
    problem += pulp.lpSum(weights[r] * s * rows[i][j] * y[i, j, r, s] for i, j, r, s in y)
    for i, j in tickets:
        problem += pulp.lpSum(y[i, j, r, s] for r, s in product(rounds, signs)) <= 1
    for r in rounds:
        problem += pulp.lpSum(s * y[i, j, r, s] for (i, j), s in product(tickets, signs)) == 0
        for i, row in enumerate(rows):
            problem += pulp.lpSum(y[i, j, r, s] for j, s in product(range(len(row)), signs)) == 1
    problem.solve(pulp.HiGHS(msg=False, gapRel=0))
    allocation = [[-1] * len(row) for row in rows]
    for (i, j, r, _), plays in y.items():
        if plays.value() > 0.5:
            allocation[i][j] = r
    return referee(rows, allocation, weights)


def random_rows(rng, n, k):
    return [sorted(rng.choices(range(7), k=rng.randint(k, 3))) for _ in range(n)]


def main(cases=60):
    rng, wrong = random.Random(0), 0
    for _ in range(cases):
        k = rng.randint(1, 3)
        even, odd = random_rows(rng, rng.choice((2, 4)), k), random_rows(rng, 3, k)
        ones, weights = [1] * k, rng.choices(range(1, 5), k=k)
        assert greedy_total(even, k) == flow_total(even, k) == brute_force(even, ones), even
        assert least_odd_bound(odd, k) == flow_total(odd, k) == brute_force(odd, ones), odd
        best = brute_force(even, weights)
        assert weighted_flow_total(even, weights) == weighted_ilp(even, weights) == best, even
        wrong += greedy_total(odd, k) != flow_total(odd, k)
    print(f"unequal rows: the greedy and the flow equal brute force on {cases} cases")
    print(f"odd n: so do the flow and the least bound; the greedy is wrong on {wrong}")
    print("weights: so do the flow and the ILP")


if __name__ == "__main__":
    main()
