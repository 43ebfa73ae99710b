"""The example notebook runs, and no result floods one."""

import nbformat
import pytest
from nbclient import NotebookClient
from support import EXAMPLES, ROOT

import crosscheck
import flowmodel
import greedy
from crosscheck.gallery import fixed_halves

NOTEBOOK = EXAMPLES / "study.ipynb"


@pytest.mark.thorough
def test_the_notebook_runs_and_stores_little():
    notebook = nbformat.read(NOTEBOOK, 4)
    assert all(cell.outputs for cell in notebook.cells if cell.cell_type == "code")
    assert NOTEBOOK.stat().st_size < 20_000
    NotebookClient(notebook, resources={"metadata": {"path": EXAMPLES}}).execute()
    assert "<iframe" in notebook.cells[-1].outputs[0].data["text/html"]


@pytest.mark.parametrize("shape", [(4, 4, 4), (6, 8, 8), (20, 20, 9)])
def test_every_repr_is_a_few_lines(shape, monkeypatch):
    monkeypatch.chdir(ROOT)
    game = crosscheck.generate(*shape)
    poor = fixed_halves(game)
    walk, flow = greedy.improve(game, poor.allocation), flowmodel.solve_flow(game)
    report = crosscheck.run_campaign(game, fixed_halves, shrink=False)
    with crosscheck.Program("examples/wrong.py") as program:
        score = crosscheck.judge(program, "examples")
    results = [
        *(game, poor, walk, *walk.steps, greedy.explain(game), flow, flow.potentials),
        *(flowmodel.build_ilp(game), crosscheck.check_answer(game, poor), crosscheck.page(game)),
        *(report, report.counterexample, report.counterexample.case, report.counterexample.fault),
        *(program, score, *score.subtasks, *crosscheck.SOLVERS.values(), *crosscheck.prove(0)),
    ]
    assert max(map(repr, results), key=len)[900:] == ""
