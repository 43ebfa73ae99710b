"""Time whole processes, side by side."""

import os
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path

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


def compiled(source: Path, folder: Path) -> Path:
    binary = folder / source.stem
    output_of(os.environ.get("CXX", "g++"), "-O2", "-std=c++17", source, "-o", binary)
    return binary
