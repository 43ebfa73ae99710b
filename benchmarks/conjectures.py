"""How often the default strategies refute false conjectures, and what they draw.

usage: python benchmarks/conjectures.py    (needs the study extra; exits 1 if one escapes too often)
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from tables import heading, row

import greedy
from crosscheck import gallery
from crosscheck.strategies import allocations, instances
from tickets import Instance

SEEDS, ENOUGH = range(20), 19
Claim = Callable[[Instance, Any], bool]
"""Of an instance and an allocation."""


def has_ties(game: Instance) -> bool:
    return len(np.unique(game.values)) < game.values.size


def is_generic(game: Instance) -> bool:
    return not has_ties(game) and 1 < game.k < game.m and game.n >= 4


def best(game: Instance) -> int:
    return greedy.solve(game).total


def steps(game: Instance, start: Any) -> int:
    return len(greedy.improve(game, start, None).steps)


def if_generic(claim: Claim) -> Claim:
    return lambda game, start: not is_generic(game) or claim(game, start)


def is_right(strategy: gallery.Strategy) -> Claim:
    return lambda game, _: strategy(game).total == best(game)


def has_one_price(game: Instance) -> bool:
    return len(set(greedy.explain(game).thresholds)) == 1


CLAIMS: dict[str, Claim] = {
    "a walk has at most `nk` steps": lambda game, start: steps(game, start) <= game.n * game.k,
    "playing round by round is optimal": is_right(gallery.round_by_round),
    "a search from the medians is optimal": is_right(gallery.median_search),
    "a third round adds less than 45%": lambda game, _: (
        game.k != 3 or best(game) < 1.45 * best(replace(game, k=2)) or not best(game)
    ),
    "ties: taking every gain at the threshold is optimal": lambda game, start: (
        not has_ties(game) or is_right(gallery.all_ties_win)(game, start)
    ),
    "ties: one more round always wins more": lambda game, _: (
        game.k == 1 or not 0 < best(game) == best(replace(game, k=game.k - 1))
    ),
    "ties: with several prices, the optimum is unique": lambda game, _: (
        has_one_price(game) or greedy.optima(game).unique
    ),
    "ties: no ticket can be plus, minus and unused": lambda game, _: (
        not (
            (found := greedy.optima(game)).can_be_plus & found.can_be_minus & found.can_be_unused
        ).any()
    ),
    "generic: the optimum is unique": if_generic(lambda game, _: greedy.optima(game).unique),
    "generic: playing round by round is optimal": if_generic(is_right(gallery.round_by_round)),
    "generic: the largest tickets are the pluses": if_generic(is_right(gallery.largest_tickets)),
    "generic: swaps alone reach the optimum": if_generic(
        lambda game, start: greedy.improve(game, start, kinds=["swap"]).total == best(game)
    ),
    "generic: some colour has one sign only": if_generic(
        lambda game, _: bool(np.isin(greedy.explain(game).pluses, (0, game.k)).any())
    ),
}


class RefutedError(Exception):
    pass


def is_refuted(claim: Claim, examples: int, number: int) -> bool:
    @seed(number)
    @settings(
        max_examples=examples,
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=[HealthCheck.too_slow],
    )
    @given(instances().flatmap(lambda game: st.tuples(st.just(game), allocations(game))))
    def holds(start: tuple[Instance, Any]) -> None:
        if not claim(*start):
            raise RefutedError

    try:
        holds()
    except RefutedError:
        return True
    return False


def shares(number: int) -> tuple[float, float]:
    """Of 500 draws, those that are generic and those with ties."""
    games: list[Instance] = []
    draw = given(instances())(lambda game: games.append(game))
    seed(number)(settings(max_examples=500, database=None, deadline=None)(draw))()
    return sum(map(is_generic, games)) / len(games), sum(map(has_ties, games)) / len(games)


def main() -> int:
    generic, tied = zip(*map(shares, SEEDS), strict=True)
    for name, share in (("generic", generic), ("with ties", tied)):
        print(f"{name}: {min(share):.0%} to {max(share):.0%} of 500 draws")
    heading("false conjecture", "seeds of 20 that refute it in 100", "in 1,000")
    escaped = False
    for name, claim in CLAIMS.items():
        few, many = (sum(is_refuted(claim, size, each) for each in SEEDS) for size in (100, 1000))
        row(name, few, many)
        escaped |= many < ENOUGH
    return escaped


if __name__ == "__main__":
    raise SystemExit(int(main()))
