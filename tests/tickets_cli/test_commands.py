import json

import pytest
from support import DATA, EXAMPLES, FIRST

import greedy
from crosscheck import FAMILIES, check_answer
from tickets import Solution, SolverError, read_instance, upper_bound
from tickets_cli.main import COMMANDS

ONE = EXAMPLES / "example-1.in"
ANSWER = "7\n1 -1 0\n0 -1 1\n"


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_examples(cli, command):
    result = cli(command, "--help")
    assert result.code == 0
    assert result.err == ""
    assert f"examples:\n  tickets {command}" in result.out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "usage"),
        (["slove"], "invalid choice"),
        (["solve", "missing\x1b[2J.in"], "missing\\x1b[2J.in: cannot read"),
        (["solve", EXAMPLES], "is a folder"),
        (["solve", ONE, "-o", EXAMPLES], "cannot write"),
        (["solve", DATA / "cases/ties-20x17-k9.in", "--solver", "brute"], "use the ILP"),
        (["check", "-", "-"], "only one file"),
        (["check", ONE, "missing.out"], "cannot read"),
        (["generate", "-n", 3, "-m", 2, "-k", 1], "n = 3"),
        (["generate", "-n", 10**6, "-m", 10**6, "-k", 1], "size limit"),
        (["generate", "-n", 2], "give -n, -m and -k"),
        (["generate", "--suite", "x", "--seed", 0], "no other option"),
        (["crosscheck", "--cases", 0], "1 or more"),
        (["crosscheck", "--exhaustive", "--cases", 5], "does not go with"),
        (["crosscheck", ONE, "--subtask", 1], "needs m = 1"),
        (["crosscheck", "--solvers", "greedy,lemon"], "no solver 'lemon'"),
        (["crosscheck", "--solvers", ","], "needs a solver"),
        (["crosscheck", "--sanitize"], "for a --program"),
        (["explain", ONE, "--html", ONE], "refusing to overwrite"),
        (["crosscheck", "--save", ONE], "cannot make a folder"),
        (["crosscheck", DATA / "accept/unsorted-rows.in", "--program", "x"], "not sorted"),
        (["judge"], "name one program"),
        (["judge", "missing.cpp"], "no such file"),
        (["judge", ONE], "is not a .cpp file"),
        (["judge", "--", "no-such-command", "x"], "cannot run"),
        (["judge", EXAMPLES / "right.py", "--time-limit", "nan"], "must be positive"),
        (["judge", EXAMPLES / "right.py", "--tests", ONE], "not a folder"),
        (["explain", ONE, "--plot", "x.gif"], ".png, .svg or .pdf"),
    ],
)
def test_unusable_input(cli, words, message):
    result = cli(*words)
    assert result.code == 2
    assert result.out == ""
    assert message in result.err


def test_flags_may_stand_between_files(cli):
    worked = [EXAMPLES / "worked.in", "--json", EXAMPLES / "worked-poor.out"]
    assert json.loads(cli("explain", *worked).out)["start"] == 13
    assert json.loads(cli("check", *worked).out)["total"] == 13
    assert len(json.loads(cli("validate", ONE, "--json", ONE).out)["files"]) == 2
    assert cli("solve", ONE, "--what").code == 2


def test_solve_prints_exactly_the_answer(cli):
    assert vars(cli("solve", ONE)) == {"code": 0, "out": ANSWER, "err": ""}
    verified = cli("solve", "-", "--verify", stdin=ONE.read_bytes())
    assert verified.out == ANSWER
    assert verified.err.startswith("verified")


@pytest.mark.parametrize("solver", ["greedy", "flow", "ortools", "ilp", "brute"])
def test_json_has_a_certificate_from_every_solver(cli, solver):
    report = json.loads(cli("solve", ONE, "--solver", solver, "--json").out)
    assert report["total"] == 7
    assert report["solver"] == solver
    assert upper_bound(read_instance(ONE), report["certificate"]) == 7


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (ANSWER, {"verdict": "optimal", "certificate": 4}),
        ("7\n0 -1 1\n-1 1 0\n", {"verdict": "optimal"}),
        ("", {"verdict": "malformed"}),
        ("7\n1 -1 0\n", {"verdict": "malformed"}),
        ("7\n1 -1 0\n0 -1 4294967297\n", {"verdict": "malformed"}),
        ("7\n1 -1 0\n0 1 1\n", {"verdict": "illegal", "colour": 1, "round": 1}),
        ("7\n1 -1 0\n0 1 -2\n", {"verdict": "illegal", "colour": 1, "round": -2}),
        ("8\n1 -1 0\n0 -1 1\n", {"verdict": "wrong_total", "claimed": 8, "total": 7}),
        ("7\n0 1 -1\n0 1 -1\n", {"verdict": "wrong_total", "claimed": 7, "total": 2}),
        ("2\n0 1 -1\n0 1 -1\n", {"verdict": "suboptimal", "shortfall": 5, "optimum": 7}),
    ],
)
def test_check(cli, answer, expected):
    result = cli("check", ONE, "-", "--json", stdin=answer.encode())
    assert result.code == (expected["verdict"] != "optimal")
    assert expected.items() <= json.loads(result.out).items()


def test_a_broken_greedy_is_not_trusted(cli, monkeypatch):
    poor = Solution(2, greedy.improve(FIRST, [[0, 1, -1]] * 2, 0).allocation, 4)
    monkeypatch.setattr(greedy, "solve", lambda _: poor)
    with pytest.raises(SolverError, match="certificate"):
        check_answer(FIRST, poor.allocation)
    result = cli("solve", ONE, "--verify")
    assert result.code == 1
    assert result.out == ""


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("top", [0, 1, 5, 10**9])
def test_generated_files_are_valid_tests(cli, family, top):
    words = ("generate", "-n", 6, "-m", 9, "-k", 4, "--family", family, "--max-value", top)
    text = cli(*words).out
    assert text == cli(*words).out
    assert max(map(int, text.split()[3:])) <= top
    assert cli("validate", "-", stdin=text.encode()).code == 0


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"2 1 1\r\n1\r\n2\r\n", "line 1: column 6: expected a line feed, found a carriage return"),
        (b"2 1 1\n1\n2", "line 3: column 2: expected a line feed, found the end"),
        (b"2 1 1\n1\n2\n\n", "line 4: column 1: expected the end of the file"),
        (b"2 1 1\n01\n2\n", "line 2: column 1: expected '1', found '01'"),
        (b"\xef\xbb\xbf2 1 1\n1\n2\n", "byte-order mark"),
        (b"2 2 1\n1 2\n4 3\n", "line 3: colour 1 is not sorted: 4 comes before 3"),
        (b"1502 1 1\n" + b"0\n" * 1502, "line 1: n = 1502 is past"),
        (b"2 1 1\n1\n", "too few values"),
    ],
    ids=range(8),
)
def test_validate_is_strict(cli, content, message):
    result = cli("validate", ONE, "-", stdin=content)
    assert result.code == 1
    assert "valid; subtasks 5 6 7" in result.out
    assert message in result.out


def test_validate_goes_on_past_a_missing_file(cli):
    result = cli("validate", "missing.in", *(DATA / "accept").iterdir(), ONE, "--json")
    assert result.code == 2
    assert [file["valid"] for file in json.loads(result.out)["files"]] == [False] * 20 + [True]


@pytest.mark.parametrize(("suffix", "module"), [("gz", "gzip"), ("xz", "lzma"), ("bz2", "bz2")])
def test_an_output_is_packed_as_its_name_says(cli, tmp_path, suffix, module):
    path, instance = tmp_path / f"y.out.{suffix}", EXAMPLES / "worked.in"
    assert cli("solve", instance, "-o", path).code == 0
    unpacked = pytest.importorskip(module).decompress(path.read_bytes())
    assert unpacked.decode() == cli("solve", instance).out
    assert cli("check", instance, path).code == 0
