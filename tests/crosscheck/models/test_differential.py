"""Our reading of random models against their library's own solver."""

import runpy

import pytest
from support import DATA, LIBRARIES

from crosscheck.hosting.capture import silence


def compare(name, count):
    differential = runpy.run_path(DATA / "models/differential.py")
    with silence():
        return differential["compare"](differential[name], count)


@pytest.mark.parametrize(("name", "library"), LIBRARIES.items())
def test_we_find_the_optimum_that_its_own_solver_does(in_process_of, name, library):
    count = {"cp_sat": 80, "docplex": 80, "gurobipy": 80, "pyomo": 80}.get(name, 30)
    found = in_process_of(library, compare, name, count)
    assert found["differences"] == []
    assert [feature for feature, optima in found["optima"].items() if not optima] == []
