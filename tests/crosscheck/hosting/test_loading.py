"""A model that runs as a script runs here, and what is our doing is not called its fault."""

import subprocess
import sys

import pulp
import pytest
from support import TICKETS

import greedy
from crosscheck import assert_optimal
from tickets import UsageError

TOTAL = "from greedy import solve\ndef total(game):\n    return solve(game).total\n"
POOL = (
    "import multiprocessing\ndef model(game):\n"
    "    with multiprocessing.get_context({!r}).Pool(1) as pool:\n"
    "        return pool.apply(total, [game])\n"
)
JOBLIB = (
    "from joblib import Parallel, delayed\ndef model(game):\n"
    "    return Parallel(2)(delayed(total)(game) for _ in range(2))[0]\n"
)
POLARS = "import polars as pl\ndef work():\n"
POLARS += "    pl.DataFrame({'a': range(9999)}).group_by('a').len().sort('a')\nwork()\n"


@pytest.fixture
def folder(tmp_path):
    def write(files):
        for name, source in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(source)
        return next(iter(files))

    return write


@pytest.mark.parametrize(
    ("files", "library"),
    [
        ({"in/mine.py": TOTAL + POOL.format("spawn")}, "pulp"),
        ({"in/mine.py": TOTAL + POOL.format("forkserver")}, "pulp"),
        ({"in/mine.py": TOTAL + JOBLIB}, "joblib"),
        ({"in/mine.py": "from .help import total as model", "in/help.py": TOTAL}, "pulp"),
        ({"a/b/mine.py": "from ..help import total as model", "a/help.py": TOTAL}, "pulp"),
        ({"in/mine.py": "from here.help import total as model", "here/help.py": TOTAL}, "pulp"),
        (
            {
                "mine.py": TOTAL
                + "import help\ndef model(g):\n    help.work()\n    return total(g)",
                "help.py": POLARS,
            },
            "polars",
        ),
    ],
    ids=["spawn", "forkserver", "joblib", "relative", "parent", "current folder", "threads"],
)
def test_it_is_loaded_as_python_would(modelled, folder, files, library):
    code, report = modelled(folder(files), "-", "--time-limit", 30, needs=library)
    assert code == 0
    assert report["solvers"]["model"]["agreed"] == 1


def test_after_a_chdir_two_workers_keep_out_of_each_others_file(modelled, folder):
    source = (
        "import os, time, flowmodel\nos.chdir(os.path.dirname(os.path.abspath(__file__)))\n"
        "def model(game):\n    with open('model.lp', 'w') as file:\n"
        "        file.write(flowmodel.export_model(game, 'lp'))\n"
        "    time.sleep(0.02)\n    return 'model.lp'\n"
    )
    code, report = modelled(folder({"in/mine.py": source}), "--cases", 30, "--jobs", 2)
    assert code == 0
    assert report["solvers"]["model"]["agreed"] == 30


@pytest.mark.parametrize(
    "source", ["import absent.part\n", "def model(_):\n    import absent.part"]
)
def test_a_missing_package_is_no_fault(modelled, source):
    code, message = modelled(source)
    assert code == 2
    assert f"{sys.executable} -m pip install absent\n" in message


OWN = "def solve(game):\n    return 0\n"


@pytest.mark.parametrize("name", ["greedy", "tickets", "flowmodel", "crosscheck"])
@pytest.mark.parametrize("place", ["{}.py", "{}/__init__.py"])
@pytest.mark.parametrize(
    "source",
    ["from {} import solve", "def solve(game):\n    import {0}\n    return {0}.solve(game)"],
)
def test_a_neighbour_wins_over_our_package(cli, folder, tmp_path, name, place, source):
    theirs = place.format(name)
    mine = tmp_path / folder({"mine.py": source.format(name), theirs: OWN})
    words = "--function", mine, "--solvers", "greedy", "--no-shrink"
    result = cli("crosscheck", "-", *words, stdin=b"2 1 1 0 7")
    assert result.code == 1
    assert "The total is 0, but the optimum is 7" in result.out


def test_our_greedy_and_our_models_work_beside_a_neighbour(modelled, folder):
    source = (
        "import flowmodel, greedy\nfrom crosscheck import Formulation\ndef model(game):\n"
        "    assert greedy.solve(game) == 0\n    return flowmodel.build_network(game)"
    )
    code, report = modelled(folder({"mine.py": source, "greedy.py": OWN}), "--cases", 5)
    assert (code, report["solvers"]["model"]["proved"]) == (0, 5)


def test_a_file_called_greedy_is_checked_from_its_own_folder(folder, tmp_path):
    command = [*TICKETS, "crosscheck", "--function", folder({"greedy.py": OWN}), "--no-shrink"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1
    assert f"function is solve in {tmp_path / 'greedy.py'}" in done.stdout


def test_a_standard_module_that_hides_a_neighbour_is_named(modelled, folder):
    source = "import json\ndef model(game):\n    return json.total_of(game)"
    code, message = modelled(folder({"mine.py": source, "json.py": "total_of = id"}))
    assert code == 2
    assert "json.py: rename yours" in message


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        ("greedy", "crosscheck"),
        ("tickets", "crosscheck"),
        ("tickets", "greedy"),
        ("tickets", "flowmodel"),
    ],
)
def test_in_the_users_process_a_file_that_hides_our_package_is_named(
    folder, tmp_path, theirs, ours
):
    folder({f"{theirs}.py": OWN})
    command = [sys.executable, "-c", f"import {ours}"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stderr
    assert f"{theirs}.py has the name of our package '{theirs}'" in said.splitlines()[-1]


def test_our_own_solve_is_refused_beside_a_greedy_of_theirs(folder, tmp_path, monkeypatch):
    folder({"greedy.py": OWN})
    monkeypatch.chdir(tmp_path)
    with pytest.raises(UsageError, match=r"greedy\.py has the name of our package 'greedy'"):
        assert_optimal(greedy.solve)


def test_an_import_by_keyword_loads(modelled):
    source = TOTAL + "__import__(name='math')\n__import__(name='this')\nmodel = total"
    assert modelled(source, "-")[0] == 0


def test_a_call_of_pulp_3_gets_a_hint_under_pulp_4(modelled):
    _, report = modelled("import pulp\ndef model(_):\n    pulp.LpVariable.dicts()", "-")
    has_hint = "add_variable_dicts" in report["counterexample"]["cause"]
    assert has_hint == (not pulp.__version__.startswith("3"))


def test_the_line_is_the_users_and_not_generated_code(modelled):
    source = "import networkx as nx\ndef model(_):\n    return nx.min_cost_flow(nx.Graph())"
    cause = modelled(source, "-")[1]["counterexample"]["cause"]
    assert cause.endswith("mine.py:3: return nx.min_cost_flow(nx.Graph())")
