"""Hold each step of the exchange walk to the referee, and to the flow's residual network.

usage: python benchmarks/walks.py    (prints how long walks are, under each pivot rule)
"""

import itertools
import random
import re
import time
from collections.abc import Iterator
from functools import partial
from operator import attrgetter

import networkx as nx
import numpy as np
from tables import heading, row

import greedy
from crosscheck import exchange_graph, generate, random_cases
from crosscheck.cases.generator import RandomGenerator
from flowmodel import negative_cycle, residual_network
from flowmodel.flow.residual import signs_of
from greedy import walk as walking
from tickets import Instance, UsageError, referee, upper_bound
from tickets.solution import UNUSED, Ints

Start = tuple[Instance, Ints, tuple[str, ...]]
"""An instance, an allocation, and the kinds of exchange allowed."""

KINDS = (("swap", "move"), ("swap",), ("move",))
FEW_TICKETS = 24  # beyond that, there are too many exchanges to list at every step


def starts(count: int, seed: int) -> Iterator[Start]:
    """A campaign's small cases, each with a random allocation."""
    rng = RandomGenerator(seed)
    for case, kinds in zip(random_cases(count, seed), itertools.cycle(KINDS)):
        yield case.instance, rng.allocation(case.instance), kinds


def any_walk_fails(walks: list[Start]) -> bool:
    try:
        return not all(_holds(*start) for start in walks)
    except Exception:  # a mutant may raise anything
        return True


def _holds(game: Instance, allocation: Ints, kinds: tuple[str, ...]) -> bool:
    whole = walking.improve(game, allocation, 9 * game.n * game.k // 2, kinds=kinds)
    for step in whole.steps:
        alone = walking.improve(game, allocation, 1, kinds=kinds)
        cost = nx.path_weight(residual_network(game, allocation), list(step.cycle), "weight")
        if not 0 < -cost == _steepest(game, allocation, kinds) <= step.total - alone.start:
            return False
        if game.values.size <= FEW_TICKETS and not _is_listed(game, allocation, step, -cost):
            return False
        if alone.steps != (step,) or not _is_as_told(game, allocation, step, alone.allocation):
            return False
        allocation = alone.allocation
    if _steepest(game, allocation, kinds) or not _heeds_its_limit(game, allocation):
        return False
    if whole.certificate is None:
        return negative_cycle(game, allocation) is not None
    return upper_bound(game, whole.certificate) == whole.total == greedy.solve(game).total


def _steepest(game: Instance, allocation: Ints, kinds: tuple[str, ...]) -> int:
    """The gain of the best swap, or failing that of the best move, by trying them all."""
    swaps, takes, gives = [0], [], []
    for colour, (values, signs) in enumerate(
        zip(game.values, signs_of(game, allocation), strict=True)
    ):
        pluses, minuses, unused = (values[signs == sign].tolist() for sign in (1, -1, 0))
        swaps += [new - old for old in pluses for new in unused]
        swaps += [old - new for old in minuses for new in unused]
        swaps += [2 * (minus - plus) for plus in pluses for minus in minuses]
        takes += [(colour, old + new) for old in minuses for new in (old, *unused)]
        gives += [(colour, old + new) for old in pluses for new in (old, *unused)]
    if "swap" in kinds and max(swaps):
        return max(swaps)
    moves = [won - lost for taker, won in takes for giver, lost in gives if taker != giver]
    return max([0, *moves]) if "move" in kinds else 0


def _is_listed(game: Instance, before: Ints, step: walking.Step, gain: int) -> bool:
    """Whether the step is among the allocation's exchanges, with that gain and its own kind."""
    (made,) = (each for each in greedy.exchanges(game, before) if each.plays == step.plays)
    return made.gain == gain and (made.shape == "move") == (step.kind == "move")


def _heeds_its_limit(game: Instance, allocation: Ints) -> bool:
    walking.improve(game, allocation, 0)
    try:
        walking.improve(game, allocation, -1)
    except UsageError:
        return True
    return False


def _is_as_told(game: Instance, before: Ints, step: walking.Step, after: Ints) -> bool:
    changed = before != after
    colours, rounds = (
        set(map(int, re.findall(rf"{word} (\d+)", step.description)))
        for word in ("colour", "round")
    )
    return (
        step.cycle[0] == step.cycle[-1]
        and step.total == referee(game, after)
        and set(np.flatnonzero(changed.any(axis=1))) <= colours == set(step.colours)
        and set(after[changed]) - {UNUSED} <= rounds == set(step.rounds)
    )


def _any_of(exchanges: Iterator[greedy.Exchange]) -> greedy.Exchange:
    return _RANDOM.choice(list(exchanges))


_RANDOM = random.Random(0)
RULES: dict[str, walking.Rule | None] = {
    "default": None,
    "best": partial(max, key=attrgetter("gain")),
    "first": next,
    "random": _any_of,
    "least": partial(min, key=attrgetter("gain")),
}


def mean_length(shape: tuple[int, int, int], rule: walking.Rule | None, count: int) -> str:
    """In steps for each played ticket, from random allocations of uniform instances."""
    lengths = []
    for seed in range(count):
        game = generate(*shape, seed=seed)
        walk = greedy.improve(game, RandomGenerator(seed, 1).allocation(game), None, choose=rule)
        if walk.certificate is None:
            raise SystemExit("a walk ended short of the optimum")
        lengths.append(len(walk.steps))
    return f"{np.mean(lengths) / (shape[0] * shape[2]):.2f}"


def graph_seconds(game: Instance) -> str:
    began = time.perf_counter()
    graph = exchange_graph(game)
    return f"exchange graph of {len(graph):,} allocations: {time.perf_counter() - began:.2f} s"


def main() -> None:
    heading("m, k", "mean steps / nk")
    for m, k in ((20, 20), (20, 10), (60, 5), (60, 1)):
        row(f"{m}, {k}", mean_length((20, m, k), None, 50))
    heading("n, m, k", *RULES)
    for shape in ((6, 6, 6), (6, 6, 3), (6, 12, 1), (10, 8, 4)):
        row(", ".join(map(str, shape)), *(mean_length(shape, rule, 20) for rule in RULES.values()))
    worked = Instance([[1, 3, 8], [0, 2, 12], [6, 7, 8], [0, 4, 7]], 2)
    print("", *map(graph_seconds, (worked, generate(4, 4, 2))), sep="\n")


if __name__ == "__main__":
    main()
