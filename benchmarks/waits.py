"""What dialects, functions, models, campaigns and programs cost, each beside a comparison.

usage: python benchmarks/waits.py [RUNS] [REVISION]    (needs g++)

With a git REVISION, all but the dialects also run in turn with that revision's.
"""

import compileall
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from tables import heading, row
from timing import compiled, measure, output_of, ratio

from crosscheck import SOLVERS, Program, generate, random_cases, run_campaign
from tickets import format_instance

ROOT = Path(__file__).parent.parent
SMALL_CASES = 500
CAMPAIGN = f"""
from crosscheck import SOLVERS, random_cases, run_campaign
solvers = [SOLVERS[name] for name in ("greedy", "flow", "ilp", "brute")]
run_campaign(random_cases(5, seed=1), solvers)
report = run_campaign(random_cases({SMALL_CASES}), solvers)
assert report.tallies["ilp"].agreed == {SMALL_CASES}
print(report.cases / report.seconds)
"""
FUNCTIONS = {
    "a right numpy greedy": "examples/class/threshold.py",
    "a right greedy in plain Python": "examples/my_greedy.py",
}
WRONG_FUNCTION = "examples/my_greedy.py:round_by_round"
PLAIN_CAMPAIGN = """
assert crosscheck.run_campaign(crosscheck.campaign_cases(1000, subtask=7), ["greedy", function])
print("agreed")
"""
ASSERT_OPTIMAL = """
print(crosscheck.assert_optimal(function).verdict)
"""
MODELS = ("examples/right_model.py", "examples/wrong_model.py", "benchmarks/mccormick.py")
SMALL_PROGRAM_CASES = f"""
import crosscheck
with crosscheck.Program(sys.argv[1]) as program:
    cases = crosscheck.random_cases({SMALL_CASES}, 0, 7)
    print(crosscheck.run_campaign(cases, ["greedy", program]).seconds)
"""


def python_in(tree: Path, code: str) -> list[object]:
    return [sys.executable, "-P", "-c", f"import sys; sys.path.insert(0, {str(tree)!r})\n{code}"]


def tickets_in(tree: Path) -> list[object]:
    return python_in(tree, "from tickets_cli.main import run; run()")


def solve_in(tree: Path) -> list[object]:
    return [*tickets_in(tree), "solve"]


def seconds_in_turn(commands: list[list[object]], folder: Path, runs: range) -> list[str]:
    """The median wall time of each whole process."""
    turns = [
        [measure(each, Path(os.devnull), folder / "out")[0] for each in commands] for _ in runs
    ]
    return [f"{statistics.median(seconds):.2f} s" for seconds in zip(*turns, strict=True)]


def functions(folder: Path, runs: range, trees: list[Path]) -> None:
    heading("function", "`run_campaign`", "`assert_optimal`", "`crosscheck --function`")
    for name, file in FUNCTIONS.items():
        code = f"import crosscheck, runpy\nfunction = runpy.run_path({str(ROOT / file)!r})['solve']"
        commands = [python_in(ROOT, code + way) for way in (PLAIN_CAMPAIGN, ASSERT_OPTIMAL)]
        words = ["crosscheck", "--function", ROOT / file]
        row(name, *seconds_in_turn([*commands, [*tickets_in(ROOT), *words]], folder, runs))
    heading("wrong function", "`crosscheck --function`", *["the revision's"] * (len(trees) - 1))
    words = ["crosscheck", "--function", ROOT / WRONG_FUNCTION]
    row(WRONG_FUNCTION, *seconds_in_turn([[*tickets_in(t), *words] for t in trees], folder, runs))


def models(folder: Path, runs: range, trees: list[Path]) -> None:
    heading("model", "`crosscheck --model`", *["the revision's"] * (len(trees) - 1))
    for name in MODELS:
        words = ["crosscheck", "--model", ROOT / name, *["--cases", 100] * ("mccormick" in name)]
        row(name, *seconds_in_turn([[*tickets_in(t), *words] for t in trees], folder, runs))


def dialects(folder: Path, runs: range) -> None:
    instance, plain, other = generate(1500, 1500, 750), folder / "plain", folder / "other"
    text = format_instance(instance)
    plain.write_text(text)
    savers: dict[str, Callable[[], object]] = {
        "CSV": lambda: other.write_text(text.replace(" ", ",")),
        "quoted CSV": lambda: np.savetxt(
            other, instance.values, '"%d"', ";", header="1500;1500;750", comments=""
        ),
        "`savetxt` floats": lambda: np.savetxt(
            other, instance.values, header="1500 1500 750", comments=""
        ),
        "JSON": lambda: other.write_text(json.dumps({"k": 750, "x": instance.values.tolist()})),
    }
    heading("form", "`solve`, over the plain file")
    for name, save in savers.items():
        save()
        pairs = [
            [measure(solve_in(ROOT), p, p.with_suffix(".out")) for p in (other, plain)]
            for _ in runs
        ]
        if other.with_suffix(".out").read_bytes() != plain.with_suffix(".out").read_bytes():
            raise SystemExit(f"{name} gave another answer")
        row(name, f"{ratio([pair[0] for pair in pairs], [pair[1] for pair in pairs]):.1f}")


def program_cases(folder: Path, runs: range, old: Path | None) -> None:
    """A loop that only starts the program and reads its answer, and a campaign with one job."""
    binary = compiled(ROOT / "benchmarks/baseline.cpp", folder)
    texts = [format_instance(case.instance).encode() for case in random_cases(SMALL_CASES, 0, 7)]
    bare, ours = [], []
    with Program(binary) as program:
        for _ in runs:
            began = time.perf_counter()
            for text in texts:
                subprocess.run([binary], input=text, stdout=subprocess.PIPE, check=True)
            bare.append(time.perf_counter() - began)
            solvers = [SOLVERS["greedy"], program.as_solver()]
            ours.append(run_campaign(random_cases(SMALL_CASES, 0, 7), solvers).seconds)
    each = [statistics.median(seconds) / SMALL_CASES * 1e3 for seconds in (ours, bare)]
    times = statistics.median(a / b for a, b in zip(ours, bare, strict=True))
    print(f"\na small C++ case: {each[0]:.1f} ms, {times:.1f} times a bare loop's {each[1]:.1f} ms")
    if old:
        commands = [[*python_in(tree, SMALL_PROGRAM_CASES), binary] for tree in (ROOT, old)]
        pairs = [[float(output_of(*command)) for command in commands] for _ in runs]
        print(f"that is {statistics.median(a / b for a, b in pairs):.2f} of the revision's time")


def campaigns(runs: range, old: Path | None) -> None:
    trees = [ROOT, old] if old else [ROOT]
    rates = [[float(output_of(*python_in(tree, CAMPAIGN))) for tree in trees] for _ in runs]
    line = (
        f"small four-solver cases, one job: {statistics.median(r[0] for r in rates):.0f} a second"
    )
    print(
        line
        + (
            f", {statistics.median(a / b for a, b in rates):.2f} times the revision's"
            if old
            else ""
        )
    )


def main(runs: str = "11", revision: str = "") -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder, turns = Path(scratch), range(int(runs))
        old = folder / "old" if revision else None
        if old:
            old.mkdir()
            output_of("git", "-C", ROOT, "archive", "-o", folder / "old.tar", revision)
            output_of("tar", "-xf", folder / "old.tar", "-C", old)
        trees = [ROOT, old] if old else [ROOT]
        for tree in trees:  # an installed package has its bytecode
            for package in ("tickets", "greedy", "flowmodel", "crosscheck", "tickets_cli"):
                compileall.compile_dir(tree / package, quiet=1)
        dialects(folder, turns)
        functions(folder, turns[:3], trees)
        models(folder, turns[:3], trees)
        program_cases(folder, turns[:5], old)
        campaigns(turns, old)
        if old:
            pairs = [
                [measure(solve_in(t), folder / "plain", folder / "out") for t in (ROOT, old)]
                for _ in [*turns] * 3
            ]
            share = ratio([pair[0] for pair in pairs], [pair[1] for pair in pairs])
            print(f"plain solve: {share:.2f} of the revision's time")


if __name__ == "__main__":
    main(*sys.argv[1:])
