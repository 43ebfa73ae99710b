"""Put single bugs into right models, and see that each is caught, and every right model agreed.

usage: python benchmarks/model_bugs.py    (exits 1 on a wrong verdict)
"""

import tempfile
from collections import defaultdict
from pathlib import Path
from typing import Literal

from seeding import variants
from tables import heading, row

from crosscheck import Report, check_model
from crosscheck.hosting.loading import FunctionFile

SEEDS, SEEDS_IF_RIGHT = range(3), range(10)
VERDICTS = ("too_high", "too_low", "infeasible", "unbounded", "illegal", "suboptimal")


def campaigns(source: str, seeds: range) -> list[Report]:
    optimum: Literal["total"] | None = "total" if "--optimum total" in source else None
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "model.py")
        path.write_text(source)
        return [check_model(FunctionFile(str(path)), seed=seed, optimum=optimum) for seed in seeds]


def main() -> int:
    sizes: dict[str, list[list[int]]] = defaultdict(list)
    accused = 0
    for name, kind, new, source in variants("models.toml"):
        reports = campaigns(source, SEEDS_IF_RIGHT if kind == "right" else SEEDS)
        found = [report.counterexample for report in reports if report.counterexample]
        if kind in ("right", "harmless"):
            accused += sum(report.verdict != "agreed" for report in reports)
            tallies = [report.tallies["model"] for report in reports]
            print(
                f"{name}: {kind} {new!r}: accused on {len(found)} of {len(reports)} seeds, "
                f"undecided on {sum(report.verdict == 'undecided' for report in reports)}, "
                f"fragile on {sum('model' in report.cautions for report in reports)}; "
                f"{sum(t.agreed for t in tallies)} agreed, "
                f"{sum(t.proved for t in tallies)} proved, "
                f"{sum(t.confirmed for t in tallies)} confirmed, "
                f"{sum(t.unconfirmed for t in tallies)} unconfirmed, "
                f"{sum(t.timed_out for t in tallies)} timed out; "
                f"at most {max(report.seconds for report in reports):.0f} s",
                flush=True,
            )
            continue
        sizes[kind].append([f.instance.values.size for f in found if f.fault.kind in VERDICTS])
        kinds = [f.fault.kind for f in found]
        print(f"{name}: {new!r}: {kinds} at {sizes[kind][-1]} tickets", flush=True)
    heading("bug", "tried", "caught on all three seeds", "most tickets")
    missed = 0
    for kind, bugs in sizes.items():
        caught = sum(len(bug) == len(SEEDS) for bug in bugs)
        row(kind, len(bugs), caught, max(max(bug, default=0) for bug in bugs))
        missed += len(bugs) - caught
    return bool(accused or missed)


if __name__ == "__main__":
    raise SystemExit(int(main()))
