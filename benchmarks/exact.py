"""`solve_exactly` beside other solvers, in processor time.

usage: python benchmarks/exact.py [FOLDER]

It compares small MILPs with PuLP and HiGHS at a gap of 0, and the folder's MPS files with SCIP's
exact mode and with QSopt_ex (`esolver`). Reading a file counts for each solver. Start-up does not:
an outside program's time on an LP of one variable is taken off.
"""

import random
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pulp
from tables import heading, row
from textbook import PROBLEMS

from crosscheck import solve_exactly
from tickets import UndecidedError

RUNS, INSTANCES = 15, 50
LEAST_SECONDS = 0.001  # a difference of two processes' times is noise below this
TINY = "NAME t\nROWS\n N c\n G r\nCOLUMNS\n x c 1 r 1\nRHS\n b r 1\nENDATA\n"


def processor_seconds(work: Callable[[], object]) -> float:
    def so_far() -> float:
        children = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.process_time() + children.ru_utime + children.ru_stime

    began = so_far()
    work()
    return so_far() - began


def least_seconds(work: Callable[[], object]) -> float:
    first = processor_seconds(work)
    return min([first, *(processor_seconds(work) for _ in range(RUNS if first < 1 else 2))])


def run(program: str, path: Path) -> None:
    words = [str(path)]
    if program == "scip":
        commands = ["set exact enable true", f"read {path}", "optimize", "quit"]
        words = [word for command in commands for word in ("-c", command)]
    subprocess.run([program, *words], input=b"", capture_output=True, check=True)


def start_up_seconds(program: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        (tiny := Path(folder, "tiny.mps")).write_text(TINY)
        return least_seconds(partial(run, program, tiny))


def files(folder: Path) -> None:
    start_ups = {name: start_up_seconds(name) for name in ("scip", "esolver") if shutil.which(name)}
    ratios: dict[str, list[float]] = {name: [] for name in start_ups}
    heading("file", "kind", "status", "proof", "ours, ms", *(f"{name}, ms" for name in start_ups))
    for path in sorted(folder.glob("*.mps")):
        try:
            result = solve_exactly(path)
        except UndecidedError as error:
            row(path.stem, "", f"undecided: {error.cause}")
            continue
        ours, is_lp = least_seconds(partial(solve_exactly, path)), "INTORG" not in path.read_text()
        cells = []
        for name, start_up in start_ups.items():
            if name == "esolver" and not is_lp:
                cells.append("-")
                continue
            theirs = max(least_seconds(partial(run, name, path)) - start_up, LEAST_SECONDS)
            cells.append(f"{1e3 * theirs:.1f}")
            ratios[name] += [ours / theirs] if is_lp else []
        kind = "LP" if is_lp else "MILP"
        row(path.stem, kind, result.status, result.proof, f"{1e3 * ours:.1f}", *cells)
    for name in ("scip", "esolver"):
        if ratios.get(name):
            mean = statistics.geometric_mean(ratios[name])
            print(f"Our time over {name}'s on the LPs, in the geometric mean: {mean:.2f}")
        else:
            print(f"{name} was not compared: it is not on the PATH, or there is no LP")


def small_milps() -> None:
    heading("problem", "values up to", "ours, ms", "PuLP, ms", "ratio", "proofs", "PuLP missed")
    solver = pulp.HiGHS(msg=False, gapRel=0, gapAbs=0, threads=1)
    for name, build in PROBLEMS.items():
        solve_exactly(build(random.Random(0), 9))
        for top in (100, 10**9):
            problems = [build(random.Random(seed), top) for seed in range(INSTANCES)]
            results = list(map(solve_exactly, problems))
            ours = sum(processor_seconds(partial(solve_exactly, each)) for each in problems)
            theirs = sum(processor_seconds(partial(each.solve, solver)) for each in problems)
            totals = [pulp.value(each.objective) or 0 for each in problems]
            missed = sum(round(a) != b.optimum for a, b in zip(totals, results, strict=True))
            proofs = Counter(result.proof for result in results)
            times = (f"{1e3 * seconds / INSTANCES:.1f}" for seconds in (ours, theirs))
            kinds = ", ".join(f"{count} {proof}" for proof, count in sorted(proofs.items()))
            row(name, f"{top:,}", *times, f"{ours / theirs:.2f}", kinds, missed)


if __name__ == "__main__":
    if sys.argv[1:]:
        files(Path(sys.argv[1]))
    small_milps()
