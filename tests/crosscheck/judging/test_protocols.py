from xml.etree import ElementTree

import pytest
from support import EXAMPLES

TEST = EXAMPLES / "example-1.in"
RIGHT, WORSE = "7\n1 -1 0\n0 -1 1\n", "2\n0 1 -1\n0 1 -1\n"
UUID = "0f8fad5b-d9cb-469f-a165-70867728950e"


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        (f"{UUID}\r\nOK\r\n7 1\n-1\t0 0 -1\n\n1", "optimal"),
        *(
            (RIGHT.replace("7", word), f"line 1: {word!r} is not")
            for word in ("7.0", "07", "+7", "7,")
        ),
        *(
            (RIGHT.replace(" 0", f" {word}"), f"line 2: {word!r} is")
            for word in ("-0", "0-", "-", "9" * 30)
        ),
        (f"answer\n{RIGHT}", "'answer' is not"),
        (f"OK\nOK\n{RIGHT}", "line 2: 'OK' is not"),
        (f"\ufeff{RIGHT}", "is not a plain integer"),
        (f"{RIGHT}# done", "'#' is not"),
        (f"{RIGHT}0", "too many numbers: 8"),
        ("7 ", "too few numbers: 1"),
        ("", "too few numbers: 0"),
        (" " * 2**21, "far more than an answer needs"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_strict_reading(cli, answer, said):
    result = cli("check", TEST, "-", "--strict", stdin=answer.encode())
    assert result.code == (said != "optimal"), result.out
    assert said in result.out, result.out


@pytest.mark.parametrize(
    ("test", "jury", "output", "codes"),
    [
        (TEST.read_text(), RIGHT, "7 0 -1 1 -1 1 0", (0, 42, "1.0\n")),
        (TEST.read_text(), RIGHT, WORSE, (1, 43, "0.0\n")),
        (TEST.read_text(), RIGHT, RIGHT.replace("7", "7.0"), (2, 43, "0.0\n")),
        (TEST.read_text(), WORSE, RIGHT, (3, 3, "")),
        (TEST.read_text(), "junk", "junk", (3, 3, "")),
        (TEST.read_text(), None, RIGHT, (3, 3, "")),
        ("2 3", RIGHT, RIGHT, (3, 3, "")),
        (None, RIGHT, RIGHT, (3, 3, "")),
    ],
    ids=range(8),
)
def test_protocols(cli, tmp_path, monkeypatch, test, jury, output, codes):
    monkeypatch.chdir(tmp_path)
    for name, text in (("in", test), ("jury", jury), ("out", output)):
        if text is not None:
            (tmp_path / name).write_text(text)
    testlib = cli("check", "--protocol", "testlib", "in", "out", "jury")
    kattis = cli("check", "--protocol", "kattis", "in", "jury", ".", stdin=output.encode())
    cms = cli("check", "--protocol", "cms", "in", "jury", "out")
    assert (testlib.code, kattis.code, cms.out) == codes
    assert (cms.code == 0) == bool(cms.out)
    assert testlib.err.count("\n") == 1
    shown = {
        "1.0\n": "translate:success\nADMIN_MESSAGE: ",
        "0.0\n": "translate:wrong\nADMIN_MESSAGE: ",
    }
    assert cms.err.startswith(shown.get(cms.out, "the jury's"))
    words = ["--testset", "tests", "in", "out", "--group", "1", "jury", "report", "-appes"]
    assert cli("check", "--protocol", "testlib", *words).code == testlib.code
    outcome = ("accepted", "wrong-answer", "presentation-error", "fail")[testlib.code]
    assert ElementTree.parse("report").getroot().attrib == {"outcome": outcome}
    assert (tmp_path / "judgemessage.txt").read_text().strip()


@pytest.mark.parametrize("words", [[TEST], [TEST, TEST], [TEST, TEST, TEST, "--what"]])
def test_bad_usage_is_never_blamed_on_the_contestant(cli, words):
    assert cli("check", "--protocol", "testlib", *words).code == 3
    assert cli("check", TEST, TEST, TEST).code == 2


def test_testlib_skips_a_byte_order_mark_and_no_judge_gets_odd_characters(cli, tmp_path):
    jury, output, report = (tmp_path / name for name in ("jury", "out", "report"))
    jury.write_text(RIGHT, "utf-8-sig")
    assert cli("check", "--protocol", "testlib", TEST, jury, jury).code == 0
    jury.write_text(RIGHT)
    output.write_text("<&\xa7\x7f\x01", "utf-8")
    cli("check", "--protocol", "testlib", TEST, output, jury, report, "-appes")
    assert "'<&\\xa7\\x7f\\x01' is not" in ElementTree.parse(report).getroot().text
    assert all(
        " " <= char <= "~"
        for char in "".join(cli("check", "--protocol", "cms", TEST, jury, output).err.splitlines())
    )


def test_validate_for_other_judges(cli):
    def code(*words):
        return cli("validate", *words, stdin=TEST.read_bytes()).code

    assert [code(), code("--subtask", 5), code("--subtask", 3)] == [0, 0, 1]
    assert [code("--protocol", "kattis", "--subtask", n) for n in (5, 4)] == [42, 43]
    assert code("missing.in", "--protocol", "kattis") == 2
