"""Our reading of random models against their library's own solver, in a process for each."""

import json
import subprocess
import sys

import pytest
from support import DATA, LIBRARIES, require


@pytest.mark.parametrize(("name", "library"), LIBRARIES.items())
def test_we_find_the_optimum_that_its_own_solver_does(name, library, tmp_path):
    require(library)
    count = {"cp_sat": 80, "docplex": 80, "gurobipy": 80, "pyomo": 80}.get(name, 30)
    command = [sys.executable, DATA / "models/differential.py", name, str(count)]
    found = json.loads(subprocess.check_output(command, cwd=tmp_path, timeout=300))
    assert found["differences"] == []
    assert [feature for feature, optima in found["optima"].items() if not optima] == []
