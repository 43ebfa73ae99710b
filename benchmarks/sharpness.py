"""How soon the families catch each wrong strategy, and how far it shrinks, over 20 seeds."""

import statistics

from crosscheck import SOLVERS, Solver, random_cases, run_campaign
from crosscheck.gallery import GALLERY

SEEDS = range(20)
CASES = 200


def main() -> None:
    print("| strategy | caught | mean cases | most cases | most tickets after shrinking |")
    print("|---|---|---|---|---|")
    for name, strategy in GALLERY.items():
        solvers = [SOLVERS["greedy"], Solver(name, strategy)]
        reports = [run_campaign(random_cases(CASES, seed, 7), solvers) for seed in SEEDS]
        cases = [report.cases for report in reports]
        sizes = [r.counterexample.instance.values.size for r in reports if r.counterexample]
        print(
            f"| `{name}` | {len(sizes)} of {len(SEEDS)} | {statistics.mean(cases):.1f} "
            f"| {max(cases)} | {max(sizes, default=0)} |"
        )


if __name__ == "__main__":
    main()
