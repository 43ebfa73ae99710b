"""Test your own exchange rule, and climb to a strategy's worst case. Copy this file.

python examples/own_exchange.py
"""

import random
from fractions import Fraction
from itertools import combinations_with_replacement, permutations, product

import greedy
from crosscheck import all_allocations
from crosscheck.gallery import round_by_round
from tickets import Instance, referee


def ways_to_play(game):
    """Each row that one colour can have in an allocation."""
    return sorted(set(permutations([*range(game.k), *[-1] * (game.m - game.k)])))


def one_colour(game, allocation):
    """The rule to test, as an allocation's neighbours: re-optimise one colour."""
    for i, row in product(range(game.n), ways_to_play(game)):
        yield [*allocation[:i], row, *allocation[i + 1 :]]


def small_games(most_tickets, most_value):
    """All of them, up to the order of the colours: by tickets, then by k, then by largest value."""
    shapes = product(range(2, most_tickets + 1, 2), range(1, most_tickets + 1))
    sizes = sorted((n * m, k, n, m) for n, m in shapes for k in range(1, m + 1))
    for (tickets, k, n, m), top in product(sizes, range(most_value + 1)):
        if tickets <= most_tickets:
            rows = combinations_with_replacement(range(top + 1), m)
            tables = combinations_with_replacement(rows, n)
            yield from (Instance(table, k) for table in tables if max(map(max, table)) == top)


def smallest_trap(neighbours, most_tickets=6, most_value=4):
    """An instance, and an allocation that is not optimal and that no neighbour beats.

    None says only that there is no such trap within these bounds. Each allocation is tried
    under one naming of its rounds, so the rule must not depend on their names.
    """
    for game in small_games(most_tickets, most_value):
        optimum = greedy.solve(game).total
        for each in all_allocations(game):
            total = referee(game, allocation := each.tolist())
            if total < optimum and all(
                referee(game, other) <= total for other in neighbours(game, allocation)
            ):
                return game, allocation
    return None


def climb_down(score, n, m, k, seed, most_value=9, steps=1000):
    """A low score and its instance: change one value, and keep the change unless it is worse."""
    rng = random.Random(seed)
    game = Instance([[rng.randint(0, most_value) for _ in range(m)] for _ in range(n)], k)
    least = score(game)
    for _ in range(steps):
        values = game.values.tolist()
        rng.choice(values)[rng.randrange(m)] = rng.randint(0, most_value)
        if (new := score(other := Instance([sorted(row) for row in values], k))) <= least:
            game, least = other, new
    return least, game


def share_of_the_optimum(game):
    optimum = greedy.solve(game).total
    return Fraction(round_by_round(game).total, optimum) if optimum else 1


if __name__ == "__main__":
    game, allocation = smallest_trap(one_colour)
    print(f"trap: {game!r} played as {allocation}")
    print(f"it wins {referee(game, allocation)}, and the optimum is {greedy.solve(game).total}")
    climbs = (climb_down(share_of_the_optimum, 4, 2, 2, seed) for seed in range(10))
    share, game = min(climbs, key=lambda climb: climb[0])
    print(f"round_by_round wins {share} of the optimum on {game!r}")
