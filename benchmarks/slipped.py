"""Put single slips into right C++ programs, and see that the judge and the campaign catch each.

usage: python benchmarks/slipped.py    (needs g++; exits 1 if a slip survives)
"""

import tempfile
import tomllib
from collections import Counter
from pathlib import Path

from tables import heading, row

from crosscheck import SOLVERS, Program, campaign_cases, judge, run_campaign

SLIPS = Path(__file__).with_name("slips")
SEEDS = (0, 1, 2)
CASES = 500  # the default with a program


def trial(source: str) -> tuple[int, list[int]]:
    """The judge's score, and the case that failed on each seed on which one did."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "tickets.cpp")
        path.write_text(source)
        with Program(path) as program:
            solvers = [SOLVERS["greedy"], program.as_solver()]
            reports = [
                run_campaign(campaign_cases(CASES, seed, 7), solvers, shrink=False)
                for seed in SEEDS
            ]
            return judge(program).score, [r.cases for r in reports if r.counterexample]


def main() -> int:
    slips, judged, caught, late = (Counter[str]() for _ in range(4))
    for name, changes in tomllib.loads((SLIPS / "slips.toml").read_text()).items():
        right = (SLIPS / name).read_text()
        if trial(right) != (100, []):
            raise SystemExit(f"{name} is right, but did not pass")
        for kind, old, new in changes:
            if right.count(old) != 1:
                raise SystemExit(f"{name}: {old!r} is not there exactly once")
            score, failures = trial(right.replace(old, new))
            print(f"{Path(name).name}: {new}: scores {score}, fails at {failures}", flush=True)
            slips[kind] += 1
            judged[kind] += score < 100
            caught[kind] += len(failures) == len(SEEDS)
            late[kind] += min(failures, default=0) > 300
    heading("slip", "tried", "lose points", "fail on all three seeds", "only in the climb")
    for kind, count in slips.items():
        row(kind, count, judged[kind], caught[kind], late[kind])
    return not slips == judged == caught


if __name__ == "__main__":
    raise SystemExit(int(main()))
