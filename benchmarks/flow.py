"""OR-Tools' engine at 1500 x 1500, once on each of six families, with its answer checked.

usage: python benchmarks/flow.py    (needs the ortools extra)
"""

import sys
import tempfile
from pathlib import Path

from tables import heading, row
from timing import measure, output_of

TICKETS = [sys.executable, "-m", "tickets_cli"]
ROUNDS = {"uniform": 750, "binary": 750, "ties": 1, "top": 750, "clusters": 1500, "steps": 1000}


def main() -> None:
    heading("family", "k", "seconds", "MB")
    with tempfile.TemporaryDirectory() as folder:
        path, answer = Path(folder, "in"), Path(folder, "out")
        for family, k in ROUNDS.items():
            output_of(
                *TICKETS,
                "generate",
                "-n",
                1500,
                "-m",
                1500,
                "-k",
                k,
                "--family",
                family,
                "-o",
                path,
            )
            seconds, memory = measure([*TICKETS, "solve", "--solver", "ortools"], path, answer)
            output_of(*TICKETS, "check", path, answer)
            row(family, k, f"{seconds:.0f}", f"{memory:.0f}")


if __name__ == "__main__":
    main()
