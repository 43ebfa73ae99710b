"""An LP file of ours means the same to CBC, GLPK and HiGHS."""

import re
import subprocess
from fractions import Fraction
from math import inf

import highspy
import pytest
from support import needs

from flowmodel.files.lp_format import format_lp
from flowmodel.linear.milp import Column, Milp, Row

NAMES = ["y[0, 1]", "y[0,_1]", "end", "1st", "é", "è", "e1", "infinite", "x" * 300, "constant"]
MODELS = {
    "integer variables and a constant": (
        Milp(
            [Column("a", 0, 1, True), Column("b", -0.5, Fraction(7, 2), True)],
            [Row("c", {0: 2, 1: 2}, -inf, 7), Row("d", {0: 2}, -inf, 1)],
            {0: 5, 1: 1},
            -10,
            True,
        ),
        -7,
    ),
    "names": (
        Milp(
            [Column(name, 0, at, False) for at, name in enumerate(NAMES)],
            [Row(name, {at: 1}, -inf, 99) for at, name in enumerate([*NAMES[:9], "OBJ"])],
            dict.fromkeys(range(len(NAMES)), 1),
            1,
            True,
        ),
        46,
    ),
    "ranges and free variables": (
        Milp(
            [
                Column("x", -inf, inf, False),
                Column("y", -inf, -2, True),
                Column("z", -4, inf, True),
            ],
            [Row("r", {0: 2}, -5, 3), Row("free", {0: 1}, -inf, inf), Row("empty", {}, -1, 1)],
            {0: 1, 1: -1, 2: 1},
            0,
            False,
        ),
        -4.5,
    ),
    "no rows": (
        Milp([Column("x", 0, 2, False), Column("y", 0, 1, True)], [], {0: 1}, 0, True),
        2,
    ),
    "rows of zeros": (
        Milp([Column("x", 0, 1, True)], [Row("r", {0: 0}, -inf, 1)], {0: 4}, 0, True),
        4,
    ),
    "nothing": (Milp([], [], {}, 3, True), 3),
}


def by_cbc(path):
    subprocess.run(["cbc", path, "-solve", "-solution", f"{path}.sol"], capture_output=True)
    text = path.with_suffix(".lp.sol").read_text()
    return float(re.match(r"Optimal - objective value (\S+)", text)[1])


def by_glpsol(path):
    subprocess.run(["glpsol", "--lp", path, "-o", f"{path}.sol"], capture_output=True, check=True)
    return float(re.search(r"OPTIMAL\s+Obj.* = (\S+)", path.with_suffix(".lp.sol").read_text())[1])


def read_by_highs(path):
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(path))
    return highs


def by_highs(path):
    highs = read_by_highs(path)
    highs.run()
    return highs.getObjectiveValue()


@pytest.mark.parametrize("name", MODELS)
@pytest.mark.parametrize(
    "solve",
    [
        pytest.param(by_cbc, marks=needs("cbc")),
        pytest.param(by_glpsol, marks=needs("glpsol")),
        by_highs,
    ],
)
def test_each_solver_finds_the_same_optimum(tmp_path, name, solve):
    model, optimum = MODELS[name]
    (path := tmp_path / "model.lp").write_text(format_lp(model, "trial"))
    assert solve(path) == optimum


def test_names_that_collide_stay_recognisable():
    words = format_lp(MODELS["names"][0], "trial").split()
    assert len({word for word in words if word.startswith("y(0,_1)") and word[-1] != ":"}) == 2


@pytest.mark.parametrize("name", ["no rows", "rows of zeros", "nothing"])
def test_the_matrix_is_never_all_zeros(tmp_path, name):
    (path := tmp_path / "model.lp").write_text(format_lp(MODELS[name][0], "trial"))
    assert read_by_highs(path).getNumNz() > 0
