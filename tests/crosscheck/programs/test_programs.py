import sys

import psutil
import pytest
from support import EXAMPLES, needs_compiler, needs_linux

from crosscheck import generate
from tickets import ProgramError, validate

pytestmark = needs_linux
RIGHT = "[[1, -1, 0], [0, -1, 1]]"
PRINT = "print(7); print(1, -1, 0); print(0, -1, 1)"
CPP = """#include "tickets.h"
#include <cstdio>
#include <cstdlib>
// int main() {}
long long find_maximum(int, std::vector<std::vector<int>>) {
    std::vector<std::vector<int>> s = {{1, -1, 0}, {0, -1, 1}};
    %s;
    return 7;
}"""


def contest_style(body, head=""):
    return f"{head}\ndef find_maximum(k, x):\n    {body}\n    return 7\n"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (contest_style(f"print('debug'); allocate_tickets({RIGHT})"), "optimal"),
        (
            contest_style(f"allocate_tickets({RIGHT})", "from tickets import allocate_tickets"),
            "optimal",
        ),
        (contest_style(f"grader.allocate_tickets({RIGHT})", "import grader"), "optimal"),
        (contest_style(f"allocate_tickets({RIGHT})", "def allocate_tickets(s): pass"), "optimal"),
        (contest_style(f"allocate_tickets(numpy.array({RIGHT}))", "import numpy"), "optimal"),
        ("from greedy import find_maximum", "optimal"),
        (contest_style("pass") + f"input(); {PRINT}", "optimal"),
        (PRINT, "optimal"),
        (contest_style("pass"), "not_called"),
        (contest_style(f"allocate_tickets({RIGHT}); allocate_tickets({RIGHT})"), "called_twice"),
        (
            contest_style("allocate_tickets([[0, 1, -1]])"),
            "wrong_shape: allocate_tickets got 1 rows",
        ),
        (contest_style("allocate_tickets([[0, 1], [0, 1]])"), "wrong_shape"),
        (contest_style("allocate_tickets(None)"), "wrong_shape"),
        (
            contest_style(f"return allocate_tickets({RIGHT})"),
            "malformed: find_maximum returned None",
        ),
        (contest_style("raise SystemExit"), "crash: it exited before"),
        (contest_style("1 / 0"), "ZeroDivisionError"),
        ("print('six')", "own main ran, not our grader, and its output begins:\nsix"),
        (f"{PRINT}; exit(3)", "crash: it exited with code 3"),
        ("import os; os.write(1, bytes(range(256)) * 99)", "malformed"),
        ("while True: print('1 ' * 9999)", "output_limit"),
        ("import os\nwhile True: os.write(2, bytes(99999))", "output_limit"),
        ("bytearray(10**15)", "memory_limit"),
    ],
)
def test_python_programs(verdict, source, expected):
    assert expected in verdict(source, time_limit=20)


@needs_compiler
@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (CPP % 'puts("debug"); allocate_tickets(s)', "optimal"),
        ('#include <cstdio>\nint main() { puts("7 1 -1 0 0 -1 1"); }', "optimal"),
        (CPP % "int concept = 1; if (concept) allocate_tickets(s)", "optimal"),
        (CPP % "std::erase(s[0], 5); allocate_tickets(s)", "optimal"),
        (CPP % "", "not_called"),
        (CPP % "allocate_tickets(s); allocate_tickets(s)", "called_twice"),
        (CPP % "s[1].pop_back(); allocate_tickets(s)", "got 2 entries in row 1"),
        (CPP % 'fputs("oops", stderr); abort()', "SIGABRT\nits standard error ends:\noops"),
    ],
    ids=range(8),
)
def test_cpp_programs(verdict, source, expected):
    assert expected in verdict(source, ".cpp")


@needs_compiler
@pytest.mark.parametrize(
    ("source", "suffix", "message"),
    [
        (CPP % "misspelt()", ".cpp", "tickets.cpp:7:5: error: .misspelt. was not declared"),
        ("int x;", ".cpp", "undefined reference to .find_maximum"),
        ("void f(); int main() { f(); }", ".cpp", r"(?s)^(?!.*multiple).*reference to .f\(\)"),
        ("def (", ".py", "does not compile"),
        ("\x7fELF junk", "", "cannot run"),
    ],
    ids=range(5),
)
def test_programs_that_cannot_start(verdict, source, suffix, message):
    with pytest.raises(ProgramError, match=message):
        verdict(source, suffix)


def test_a_missing_compiler(verdict, monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.delenv("CXX", raising=False)
    with pytest.raises(ProgramError, match=r"no C\+\+ compiler found"):
        verdict(CPP, ".cpp")


def test_an_executable(verdict):
    assert verdict(f"#!{sys.executable}\n{PRINT}", "") == "optimal"


@pytest.mark.parametrize("source", ["while True: pass", "import time; time.sleep(100)"])
def test_a_hang_that_never_reads_a_large_input(verdict, source):
    assert "time_limit" in verdict(source, instance=generate(300, 300, 5), time_limit=0.2)


def test_the_memory_limit_is_the_programs_own(verdict):
    assert "memory_limit" in verdict("x = b'1' * 200_000_000", memory_limit=100, time_limit=20)


@pytest.mark.parametrize(
    ("then", "expected"), [(PRINT, "optimal"), ("time.sleep(99)", "time_limit")]
)
def test_no_child_is_left_even_in_a_session_of_its_own(verdict, tmp_path, then, expected):
    pids = tmp_path / "pids"
    source = f"""
import os, time
for escapes in (False, True):
    ready, told = os.pipe()
    if not os.fork():
        if escapes:
            os.setsid()
            if os.fork(): os._exit(0)
        print(os.getpid(), file=open({str(pids)!r}, "a"), flush=True)
        os.write(told, b".")
        time.sleep(99)
    os.read(ready, 1)
{then}
"""
    assert expected in verdict(source, time_limit=1)
    assert [psutil.pid_exists(int(pid)) for pid in pids.read_text().split()] == [False, False]


def test_too_many_processes(verdict):
    source = "#!/bin/sh\nfor i in $(seq 250); do sleep 50 & done; wait"
    assert "over 200 processes" in verdict(source, "", time_limit=20)


@pytest.mark.parametrize(
    ("name", "code"),
    [
        pytest.param("right.cpp", 0, marks=needs_compiler),
        pytest.param("wrong.cpp", 1, marks=needs_compiler),
        ("right.py", 0),
        ("wrong.py", 1),
    ],
)
def test_crosschecking_the_examples(cli, tmp_path, name, code):
    result = cli("crosscheck", "--program", EXAMPLES / name, "--cases", 50, "--save", tmp_path)
    assert result.code == code
    if code:
        assert "first improving exchange" in result.out
        assert validate(tmp_path / "counterexample.in").values.size <= 12


@needs_compiler
def test_overflow_is_named(cli, tmp_path):
    source = (EXAMPLES / "right.cpp").read_text().replace("return total", "return int(total)")
    (tmp_path / "int.cpp").write_text(source)
    assert (
        "32-bit overflow" in cli("crosscheck", "--program", tmp_path / "int.cpp", "--jobs", 1).out
    )


def test_escapes_from_a_program_are_shown_not_obeyed(cli):
    result = cli("crosscheck", "--cases", 1, "--", sys.executable, "-c", "exit('\\x1b[2J')")
    assert result.code == 1
    assert "\x1b" not in result.out
    assert "\n\\x1b[2J" in result.out
