"""The flow at each engine's full size, and what its duals and their checks add to the time.

usage: python benchmarks/flow.py    (needs the ortools extra)
"""

import time

import numpy as np
from tables import heading, row

from crosscheck import generate
from flowmodel import solve_flow
from flowmodel.certifying import check_certificate
from flowmodel.flow.potentials import check_slackness
from flowmodel.flow.residual import signs_of
from flowmodel.flow.shortest_paths import distances

ROUNDS = {"uniform": 750, "binary": 750, "ties": 1, "top": 750, "clusters": 1500, "steps": 1000}


def seconds(engine: str, family: str, side: int, k: int) -> tuple[float, float]:
    """A whole solve, and its proof when done again."""
    instance = generate(side, side, k, family)
    began = time.perf_counter()
    solution = solve_flow(instance, engine)
    whole = time.perf_counter() - began
    signs = signs_of(instance, solution.allocation).astype(np.int8)
    began = time.perf_counter()
    check_slackness(instance, signs, distances(instance, signs))
    check_certificate(instance, solution, "flow")
    return whole, time.perf_counter() - began


def main() -> None:
    heading("engine", "n and m", "family", "k", "seconds", "added by the duals")
    runs = [("ortools", family, 1500, k) for family, k in ROUNDS.items()]
    for engine, family, side, k in [*runs, ("networkx", "uniform", 80, 40)]:
        whole, proof = seconds(engine, family, side, k)
        row(engine, side, family, k, f"{whole:.1f}", f"{proof / (whole - proof):.1%}")


if __name__ == "__main__":
    main()
