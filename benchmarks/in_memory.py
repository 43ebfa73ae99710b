"""For speed.py: `greedy.solve` over the baseline's `find_maximum`, on every family.

usage: in_memory.py BASELINE
"""

import statistics
import subprocess
import sys
import timeit

from crosscheck import FAMILIES, generate
from greedy import solve
from tickets import Instance, format_instance

ROUNDS = (1, 750, 1500)


def measure(baseline: str, instance: Instance) -> tuple[float, float]:
    """Our median seconds, and the median ratio over five turns each."""
    text = format_instance(instance).encode()
    ours, ratios = [], []
    for _ in range(5):
        run = subprocess.run([baseline, "time"], input=text, capture_output=True, check=True)
        ours.append(timeit.timeit(lambda: solve(instance), number=1))
        ratios.append(ours[-1] / float(run.stderr))
    return statistics.median(ours), statistics.median(ratios)


def main(baseline: str) -> None:
    print("| family |", " | ".join(f"k = {k}" for k in ROUNDS), "|")
    print("|" + "---|" * (len(ROUNDS) + 1))
    for family in FAMILIES:
        results = (measure(baseline, generate(1500, 1500, k, family)) for k in ROUNDS)
        cells = (f"{ratio:.2f} ({seconds * 1e3:.1f} ms)" for seconds, ratio in results)
        print(f"| {family} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
