"""SCIP's exact mode, which is an optional outside program."""

import math
import os
import re
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

from crosscheck.processes.scratch import temporary_folder
from crosscheck.verdicts.evidence import Candidate, Unsatisfiable
from crosscheck.verdicts.rationals import simplest
from crosscheck.verdicts.scip_text import exact_lp
from flowmodel.linear.milp import Milp
from tickets.errors import SolverError, SolverTimeoutError

HOW_TO_GET = "conda install -c conda-forge 'scip>=10'"
_OWN_SHARE = 0.9  # of the time that is left, so that it can still write its bounds
_NUMBER = r"(-?\d+(?:/\d+)?)"


class NoScipError(SolverError):
    """There is no program called scip, or it has no exact mode."""


def solve(milp: Milp, seconds: float) -> list[Candidate | Unsatisfiable]:
    """Give SCIP's best solution and its bound. Raises SolverError if it has no answer."""
    if (text := exact_lp(milp)) is None:
        raise SolverError("its exact mode takes no logical constraints, and no number from 10^20")
    if (program := shutil.which("scip")) is None:
        raise NoScipError("there is no scip on the PATH")
    with temporary_folder() as folder:
        Path(folder, "model.lp").write_text(text)
        log = _run(program, folder, seconds)
        written = Path(folder, "model.sol")
        solution = written.read_text() if written.exists() else ""
    if "exact/enable = TRUE" not in log or "in exact solving mode" not in log:
        raise NoScipError(f"{program} has no exact mode")
    return [*_solution_in(solution, milp), *_bound_in(log, milp)]


def _run(program: str, folder: Path, seconds: float) -> str:
    commands = [
        "set exact enable true",
        f"set limits time {min(_OWN_SHARE * seconds, 1e9):.3f}",
        "read model.lp",
        "optimize",
        "write solution model.sol",
        "quit",
    ]
    words = [os.path.abspath(program), *(word for each in commands for word in ("-c", each))]
    try:
        done = subprocess.run(
            words, cwd=folder, input=b"", capture_output=True, timeout=seconds, check=False
        )
    except subprocess.TimeoutExpired:
        raise SolverTimeoutError from None
    except OSError as error:
        raise NoScipError(f"{program} cannot be started: {error.strerror}") from None
    if done.returncode:
        raise SolverError(f"it ended with status {done.returncode}")
    return done.stdout.decode(errors="replace")


def _solution_in(text: str, milp: Milp) -> list[Candidate]:
    if "objective value:" not in text:
        return []
    values = dict(re.findall(rf"(?m)^x(\d+) +{_NUMBER}\s", text))
    columns = range(len(milp.columns))
    return [Candidate([simplest(Fraction(values.get(str(at), 0))) for at in columns])]


def _bound_in(log: str, milp: Milp) -> list[Unsatisfiable]:
    status = re.search(r"(?m)^SCIP Status *:.*\[(.*)\]", log)
    if status and status[1] == "infeasible":
        return [Unsatisfiable(-math.inf, or_equal=True)]
    bound = re.search(rf"(?m)^Exact Dual Bound *: {_NUMBER}$", log)
    if status and status[1] in ("optimal solution found", "time limit reached") and bound:
        return [Unsatisfiable(Fraction(bound[1]) + milp.offset, or_equal=False)]
    return []
