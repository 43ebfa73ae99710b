"""Mutate the greedy, one operator or constant at a time, and run the default cases on each.

Mutants of the exchange walk meet random starts instead.

usage: python benchmarks/mutants.py    (exits 1 if a mutant that is wrong survives)

A survivor then meets other, larger and more varied cases. If those find no fault either, it is
listed, so that a reader can see why it is still right.
"""

import ast
import copy
import importlib
import itertools
import resource
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from types import ModuleType
from typing import TypeVar

from tables import heading, row
from walks import any_walk_fails, starts

from crosscheck import EXTREMES, FAMILIES, Case, Solver, campaign_cases, generate
from crosscheck.campaigns.comparison import compare
from crosscheck.cases.generator import RandomGenerator
from greedy import enumeration, exchange, selection, solver, walk
from tickets import Instance

T = TypeVar("T")
SEEDS = (0, 1, 2)
SWAPS: dict[type, list[type]] = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Add],
    ast.FloorDiv: [ast.Mult],
    ast.Mod: [ast.FloorDiv],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.GtE: [ast.Gt, ast.Lt],
    ast.Eq: [ast.NotEq, ast.LtE],
}
NAMES = {"m": "k", "k": "m", "n": "k", "high": "low", "low": "high", "min": "max", "max": "min"}
ATTRIBUTES = {**NAMES, "int64": "int32", "int32": "int16", "int16": "int8", "minimum": "maximum"}


def changes(node: ast.AST) -> Iterator[tuple[str, object]]:
    """Fields of the node, with another value for each."""
    match node:
        case ast.BinOp(op=op):
            yield from (("op", other()) for other in SWAPS.get(type(op), ()))
        case ast.Compare(ops=[op]):
            yield from (("ops", [other()]) for other in SWAPS.get(type(op), ()))
        case ast.Constant(value=int(value)):
            yield from (("value", value + step) for step in (-1, 1))
        case ast.Name(id=name, ctx=ast.Load()) if name in NAMES:
            yield "id", NAMES[name]
        case ast.Attribute(attr=name) if name in ATTRIBUTES:
            yield "attr", ATTRIBUTES[name]


def mutants(module: ModuleType) -> Iterator[str]:
    """Load each mutant in the module's place, and describe it."""
    path = Path(module.__file__ or "")
    tree = ast.parse(path.read_text())
    for place, node in enumerate(ast.walk(tree)):
        for field, value in changes(node):
            mutant = copy.deepcopy(tree)
            changed = next(itertools.islice(ast.walk(mutant), place, None))
            setattr(changed, field, value)
            exec(compile(mutant, path, "exec"), vars(module))
            reload_users_of(module)
            line, column = vars(node)["lineno"], vars(node)["col_offset"]
            yield f"{path.name}:{line}:{column}: {ast.unparse(node)} -> {ast.unparse(changed)}"
    importlib.reload(module)
    reload_users_of(module)


def reload_users_of(module: ModuleType) -> None:
    """They have imported its functions by name, and would keep the old ones."""
    for user in {selection: [solver], exchange: [enumeration, walk]}.get(module, []):
        importlib.reload(user)


def other_cases() -> Iterator[Case]:
    rng = RandomGenerator(2020)
    for index in range(3000):
        n, m = (
            2 * rng.between(1, 2 ** rng.between(0, 5)),
            rng.between(1, 2 ** rng.between(2, 11)),
        )
        if index % 50 == 0:
            n, m = rng.pick((2, 4)), rng.between(2**15, 2**17)
        k = rng.pick((rng.between(1, m), max(m - rng.between(0, 3), 1)))
        values = generate(n, m, k, rng.pick([*FAMILIES, *EXTREMES]), index).values
        yield Case("other", Instance(rng.shuffle_rows(values) if index % 3 else values, k))


def any_case_fails(cases: list[Case]) -> bool:
    mutant = [Solver("mutant", solver.solve)]
    return any(compare(case.instance, mutant)[0].status != "agreed" for case in cases)


def fates_of(
    mutated: Iterable[str], fails: Callable[[T], bool], by_seed: list[T], others: T
) -> Counter[str]:
    if fails(others) or any(map(fails, by_seed)):
        raise SystemExit("the code fails with no mutation")
    fates = Counter[str]()
    for mutant in mutated:
        caught = sum(map(fails, by_seed))
        fate = (
            "caught" if caught == len(SEEDS) else "missed" if caught or fails(others) else "right"
        )
        fates[fate] += 1
        if fate != "caught":
            print(f"{fate} (caught on {caught} seeds): {mutant}", flush=True)
    return fates


def main() -> int:
    warnings.simplefilter("ignore")
    resource.setrlimit(resource.RLIMIT_AS, (8 << 30, 8 << 30))  # a mutant may ask for anything
    walks = [list(starts(300, seed)) for seed in SEEDS]
    changed = itertools.chain(mutants(walk), mutants(exchange))
    of_walk = fates_of(changed, any_walk_fails, walks, list(starts(1000, 2020)))
    campaigns = [list(campaign_cases(seed=seed)) for seed in SEEDS]
    greedies = itertools.chain(mutants(solver), mutants(selection))
    of_greedy = fates_of(greedies, any_case_fails, campaigns, list(other_cases()))
    heading("code", "mutants", "caught on all three seeds", "still right", "wrong, and missed")
    for name, fates in (("greedy", of_greedy), ("exchange walk", of_walk)):
        row(name, fates.total(), fates["caught"], fates["right"], fates["missed"])
    return (of_greedy + of_walk)["missed"] > 0


if __name__ == "__main__":
    raise SystemExit(int(main()))
