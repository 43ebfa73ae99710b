"""Put single bugs into right C++ programs, and see that the judge and the campaign catch each.

usage: python benchmarks/program_bugs.py    (needs g++; exits 1 if a bug survives)
"""

import tempfile
from collections import Counter
from pathlib import Path

from seeding import variants
from tables import heading, row

from crosscheck import SOLVERS, Program, campaign_cases, judge, run_campaign
from crosscheck.cases.schedule import CONTEST_CASES

SEEDS = (0, 1, 2)


def trial(source: str) -> tuple[int, list[int]]:
    """The judge's score, and the case that failed on each seed on which one did."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "tickets.cpp")
        path.write_text(source)
        with Program(path) as program:
            solvers = [SOLVERS["greedy"], program.as_solver()]
            reports = [
                run_campaign(campaign_cases(CONTEST_CASES, seed, 7), solvers, shrink=False)
                for seed in SEEDS
            ]
            return judge(program).score, [r.cases for r in reports if r.counterexample]


def main() -> int:
    bugs, judged, caught, late = (Counter[str]() for _ in range(4))
    for name, kind, new, source in variants("programs.toml"):
        score, failures = trial(source)
        if kind == "right":
            if (score, failures) != (100, []):
                raise SystemExit(f"{name} is right, but did not pass")
            continue
        print(f"{name}: {new}: scores {score}, fails at {failures}", flush=True)
        bugs[kind] += 1
        judged[kind] += score < 100
        caught[kind] += len(failures) == len(SEEDS)
        late[kind] += min(failures, default=0) > 200
    heading("bug", "tried", "lose points", "fail on all three seeds", "only on large cases")
    for kind, count in bugs.items():
        row(kind, count, judged[kind], caught[kind], late[kind])
    return not bugs == judged == caught


if __name__ == "__main__":
    raise SystemExit(int(main()))
