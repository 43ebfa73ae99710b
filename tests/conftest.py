import gc
import io
import json
import multiprocessing
import os
import signal
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from types import SimpleNamespace

import pytest
from hypothesis import settings
from support import FIRST, crosscheck_in_this_process, in_folder, outcome_on, require

from crosscheck import Program
from tickets_cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def cli(capsys, monkeypatch):
    """Run the command in this process."""

    def run(*words, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        try:
            code = main([str(word) for word in words])
        except SystemExit as stop:
            code = stop.code
        out, err = capsys.readouterr()
        return SimpleNamespace(code=code, out=out, err=err)

    return run


@pytest.fixture
def modelled(cli, tmp_path, monkeypatch):
    """Check a model in a folder of its own: ``FILE.py[:NAME]``, or the source of ``mine.py``.

    Gives the exit code and the JSON; or, if there is none, the message.
    """
    monkeypatch.chdir(tmp_path)

    def run(model, *words, needs="pulp"):
        require(needs)
        if "\n" in str(model):
            (tmp_path / "mine.py").write_text(model)
            model = "mine.py"
        words = ["--json", "--jobs", 1, "--solvers", "greedy", *words]
        result = cli("crosscheck", "--model", model, *words, stdin=b"2 1 1 0 7")
        return result.code, json.loads(result.out) if result.out else result.err

    return run


@pytest.fixture(scope="session")
def library_processes():
    """One for each library, so that it is imported once. Some cannot share a process."""
    pools = defaultdict(lambda: ProcessPoolExecutor(1, multiprocessing.get_context("spawn")))
    yield pools
    for pool in pools.values():
        pool.shutdown()


@pytest.fixture
def in_process_of(library_processes, tmp_path, monkeypatch):
    """Call a function in the process of a library, and in the test's folder."""
    monkeypatch.chdir(tmp_path)

    def run(library, function, *arguments):
        require(library)
        pool = library_processes["pulp" if library in ("networkx", "highspy") else library]
        return pool.submit(in_folder, tmp_path, function, *arguments).result()

    return run


@pytest.fixture
def checked(in_process_of, tmp_path):
    """As `modelled`, but far quicker: in the library's process, with no host and much time."""

    def run(library, model, *words):
        if "\n" in str(model):
            (tmp_path / "mine.py").write_text(model)
            model = "mine.py"
        words = ["--model", model, "--json", "--solvers", "greedy", "--time-limit", 60, *words]
        return in_process_of(library, crosscheck_in_this_process, words)

    return run


@pytest.fixture
def verdict(tmp_path):
    """Build a source text, and say what becomes of it on one instance."""

    def run(source, suffix=".py", instance=FIRST, **limits):
        path = tmp_path / "my $(folder); here" / f"tickets{suffix}"
        path.parent.mkdir(exist_ok=True)
        path.write_text(source)
        path.chmod(0o755)
        with Program(path, **limits) as program:
            outcome = outcome_on(program, instance)
        if outcome.solution:
            return outcome.kind or "optimal"
        return f"{outcome.kind}: {outcome.cause}"

    return run


@pytest.fixture(autouse=True, scope="session")
def scratch_files(tmp_path_factory):
    """Counterexamples that are kept in a temporary folder go where pytest clears up."""
    tempfile.tempdir = os.environ["TMPDIR"] = str(tmp_path_factory.mktemp("scratch"))


@pytest.fixture(autouse=True, scope="session")
def signals_are_heard():
    """Under nohup or as a background job these are ignored, also by the commands that we test."""
    for name, handler in (("SIGINT", signal.default_int_handler), ("SIGHUP", signal.SIG_DFL)):
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_IGN:
            signal.signal(getattr(signal, name), handler)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """CI leaves the ``optional_library`` tests out where it installs no such library."""
    for item in items:
        library = item.callspec.params.get("library") if hasattr(item, "callspec") else None
        if library not in (None, "pulp", "networkx", "highspy"):
            item.add_marker("optional_library")
        if item.get_closest_marker("thorough") and not os.environ.get("TICKETS_NO_SKIPS"):
            item.add_marker(pytest.mark.skip(reason="thorough; TICKETS_NO_SKIPS=1 runs it"))


@pytest.hookimpl(wrapper=True)
def pytest_collection():
    """Spare the garbage collector the imported libraries, which cost it seconds in each run."""
    gc.disable()
    try:
        return (yield)
    finally:
        gc.freeze()
        gc.enable()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI installs every outside tool, so a skipped test there is a failure."""
    report = yield
    if report.skipped and os.environ.get("TICKETS_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"skipped, which CI forbids: {report.longrepr}"
    return report
