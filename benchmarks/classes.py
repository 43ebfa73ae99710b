"""Time ``tickets judge`` on a dozen mixed functions, and compare its memory on twice as many.

usage: python benchmarks/classes.py
"""

import contextlib
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import psutil
from tables import heading, row

ROOT = Path(__file__).parent.parent
RIGHT = "def solve(game):\n    {}\n    return in_numpy(game)\n"
NUMPY = (ROOT / "benchmarks/bugs/functions/sorting.py").read_text().replace("solve(", "in_numpy(")
FILES = (
    "examples/my_greedy.py",
    "benchmarks/bugs/functions/packed_heap.py",
    "benchmarks/bugs/functions/sorting.py",
    "benchmarks/bugs/functions/bisection.py",
    *(f"examples/class/{path.name}" for path in sorted(ROOT.glob("examples/class/*.py"))),
)
MORE = (
    (ROOT / "examples/my_greedy.py").read_text() + "\nsolve = round_by_round\n",
    NUMPY + RIGHT.format("while game.n >= 4 and game.k >= 2: pass"),
    NUMPY + RIGHT.format("while True: pass"),
)


def judged(sources: list[str]) -> tuple[str, str, str]:
    """The time, the peak of the command's own process, and that of all processes together."""
    with tempfile.TemporaryDirectory() as folder:
        for at, source in enumerate(sources):
            Path(folder, f"student{at:02}.py").write_text(source)
        began, own, together = time.perf_counter(), 0, 0
        words = [sys.executable, "-m", "tickets_cli", "judge", "--function", folder]
        command = psutil.Popen(words, stderr=subprocess.DEVNULL)
        while command.poll() is None:
            with contextlib.suppress(psutil.Error):
                sizes = [p.memory_info().rss for p in (command, *command.children(recursive=True))]
                own, together = max(own, sizes[0]), max(together, sum(sizes))
            time.sleep(0.1)
        return f"{time.perf_counter() - began:.0f} s", f"{own >> 20} MiB", f"{together >> 20} MiB"


def main() -> None:
    dozen = [*((ROOT / name).read_text() for name in FILES), *MORE]
    results = {len(sources): judged(sources) for sources in (dozen, dozen * 2)}
    heading("functions", "time", "the command's memory", "with its children's")
    for count, result in results.items():
        row(count, *result)


if __name__ == "__main__":
    main()
