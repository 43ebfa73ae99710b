import contextlib
import io
import re
import subprocess
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import damaged, needs, needs_compiler, needs_linux, played

import greedy
from crosscheck import Program, check_answer, judge, write_package
from crosscheck.judging.package import contents
from crosscheck.strategies import instances
from tickets import (
    FormatError,
    Instance,
    Solution,
    format_answer,
    format_instance,
    subtasks_of,
    validate,
)

pytestmark = needs_linux
UUID = "0f8fad5b-d9cb-469f-a165-70867728950e"


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    path = tmp_path_factory.mktemp("package") / "trial"
    write_package(path, small=True)
    return path


def compiled(package, source):
    binary = package.parent / source.rpartition("/")[2].removesuffix(".cpp")
    flags = ["-std=c++11", "-Wall", "-Wextra", "-Werror", "-D_GLIBCXX_ASSERTIONS"]
    subprocess.run(["g++", *flags, package / source, "-o", binary], check=True)
    return binary


@pytest.fixture(scope="module")
def input_validator(package):
    return compiled(package, "input_validators/input/input.cpp")


@pytest.fixture(scope="module")
def output_validator(package):
    binary, folder = compiled(package, "output_validators/referee/referee.cpp"), package.parent

    def run(instance, jury, output):
        (folder / "in").write_text(format_instance(instance))
        (folder / "jury").write_text(jury)
        command = [binary, folder / "in", folder / "jury", folder]
        return subprocess.run(command, input=output.encode(), capture_output=True).returncode

    return run


@pytest.mark.thorough
def test_each_test_is_in_every_group_that_admits_it_and_is_stored_once(package):
    paths = list(package.glob("data/secret/*/*.in"))
    stored = [path for path in paths if not path.is_symlink()]
    assert len({path.read_text() for path in stored}) == len(stored) > 100
    links = [(path.resolve(), int(path.parent.name[-1])) for path in paths]
    for path in stored:
        groups = sorted(group for target, group in links if target == path)
        assert groups == subtasks_of(validate(path))
        assert (
            check_answer(validate(path), path.with_suffix(".ans"), strict=True).verdict == "optimal"
        )


def test_a_zip_has_the_same_files(package, tmp_path):
    size = write_package(tmp_path / "trial.zip", small=True)
    with zipfile.ZipFile(tmp_path / "trial.zip") as archive:
        zipped = {name: archive.read(name) for name in archive.namelist()}
    assert size == sum(map(len, zipped.values())) == write_package(tmp_path / "folder", small=True)
    files = (path for path in package.rglob("*") if path.is_file())
    assert zipped == {path.relative_to(package).as_posix(): path.read_bytes() for path in files}


def test_what_domjudge_needs(package):
    for path in package.glob("data/**/testdata.yaml"):
        rule = "break" if path.parent.name.startswith("subtask") else "continue"
        assert f"on_reject: {rule}\n" in path.read_text(), path
    statement = (package / "problem.txt").read_text()
    assert not set(statement) & set("\\${}_&")
    for part in (
        "1 <= k <= m <= 1500",
        "x[i][m-1] <= 10^9",
        "6 | 23 | n, m <= 300",
        "2 3 2\n0 2 5",
    ):
        assert part in statement


def test_only_an_empty_folder_is_filled(cli, tmp_path):
    assert cli("package", tmp_path, "--small", "--pass-fail").code == 0
    assert "scor" not in (tmp_path / "problem.yaml").read_text()
    assert {path.name for path in (tmp_path / "submissions").iterdir()} == {
        "accepted",
        "wrong_answer",
    }
    tests = [path.read_text() for path in tmp_path.glob("data/secret/**/*.in")]
    assert len(set(tests)) == len(tests) > 100
    assert "Points" not in (tmp_path / "problem.txt").read_text()
    (tmp_path / "problem.yaml").write_text("precious")
    assert cli("package", tmp_path, "--small").code == 2
    assert (tmp_path / "problem.yaml").read_text() == "precious"


@pytest.mark.parametrize("name", ["new", "new.zip", "."])
@pytest.mark.parametrize(("fault", "code"), [(KeyboardInterrupt, 130), (OSError(28, "full"), 2)])
def test_no_half_written_package_is_left(cli, tmp_path, monkeypatch, name, fault, code):
    def failing(*_):
        raise fault

    monkeypatch.setattr(contents, "standard_suite", failing)
    assert cli("package", tmp_path / name).code == code
    assert list(tmp_path.iterdir()) == []


@needs("verifyproblem")
@needs_compiler
def test_verifyproblem_gives_the_scores_that_the_judge_gives(package):
    parts = ["-p", "config", "validators", "data", "submissions"]
    done = subprocess.run(["verifyproblem", package, *parts], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert "tested: 0 errors" in done.stdout, done.stdout
    scores = {}
    for path in package.glob("submissions/*/*.cpp"):
        theirs = re.search(rf"{path.name} \(C\+\+\) OK: (?:AC \((\d+)\)|WA)", done.stdout)
        with Program(path) as program:
            scores[path.stem] = judge(program, package / "data/secret").score
        assert (
            int(theirs[1] or 0) == scores[path.stem] == int(re.search(r"\d+", path.read_text())[0])
        )
    assert sorted(scores.values()) == [0, 14, 25, 27, 100, 100]


def sorted_text(instance):
    return format_instance(Instance(sorted(map(sorted, instance.values.tolist())), instance.k))


EDGES = [
    "2 1500 1\n" + f"{'0 ' * 1499}1\n" * 2,
    *(f"{n} 1 1\n" + "0\n" * n for n in (80, 82, 300, 302, 1502)),
]


@needs_compiler
@settings(max_examples=500)
@given(
    damaged(
        instances(sorted_rows=False).map(sorted_text)
        | instances(sorted_rows=False).map(format_instance)
        | st.sampled_from(EDGES)
    ),
    st.integers(1, 7),
)
def test_the_input_validator_is_validate(input_validator, text, subtask):
    ours = 43
    with contextlib.suppress(FormatError):
        ours = 42 if validate(io.BytesIO(text.encode()), subtask) else ours
    command = [input_validator, "--subtask", str(subtask)]
    assert subprocess.run(command, input=text.encode(), capture_output=True).returncode == ours


@needs_compiler
@settings(max_examples=500)
@given(played(), st.data())
def test_the_output_validator_is_check_strict(output_validator, game, data):
    instance, allocation = game
    best = format_answer(greedy.solve(instance))
    walked = greedy.improve(instance, allocation, data.draw(st.sampled_from([0, None])))
    markers = st.sampled_from(["", "", "OK\n", f"{UUID}\nOK\n", f" {UUID} \r\n", "OK\nOK\n", "OK "])
    answer = format_answer(Solution(walked.total, walked.allocation))
    output = data.draw(damaged(markers.map(lambda marker: marker + answer)))
    verdict = check_answer(instance, io.BytesIO(output.encode()), strict=True).verdict
    assert output_validator(instance, best, output) == (42 if verdict == "optimal" else 43)


@needs_compiler
@pytest.mark.parametrize("jury", ["2\n0 1 -1\n0 1 -1\n", "junk", "8\n1 -1 0\n0 -1 1\n"])
def test_beating_the_jury_or_a_broken_jury_is_a_judge_error(output_validator, jury):
    instance = Instance([[0, 2, 5], [1, 1, 3]], 2)
    assert output_validator(instance, jury, "7\n1 -1 0\n0 -1 1\n") == 1
