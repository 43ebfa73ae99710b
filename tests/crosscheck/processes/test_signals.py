"""No signal cuts our clearing up short, and none is lost to it."""

import os
import signal
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import EXAMPLES, needs_linux

from crosscheck import Program, write_package
from crosscheck.processes import starting
from crosscheck.processes.scratch import temporary_folder
from crosscheck.processes.signals import deferring_interrupts

pytestmark = needs_linux


@pytest.fixture
def ctrl_c_at(monkeypatch):
    """From now on, press Ctrl-C before each call of this function."""

    def patch(owner, name):
        real = getattr(owner, name)

        def interrupted(*arguments, **options):
            signal.raise_signal(signal.SIGINT)
            return real(*arguments, **options)

        monkeypatch.setattr(owner, name, interrupted)

    return patch


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGALRM"])
def test_a_signal_is_handled_once_the_block_has_ended(name):
    number, events = getattr(signal, name), []

    def leave(heard, _):
        events.append(heard)
        sys.exit()

    def clear_up():
        with deferring_interrupts():
            signal.raise_signal(number)
            events.append("ended")

    before = signal.signal(number, leave)
    try:
        with pytest.raises(SystemExit):
            clear_up()
        assert signal.getsignal(number) is leave
    finally:
        signal.signal(number, before)
    assert events == ["ended", number]


def test_another_thread_can_clear_up_too():
    def use_a_folder():
        with temporary_folder() as folder:
            return folder

    with ThreadPoolExecutor(1) as thread:
        assert not thread.submit(use_a_folder).result().exists()


def test_a_temporary_folder_is_removed_whole(ctrl_c_at):
    with pytest.raises(KeyboardInterrupt), temporary_folder() as folder:
        ctrl_c_at(os, "rmdir")
    assert not folder.exists()


def test_a_programs_folder_is_removed_whole(ctrl_c_at, monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    program = Program(EXAMPLES / "right.py")
    assert os.listdir(tmp_path)
    ctrl_c_at(os, "rmdir")
    with pytest.raises(KeyboardInterrupt):
        program.close()
    assert os.listdir(tmp_path) == []


def test_a_child_is_ended(ctrl_c_at):
    child = starting.Child(time.sleep)
    ctrl_c_at(starting, "end_trees")
    with pytest.raises(KeyboardInterrupt):
        starting.end(child)
    assert child.process.returncode is not None


def test_a_second_ctrl_c_leaves_nothing_of_a_package(ctrl_c_at, tmp_path):
    ctrl_c_at(os, "unlink")
    with pytest.raises(KeyboardInterrupt):
        write_package(tmp_path / "new", progress=lambda *_: signal.raise_signal(signal.SIGINT))
    assert os.listdir(tmp_path) == []


def test_a_package_is_moved_into_an_empty_folder_whole(ctrl_c_at, tmp_path):
    ctrl_c_at(os, "rename")
    with pytest.raises(KeyboardInterrupt):
        write_package(tmp_path, small=True)
    assert {"problem.yaml", "data", "submissions"} <= set(os.listdir(tmp_path))
    assert not list(tmp_path.glob(".*"))
