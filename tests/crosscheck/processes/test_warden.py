"""A client's end reaches the warden twice, as a closed pipe and as SIGTERM, in any order."""

import signal
import sys
from functools import partial

import psutil
import pytest
from support import needs_linux

from crosscheck.processes import starting, warden
from crosscheck.programs import running
from flowmodel import child_process
from tickets.errors import ProgramError

pytestmark = needs_linux
MOMENTS = {
    "as the program starts": "warden.start = before_sigterm(warden.start)",
    "while it runs": "watching.Usage.sample = before_sigterm(watching.Usage.sample)",
    "as it is cleared away": (
        "watching.Usage.sample = before_sigterm(watching.Usage.sample)\n"
        "warden.end_descendants = after_sigterm(warden.end_descendants)"
    ),
}
WARDEN = """
import signal
from crosscheck.processes import starting, warden, watching
def before_sigterm(step):
    return lambda *given: (step(*given), signal.raise_signal(signal.SIGTERM))[0]
def after_sigterm(step):
    return lambda *given: (signal.raise_signal(signal.SIGTERM), step(*given))[1]
{}
starting.run_child()
"""


@pytest.mark.parametrize("moment", MOMENTS)
def test_sigterm_leaves_no_program(moment, tmp_path, monkeypatch, capfd):
    script = WARDEN.format(MOMENTS[moment])
    monkeypatch.setattr(child_process, "command", lambda _: [sys.executable, "-c", script])
    monkeypatch.setattr(starting, "Child", partial(starting.Child, quiet=False))
    streams = running.Streams.within(tmp_path)
    streams.reset([])
    sleeper = [sys.executable, "-c", "import time; time.sleep(30)", str(tmp_path)]
    with pytest.raises(ProgramError, match="has died"):
        running.Warden().run(sleeper, streams, running.limits_for(20, 500), 100)
    commands = [process.info["cmdline"] for process in psutil.process_iter(["cmdline"])]
    assert sleeper not in commands
    assert capfd.readouterr().err == ""


def test_sigterm_after_the_pipe_has_closed_prints_nothing(monkeypatch, capfd):
    script = WARDEN.format(
        f"import atexit; atexit.register(signal.raise_signal, {signal.SIGTERM:d})"
    )
    monkeypatch.setattr(child_process, "command", lambda _: [sys.executable, "-c", script])
    child = starting.Child(warden.main, quiet=False)
    child.connection.close()
    assert child.process.wait(60) == 0
    assert capfd.readouterr().err == ""
