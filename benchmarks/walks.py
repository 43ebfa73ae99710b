"""Hold each step of the exchange walk to the referee, and to the flow's residual network."""

import itertools
import re
from collections.abc import Iterator

import networkx as nx
import numpy as np

import greedy
from crosscheck import random_cases
from crosscheck.cases.dice import Dice
from flowmodel import negative_cycle, residual_network
from greedy import exchange
from tickets import Instance, referee, upper_bound
from tickets.solution import UNUSED, Ints

Start = tuple[Instance, Ints, tuple[str, ...]]
"""An instance, an allocation, and the kinds of exchange allowed."""

KINDS = (("swap", "move"), ("swap",), ("move",))


def starts(count: int, seed: int) -> Iterator[Start]:
    """A campaign's small cases, each with a random allocation."""
    dice = Dice(seed)
    for case, kinds in zip(random_cases(count, seed), itertools.cycle(KINDS)):
        game = case.instance
        row = [*range(game.k), *[UNUSED] * (game.m - game.k)]
        yield game, dice.shuffle_rows(np.tile(row, (game.n, 1))), kinds


def any_walk_fails(walks: list[Start]) -> bool:
    try:
        return not all(_holds(*start) for start in walks)
    except Exception:  # a mutant may raise anything
        return True


def _holds(game: Instance, allocation: Ints, kinds: tuple[str, ...]) -> bool:
    longest = 8 * game.n * game.k
    whole = exchange.improve(game, allocation, longest, kinds=kinds)
    for step in whole.steps:
        alone = exchange.improve(game, allocation, 1, kinds=kinds)
        if alone.steps != (step,) or not _is_exchange(game, allocation, step, alone.allocation):
            return False
        allocation = alone.allocation
    if whole.certificate is None:
        return len(kinds) == 1 and negative_cycle(game, allocation) is not None
    return upper_bound(game, whole.certificate) == whole.total == greedy.solve(game).total


def _is_exchange(game: Instance, before: Ints, step: exchange.Step, after: Ints) -> bool:
    cost = nx.path_weight(residual_network(game, before), list(step.cycle), "weight")
    changed = before != after
    colours, rounds = (
        set(map(int, re.findall(rf"{word} (\d+)", step.description)))
        for word in ("colour", "round")
    )
    return (
        step.cycle[0] == step.cycle[-1]
        and 0 < -cost <= step.total - referee(game, before)
        and step.total == referee(game, after)
        and set(np.flatnonzero(changed.any(axis=1))) <= colours == set(step.colours)
        and set(after[changed]) - {UNUSED} <= rounds == set(step.rounds)
    )
