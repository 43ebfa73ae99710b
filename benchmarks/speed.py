"""Measure `tickets` against the usual C++, and print the tables of docs/performance.md.

usage: python benchmarks/speed.py [RUNS]    (needs g++ or CXX; Linux or macOS)
"""

import compileall
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

HERE = Path(__file__).parent
TICKETS = shutil.which("tickets", path=os.path.dirname(sys.executable)) or "tickets"
SIDE = 1500
WHOLE = (("uniform", 750), ("uniform", 1500), ("binary", 750), ("clusters", 750))
TENFOLD = ((4744, 4744), (2, 11_250_000), (2_250_000, 10))

Measure = tuple[float, float]  # wall seconds, peak MB


def measure(command: Sequence[object], stdin: Path, stdout: Path) -> Measure:
    """Run to the end. This process imports no numpy: a child's peak starts from its parent's."""
    stdout.unlink(missing_ok=True)
    with stdin.open("rb") as source, stdout.open("wb") as sink:
        began = time.perf_counter()
        process = subprocess.Popen([str(word) for word in command], stdin=source, stdout=sink)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1) or not stdout.stat().st_size:
        raise SystemExit(f"{command} failed")
    return seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def ratio(ours: Sequence[Measure], theirs: Sequence[Measure], which: int = 0) -> float:
    """The median over pairs of runs made one after the other, which noise hits alike."""
    return statistics.median(a[which] / b[which] for a, b in zip(ours, theirs, strict=True))


def cost(runs: Sequence[Measure]) -> str:
    return f"{statistics.median(s for s, _ in runs) * 1e3:.0f} ms, {max(m for _, m in runs):.0f} MB"


def output_of(*command: object) -> str:
    return subprocess.check_output([str(word) for word in command], text=True)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|" + "---|" * len(cells))


class Bench:
    """The compiled baseline, and a folder for instances and answers."""

    def __init__(self, folder: Path, runs: int) -> None:
        self.folder, self.runs = folder, range(runs)
        self.baseline, self.theirs, self.ours = (folder / name for name in ("cpp", "a", "b"))
        compiler = os.environ.get("CXX", "g++")
        output_of(compiler, "-O2", "-std=c++17", HERE / "baseline.cpp", "-o", self.baseline)

    def instance(self, family: str, k: int, n: int = SIDE, m: int = SIDE, name: str = "in") -> Path:
        path = self.folder / name
        output_of(TICKETS, "generate", "-n", n, "-m", m, "-k", k, "--family", family, "-o", path)
        return path

    def solve(self, path: Path) -> Measure:
        return measure([TICKETS, "solve"], path, self.ours)

    def whole_process(self) -> None:
        heading("instance", "C++", "`solve`", "ratio", "start-up", "read", "solve", "write")
        for family, k in WHOLE:
            path = self.instance(family, k)
            pairs = [
                (measure([self.baseline], path, self.theirs), self.solve(path)) for _ in self.runs
            ]
            for answer in (self.ours, self.theirs):
                output_of(TICKETS, "check", path, answer)
            theirs, ours = zip(*pairs, strict=True)
            splits = [self._split(path) for _ in self.runs]
            split = (
                f"{statistics.median(part) * 1e3:.0f} ms" for part in zip(*splits, strict=True)
            )
            row(
                f"{family}, k = {k}", cost(theirs), cost(ours), f"{ratio(ours, theirs):.2f}", *split
            )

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

    def in_memory(self) -> None:
        print(flush=True)
        subprocess.run([sys.executable, HERE / "in_memory.py", self.baseline], check=True)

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

    def campaign(self) -> None:
        report = json.loads(output_of(TICKETS, "crosscheck", "--jobs", 2, "--json"))
        print(f"\ncrosscheck, two jobs: {report['cases'] / report['seconds']:.0f} cases a second")


def main() -> None:
    # An installed package has its bytecode; a checkout may not.
    for package in ("tickets", "greedy", "crosscheck", "tickets_cli"):
        compileall.compile_dir(HERE.parent / package, quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), int(sys.argv[1]) if sys.argv[1:] else 11)
        bench.whole_process()
        bench.checking()
        bench.in_memory()
        bench.tenfold()
        bench.campaign()


if __name__ == "__main__":
    main()
