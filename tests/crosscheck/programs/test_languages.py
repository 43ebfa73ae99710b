"""Programs in the forms that people really have them."""

import json
import shutil
import sys

import pytest
from support import DATA, EXAMPLES, needs, needs_compiler, needs_linux

from crosscheck import Program
from tickets import ProgramError, UsageError

pytestmark = needs_linux
PROGRAMS = DATA / "programs"
RIGHT = "{{1, -1, 0}, {0, -1, 1}}"
JAVA = (
    "%s class tickets { long find_maximum(int k, int[][] x) { int[][] s = %s; %s; return 7; } %s }"
)
CALL = "grader.allocate_tickets(s)"
JAVA_MAIN = 'public static void main(String[] a) { System.out.println("7 1 -1 0 0 -1 1"); }'
PYTHON = "def find_maximum(k, x):\n    allocate_tickets([[1, -1, 0], [0, -1, 1]])\n    return {}\n"


@needs_compiler
@pytest.mark.parametrize("path", sorted(PROGRAMS.glob("right-*")), ids=lambda path: path.name)
def test_right_cpp_scores_100(cli, path):
    result = cli("judge", path, "--tests", DATA / "cases", "--json")
    assert result.code == 0
    assert json.loads(result.out)["score"] == 100
    assert ("the contest would not" in result.err) == ("leftover" in path.name)


@needs_compiler
@pytest.mark.parametrize(
    ("name", "flags", "said"),
    [
        ("narrow-rounds", [], "fails from k = 129"),
        ("now-and-then", [], "the result varies"),
        (
            "output-format",
            [],
            "own main ran, not our grader, and its output begins:\nanswer follows",
        ),
        ("short-array", ["--sanitize"], "wrong-short-array.cpp:27: global-buffer-overflow"),
        ("top-threshold", [], "2 1 1\n  1000000000\n  1000000000"),
    ],
)
def test_wrong_cpp_is_exposed(cli, name, flags, said):
    result = cli("crosscheck", "--program", PROGRAMS / f"wrong-{name}.cpp", "--jobs", 1, *flags)
    assert result.code == 1
    assert said in result.out


@needs_compiler
@pytest.mark.parametrize("name", ["dup", "write", "read", "fdopen", "memcpy", "free"])
def test_globals_named_like_the_c_library(verdict, name):
    source = f"""
extern "C" int puts(const char*);
int {name}[9];
int main() {{ {name}[0] = 1; delete new int; puts("7 1 -1 0 0 -1 1"); }}"""
    assert verdict(source, ".cpp") == "optimal"


@needs_compiler
@pytest.mark.parametrize(
    "environment", [{"CXXFLAGS": "-std=c++11 -O0 -UEVAL"}, {"CXX": "g++ -std=c++11 -O0 -UEVAL"}]
)
def test_the_users_flags_win(verdict, monkeypatch, environment):
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    source = f"""#include "tickets.h"
#if __cplusplus != 201103L || defined(__OPTIMIZE__) || defined(EVAL)
#error ours won
#endif
long long find_maximum(int, std::vector<std::vector<int>>) {{
    allocate_tickets({RIGHT});
    return 7;
}}"""
    assert verdict(source, ".cpp") == "optimal"


@needs_compiler
def test_a_compiled_program_cannot_touch_the_users_files(verdict, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "output.txt").write_text("precious")
    source = '#include <cstdio>\nint main() { freopen("output.txt", "w", stdout); puts("7"); }'
    assert "own main ran, not our grader, and printed nothing" in verdict(source, ".cpp")
    assert (tmp_path / "output.txt").read_text() == "precious"


@needs_compiler
@pytest.mark.parametrize(
    ("bug", "found"),
    [
        ("s[5].push_back(1)", ":5: Assertion"),
        ("k += 2147483647", ":5: signed integer overflow"),
        ("s.at(9).clear()", ":5: vector::_M_range_check"),
    ],
)
def test_the_sanitizers_name_the_users_line(verdict, bug, found):
    source = f"""#include "tickets.h"
long long find_maximum(int k, std::vector<std::vector<int>>) {{
    std::vector<std::vector<int>> s = {RIGHT};
    allocate_tickets(s);
    {bug};
    return k;
}}"""
    assert f"tickets.cpp{found}" in verdict(source, ".cpp", sanitize=True)


@needs_compiler
def test_a_crash_is_run_again_with_the_sanitizers(cli, tmp_path):
    path = tmp_path / "crash.cpp"
    path.write_text("int* volatile nowhere;\nint main() {\n    return *nowhere;\n}\n")
    for words in (
        ["judge", path, "--tests", EXAMPLES],
        ["crosscheck", "--cases", 1, "--program", path],
    ):
        assert f"run again with the sanitizers: {path}:3: load of null" in cli(*words).out


@needs("javac")
@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (
            JAVA % ("public", RIGHT, f'System.out.println("debug"); {CALL}; s[0][0] = 9', ""),
            "optimal",
        ),
        (JAVA % ("\ufeffpackage a.b; /* public class No */", RIGHT, CALL, JAVA_MAIN), "optimal"),
        (f"public class Main {{ {JAVA_MAIN} }}", "optimal"),
        (f"class A {{ static class B {{ {JAVA_MAIN} }} }}", "optimal"),
        (JAVA % ("", RIGHT, "", ""), "not_called"),
        (JAVA % ("", RIGHT, f"{CALL}; {CALL}", ""), "called_twice"),
        (JAVA % ("", "{{0}, null}", CALL, ""), "wrong_shape"),
        (JAVA % ("", RIGHT, "s[7][0] = 1", ""), "ArrayIndexOutOfBounds"),
        (JAVA % ("", "new int[99999][99999]", "", ""), "memory_limit"),
    ],
    ids=range(9),
)
def test_java(verdict, source, expected):
    assert expected in verdict(source, ".java", time_limit=20, memory_limit=256)


@needs("javac")
def test_java_errors_name_the_users_file(verdict):
    with pytest.raises(ProgramError, match=r"here/tickets.java:1: error"):
        verdict("public class Other { int x = y; }", ".java")


@pytest.mark.parametrize(
    "words",
    [
        pytest.param(["right.java"], marks=needs("javac"), id="java"),
        pytest.param(["right.py", "--python", "pypy3"], marks=needs("pypy3"), id="pypy"),
    ],
)
def test_the_examples_score_100(cli, words):
    flags = ["--tests", DATA / "cases", "--time-limit", 20, *words[1:]]
    assert cli("judge", EXAMPLES / words[0], *flags).out.endswith("score: 100 of 100\n")


@needs("pypy3")
@pytest.mark.parametrize(
    ("head", "options", "pypy"),
    [
        ("#!/usr/bin/env pypy3\r\n", {}, True),
        ("#!/not/here/pypy3\n", {}, True),
        ("", {"python": "pypy3"}, True),
        ("#!/usr/bin/env pypy3\n", {"python": sys.executable}, False),
        ("#!/usr/bin/env python3\nimport numpy\n", {}, False),
    ],
)
def test_the_interpreter(verdict, head, options, pypy):
    head += "import sys\nfrom tickets import allocate_tickets\n"
    total = f"7 * (hasattr(sys, 'pypy_version_info') == {pypy})"
    assert verdict(head + PYTHON.format(total), time_limit=20, **options) == "optimal"


def test_a_sibling_tickets_module_is_the_solutions_own(cli, tmp_path):
    (tmp_path / "tickets.py").write_text("SEVEN = 7\ndef allocate_tickets(s): pass\n")
    head = "from tickets import SEVEN, allocate_tickets\n"
    (tmp_path / "mine.py").write_text(head + PYTHON.format("SEVEN"))
    assert cli("crosscheck", EXAMPLES / "example-1.in", "--program", tmp_path / "mine.py").code == 0


def test_the_grader_imports_nothing_of_ours(verdict):
    total = "7 * (not {'tickets', 'crosscheck', 'numpy'} & set(sys.modules))"
    assert verdict("import sys\n" + PYTHON.format(total), time_limit=20) == "optimal"


def test_missing_tools_and_misplaced_options(monkeypatch):
    with pytest.raises(UsageError, match="C\\+\\+"):
        Program(EXAMPLES / "right.py", sanitize=True)
    with pytest.raises(UsageError, match=r"\.py"):
        Program(EXAMPLES / "right.cpp", python="pypy3")
    monkeypatch.setattr(shutil, "which", lambda _: None)
    with pytest.raises(ProgramError, match="apt install default-jdk"):
        Program(EXAMPLES / "right.java")
    with pytest.raises(ProgramError, match="apt install pypy3"):
        Program(EXAMPLES / "right.py", python="pypy3")


USES_FILES = "reads or writes a file (with freopen or the like), but we use standard input and"
JAVA_FILE = "public class tickets { public static void main(String[] a) throws Exception { %s } }"


@pytest.mark.parametrize(
    ("suffix", "source", "uses_files"),
    [
        (".py", "print(open('/absent/tickets.in').read())", True),
        (".py", "open(0).read()  # open('tickets.in')", False),
        pytest.param(
            ".cpp", (DATA / "programs/wrong-freopen.cpp").read_text(), True, marks=needs("g++")
        ),
        pytest.param(
            ".cpp",
            '#include <fstream>\nint main() { std::ifstream("a"); }',
            True,
            marks=needs("g++"),
        ),
        pytest.param(
            ".cpp",
            '#include <cstdio>\nint main() {\n#ifdef LOCAL\nfopen("a", "r");\n#endif\n}',
            False,
            marks=needs("g++"),
        ),
        pytest.param(
            ".java", JAVA_FILE % 'new java.io.FileReader("a");', True, marks=needs("javac")
        ),
    ],
    ids=["open", "descriptor", "freopen", "ifstream", "only locally", "java"],
)
def test_a_program_that_uses_files_is_told_so(verdict, suffix, source, uses_files):
    assert (USES_FILES in verdict(source, suffix)) == uses_files
