"""Paths, instances and strategies that several test files use."""

import contextlib
import importlib.util
import io
import itertools
import json
import os
import re
import shutil
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

from crosscheck.campaigns import triage
from crosscheck.campaigns.comparison import compare
from crosscheck.hosting.local import LocalCaller
from crosscheck.models import running
from crosscheck.strategies import allocations, instances
from tickets import Instance, read_instance
from tickets_cli.main import main

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests" / "data"
EXAMPLES = ROOT / "examples"
TICKETS = [sys.executable, "-m", "tickets_cli"]

FIRST = Instance([[0, 2, 5], [1, 1, 3]], 2)
SECOND = Instance([[5, 9], [1, 4], [3, 6], [2, 7]], 1)
WORKED = read_instance(EXAMPLES / "worked.in")
TOTALS = {
    name: int(total)
    for name, total in map(str.split, (DATA / "cases/totals.tsv").read_text().splitlines()[1:])
}


def without_progress(text):
    """Standard error, less the lines of progress that a slow machine adds after 30 s."""
    return re.sub(r"(?m)^tickets: after \d+ s: .*\n", "", text)


def needs(tool):
    return pytest.mark.skipif(not shutil.which(tool), reason=f"{tool} is not installed")


def require(library):
    """Skip without it. It is not imported, since some libraries cannot share a process."""
    if not importlib.util.find_spec(library):
        pytest.skip(f"{library} is not installed")


needs_compiler = needs("g++")
needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's limits and devices")


def played(**bounds):
    """An instance, whose rows have any order, and any legal allocation."""
    games = instances(sorted_rows=False, **bounds)
    return games.flatmap(lambda game: st.tuples(st.just(game), allocations(game)))


def signings_by_halves(game, allocation):
    """Each way to mark the upper halves, as a table of colours and rounds."""
    ways = []
    for round_ in range(game.k):
        values = game.values[np.asarray(allocation) == round_].astype(int)
        upper = np.sort(values)[game.n // 2 :].sum()
        masks = map(np.array, itertools.product((False, True), repeat=game.n))
        ways.append([m for m in masks if 2 * m.sum() == game.n and values[m].sum() == upper])
    return map(np.column_stack, itertools.product(*ways))


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


SPICE = ["", " ", "\n", "\r", "\t", ",", ";", "-", "-1", ".", "/", ":", "#", '"', "0", "00", "131"]
SPICE += ["e", "\0", "\xa0", "2099999999", "2147483648", "4294967297", "1" * 11]


@st.composite
def damaged(draw, texts):
    text = draw(texts)
    for _ in range(draw(st.integers(0, 3))):
        at = draw(st.integers(0, len(text)))
        text = text[:at] + draw(st.sampled_from(SPICE)) + text[at + draw(st.integers(0, 2)) :]
    return text


# The package that each model in data/models needs, by the model's name.
LIBRARIES = {
    **{name: name for name in ("pulp", "networkx", "highspy", "pyomo", "gurobipy", "cvxpy")},
    **{name: name for name in ("pyscipopt", "mip", "docplex", "linopy")},
    **dict.fromkeys(("pywraplp", "model_builder", "mathopt", "cp_sat", "min_cost_flow"), "ortools"),
}


def in_folder(folder, function, *arguments):
    os.chdir(folder)
    return function(*arguments)


def crosscheck_in_this_process(words):
    """The command, with no host for its model. That spoils the process."""

    def in_this_process(job):
        return contextlib.nullcontext(job.examiner(LocalCaller(job.load())))

    running.hosted, triage.MAX_RERUNS = in_this_process, 1
    sys.stdin = io.TextIOWrapper(io.BytesIO(b"2 1 1 0 7"))
    with open("report.json", "w") as out, contextlib.redirect_stdout(out):
        code = main(["crosscheck", "--jobs", "1", *map(str, words)])
    return code, json.loads(Path("report.json").read_text())


# A right submission, with room for one more line. It may not import our greedy.
RIGHT = """import numpy as np
def solve(game):
    {}
    x, k = game.values, game.k
    gains = np.sort(x[:, :k] + x[:, -k:], axis=None)
    return int(gains[gains.size // 2 :].sum() - x[:, :k].sum())
"""


def outcome_on(program, instance=FIRST):
    """What a campaign makes of one run of the program."""
    return compare(instance, [program.as_solver()])[0]
