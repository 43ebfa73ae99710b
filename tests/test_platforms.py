"""Other people's machines. What cannot be run here has its behaviour injected."""

import argparse
import os
import re
import shutil
import subprocess
import sys

import psutil
import pytest
from support import (
    DATA,
    EXAMPLES,
    ROOT,
    TICKETS,
    needs,
    needs_compiler,
    needs_linux,
    outcome_on,
)

from crosscheck import Program
from crosscheck.programs import cpp
from crosscheck.proof.coq import prover
from tickets import ProgramError
from tickets.extras import how_to_get

pytestmark = needs_linux
ANSWER = "7 1 -1 0 0 -1 1"
BITS = f"""#include <bits/stdc++.h>
#ifndef _LIBCPP_VERSION
#error this is not libc++
#endif
int main() {{ std::map<int, std::string> all{{{{0, "{ANSWER}"}}}}; std::cout << all[0]; }}"""


@pytest.fixture
def tool(tmp_path, monkeypatch):
    """Put a shell script first on the path."""
    (tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}:{os.environ['PATH']}")

    def put(name, script):
        (tmp_path / "bin" / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "bin" / name).chmod(0o755)

    return put


@pytest.mark.parametrize("words", [["--help"], ["solve", "--help"], ["solve", "--what"]])
def test_python_3_14_does_not_colour_the_help(cli, monkeypatch, words):
    start, usage = argparse.ArgumentParser.__init__, argparse.HelpFormatter._format_usage
    colours = []

    def start_in_colour(self, *given, color=True, **options):
        colours.append(color)
        start(self, *given, **options)

    monkeypatch.setattr(sys, "version_info", (3, 14, 0))
    monkeypatch.setattr(argparse.ArgumentParser, "__init__", start_in_colour)
    monkeypatch.setattr(
        argparse.HelpFormatter, "_format_usage", lambda *a: "\x1b[1m" * colours[0] + usage(*a)
    )
    result = cli(*words)
    assert (result.out + result.err).startswith("usage: tickets")


def test_a_python_that_cannot_spawn_a_session(verdict, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(f"""
import os
def spawn(*given, setsid=False, real=os.posix_spawnp, **options):
    if setsid:
        open({str(tmp_path / "refused")!r}, "w").close()
        raise NotImplementedError("posix_spawnp: setsid unavailable on this platform")
    return real(*given, **options)
os.posix_spawnp = spawn
""")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    script = f"sleep 99 & echo $! > pids; setsid sleep 99 & echo $! >> pids; echo {ANSWER}"
    assert verdict(f"#!/bin/sh\ncd '{tmp_path}'; {script}", "") == "optimal"
    assert (tmp_path / "refused").exists()
    pids = (tmp_path / "pids").read_text().split()
    assert [psutil.pid_exists(int(pid)) for pid in pids] == [False, False]


@needs("clang++")
def test_bits_with_libcxx(verdict, monkeypatch):
    probe = ["clang++", "-stdlib=libc++", "-E", "-x", "c++", "-"]
    if subprocess.run(probe, input=b"#include <map>", capture_output=True).returncode:
        pytest.skip("libc++ is not installed")
    monkeypatch.setenv("CXX", "clang++ -stdlib=libc++")
    assert verdict(BITS, ".cpp") == "optimal"


@needs_compiler
def test_a_compiler_that_cannot_fill_the_stack(verdict, tool):
    refusal = "echo \"unrecognized option '-ftrivial-auto-var-init=pattern'\" >&2; exit 1"
    tool("g++", f'case "$*" in *-ftrivial*) {refusal};; esac; exec {shutil.which("g++")} "$@"')
    assert verdict((EXAMPLES / "right.cpp").read_text(), ".cpp") == "optimal"


@needs_compiler
def test_a_leftover_main_without_objcopy(verdict, tool, monkeypatch):
    monkeypatch.setattr(cpp, "MACH_O", True)
    tool("objcopy", "exit 1")
    assert verdict((DATA / "programs/right-leftover-main.cpp").read_text(), ".cpp") == "optimal"


@pytest.mark.parametrize(
    ("platform", "manager", "compiler", "coq"),
    [
        ("darwin", None, "xcode-select --install", "brew install rocq"),
        ("linux", "dnf", "dnf install gcc-c++", "dnf install coq"),
        ("linux", "apt", "apt install g++", "apt install coq"),
    ],
)
def test_advice_fits_the_platform(monkeypatch, platform, manager, compiler, coq):
    monkeypatch.setattr(sys, "platform", platform)
    monkeypatch.setattr(shutil, "which", lambda name: name == manager)
    assert how_to_get("g++") == compiler
    assert how_to_get("coq") == coq


@pytest.mark.parametrize("source", ["void main() {}", "class tickets { void main() { } }"])
def test_javas_bare_main(verdict, tool, source):
    tool("java", f'for last; do :; done; [ "$last" = tickets ] && echo {ANSWER}')
    tool("javac", "echo javac 25.0.1")
    assert verdict(source, ".java") == "optimal"
    tool("javac", "echo javac 17.0.15")
    with pytest.raises(ProgramError, match=r"void main\(\) needs JDK 25"):
        verdict(source, ".java")


@needs_compiler
def test_a_folder_in_which_nothing_may_run():
    with Program(EXAMPLES / "right.cpp") as program:
        os.chmod(
            program.as_solver().solve.executable.command[0], 0o644
        )  # the same error as noexec gives
        with pytest.raises(ProgramError, match="set TMPDIR"):
            outcome_on(program)


def test_rocq_without_coqc(tool, monkeypatch):
    script = 'for last; do :; done; [ "$1" = compile ] && ! grep -E "$OLD" "$last" >&2 && echo'
    tool("rocq", f"{script} Closed under the global context")
    monkeypatch.setenv("OLD", r"From Coq|\b(map|seq|app)_length")
    monkeypatch.setattr(shutil, "which", lambda name: name == "rocq")
    assert {theorem.status for theorem in prover.prove_in_coq()} == {"closed"}


def test_an_accented_name_in_an_ascii_locale():
    ascii_only = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [*TICKETS, "validate", DATA / "accented-name.zip"]
    done = subprocess.run(command, env=ascii_only, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert ": valid" in done.stdout, done.stderr


def test_no_pattern_repeats_a_group_possessively():
    """Debian 12 has Python 3.11.2, which matches such a group wrongly."""
    possessive_group = re.compile(r"\)([*+?]|\{[0-9,]+\})\+")
    packages = ["tickets", "greedy", "flowmodel", "crosscheck", "tickets_cli"]
    files = [path for package in packages for path in (ROOT / package).rglob("*.py")]
    assert files
    assert [path for path in files if possessive_group.search(path.read_text("utf-8"))] == []
