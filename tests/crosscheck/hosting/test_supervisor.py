"""The supervisor alone, with a runner whose every move the test makes."""

import contextlib
import multiprocessing
import os
import tempfile
from types import SimpleNamespace

from support import FIRST

from crosscheck.hosting.activity import CELL_BYTES, Activity
from crosscheck.hosting.limits import CallLimits
from crosscheck.hosting.messages import Provisional, Request
from crosscheck.hosting.supervisor import Supervisor
from crosscheck.protocol.outcome import Outcome
from crosscheck.verdicts.calls import Subject
from crosscheck.verdicts.results import Claimed


def test_an_outcome_that_is_sent_just_before_a_crash_stands(monkeypatch):
    monkeypatch.setattr(Supervisor, "kill", lambda _: None)
    (ours, runner), (client, _other_end) = multiprocessing.Pipe(), multiprocessing.Pipe()

    def send_and_die():
        runner.send(Provisional(Outcome("model", Claimed(7)), ""))
        return 1

    process = SimpleNamespace(pid=os.getpid(), poll=send_and_die)
    with contextlib.ExitStack() as stack:
        files = [stack.enter_context(tempfile.TemporaryFile(buffering=0)) for _ in range(4)]
        files[0].write(bytes(CELL_BYTES))
        supervisor = Supervisor(process, ours, client, CallLimits(Subject.MODEL), Activity(*files))
        ended = supervisor.ask(Request("examine", FIRST))
    assert ended.provisional.outcome.result == Claimed(7)
    assert "exit code 1" in ended.call.cause
