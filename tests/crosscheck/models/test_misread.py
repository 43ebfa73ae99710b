"""The models of data/models/misread.py get the results that their docstrings give."""

import shlex

import pulp
import pytest
from support import DATA

MISREAD = DATA / "models/misread.py"


@pytest.mark.parametrize(
    ("name", "library", "code", "said"),
    [
        ("cubic_row", "gurobipy", 1, "library's solver, Gurobi"),
        ("invalid_domain", "ortools", 3, "MODEL_INVALID"),
        ("rows_by_callback", "gurobipy", 3, "more constraints may come from a callback"),
        ("hidden_by_a_round_number", "ortools", 1, "a feasible solution with total"),
        ("hidden_by_a_big_m", "pulp", 1, "No feasible solution of the model reaches"),
        ("lost_sense", "mip", 1, "maximising would give the optimum"),
    ],
)
def test_a_model_that_must_not_pass(checked, name, library, code, said):
    exit_code, report = checked(library, f"{MISREAD}:{name}", "--cases", 12)
    found = report["counterexample"] or report["undecided"]
    assert exit_code == code
    assert said in f"{found['cause']} {found.get('remark')}"


@pytest.mark.parametrize(
    ("name", "library", "proved"),
    [
        ("valid_cut", "mip", [30]),
        ("table", "ortools", [0]),
        ("with_its_variables", "pulp", [30]),
        ("decimals_near_a_billion", "pulp", range(30)),
    ],
)
def test_a_right_model(checked, name, library, proved):
    code, report = checked(library, f"{MISREAD}:{name}", "--cases", 30)
    assert code == 0
    assert report["solvers"]["model"]["proved"] in proved


@pytest.mark.parametrize("library", ["mip"])
def test_a_right_model_in_a_rounded_file_passes_on_small_values(checked, library):
    words = library, f"{MISREAD}:mip_file", "--cases", 30
    assert [checked(*words)[0], checked(*words, "--max-value", 1000)[0]] == [3, 0]


def test_a_bound_does_not_overflow(modelled):
    code, report = modelled(f"{MISREAD}:overflow", "--cases", 30)
    if pulp.__version__.startswith("3"):
        assert code == 0
        assert report["solvers"]["model"]["proved"] == 30
    else:  # it fails as a script too
        assert code == 1
        assert "takes no numpy number" in report["counterexample"]["cause"]


def test_a_category_in_lower_case_is_continuous(modelled):
    code, report = modelled(f"{MISREAD}:lower_case_category", "--cases", 3, "--no-shrink")
    assert code == 1
    assert report["counterexample"]["variables"]["spare"] == "1/2"


@pytest.mark.thorough
def test_a_cap_on_the_total_shows_on_a_narrow_shape(modelled):
    code, report = modelled(
        f"{MISREAD}:capped_total", "--no-shrink", "--time-limit", 60, "--max-size", 4500
    )
    assert code == 1
    assert report["counterexample"]["kind"] == "too_low"


def test_an_overwritten_objective_is_shown_and_no_row_is_blamed(modelled):
    code, report = modelled(f"{MISREAD}:objective_overwritten", "--cases", 3)
    found = report["counterexample"]
    assert code == 1
    assert found["objective"] == "maximise 0"
    assert found["constraints"] == []


def test_a_stale_cache_is_named_and_its_replay_fails(modelled, cli):
    code, report = modelled(f"{MISREAD}:stale_cache", "--cases", 30)
    found = report["counterexample"]
    assert code == 1
    assert found["keeps_state"] is True
    assert "keeps state" in found["remark"]
    assert cli(*shlex.split(found["replay"])[1:]).code == 1
