"""Run mutmut on the trusted files, and then the bugs below. `make mutants` calls this.

It works on a copy in build/mutants, and fails unless the tests kill 95% of mutmut's mutants and
all of the bugs. mutmut leaves constants and properties alone, so some of the bugs change those.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
COPY = ROOT / "build/mutants"
PACKAGES = ["tickets", "greedy", "flowmodel", "crosscheck", "tickets_cli"]
TRUSTED = (ROOT / "tests/soundness/trusted.txt").read_text().split()
VERDICTS = "crosscheck/verdicts/"
CAMPAIGN, TOLERANCES = f"{VERDICTS}ledger.py", f"{VERDICTS}tolerances.py"
BUGS = {
    "an agreement that rests on floats is called proved": (
        f"{VERDICTS}decision.py",
        "return AgreedInFloats(solution if",
        "return Proved(solution if",
    ),
    "a model with rounded coefficients is called proved": (
        f"{VERDICTS}decision.py",
        "return AgreedInFloats(result.solution) if",
        "return result if",
    ),
    "integrality is not checked": (
        "flowmodel/linear/milp.py",
        " or (column.integer and value % 1)",
        "",
    ),
    "a repaired solution is not checked again": (
        f"{VERDICTS}evidence.py",
        " if not milp.broken_by(values):",
        ":",
    ),
    "a miss of 1 on a small case is within tolerance": (
        f"{VERDICTS}decision.py",
        "self.miss(difference.value) >= HALF_A_UNIT",
        "self.miss(difference.value) > 1",
    ),
    "an interrupted campaign has agreed": (CAMPAIGN, "if interrupted or ", "if "),
    "a bound above the total proves it": (
        f"{VERDICTS}optimality.py",
        "won.intersection(bounds.values())",
        "won",
    ),
    "an undecided campaign exits with 0": (CAMPAIGN, '"undecided": 3', '"undecided": 0'),
    "the default gap is ten times too wide": (TOLERANCES, "= 1e-4", "= 1e-3"),
    "the tolerance is ten times too wide": (TOLERANCES, "= 1e-5", "= 1e-4"),
    "a hang on sixteen tickets is called slow": (TOLERANCES, "TICKETS = 16", "TICKETS = 15"),
    "a case of fourteen tickets is tiny": (TOLERANCES, "TICKETS = 12", "TICKETS = 14"),
    "a big M of 10^5 convicts": (TOLERANCES, "SPREAD = 10_000", "SPREAD = 100_000"),
    "larger values are small": (TOLERANCES, "VALUE = 1000", "VALUE = 1001"),
    "a float within a half has agreed": (TOLERANCES, "= 0.25", "= 0.5"),
    "one case in five may miss": (TOLERANCES, "MISS = 10", "MISS = 5"),
    "the goal has no sign": (f"{VERDICTS}decision.py", "self.sign * self.optimum", "self.optimum"),
    "logical constraints are not checked": (
        "flowmodel/linear/milp.py",
        "[*self.rows, *self.logical]",
        "[*self.rows]",
    ),
}
SETTINGS = f"""
[tool.mutmut]
source_paths = {PACKAGES}
only_mutate = {TRUSTED}
also_copy = ["examples"]
pytest_add_cli_args_test_selection = ["tests/soundness"]
"""


def python(*words):
    environment = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1"}
    command = [sys.executable, "-m", *words]
    return subprocess.run(command, cwd=COPY, env=environment, capture_output=True, text=True)


def is_killed(name, old, new):
    source = (COPY / name).read_text()
    assert source.count(old) == 1, old
    (COPY / name).write_text(source.replace(old, new))
    code = python("pytest", "-x", "tests/soundness").returncode
    (COPY / name).write_text(source)
    return code == 1


def main():
    shutil.rmtree(COPY, ignore_errors=True)
    for folder in (*PACKAGES, "tests", "examples"):
        shutil.copytree(ROOT / folder, COPY / folder, ignore=shutil.ignore_patterns("__pycache__"))
    (COPY / "pyproject.toml").write_text((ROOT / "pyproject.toml").read_text() + SETTINGS)
    if (done := python("mutmut", "run")).returncode:
        sys.exit(done.stdout[-3000:] + done.stderr)
    listed = python("mutmut", "results", "--all", "true").stdout.splitlines()
    fates = dict(line.strip().split(": ") for line in listed)
    survivors = [name for name, fate in fates.items() if fate != "killed"]
    for name in survivors:
        print(python("mutmut", "show", name).stdout)
    missed = [name for name, change in BUGS.items() if not is_killed(*change)]
    print(*(f"survived: {name}\n" for name in missed), end="")
    print(f"{len(fates) - len(survivors)} of {len(fates)} mutants were killed")
    print(f"{len(BUGS) - len(missed)} of {len(BUGS)} listed bugs were killed")
    return bool(missed) or 20 * len(survivors) > len(fates)


if __name__ == "__main__":
    sys.exit(main())
