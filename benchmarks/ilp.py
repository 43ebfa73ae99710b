"""The ILP at its size limit, as a whole command, once on each family and on a known hard case.

usage: python benchmarks/ilp.py
"""

import sys
import tempfile
from pathlib import Path

from tables import heading, row
from timing import measure, output_of

from crosscheck import FAMILIES, generate
from tickets import format_instance

TICKETS = [sys.executable, "-m", "tickets_cli"]
HARD = Path(__file__).parent.parent / "tests" / "data" / "slow-ilp.in"


def main() -> None:
    texts = {family: format_instance(generate(24, 25, 25, family)) for family in FAMILIES}
    texts[HARD.name] = HARD.read_text()
    heading("instance", "seconds")
    with tempfile.TemporaryDirectory() as folder:
        path, answer = Path(folder, "in"), Path(folder, "out")
        for name, text in texts.items():
            path.write_text(text)
            seconds, _ = measure([*TICKETS, "solve", "--solver", "ilp"], path, answer)
            output_of(*TICKETS, "check", path, answer)
            row(name, f"{seconds:.1f}")


if __name__ == "__main__":
    main()
