"""The command on functions that hang, crash or are undecided, and the code that it exits with."""

import json
import os
import shlex
import signal
import subprocess

import psutil
import pytest
from support import DATA, EXAMPLES, TICKETS, needs_linux, wait_until

from crosscheck import generate
from crosscheck.campaigns.comparison import compare
from crosscheck.functions.running import hosted_function
from crosscheck.hosting.limits import CallLimits
from crosscheck.verdicts.calls import Subject

MISJUDGED = DATA / "models/misjudged.py"
TROUBLED = DATA / "models/troubled.py"
HEAD = "import ctypes, os, subprocess, sys, threading, time, greedy\n"
TAIL = "\n    return greedy.solve(game).total\n"


@pytest.fixture
def run(modelled):
    return lambda source, *words: modelled(HEAD + source + TAIL, *words)


def test_a_model_that_agrees_on_nothing_is_undecided(cli):
    result = cli("crosscheck", "--model", f"{MISJUDGED}:never_decided", "--cases", 5)
    assert result.code == 3
    assert "no disagreement" not in result.out
    assert "what would settle it: " in result.out


def test_a_float_that_is_off_is_undecided_saved_and_replayed(cli, tmp_path):
    words = ["--model", f"{MISJUDGED}:whole_float_off", "--cases", 20, "--save", tmp_path]
    report = json.loads((result := cli("crosscheck", *words, "--json")).out)
    case = report["undecided"]
    assert result.code == 3
    assert report["verdict"] == "undecided"
    assert report["counterexample"] is None
    assert case["total"] - case["optimum"] == 20
    assert len(case["values"]) == 2
    assert "default gap" in case["cause"]
    assert cli(*shlex.split(case["replay"])[1:]).code == 3


def test_our_own_solver_that_skips_every_case_has_verified_nothing(cli, tmp_path):
    cli("generate", "-n", 60, "-m", 60, "-k", 30, "-o", path := tmp_path / "large.in")
    assert cli("crosscheck", path, "--solvers", "brute").code == 3
    assert cli("crosscheck", path, "--solvers", "brute,greedy").code == 0


def test_the_optimum_flag_is_replayed(cli):
    words = ["crosscheck", "--model", f"{MISJUDGED}:least_bound", "--cases", 9, "--optimum"]
    assert cli(*words, "total").code == 0
    result = cli(*words, "minus")
    assert result.code == 1
    assert "--optimum minus --no-shrink" in result.out
    assert cli("crosscheck", "--optimum", "total").code == 2


def test_imports_are_not_timed_and_are_not_paid_for_after_each_time_out(run, tmp_path):
    for name in ("early", "late"):
        source = f"import time\nopen('{name}.log', 'a').write('.')\ntime.sleep(0.5)"
        (tmp_path / f"{name}.py").write_text(source)
    sleeps = "time.sleep(99 * (game.values.size > 6))"
    source = f"import early\ndef model(game):\n    import late\n    {sleeps}"
    _, report = run(source, "--cases", 9, "--time-limit", 0.2, "--no-shrink")
    tally = report["solvers"]["model"]
    assert tally["timed_out"] >= 2
    assert tally["agreed"] >= 2
    assert [(tmp_path / f"{name}.log").read_text() for name in ("early", "late")] == [".", ".."]


def test_a_native_crash_is_shrunk(run):
    code, report = run("def model(game):\n    game.k > 1 and ctypes.string_at(0)", "--cases", 9)
    assert code == 1
    assert report["counterexample"]["values"] == [[0, 0], [0, 0]]


# What the function does on a case of so many colours; its status and kind; a part of its cause.
ENDINGS = {
    2: ("pass", "agreed", None, ""),
    4: ("raise ValueError('no')", "failed", "exception", "ValueError: no"),
    6: ("raise asyncio.CancelledError", "failed", "exception", "CancelledError"),
    8: ("raise KeyboardInterrupt", "failed", "exception", "KeyboardInterrupt"),
    10: ("while True: pass", "timed_out", None, "had not ended after 0.4 s. Its peak was"),
    12: ("sum(range(10**13))", "timed_out", None, "had not ended after 0.4 s"),
    14: ("held = b'x' * 2**28; time.sleep(99)", "skipped", "out_of_memory", "limit of 200 MiB"),
    16: ("ctypes.string_at(0)", "failed", "crash", "signal 11"),
    18: ("os._exit(4)", "failed", "crash", "exit code 4"),
    20: ("print('x' * 2**25)", "agreed", None, ""),
    22: ("os.kill(os.getpid(), 9)", "unconfirmed", "unsupported", "signal 9"),
}


@needs_linux
@pytest.mark.parametrize("forks", [True, False])
# Only the hangs get a short limit, since filling the memory can take longer than that.
@pytest.mark.parametrize(("hangs", "seconds"), [(True, 0.4), (False, 60)])
def test_each_way_in_which_a_call_can_end(tmp_path, monkeypatch, forks, hangs, seconds):
    if not forks:  # as on Windows, in every process that is started
        (folder := tmp_path / "site").mkdir()
        (folder / "sitecustomize.py").write_text("import os, random\ndel os.fork")
        monkeypatch.setenv("PYTHONPATH", str(folder))
    deeds = "".join(f"    if game.n == {n}:\n        {deed}\n" for n, (deed, *_) in ENDINGS.items())
    head = f"{HEAD}import asyncio\nassert hasattr(os, 'fork') == {forks}\n"
    (tmp_path / "é文").mkdir()
    (path := tmp_path / "é文" / "mine.py").write_text(f"{head}def solve(game):\n{deeds}{TAIL}")
    chosen = [n for n, (_, status, *_) in ENDINGS.items() if (status == "timed_out") == hangs]
    with hosted_function(str(path), CallLimits(Subject.FUNCTION, seconds, 200)) as solver:
        for n in [*chosen, 2]:
            deed, status, kind, cause = ENDINGS[n]
            (outcome,) = compare(generate(n, 1, 1), [solver])
            assert (outcome.status, outcome.kind) == (status, kind), outcome
            assert cause in outcome.cause
            assert "memory" not in outcome.cause or kind == "out_of_memory"
            assert (f"mine.py:{n + 4}: {deed}" in outcome.cause) == (4 <= n <= 16), outcome


def test_code_that_never_ends_on_a_tiny_case_is_undecided(modelled):
    code, report = modelled(
        f"{TROUBLED}:endless_with_spare_tickets", "--cases", 9, "--time-limit", 0.2
    )
    case = report["undecided"]
    assert code == 3
    assert report["solvers"]["model"]["agreed"] > 0
    assert (case["values"], case["k"]) == ([[0, 0], [0, 0]], 1)
    assert "troubled.py:" in case["cause"]


def test_memory_that_runs_out_on_a_tiny_case_is_undecided(run):
    source = "def model(game):\n    if game.k < game.m: b'x' * 2**28"
    code, report = run(source, "--cases", 4, "--memory-limit", 200, "--time-limit", 60)
    assert code == 3
    assert len(report["undecided"]["values"]) == 2


def test_a_time_out_at_any_size_is_undecided(run):
    source = "def model(game):\n    game.m == 5 and sum(range(10**13))"
    code, report = run(source, "--cases", 9, "--time-limit", 0.3, "--jobs", 2, "--no-shrink")
    tally = report["solvers"]["model"]
    assert code == 3
    assert (tally["timed_out"], tally["agreed"]) == (1, 8)


def test_a_fault_that_only_shows_beside_other_workers_is_no_fault(run, tmp_path):
    source = (
        "def model(game):\n    open(f'{os.getppid()}.host', 'w').close()\n"
        "    hosts = (name.split('.')[0] for name in os.listdir() if name.endswith('.host'))\n"
        "    import psutil; assert sum(psutil.pid_exists(int(pid)) for pid in hosts) == 1"
    )
    code, report = run(source, "--cases", 20, "--jobs", 2)
    assert code == 0
    assert report["solvers"]["model"]["agreed"] == 20
    assert "ran all cases again with one job" in report["remarks"]["model"][0]


@pytest.mark.parametrize(
    "deed",
    ["raise OSError(28, os.strerror(28))", "os.write(2, os.strerror(28).encode()); os.abort()"],
)
def test_a_full_disk_is_not_the_users_fault(run, deed):
    code, message = run(f"def model(game):\n    {deed}", "-")
    assert code == 2
    assert "No space left on device. Make room in the temporary folder" in message


@pytest.mark.parametrize(
    "deed",
    [
        "raise MemoryError",
        "raise subprocess.SubprocessError('Out of memory')",
        "os.write(2, b'std::bad_alloc'); os.abort()",
        "b'x' * 2**29",
    ],
)
def test_once_memory_has_run_out_larger_cases_are_skipped(run, tmp_path, deed):
    source = f"def model(game):\n    open('calls', 'a').write('.')\n    {deed}"
    code, report = run(source, "--cases", 30, "--memory-limit", 400, "--time-limit", 60)
    assert code == 3
    assert "ran out of memory" in report["undecided"]["cause"]
    assert "--time-limit" not in report["undecided"]["remedy"]
    assert report["solvers"]["model"]["skipped"] == 30
    assert len((tmp_path / "calls").read_text()) < 9  # two cases, and the smaller ones that we try


def test_threads_that_the_file_starts_are_there_for_its_function(run):
    source = (
        "from concurrent.futures import ThreadPoolExecutor\n"
        "pool = ThreadPoolExecutor(1)\npool.submit(int).result()\n"
        "def model(game):\n    pool.submit(int).result()"
    )
    assert run(source, "--cases", 3)[1]["solvers"]["model"]["agreed"] == 3


@needs_linux
@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL])
def test_a_signal_leaves_nothing_running(tmp_path, number, jobs):
    source = (
        "def model(game):\n    subprocess.Popen(['sleep', '999'], start_new_session=True)\n"
        "    open('begun', 'w').close()\n    sum(range(10**13))"
    )
    (tmp_path / "mine.py").write_text(HEAD + source)
    words = ["crosscheck", "--model", "mine.py", "--time-limit", "999", "--jobs", jobs]
    (scratch := tmp_path / "scratch").mkdir()
    options = {"cwd": tmp_path, "env": {**os.environ, "TMPDIR": str(scratch)}}
    with subprocess.Popen([*TICKETS, *words], stdout=subprocess.DEVNULL, **options) as command:
        wait_until((tmp_path / "begun").exists)
        family = psutil.Process(command.pid).children(recursive=True)
        command.send_signal(number)
        assert command.wait(60) in (128 + number, -number)
    assert len(family) >= 3
    wait_until(lambda: not any(map(is_alive, family)))
    assert number == signal.SIGKILL or not list(scratch.iterdir())


@needs_linux
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_while_the_file_loads_leaves_nothing_running(tmp_path, number):
    source = "os.system('sleep 999 & echo $! > pid; mv pid orphan')\nsum(range(10**13))"
    (tmp_path / "mine.py").write_text(HEAD + source)
    words = [*TICKETS, "crosscheck", "--function", "mine.py"]
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, cwd=tmp_path) as command:
        wait_until((tmp_path / "orphan").exists)
        orphan = psutil.Process(int((tmp_path / "orphan").read_text()))
        command.send_signal(number)
    wait_until(lambda: not is_alive(orphan))


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_file_that_dies_as_it_loads_is_unusable(cli, tmp_path):
    (tmp_path / "mine.py").write_text("import os\nos.abort()")
    result = cli("crosscheck", EXAMPLES / "worked.in", "--model", tmp_path / "mine.py")
    assert result.code == 2
    assert "has died" in result.err


@pytest.mark.parametrize(
    ("deed", "words", "cause"),
    [
        (
            "held = b'x' * 2**29; time.sleep(99)",
            ["--memory-limit", 400],
            "--memory-limit of 400 MiB",
        ),
        (
            "import highspy; (lp := highspy.HighsLp()).num_col_ = 5 * 10**6; return lp",
            [],
            "5,000,000 variables; the limit is 2,500,000",
        ),
    ],
    ids=["memory", "size"],
)
def test_past_a_limit_a_case_is_skipped_with_its_cause(run, deed, words, cause):
    code, report = run(f"def model(game):\n    {deed}", "-", "--time-limit", 60, *words)
    assert code == 3
    assert report["solvers"]["model"]["skipped"] == 1
    assert cause in report["undecided"]["cause"]


@pytest.mark.parametrize("deed", ["os.abort()", "sum(range(10**13))", "import absent"])
def test_trouble_in_its_own_solver_leaves_the_verdict_as_it_is(modelled, deed):
    source = (
        f"import os, networkx, flowmodel\nplain = networkx.network_simplex\n"
        f"def simplex(graph):\n    if 'mine' in graph.graph: {deed}\n    return plain(graph)\n"
        "networkx.network_simplex = simplex\n"
        "def model(game):\n    (graph := flowmodel.build_network(game)).graph['mine'] = 1\n"
        "    return graph"
    )
    code, report = modelled(source, "-", "--time-limit", 0.3)
    tally = report["solvers"]["model"]
    assert code == 0
    assert tally["proved"] == 1
    assert tally["confirmed"] == 0
    assert "our reading was not confirmed" in report["remarks"]["model"][-1]
