"""Run the main commands with Windows' Python under Wine. `make windows` calls this.

It needs wine and micromamba, and keeps Windows' Python in build/windows.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from support import without_progress

ROOT = Path(__file__).parent.parent
HOME = ROOT / "build/windows"
PYTHON = HOME / "python"
ENVIRONMENT = {
    **os.environ,
    "WINEPREFIX": str(HOME / "wine"),
    "WINEDEBUG": "-all",
    "WINEDLLOVERRIDES": "mscoree,mshtml=;winedbg.exe=d;ucrtbase=n,b",
    "WINEPATH": f"Z:{PYTHON};Z:{PYTHON}/Library/bin".replace("/", "\\"),
    "CONDA_OVERRIDE_WIN": "10",
}
MODELS = """
import faulthandler, time, flowmodel, greedy

def endless(game):
    while game.m == 5:
        pass
    return greedy.solve(game).total

def asleep(game):
    time.sleep(999 * (game.m == 5))
    return greedy.solve(game).total

def crash(game):
    if game.k > 1:
        faulthandler._sigsegv()
    return greedy.solve(game).total

def shared_file(game):
    with open("model.lp", "w") as file:
        file.write(flowmodel.export_model(game, "lp"))
    time.sleep(0.02)
    return "model.lp"

def never_ends(game):
    while game.k < game.m: pass
    return greedy.solve(game).total
"""
ASSERTION = "import crosscheck, greedy; print(crosscheck.assert_optimal(greedy.solve, cases=9))"


def install():
    for tool, package in (("wine", "Debian's wine and wine64"), ("micromamba", "micromamba")):
        if not shutil.which(tool):
            sys.exit(f"This needs {tool}; install {package}.")
    HOME.mkdir(parents=True, exist_ok=True)
    if not PYTHON.exists():
        create = "micromamba create -y -q --platform win-64 -c conda-forge python=3.12 -p"
        subprocess.run([*create.split(), PYTHON], env=ENVIRONMENT, check=True)
        (PYTHON / "DLLs/_wmi.pyd").unlink()  # it does not work under Wine 8
        subprocess.run(["wine", "winecfg", "-v", "win10"], env=ENVIRONMENT, check=True)
    with tempfile.TemporaryDirectory() as folder:
        pip = [sys.executable, "-m", "pip", "--quiet"]
        subprocess.run([*pip, "wheel", "--no-deps", "-w", folder, ROOT], check=True)
        # pip reads markers for the machine that it runs on, so Windows' colorama must be named.
        options = "install -U --platform win_amd64 --python-version 3.12 --only-binary=:all: -t"
        packages = [*Path(folder).iterdir(), "colorama"]
        subprocess.run(
            [*pip, *options.split(), PYTHON / "Lib/site-packages", *packages], check=True
        )


def wine(*words):
    done = subprocess.run(
        ["wine", *words], env=ENVIRONMENT, input="", capture_output=True, text=True, timeout=600
    )
    return done.returncode, done.stdout + done.stderr


def tickets(*words):
    return wine(PYTHON / "python.exe", "-m", "tickets_cli", *words)


def model(name, *words):
    return tickets("crosscheck", "--model", f"my models & more.py:{name}", *words)


def replay_in_cmd():
    _, printed = model("crash", "--cases", "9", "--json")
    replay = json.loads(without_progress(printed))["counterexample"]["replay"]
    Path("replay.bat").write_text(replay.replace("| tickets", "| python -m tickets_cli"))
    return wine("cmd", "/c", "replay.bat")


# What is run, the exit code that it must have, and a part of what it must print.
CHECKS = [
    (lambda: tickets("solve", "example-2.in", "--verify"), 0, "12"),
    (lambda: tickets("check", "worked.in", "worked-poor.out"), 1, "suboptimal"),
    (lambda: tickets("validate", "worked.in"), 0, "valid"),
    (lambda: tickets("crosscheck", "--cases", "100", "--jobs", "2"), 0, "no disagreement"),
    (lambda: tickets("explain", "worked.in", "worked-poor.out"), 0, "30 is optimal"),
    (lambda: tickets("export", "worked.in", "--format", "lp"), 0, "Maximize"),
    (lambda: tickets("package", "problem", "--small"), 0, ""),
    (lambda: tickets("prove"), 0, "proved"),
    (lambda: tickets("crosscheck", "--model", "right_model.py", "--cases", "20"), 0, "on 20 cases"),
    (lambda: tickets("crosscheck", "--model", "wrong_model.py"), 1, "with total 2"),
    (lambda: model("shared_file", "--cases", "30", "--jobs", "2"), 0, "agreed on 30 cases"),
    (lambda: model("endless", "--cases", "9"), 3, "--max-size 4"),
    (lambda: model("asleep", "--cases", "9"), 3, "--max-size 4"),
    (lambda: model("never_ends", "--cases", "9"), 3, ": while game.k < game.m:"),
    (
        lambda: tickets("crosscheck", "--function", "my_greedy.py", "--cases", "50"),
        0,
        "on 50 cases",
    ),
    (lambda: tickets("judge", "--function", "class", "--tests", "."), 1, "of 5 submissions"),
    (lambda: wine(PYTHON / "python.exe", "-c", ASSERTION), 0, "agreed on 9 cases"),
    (lambda: model("crash", "--cases", "9"), 1, "  2 2 2\n  0 0\n  0 0\n"),
    (replay_in_cmd, 1, "The function's process ended"),
]


def main():
    install()
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(shutil.copytree(ROOT / "examples", Path(folder, "examples")))
        Path("my models & more.py").write_text(MODELS)
        for run, expected, part in CHECKS:
            code, printed = run()
            is_right = code == expected and part in printed
            failures += not is_right
            print("ok" if is_right else f"FAILED with exit code {code}:\n{printed}", repr(part))
    print(f"{len(CHECKS) - failures} passed, {failures} failed")
    return failures > 0


if __name__ == "__main__":
    sys.exit(main())
