import json
import re
from dataclasses import replace

import pytest
from support import DATA, EXAMPLES, needs_compiler, needs_linux, without_progress

import greedy
from crosscheck import Program, check_answer, judge
from crosscheck.judging import suite
from crosscheck.programs.examiner import ProgramExaminer
from crosscheck.protocol.endings import EndedCall, outcome_of
from crosscheck.protocol.refereeing import refereed
from crosscheck.verdicts.calls import Subject, TimedOut
from tickets import read_instance, subtasks_of, validate

pytestmark = needs_linux


@needs_compiler
@pytest.mark.parametrize(
    ("guard", "score"),
    [("n > 80 || m > 80", 12), ("m > 300", 11 + 12 + 23), ("k != m", 11 + 14)],
)
def test_a_program_earns_just_the_subtasks_that_it_solves(cli, tmp_path, guard, score):
    anchor = "long long total = 0;"
    source = (EXAMPLES / "right.cpp").read_text().replace(anchor, f"long long total = {guard};")
    (tmp_path / "partial.cpp").write_text(source)
    result = cli("judge", tmp_path / "partial.cpp", "--json", "--time-limit", 20)
    assert json.loads(result.out)["score"] == score
    assert result.code == 1


@needs_compiler
def test_a_right_program_scores_100(cli):
    result = cli("judge", EXAMPLES / "right.cpp", "--time-limit", 20)
    assert result.code == 0
    assert result.out.endswith("score: 100 of 100\n")
    assert without_progress(result.err) == ""


@pytest.mark.thorough
def test_the_failing_test_can_be_regenerated(cli):
    report = json.loads(cli("judge", EXAMPLES / "wrong.py", "--json", "--time-limit", 20).out)
    failed = report["subtasks"][2]
    assert report["score"] == 11
    assert failed["verdict"] == "wrong_answer"
    text = cli(*failed["origin"].split()[1:]).out
    assert cli("crosscheck", "-", "--program", EXAMPLES / "wrong.py", stdin=text.encode()).code == 1


def test_judging_on_a_folder(cli, tmp_path):
    assert cli("judge", EXAMPLES / "right.py", "--tests", DATA / "cases").code == 0
    (tmp_path / "group").mkdir()
    (tmp_path / "group/01.in.gz").write_bytes((DATA / "accept/archive-marker.in.gz").read_bytes())
    (tmp_path / "group/01.out").write_text("not a test")
    report = json.loads(cli("judge", EXAMPLES / "right.py", "--tests", tmp_path, "--json").out)
    assert report["score"] == 16 + 12 + 23 + 10
    assert report["subtasks"][0]["verdict"] == "no_tests"


def test_the_suite_reaches_each_subtasks_largest_size():
    tests = suite.standard_suite()
    for number, largest in enumerate([1500, *[1500**2] * 3, 80**2, 300**2, 1500**2], start=1):
        own = [test for test in tests if test.name.startswith(f"{number}-")]
        assert all(number in test.subtasks for test in own)
        assert max(test.tickets for test in own) == largest
        assert {test.name.split("-")[2] for test in own} >= {*suite.FAMILIES, *suite.EXTREMES}


def test_writing_the_suite(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(suite, "SUBTASKS", suite.SUBTASKS[4:5])
    assert cli("generate", "--suite", tmp_path).code == 0
    paths = list(tmp_path.glob("*.in"))
    assert len(paths) == 93
    for path in paths:
        assert 5 in subtasks_of(validate(path))
        assert check_answer(read_instance(path), path.with_suffix(".out")).verdict == "optimal"


@needs_compiler
def test_the_judge_shrinks_and_saves_its_first_wrong_answer(cli, tmp_path):
    path = DATA / "programs/wrong-narrow-rounds.cpp"
    (tmp_path / "set").mkdir()
    cli("generate", "-n", 200, "-m", 300, "-k", 250, "-o", tmp_path / "set/1.in")
    words = ["judge", path, "--tests", tmp_path / "set", "--save", tmp_path]
    assert "fails from k = 129" in cli(*words).out
    assert read_instance(tmp_path / "counterexample.in").values.shape == (2, 129)
    assert cli("check", tmp_path / "counterexample.in", tmp_path / "counterexample.out").code == 1
    assert json.loads(cli(*words, "--no-shrink", "--json").out)["counterexample"]["k"] == 250


@needs_compiler
def test_the_top_threshold_costs_every_subtask_that_admits_it(cli):
    result = cli("judge", DATA / "programs/wrong-top-threshold.cpp", "--json", "--time-limit", 20)
    assert json.loads(result.out)["score"] == 14


@pytest.mark.thorough
def test_print_gives_the_commands_table(cli):
    with Program(EXAMPLES / "wrong.py", time_limit=20) as program:
        score = judge(program, EXAMPLES, shrink=True)
    command = cli("judge", EXAMPLES / "wrong.py", "--tests", EXAMPLES, "--time-limit", 20).out
    command = command.replace(f"{EXAMPLES}: found", "the test set: found")
    figures = r" +[\d.]+ (s|MiB)"
    command = re.sub(r"(?m)^(saved|replay|step through it): .*\n", "", command)
    assert re.sub(figures, "", command) == re.sub(figures, "", f"{score}\n")


def test_ctrl_c_prints_what_is_known(cli, monkeypatch):
    def examine(_, instance, **__):
        if instance.m > 3:
            raise KeyboardInterrupt
        return refereed(greedy.solve(instance), Subject.PROGRAM, instance)

    monkeypatch.setattr(ProgramExaminer, "examine", examine)
    result = cli("judge", EXAMPLES / "right.py")
    assert result.code == 130
    assert result.out.count("unfinished") == 6
    assert "interrupted: 11 of 100 so far, and 89 not yet decided" in result.out


def test_a_subtask_that_failed_on_time_has_no_close_note(monkeypatch):
    def examine(_, instance, **__):
        if instance.n > 2:
            late = EndedCall(TimedOut(was_stopped=False), "planted")
            return replace(outcome_of(late, Subject.PROGRAM, instance), caution="close")
        return replace(refereed(greedy.solve(instance), Subject.PROGRAM, instance), caution="close")

    monkeypatch.setattr(ProgramExaminer, "examine", examine)
    with Program(EXAMPLES / "right.py") as program:
        last = judge(program, EXAMPLES).subtasks[-1]
    assert last.verdict == "time_limit"
    assert last.passed == 1
    assert last.caution is None


@needs_compiler
def test_a_hang_gets_the_closer_look_and_the_sanitizers(cli):
    words = ["--tests", EXAMPLES, "--time-limit", 0.3, "--json"]
    report = json.loads(cli("judge", DATA / "programs/wrong-hangs-on-few.cpp", *words).out)
    found = report["counterexample"]
    assert found["kind"] == "time_limit"
    assert "a hang, not slowness" in found["cause"]
    assert "wrong-hangs-on-few.cpp:13: " in found["diagnosis"]
