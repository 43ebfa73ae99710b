"""Put single bugs into right Python greedies, and see that the default cases catch each.

usage: python benchmarks/function_bugs.py    (exits 1 if a bug survives)
"""

import tempfile
from collections import Counter
from pathlib import Path

from seeding import variants
from tables import heading, row

from crosscheck import Report, run_campaign
from crosscheck.cases.schedule import CONTEST_CASES, contest_cases
from crosscheck.functions.running import hosted_function
from crosscheck.hosting.limits import CallLimits
from crosscheck.verdicts.calls import Subject

SEEDS = (0, 1, 2)


def trial(source: str, seed: int) -> Report:
    """What ``tickets crosscheck --function`` does by default, but for the shrinking."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "mine.py")).write_text(source)
        with hosted_function(str(path), CallLimits(Subject.FUNCTION)) as solver:
            cases = contest_cases(CONTEST_CASES, seed, 7, None)
            return run_campaign(cases, ["greedy", solver], subtask=7, shrink=False)


def main() -> int:
    bugs, caught, late = (Counter[str]() for _ in range(3))
    for name, kind, new, source in variants("functions.toml"):
        reports = [trial(source, seed) for seed in SEEDS]
        if kind == "right":
            if not all(reports):
                raise SystemExit(f"{name} is right, but did not pass")
            continue
        ends = [f"{report.verdict} after {report.cases}" for report in reports]
        print(f"{name}: {new!r}: {', '.join(ends)}", flush=True)
        bugs[kind] += 1
        caught[kind] += not any(reports)
        found = [report.counterexample for report in reports]
        late[kind] += all(each and each.instance.values.size > 200 for each in found)
    heading("bug", "tried", "caught on all three seeds", "only on large cases")
    for kind, count in bugs.items():
        row(kind, count, caught[kind], late[kind])
    return bugs != caught


if __name__ == "__main__":
    raise SystemExit(int(main()))
