"""What `assert_agrees` accepts, and what it says otherwise."""

import random
import runpy
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import find
from support import EXAMPLES, ROOT

from crosscheck import assert_agrees
from tickets import UsageError

DIET = "min\n x + y\nst\n iron: 10 x >= 1\n salt: 5 y >= 1\n spare: x + y <= 9\nend"
WHOLE = "max\n 1000000000 x\nst\n x <= 2\nend"
INFEASIBLE = "max\n x\nst\n spare: y <= 9\n much: x >= 3\nbounds\n x <= 2\nend"
UNBOUNDED = "max\n x\nst\n x - y <= 0\nend"


@pytest.mark.parametrize(
    ("total", "model"),
    [
        (Fraction(3, 10), DIET),
        (Decimal("0.3"), DIET),
        (2e9, WHOLE),
        (np.int64(2 * 10**9), WHOLE),
        (None, INFEASIBLE),
    ],
)
def test_the_optimum_agrees(total, model):
    assert assert_agrees(total, model).optimum == total


@pytest.mark.parametrize(
    ("total", "model", "ending"),
    [
        (1, DIET, "optimal solution:\n  x = 1/10 (0.1)\n  y = 1/5 (0.2)"),
        (None, WHOLE, "an optimal solution:\n  x = 2"),
        (float("nan"), WHOLE, "an optimal solution:\n  x = 2"),
        (2e9 - 1, WHOLE, "an optimal solution:\n  x = 2"),
        (Fraction(1, 4), DIET, "IIS):\n  iron: 10 x >= 1\n  salt: 5 y >= 1"),
        (0, INFEASIBLE, "IIS):\n  much: x >= 3\n  upper bound of x: x <= 2"),
        (2, "max\n x\nst\n x >= 0\nbinary\n x\nend", "without constraints: maximise x"),
        (0.1 + 0.2, DIET, "only by rounding. Work out the total in int or Fraction."),
        (0.3, DIET, "only by rounding. Work out the total in int or Fraction."),
        (Fraction(0.1 + 0.2), DIET, "y = 1/5 (0.2)"),
        (None, UNBOUNDED, "a ray from there:\n  x = 1\n  y = 1"),
        (1, UNBOUNDED, "a ray from there:\n  x = 1\n  y = 1"),
    ],
)
def test_the_message_is_enough_to_find_the_bug(total, model, ending):
    with pytest.raises(AssertionError) as caught:
        assert_agrees(total, model)
    assert str(caught.value).endswith(ending)


@pytest.mark.parametrize("total", ["3", True, (3, [1]), DIET])
def test_a_total_is_a_number(total):
    with pytest.raises(UsageError, match="must be a number or None"):
        assert_agrees(total, DIET)


@pytest.mark.thorough
def test_the_tutorial_runs_and_shrinks_as_it_says(tmp_path):
    words = ["-q", "-p", "no:cacheprovider", "--runxfail", "--hypothesis-seed=0"]
    command = [sys.executable, "-m", "pytest", *words, EXAMPLES / "test_deadlines.py"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "1 failed, 1 passed" in said
    page = (ROOT / "docs/your-problem.md").read_text()
    for line in page.split("```text\n")[1].split("```")[0].splitlines():
        assert line.strip() in said


@pytest.mark.thorough
@pytest.mark.parametrize("number", range(10))
def test_the_tutorials_values_shrink_to_small_ones_on_any_seed(number):
    tutorial = runpy.run_path(EXAMPLES / "test_deadlines.py")

    def falls_short(jobs):
        return tutorial["greedy"](jobs, min) < tutorial["greedy"](jobs, max)

    found = find(tutorial["job_lists"], falls_short, random=random.Random(number))
    assert found == [(1, 1), (1, 2)]
