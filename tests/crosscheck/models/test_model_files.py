"""A file or a graph is judged as it was meant, or not at all. CI runs this under PuLP 4 too."""

import gzip
import importlib.util
import runpy

import pulp
import pytest
from support import DATA, FIRST, WORKED

from crosscheck import model_solver, random_cases, run_campaign
from crosscheck.cases.schedule import model_cases
from crosscheck.exact.reading.files.digits import printed_errors
from crosscheck.hosting.loading import FunctionFile

LP = "Maximize\n obj: {}\nSubject To\n {}\nBounds\n x <= 99\nEnd\n"
MPS = """NAME
OBJSENSE
    MAX
ROWS
 N obj
 L most
COLUMNS
    x obj 1 most 1
RHS
    RHS most 7
BOUNDS
 UP BND x 99
ENDATA
"""


def misjudged(name):
    return FunctionFile(f"{DATA}/models/misjudged.py:{name}")


def campaign(function, cases=FIRST):
    return run_campaign(cases, model_solver(function), subtask=7)


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "text",
    [
        LP.format("x", "c: x - 7 <= 0"),
        LP.format("x", "c: 3 + x - 1 <= 9\n d: - 1 + x >= -5"),
        LP.format("x + 2 + x - 1", "c: x + x <= 6"),
        LP.format("y[0,-1] + 0 x", "c[1,a]: y[0,-1] <= 7 \\ + 3 <= [ 2"),
        LP.format("x", "end: x <= 7").replace("Maximize", "Maximise"),
        LP.format("x + 1", "c: x <= 6").replace("Subject To", "st"),
        MPS,
        MPS.replace("OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE"),
        MPS.replace("OBJSENSE\n    MAX", "OBJSENSE MINIMIZE").replace("obj 1", "obj -1"),
        MPS.replace("\n", "\r\n"),
        MPS.replace("\n", "\r"),
    ],
)
def test_it_is_read_as_a_person_reads_it(text):
    assert campaign(lambda _: text).tallies["model"].proved == 1


HEADINGS = ["st", "bin", "gen", "end", "min"]  # at the start of a line


@pytest.mark.parametrize("name", ["to", "that", "subject", *HEADINGS])
@pytest.mark.parametrize("objective", ["{}", "x + {}", "x + 2 {} - 7", "x +\n {}"])
def test_a_variable_named_like_a_heading_is_never_lost(name, objective):
    text = LP.format(objective, "c: x + {} - 1 <= 6").replace("{}", name)
    report = campaign(lambda _: text)
    if name in HEADINGS and "\n" in objective:
        assert "HiGHS would not" in report.undecided.cause
    else:
        assert report.tallies["model"].proved == 1


def test_a_constant_on_the_left_cannot_pass_a_wrong_model():
    found = campaign(lambda _: LP.format("x", "c: x - 1 <= 7")).counterexample
    assert found.fault.kind == "too_high"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (MPS.replace("RHS\n", "    x msot 1\nRHS\n"), "line 9 of the file"),
        (MPS.replace("RHS\n", "    x most 2\nRHS\n"), "line 9 of the file"),
        (MPS.replace("BOUNDS\n", "    RHS most 8\nBOUNDS\n"), "line 11 of the file"),
        (MPS.replace("ENDATA", " UP BND y 1\nENDATA"), "Line 13 of the file bounds y"),
        (MPS.replace("COLUMNS", "LAZYCONS\n L late\nCOLUMNS"), "L late (LAZYCONS"),
        ("Maximize gen + x\nSubject To\n c: x + gen <= 7\nEnd", "read in two ways, near gen"),
        (LP.format("x", "c: x + 1e-14 y <= 7"), "HiGHS would not read"),
        (LP.format("x", "c: x <= 7").replace("End", "SOS\n s: S1 :: x:1\nEnd"), "s (SOS"),
    ],
)
def test_what_highs_would_ignore_is_refused(text, said):
    report = campaign(lambda _: text)
    assert report.verdict == "undecided"
    assert said in report.undecided.cause


def test_a_packed_file(tmp_path):
    (path := tmp_path / "model.mps.gz").write_bytes(gzip.compress(MPS.encode()))
    assert campaign(lambda _: path).verdict == "agreed"
    path.write_bytes(path.read_bytes()[:-9])
    assert campaign(lambda _: path).verdict == "undecided"


@pytest.mark.parametrize("name", ["pulp_mps", "constant_on_the_left"])
def test_right_files(name):
    assert campaign(misjudged(name), model_cases(20, 0, 7, None)).tallies["model"].proved == 20


def six_digits(bug):
    def model(game):
        text = misjudged("constant_on_the_left")(game).replace("= 0", bug)
        return " ".join(f"{int(word):g}" if word.isdigit() else word for word in text.split(" "))

    return model


def test_six_digits_accuse_no_right_model_and_hide_no_wrong_one():
    right = campaign(six_digits("= 0"), model_cases(30, 0, 7, None))
    assert right.verdict == "undecided"
    assert "a pass allows one in ten" in right.undecided.cause
    assert "--max-value" in right.undecided.remedy
    assert "was rounded" in right.doubts["model"]
    assert campaign(six_digits("= 0"), model_cases(30, 0, 7, None, 1000)).verdict == "agreed"
    assert campaign(six_digits(">= 0"), model_cases(30, 0, 7, None)).verdict == "disagreed"


@pytest.mark.parametrize(("more", "verdict"), [(0, "agreed"), (1, "disagreed")])
def test_thirds_at_pulps_twelve_digits(more, verdict):
    def model(game):
        problem = runpy.run_path(DATA / "models/misjudged.py")["picking"](game, True)
        third = problem.add_variable("third", None, None)
        problem += third == problem.objective / 3
        problem.setObjective(3 * third + more * third)
        problem.writeLP("thirds.lp")
        return "thirds.lp"

    assert campaign(model, model_cases(30, 0, 7, None)).verdict == verdict


def test_which_numbers_may_have_been_cut_short():
    assert printed_errors("1234567890 x1e9 + 1e9 y + 0.5 z <= 499999999.5") == {}
    assert printed_errors("3.91509e+06 x + 123456 y") == {3915090.0: 5.0}
    assert 48365700.0 in printed_errors("OBJROW -4.83657e+7 48365679.")
    assert printed_errors("1.000000000000e+09 2.500000000000e+00") == {}


def test_a_special_ordered_set_in_pulp():
    def model(_):
        problem = pulp.LpProblem("sos", pulp.LpMaximize)
        x, y = problem.add_variable("x", 0, 7), problem.add_variable("y", 0, 5)
        problem += x + y
        problem += x + y <= 99
        if hasattr(problem, "add_sos_group"):
            problem.add_sos_group(
                importlib.import_module("pulp._rustcore").SosKind.Sos1, "one", {x: 1, y: 2}
            )
        else:
            problem.sos1["one"] = {x: 1, y: 2}
        return problem

    assert campaign(model).tallies["model"].proved == 1


@pytest.mark.parametrize(
    "text",
    [
        LP.format("7 b + 0 x", "c: x + b <= 50").replace("End", " b <= 10\nBinary\n b\nEnd"),
        LP.format("7 - y", "c: y <= 9").replace("End", " 3 <= y <= 5\nSemi-continuous\n y\nEnd"),
        MPS.replace("most 7", "most 7.5")
        .replace(
            "    x obj 1 most 1",
            "    M 'MARKER' 'INTORG'\n    x obj 1 most 1\n    M 'MARKER' 'INTEND'",
        )
        .replace(" UP BND x 99", " LO BND x 2\n SC BND x 99"),
    ],
    ids=["binary with a bound", "semi-continuous", "semi-integer"],
)
def test_a_kind_of_variable_means_what_it_does_to_other_solvers(text):
    assert campaign(lambda _: text).tallies["model"].proved == 1


def test_a_packed_file_that_is_too_long_is_skipped(tmp_path):
    with gzip.open(path := tmp_path / "model.lp.gz", "wb", compresslevel=1) as file:
        for _ in range(130):
            file.write(b" " * 2**20)
    report = campaign(lambda _: path)
    assert report.verdict == "undecided"
    assert "limit of 128 MiB" in report.undecided.cause


def flow(**changes):
    def model(game):
        graph = misjudged("cost_for_weight")(game)
        for *_, data in graph.edges(data=True):
            data.update(weight=data.pop("cost"), **changes)
        return graph

    return model


def test_a_lost_constant_is_named():
    def no_offset(game):
        del (graph := flow()(game)).graph["offset"]
        return graph

    for model in (no_offset, without_constant):
        found = campaign(model, WORKED).counterexample
        assert "A constant was lost" in str(found)
        assert "nonzero" not in str(found)
    assert "constant" not in str(campaign(flow(capacity=2), WORKED).counterexample)


def test_pulps_file_is_said_to_lose_any_constant():
    def model(game):
        problem = runpy.run_path(DATA / "models/misjudged.py")["picking"](game)
        problem.writeLP("lost.lp")
        return "lost.lp"

    (remark,) = campaign(model, WORKED).remarks["model"]
    assert "PuLP and python-mip leave it out" in remark
    assert not campaign(without_constant, WORKED).remarks


def without_constant(game):
    first, objective, *rest = misjudged("constant_on_the_left")(game).split("\n")
    return "\n".join([first, objective.rpartition(" - ")[0], *rest])


def test_a_graph_with_no_weight_or_no_demand():
    def no_demand(game):
        graph = flow()(game)
        for _, data in graph.nodes(data=True):
            data["supply"] = -data.pop("demand")
        return graph

    for name, function in (("cost", misjudged("cost_for_weight")), ("supply", no_demand)):
        assert f"`{name}`" in (report := campaign(function)).undecided.cause
    assert "`supply`, which looks like a supply" in str(report)


@pytest.mark.parametrize(
    ("changes", "verdict", "noted"),
    [
        ({"lower_bound": 1}, "undecided", True),
        ({"upper": 0}, "undecided", True),
        ({"lower_bound": 0}, "agreed", True),
        ({"cost": 5}, "agreed", True),
        ({"label": 3, "pos": (1, 2)}, "agreed", False),
    ],
)
def test_attributes_that_networkx_ignores(changes, verdict, noted):
    report = campaign(flow(**changes), random_cases(3))
    assert report.verdict == verdict
    assert ("networkx ignores" in str(report)) == noted


def test_a_capacity_that_is_a_huge_float_is_no_misreading():
    def model(game):
        (graph := flow()(game)).add_edge("here", "there", capacity=1e30, weight=1)
        return graph

    assert campaign(model, model_cases(12, 0, 7, None)).tallies["model"].confirmed > 0
    assert campaign(model, model_cases(12, 0, 7, None)).verdict == "agreed"


def test_a_name_with_a_sign_is_one_name_only_where_its_writer_keeps_such_names():
    text = "Maximize\n x-1\nSubject To\n c-1: x-1 <= 7\nBounds\n x-1 <= 9\nEnd\n"
    assert campaign(lambda _: f"\\ LP format - for model browsing.\n{text}").verdict == "agreed"
    assert campaign(lambda _: LP.format("x-1", "x <= 8")).verdict == "agreed"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            MPS.replace("obj 1 most 1", "obj -7 most 1").replace("x 99", "x -1"),
            "negative upper bound",
        ),
        *((MPS.replace(" x ", f" {name} "), name) for name in ("name", "NAME")),
    ],
)
def test_an_mps_file_that_solvers_read_differently_is_undecided(text, cause):
    assert cause in campaign(lambda _: text).undecided.cause


def test_a_negative_upper_bound_with_a_lower_one_is_read():
    text = MPS.replace("obj 1 most 1", "obj 7 most 1").replace("x 99", "x -1\n MI BND x")
    assert campaign(lambda _: text.replace("RHS most 7", "RHS most 7 obj -14")).verdict == "agreed"
