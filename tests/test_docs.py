"""The manual's examples run, and its tables and references match the code."""

import doctest
import inspect
import itertools
import os
import pkgutil
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from support import EXAMPLES, ROOT, WORKED, without_progress

import crosscheck
import flowmodel
import greedy
import tickets
from crosscheck.gallery import GALLERY
from crosscheck.proof.z3.claims import CLAIMS
from greedy.solver import signed_total

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]
PROOF, CONJECTURES = ((ROOT / f"docs/{name}.md").read_text() for name in ("proof", "conjectures"))
FIRST_PAGES = ("README", "your-greedy", "your-model")  # the others are reference pages
COMMANDS = [
    pytest.param(
        command,
        expected,
        id=f"{page.stem}: {command[:40]}",
        marks=() if page.stem in FIRST_PAGES else pytest.mark.thorough,
    )
    for page in PAGES
    for block in re.findall(r"(?s)```console\n(.*?)```", page.read_text())
    for command, expected in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block)
]


@pytest.mark.parametrize(("command", "expected"), COMMANDS)
def test_console_examples(command, expected, tmp_path):
    if ".cpp" in command and not shutil.which("g++"):
        pytest.skip("g++ is not installed")
    (tmp_path / "examples").symlink_to(EXAMPLES)
    env = {**os.environ, "PATH": os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]}
    done = subprocess.run(
        command, shell=True, cwd=tmp_path, env=env, capture_output=True, text=True
    )
    shown = without_progress(done.stderr) + done.stdout
    if done.returncode:
        shown += f"[exit {done.returncode}]\n"
    assert doctest.OutputChecker().check_output(expected, shown, doctest.ELLIPSIS), shown


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(
            page, id=page.stem, marks=[pytest.mark.thorough] * (page.stem == "conjectures")
        )
        for page in PAGES
        if ">>>" in page.read_text()
    ],
)
def test_python_examples(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert failed == 0
    assert attempted > 0


def test_links_lead_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\(([\w./-]+)#?([\w-]*)\)", page.read_text()):
            target = page.parent / path
            assert target.exists(), (page.name, path)
            if anchor:
                titles = re.findall(r"(?m)^#+ (.*)", target.read_text())
                assert anchor in [
                    title.lower().replace(":", "").replace(" ", "-") for title in titles
                ]


@pytest.mark.parametrize("package", [tickets, greedy, flowmodel, crosscheck])
def test_the_api_page_lists_every_public_name(package):
    named = re.findall(r"`(?:tickets\.)?(\w+)", (ROOT / "docs/api.md").read_text())
    assert set(package.__all__) <= set(named)


def test_the_api_page_shows_keyword_only_parameters_as_such():
    for name, shown in re.findall(r"`(\w+)\(([^`]*)\)`", (ROOT / "docs/api.md").read_text()):
        for package in (tickets, greedy, flowmodel, crosscheck):
            if name in package.__all__:
                parameters = inspect.signature(getattr(package, name)).parameters
                for positional in re.findall(r"(?:^|, )(\w+)", shown.partition("*")[0]):
                    assert parameters[positional].kind != inspect.Parameter.KEYWORD_ONLY, name


@pytest.mark.parametrize(
    ("page", "files", "count"),
    [("your-greedy", "*my_greedy.py", 3), ("your-problem", "test_deadlines.py", 4)],
)
def test_the_tutorials_code_is_that_of_the_examples(page, files, count):
    source = "".join(path.read_text() for path in EXAMPLES.glob(files))
    blocks = re.findall(r"(?s)```python\n(.*?)```", (ROOT / f"docs/{page}.md").read_text())
    assert [block in source for block in blocks] == [True] * count


def test_the_proof_names_real_functions_tests_and_claims():
    for name in re.findall(r"`((?:greedy|flowmodel|tickets)\.[\w.]+)`", PROOF):
        assert callable(pkgutil.resolve_name(name))
    tests = "".join(path.read_text() for path in (ROOT / "tests").rglob("test_*.py"))
    manual = "".join(page.read_text() for page in PAGES)
    assert all(f"def {name}(" in tests for name in re.findall(r"`(test_\w+)`", manual))
    named = ", ".join(re.findall(r"\*Checks:\* claims? (.*?);", PROOF)).split(", ")
    assert set(named) == {claim.name for claim in CLAIMS}


def test_the_numbers_in_the_proofs_prose():
    working, x = greedy.explain(WORKED), WORKED.values
    assert "A round of {}, {}, {}, {} pays".format(*working.rounds[0]) in PROOF
    assert f"- 0 = {working.prizes[0]}`" in PROOF
    adds = (signed_total(x[:1], 2, np.array([p])) for p in range(3))
    assert "the row {}, {}, {} adds `{}`, `{}` or `{}`".format(*x[0], *adds) in PROOF
    taken = sorted(working.gains.ravel().tolist(), reverse=True)[:4]
    parts = " + ".join(map(str, [signed_total(x, 2, np.zeros(4, dtype=int)), *taken]))
    assert f"`G = {parts} = {working.solution.total}`" in PROOF

    rounds = itertools.product((0, 1), repeat=3)
    prize = max(min(sum(abs(a - b) for a in round_) for b in (0, 1)) for round_ in rounds)
    bound = min(3 * (abs(b) + abs(1 - b)) for b in (-1, 0, 0.5, 1, 2))
    hypotheses = (ROOT / "docs/hypotheses.md").read_text()
    assert f"at most {prize} a round, so {2 * prize} in all" in hypotheses
    assert f"never below {bound:g}." in hypotheses


@pytest.mark.parametrize("name", GALLERY)
def test_the_gallerys_counterexamples(name):
    _, k, rows, claims, optimum, _ = re.search(rf"\| `{name}` \| (.*) \|", CONJECTURES)[1].split(
        " | "
    )
    instance = tickets.Instance([list(map(int, row.split())) for row in rows.split("/")], int(k))
    assert GALLERY[name](instance).total == int(claims) != int(optimum)
    assert crosscheck.solve_brute(instance).total == int(optimum)


@pytest.mark.parametrize(
    ("rows", "start", "kind", "stuck", "other"),
    [
        ("2 3 / 0 4", [[0, -1], [-1, 0]], "swap", 2, "move"),
        ("0 1 / 2 3", [[-1, 0], [0, -1]], "move", 1, "swap"),
    ],
)
def test_the_starts_that_one_kind_of_exchange_cannot_mend(rows, start, kind, stuck, other):
    assert rows in PROOF
    game = tickets.Instance([list(map(int, row.split())) for row in rows.split("/")], 1)
    assert greedy.improve(game, start, kinds=[kind]).total == stuck
    assert greedy.improve(game, start, kinds=[other]).total == 3


def test_the_ilp_has_a_half_integral_vertex():
    ilp, halves = flowmodel.build_ilp(tickets.Instance([[0, 1], [0, 1]], 2)), set()
    for i, *rounds in re.findall(r"(?m)^\| colour (\d) \| (.*) \| (.*) \|$", PROOF):
        for r, cell in enumerate(rounds):
            for sign, j in re.findall(r"(plus|minus) ticket (\d)", cell):
                halves.add(ilp.plays[int(i), int(j), r, 1 if sign == "plus" else -1].name)
    tight = []
    for row in ilp.problem.constraints():
        weights = {variable.name: weight for variable, weight in row.items()}
        tight.append([weights.get(name, 0) for name in sorted(halves)])
        assert sum(tight[-1]) / 2 + row.constant == 0
    assert np.linalg.matrix_rank(tight) == len(halves) == 8  # so no other solution has these zeros


def test_the_distinct_values_with_two_optima():
    assert "0 3 / 1 2" in PROOF
    assert greedy.optima(tickets.Instance([[0, 3], [1, 2]], 1)).count() == 2


def test_the_first_model_and_its_decode_are_right():
    first, end = re.findall(r"(?s)```python\n(.*?)```", (ROOT / "docs/your-model.md").read_text())
    end = end.partition("\n\n")[2]
    for source, unrefereed in ((first, 5), (first.replace("    return problem\n", end), 0)):
        exec(source, names := {"Formulation": crosscheck.Formulation})
        tally = crosscheck.check_model(names["model"], cases=5).tallies["model"]
        assert tally.proved == 5
        assert tally.unrefereed == unrefereed
    assert end in (EXAMPLES / "decoded_model.py").read_text()
