"""Measure `tickets` against two C++ programs, and print the first tables of docs/performance.md.

usage: python benchmarks/speed.py [RUNS]    (needs g++ or CXX; Linux or macOS)
"""

import compileall
import json
import os
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from tables import heading, row
from timing import Measure, compiled, cost, measure, output_of, ratio

HERE = Path(__file__).parent
TICKETS = shutil.which("tickets", path=os.path.dirname(sys.executable)) or "tickets"
SIDE = 1500
WHOLE = (("uniform", 750), ("uniform", 1500), ("binary", 750), ("clusters", 750))
TENFOLD = ((4744, 4744), (2, 11_250_000), (2_250_000, 10))


class Bench:
    """The compiled peers, and a folder for instances and answers."""

    def __init__(self, folder: Path, runs: int) -> None:
        self.folder, self.runs = folder, range(runs)
        self.theirs, self.ours = folder / "theirs", folder / "ours"
        self.peers = [compiled(HERE / name, folder) for name in ("baseline.cpp", "tuned.cpp")]

    def instance(self, family: str, k: int, n: int = SIDE, m: int = SIDE, name: str = "in") -> Path:
        path = self.folder / name
        output_of(TICKETS, "generate", "-n", n, "-m", m, "-k", k, "--family", family, "-o", path)
        return path

    def solve(self, path: Path) -> Measure:
        return measure([TICKETS, "solve"], path, self.ours)

    def whole_process(self) -> None:
        heading(
            "instance",
            "`solve`",
            "usual C++",
            "ratio",
            "tuned C++",
            "ratio",
            "start-up, read, solve, write",
        )
        for family, k in WHOLE:
            path, cells, ours = self.instance(family, k), [], list[Measure]()
            for peer in self.peers:
                pairs = [(measure([peer], path, self.theirs), self.solve(path)) for _ in self.runs]
                for answer in (self.ours, self.theirs):
                    output_of(TICKETS, "check", path, answer)
                theirs, beside = zip(*pairs, strict=True)
                cells += [cost(theirs), f"{ratio(beside, theirs):.2f}"]
                ours += beside
            splits = zip(*(self._split(path) for _ in self.runs), strict=True)
            split = ", ".join(f"{statistics.median(part) * 1e3:.0f}" for part in splits)
            row(f"{family}, k = {k}", cost(ours), *cells, f"{split} ms")

    def _split(self, path: Path) -> list[float]:
        tiny = self.instance("equal", 1, 2, 1, "tiny")
        phases = output_of(sys.executable, HERE / "phases.py", path, self.ours)
        return [self.solve(tiny)[0], *json.loads(phases)]

    def checking(self) -> None:
        heading("instance", "`check` / `solve`, optimal answer", "suboptimal answer")
        for family, k in WHOLE:
            path, poor = self.instance(family, k), self.folder / "poor"
            output_of(sys.executable, HERE / "phases.py", path, poor, "poor")
            ratios = []
            for answer in (self.ours, poor):
                check = [TICKETS, "check", "-", answer]
                pairs = [(self.solve(path), measure(check, path, self.theirs)) for _ in self.runs]
                solving, checking = zip(*pairs, strict=True)
                ratios.append(f"{ratio(checking, solving):.2f}")
            row(f"{family}, k = {k}", *ratios)

    def tenfold(self) -> None:
        heading("shape, k = m/2", "`solve`", "time / 1500 x 1500", "memory / 1500 x 1500")
        full = self.instance("uniform", SIDE // 2, name="full")
        for n, m in TENFOLD:
            path = self.instance("uniform", m // 2, n, m)
            pairs = [(self.solve(full), self.solve(path)) for _ in self.runs[:5]]
            output_of(TICKETS, "check", path, self.ours)
            small, large = zip(*pairs, strict=True)
            ratios = (f"{ratio(large, small, which):.1f}" for which in (0, 1))
            row(f"{n:,} x {m:,}", cost(large), *ratios)


def main() -> None:
    # An installed package has its bytecode; a checkout may not.
    for package in ("tickets", "greedy", "crosscheck", "tickets_cli"):
        compileall.compile_dir(HERE.parent / package, quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), int(sys.argv[1]) if sys.argv[1:] else 11)
        bench.whole_process()
        bench.checking()
        bench.tenfold()


if __name__ == "__main__":
    main()
