"""The watch loop alone, with code whose every move the test makes."""

import contextlib
import itertools
import multiprocessing
import os
import time
from types import SimpleNamespace

import pytest
from support import FIRST

from crosscheck.hosting.activity import CELL_BYTES, Activity
from crosscheck.hosting.capture import new_file
from crosscheck.hosting.limits import CallLimits
from crosscheck.hosting.messages import Provisional, Request
from crosscheck.hosting.supervisor import Supervisor
from crosscheck.processes import watching
from crosscheck.processes.watching import Breach, Limits, State, watch
from crosscheck.protocol.outcome import Outcome
from crosscheck.verdicts.calls import Subject
from crosscheck.verdicts.results import Claimed

RUNNING = State(False, None, Limits(seconds=2.5, memory=100, processor_seconds=9))
DONE = RUNNING._replace(is_done=True, code=4)


@pytest.fixture
def watched(monkeypatch):
    """Each look at these states takes one second of the code's time."""
    usage = SimpleNamespace(sample=lambda _: 1, worked=0, memory=0, processes=1)
    monkeypatch.setattr(watching, "Usage", lambda: usage)
    monkeypatch.setattr(watching, "_TICK", 0)
    client, _other_end = multiprocessing.Pipe()
    yield lambda *states: watch(SimpleNamespace(wakers=[], look=iter(states).__next__), client)
    _other_end.close()


def test_the_time_limit_holds_for_each_step_and_only_while_the_time_counts(watched):
    assert watched(*[RUNNING] * 3)[:3] == (Breach.TIME, None, 3)
    steps = [RUNNING._replace(step=step) for step in "aaabbb"]
    assert watched(*steps, DONE)[:3] == (None, 4, 6)
    assert watched(*[RUNNING._replace(counts=False)] * 9, DONE)[:3] == (None, 4, 0)


def test_a_limit_counts_even_if_the_code_is_done(watched):
    assert watched(DONE._replace(memory=100, worked=9)) == (None, 4, 0, 9, 100, False)
    assert watched(DONE._replace(memory=101)).breach is Breach.MEMORY
    assert watched(RUNNING._replace(worked=9.1)) == (Breach.PROCESSOR_TIME, None, 1, 9.1, 0, True)


def test_time_that_does_not_count_has_an_end_too(watched, monkeypatch):
    clock = SimpleNamespace(monotonic=itertools.count(time.monotonic(), 50).__next__)
    monkeypatch.setattr(watching, "time", clock)
    assert watched(*[RUNNING._replace(counts=False)] * 9).breach is Breach.PATIENCE


def test_an_outcome_that_is_sent_just_before_a_crash_stands(monkeypatch):
    monkeypatch.setattr(Supervisor, "kill", lambda _: None)
    (ours, runner), (client, _other_end) = multiprocessing.Pipe(), multiprocessing.Pipe()

    def send_and_die():
        runner.send(Provisional(Outcome("model", Claimed(7)), ""))
        return 1

    process = SimpleNamespace(pid=os.getpid(), poll=send_and_die)
    with contextlib.ExitStack() as stack:
        files = [stack.enter_context(new_file()) for _ in range(4)]
        files[0].write(bytes(CELL_BYTES))
        supervisor = Supervisor(process, ours, CallLimits(Subject.MODEL), Activity(*files))
        ended = supervisor.ask(Request("examine", FIRST), client)
    assert ended.provisional.outcome.result == Claimed(7)
    assert "exit code 1" in ended.call.cause
