"""A client's end reaches the warden twice, as a closed pipe and as SIGTERM, in any order."""

import signal
import subprocess
import sys

import psutil
import pytest
from support import needs_linux

from crosscheck.programs import running
from tickets.errors import ProgramError

pytestmark = needs_linux
MOMENTS = {
    "as the program starts": "warden.start = before_sigterm(warden.start)",
    "while it runs": "warden.Watch._sample = before_sigterm(warden.Watch._sample)",
    "as it is cleared away": (
        "warden.Watch._sample = before_sigterm(warden.Watch._sample)\n"
        "warden.Watch._kill_all = after_sigterm(warden.Watch._kill_all)"
    ),
}
WARDEN = """
import signal
from crosscheck.programs import warden
def before_sigterm(step):
    return lambda *given: (step(*given), signal.raise_signal(signal.SIGTERM))[0]
def after_sigterm(step):
    return lambda *given: (signal.raise_signal(signal.SIGTERM), step(*given))[1]
{}
warden.main()
"""


@pytest.mark.parametrize("moment", MOMENTS)
def test_sigterm_leaves_no_program(moment, tmp_path, monkeypatch, capfd):
    script = WARDEN.format(MOMENTS[moment])
    monkeypatch.setattr(running.child_process, "command", lambda _: [sys.executable, "-c", script])
    streams = running.Streams.within(tmp_path)
    streams.reset([])
    sleeper = [sys.executable, "-c", "import time; time.sleep(30)", str(tmp_path)]
    with pytest.raises(ProgramError, match="has died"):
        running.Warden().run(sleeper, streams, running.Limits(20, 500), 100)
    commands = [process.info["cmdline"] for process in psutil.process_iter(["cmdline"])]
    assert sleeper not in commands
    assert capfd.readouterr().err == ""


def test_sigterm_after_the_pipe_has_closed_prints_nothing():
    late = f"import atexit; atexit.register(signal.raise_signal, {signal.SIGTERM:d})"
    done = subprocess.run(
        [sys.executable, "-c", WARDEN.format(late)], input=b"", capture_output=True, timeout=60
    )
    assert done.returncode == 0
    assert done.stderr == b""
