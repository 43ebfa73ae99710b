"""A read of unset memory does not pass by luck, and filling it harms no right program."""

import json

from support import DATA, EXAMPLES, needs_compiler, needs_linux, outcome_on

from crosscheck import Program

pytestmark = [needs_linux, needs_compiler]
ONE = EXAMPLES / "example-1.in"
MAIN = '#include <cstdio>\n#include <cstdlib>\n%s\nint main() { printf("%%d 1 -1 0 0 -1 1", f()); }'


def test_the_stack(cli):
    result = cli("crosscheck", ONE, "--program", DATA / "programs/wrong-uninitialised.cpp")
    assert result.code == 1
    assert "it reads unset memory" in result.out
    assert ": the compiler warns: " in result.err


def test_the_heap(cli, tmp_path):
    source = "int f() { volatile int* p = (int*)malloc(9000); return 7 + p[2000]; }"
    (tmp_path / "a.cpp").write_text(MAIN % source)
    result = cli("crosscheck", ONE, "--program", tmp_path / "a.cpp", "--json", "--no-shrink")
    assert json.loads(result.out)["counterexample"]["unset_memory"] is True


def test_another_fault_is_not_put_down_to_that_and_the_sanitizers_own_up(cli, tmp_path):
    (tmp_path / "a.cpp").write_text(MAIN % "int f() { if (getchar()) exit(3); }")
    result = cli("crosscheck", ONE, "--program", tmp_path / "a.cpp", "--json", "--no-shrink")
    report = json.loads(result.out)
    assert report["counterexample"]["unset_memory"] is False
    assert "they cannot see a read of unset memory" in report["counterexample"]["diagnosis"]
    assert [note[:27] for note in report["notes"]] == ["line 3: the compiler warns:"]


def test_memory_that_is_never_touched_does_not_count(tmp_path):
    source = "int f() { volatile char* p = (char*)malloc(400 << 20); return p[0] = 7; }"
    (tmp_path / "a.cpp").write_text(MAIN % source)
    with Program(tmp_path / "a.cpp", memory_limit=100, time_limit=20) as program:
        outcome = outcome_on(program)
    assert outcome.status == "agreed"
    assert "it ran without" in outcome.caution
