import io
import json
import shutil
import tarfile
import zipfile

import pytest
from support import EXAMPLES, needs_linux

from crosscheck.judging import archives
from crosscheck.judging.testsets import open_test_set
from tickets import FileError

pytestmark = needs_linux
TEST = (EXAMPLES / "example-1.in").read_text()
INPUTS = ["a.in", "tests/01", "tests/big", "1.in.txt", "in/01.txt", "name.in.1a", "x_input0.txt"]
INPUTS += ["input/input.3", "secret/2.IN", "7.txt"]
ANSWERS = ["a.out", "tests/01.a", "tests/big.a", "1.out.txt", "out/01.txt", "name.out.1a"]
ANSWERS += ["x_output0.txt", "secret/2.ans", "out/02"]
OTHERS = ["README.md", "in/README", "notes.txt", "._a.in", "input_validator.cpp"]
PASSED_OVER = [".git/1.in", "invalid_inputs/1.in", "__MACOSX/1.in"]


@pytest.fixture
def folder(tmp_path):
    root = tmp_path / "set"
    for name in INPUTS + ANSWERS + OTHERS + PASSED_OVER:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(TEST if name in INPUTS else "junk")
    return root


@pytest.mark.parametrize("packing", [None, "zip", "tar", "gztar", "xztar"])
def test_every_file_is_accounted_for(cli, folder, packing):
    path = shutil.make_archive(folder, packing, folder) if packing else folder
    with open_test_set(path) as tests:
        assert [file.name for file in tests.files] == sorted(INPUTS)
        left_out = sorted([*OTHERS, *(name.removesuffix("1.in") for name in PASSED_OVER)])
        assert tests.census.answers == len(ANSWERS)
        assert list(tests.census.left_out) == left_out
    for command, counted in (("validate", "files"), ("crosscheck", "cases")):
        result = cli(command, path, "--json")
        count = json.loads(result.out)[counted]
        assert result.code == 0
        assert (count if counted == "cases" else len(count)) == len(INPUTS)
        assert f"found {len(INPUTS)} tests" in result.err


def test_the_judge_says_what_it_found(cli, folder):
    out = cli("judge", EXAMPLES / "right.py", "--tests", folder, "--time-limit", 20).out
    assert "found 10 tests; 9 answer files not needed; left out: ._a.in, .git/, README.md" in out


def test_links_are_followed_once_and_broken_ones_refused(tmp_path, folder):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "elsewhere/9.in").write_text(TEST)
    for link, target in {"linked": "../elsewhere", "again.in": "a.in", "in/loop": ".."}.items():
        (folder / link).symlink_to(target)
    with open_test_set(folder) as tests:
        assert {file.name for file in tests.files} == {*INPUTS, "linked/9.in"}
    (folder / "gone.in").symlink_to("nowhere")
    with pytest.raises(FileError, match=r"gone\.in: is a broken link"), open_test_set(folder):
        pass


def tar_of(path, *members):
    with tarfile.open(path, "w") as archive:
        for name, kind, content in members:
            info = tarfile.TarInfo(name)
            info.type = kind
            if kind == tarfile.REGTYPE:
                info.size = len(content)
            else:
                info.linkname = content
            archive.addfile(info, io.BytesIO(content.encode()))
    return path


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ([("../1.in", tarfile.REGTYPE, TEST)], "lies outside"),
        ([("1.in", tarfile.SYMTYPE, "../1.in")], "leads out"),
        ([("1.in", tarfile.LNKTYPE, "../1.in")], "lies outside"),
        ([("1.in", tarfile.SYMTYPE, "2.in")], "broken link"),
        ([("up", tarfile.SYMTYPE, ".."), ("up/1.in", tarfile.REGTYPE, TEST)], "cannot unpack"),
        ([("1.in", tarfile.REGTYPE, TEST), ("1.in/2.in", tarfile.REGTYPE, TEST)], "cannot unpack"),
        ([("1.in", tarfile.REGTYPE, "2 2 1\n")], "set.tar/1.in: line 1: too few"),
        ([("notes.txt", tarfile.REGTYPE, "notes")], "no file named like a test"),
    ],
)
def test_archives_that_are_refused(cli, tmp_path, members, message):
    result = cli("crosscheck", tar_of(tmp_path / "set.tar", *members))
    assert result.code == 2, result.err
    assert message in result.err, result.err


def test_the_limits_and_damage(cli, tmp_path, monkeypatch):
    path = tmp_path / "set.zip"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("1.in", TEST)
    assert cli("validate", path).code == 0
    with monkeypatch.context() as patch:
        patch.setattr(archives, "MAX_BYTES", 5)
        assert "4 GiB" in cli("validate", path).err
    path.write_bytes(path.read_bytes().replace(b"2 3 2", b"2 3 1"))
    assert "cannot unpack" in cli("validate", path).err


@pytest.mark.parametrize("kind", ["zip", "gztar"])
def test_an_archive_past_the_limit_is_refused_before_anything_is_written(
    tmp_path, monkeypatch, kind
):
    monkeypatch.setattr(archives, "MAX_ENTRIES", 3)
    (source := tmp_path / "source").mkdir()
    (target := tmp_path / "target").mkdir()
    for number in range(4):
        (source / f"{number}.in").write_text("2 1 1 0 0")
    with pytest.raises(FileError, match="holds over 3 entries"):
        archives.unpack(shutil.make_archive(tmp_path / "tests", kind, source), target)
    assert list(target.iterdir()) == []


FILE, HARD, SOFT = tarfile.REGTYPE, tarfile.LNKTYPE, tarfile.SYMTYPE


@pytest.mark.parametrize(
    ("members", "texts"),
    [
        ([("a", FILE, "old"), ("./a", FILE, "new")], {"a": "new"}),
        ([("a", FILE, "old"), ("a", HARD, "a")], {"a": "old"}),
        ([("b", FILE, "b"), ("a", FILE, "old"), ("a", SOFT, "b")], {"a": "b", "b": "b"}),
        ([("b", FILE, "b"), ("a", SOFT, "b"), ("a", FILE, "new")], {"a": "new", "b": "b"}),
        (
            [("a", FILE, "old"), ("b", HARD, "a"), ("c", HARD, "a"), ("a", FILE, "new")],
            {"a": "new", "b": "old", "c": "old"},
        ),
    ],
)
def test_the_later_member_of_a_name_wins(tmp_path, members, texts):
    (target := tmp_path / "target").mkdir()
    archives.unpack(tar_of(tmp_path / "t.tar", *members), target)
    assert {path.name: path.read_text() for path in target.iterdir()} == texts


def test_a_tar_that_is_cut_off_anywhere_or_has_a_bad_header_is_refused(cli, tmp_path):
    whole = (
        path := tar_of(tmp_path / "t.tar", ("1.in", FILE, TEST), ("2.in", FILE, TEST))
    ).read_bytes()
    for data in (
        *(whole[:end] for end in (1024, 1100, 1535, 2048)),
        whole.replace(b"2.in", b"3.in"),
    ):
        path.write_bytes(data)
        result = cli("validate", path)
        assert result.code == 2
        assert "it is incomplete" in result.err
    path.write_bytes(whole[:1540])
    assert cli("validate", path).code == 2
